"""A stand-in for the `util` module. The names are Berkeley's."""

import heapq
import itertools
import random
import sys
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NoReturn

from ghostbusters import Cell, DiscreteDistribution, manhattanDistance

__all__ = [
    "Counter",
    "FixedRandom",
    "PriorityQueue",
    "PriorityQueueWithFunction",
    "Queue",
    "Stack",
    "TimeoutFunction",
    "TimeoutFunctionException",
    "WritableNull",
    "arrayInvert",
    "chooseFromDistribution",
    "flipCoin",
    "getProbability",
    "lookup",
    "manhattanDistance",
    "matrixAsList",
    "mutePrint",
    "nSample",
    "nearestPoint",
    "normalize",
    "pause",
    "raiseNotDefined",
    "sample",
    "sampleFromCounter",
    "sign",
    "unmutePrint",
]


class Counter(DiscreteDistribution[Any]):
    """Here, reading a missing key also inserts it."""

    def __missing__(self, key: Any) -> float:
        self[key] = 0
        return 0

    totalCount = DiscreteDistribution.total

    def incrementAll(self, keys: Iterable[Any], count: float) -> None:
        for key in keys:
            self[key] += count

    def divideAll(self, divisor: float) -> None:
        for key in self:
            self[key] /= float(divisor)

    def argMax(self) -> Any:
        return super().argMax() if self else None

    def sortedKeys(self) -> list[Any]:
        """Greatest value first."""
        return sorted(self, key=self.__getitem__, reverse=True)

    def __add__(self, other: Mapping[Any, float]) -> "Counter":
        return Counter({key: self.get(key, 0) + other.get(key, 0) for key in {**self, **other}})

    def __sub__(self, other: Mapping[Any, float]) -> "Counter":
        return self + {key: -value for key, value in other.items()}

    def __mul__(self, other: Mapping[Any, float]) -> float:
        return sum(value * other.get(key, 0) for key, value in self.items())


class NothingToDraw(ValueError, IndexError):
    """The original runs off the end of its list, and students catch that IndexError."""

    __module__ = "util"


def normalize(vectorOrCounter: Any) -> Counter | list[float]:
    """A normalized copy of a Counter or of a list."""
    is_counter = isinstance(vectorOrCounter, Mapping)
    copy = Counter(vectorOrCounter if is_counter else enumerate(vectorOrCounter))
    copy.normalize()
    return copy if is_counter else list(copy.values())


def sample(distribution: Any, values: Sequence[Any] | None = None) -> Any:
    """One draw from a Counter, or from values with their weights."""
    if not isinstance(distribution, Mapping):
        return nSample(distribution, values or (), 1)[0]
    try:
        return (distribution if type(distribution) is Counter else Counter(distribution)).sample()
    except ValueError as error:
        raise NothingToDraw(*error.args) from None


def nSample(distribution: Any, values: Iterable[Any], n: int) -> list[Any]:
    """n independent draws, in the order of the values. A Counter may hold the weights by place."""
    outcomes = list(values)
    weights = distribution if isinstance(distribution, Mapping) else enumerate(distribution)
    try:
        places = DiscreteDistribution(weights).samples(n)
    except ValueError as error:
        raise NothingToDraw(*error.args) from None
    return [outcomes[k] for k in sorted(places)]


def sampleFromCounter(ctr: Mapping[Any, float]) -> Any:
    return sample(ctr)


def chooseFromDistribution(distribution: Mapping[Any, float] | Sequence[tuple[float, Any]]) -> Any:
    """One draw from a mapping, or from (probability, value) pairs."""
    if isinstance(distribution, Mapping):
        return sample(distribution)
    return sample(*zip(*distribution, strict=True))


def getProbability(value: Any, distribution: Iterable[float], values: Iterable[Any]) -> float:
    return sum(p for p, other in zip(distribution, values, strict=False) if other == value)


def flipCoin(p: float) -> bool:
    return random.random() < p


class FixedRandom:
    """Its `random` is a generator with a fixed seed."""

    def __init__(self) -> None:
        self.random = random.Random(0)


class Stack:
    """Last in, first out."""

    def __init__(self) -> None:
        self.list: Any = []

    def push(self, item: Any) -> None:
        self.list.append(item)

    def pop(self) -> Any:
        return self.list.pop()

    def isEmpty(self) -> bool:
        return not self.list


class Queue(Stack):
    """First in, first out."""

    def __init__(self) -> None:
        self.list = deque()

    def push(self, item: Any) -> None:
        self.list.appendleft(item)


class PriorityQueue:
    """Least priority first, and of equals the oldest."""

    def __init__(self) -> None:
        self.heap: list[tuple[Any, int, Any]] = []
        self.count = 0

    def push(self, item: Any, priority: Any) -> None:
        heapq.heappush(self.heap, (priority, self.count, item))
        self.count += 1

    def pop(self) -> Any:
        return heapq.heappop(self.heap)[-1]

    def isEmpty(self) -> bool:
        return not self.heap

    def update(self, item: Any, priority: Any) -> None:
        """Push an item, or lower its priority if it is here already."""
        places = [k for k, entry in enumerate(self.heap) if entry[-1] == item]
        for k in places[:1]:
            old, age, _ = self.heap[k]
            self.heap[k] = min(old, priority), age, item
            heapq.heapify(self.heap)
        if not places:
            PriorityQueue.push(self, item, priority)


class PriorityQueueWithFunction(PriorityQueue):
    """It works out each item's priority itself."""

    def __init__(self, priorityFunction: Callable[[Any], Any]) -> None:
        super().__init__()
        self.priorityFunction = priorityFunction

    def push(self, item: Any) -> None:  # type: ignore[override]
        super().push(item, self.priorityFunction(item))


def nearestPoint(pos: tuple[float, float]) -> Cell:
    return int(pos[0] + 0.5), int(pos[1] + 0.5)


def sign(x: float) -> int:
    return -1 if x < 0 else 1


def arrayInvert(array: Sequence[Sequence[Any]]) -> list[list[Any]]:
    return [list(column) for column in zip(*array, strict=True)]


def matrixAsList(matrix: Sequence[Sequence[Any]], value: Any = True) -> list[Cell]:
    places = itertools.product(range(len(matrix)), range(len(matrix[0])))
    return [(i, j) for i, j in places if matrix[i][j] == value]


def lookup(name: str, namespace: Mapping[str, Any]) -> Any:
    """A class by name, in a namespace or in any module there."""
    module, _, leaf = name.rpartition(".")
    owners = [sys.modules[module]] if module else namespace.values()
    for owner in owners:
        if isinstance(owner, type(sys)) and leaf in vars(owner):
            return getattr(owner, leaf)
    return namespace[name]


def raiseNotDefined() -> NoReturn:
    raise NotImplementedError(f"{sys._getframe(1).f_code.co_name} is not implemented yet")


def pause() -> None:
    """Nobody is there to press a key, and the grader keeps prints and time limits itself."""


mutePrint = unmutePrint = pause


def TimeoutFunction(function: Callable[..., Any], timeout: float) -> Callable[..., Any]:
    return function


class TimeoutFunctionException(Exception):
    """Never raised here."""


class WritableNull:
    """A file that keeps nothing."""

    def write(self, string: str) -> None:
        pass
