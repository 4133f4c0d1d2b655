"""A stand-in for Berkeley's `util` module: its Counter, random draws and containers.

The names and parameter names are Berkeley's, since students' code uses them.
"""

import heapq
import itertools
import random
import sys
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from types import ModuleType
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
    """A table of weights. As in the original, reading a missing key inserts it with weight 0."""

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
        """Return the keys in order of their values, with the greatest first."""
        return sorted(self, key=self.__getitem__, reverse=True)

    def __add__(self, other: Mapping[Any, float]) -> "Counter":
        return Counter({key: self.get(key, 0) + other.get(key, 0) for key in {**self, **other}})

    def __sub__(self, other: Mapping[Any, float]) -> "Counter":
        return self + {key: -value for key, value in other.items()}

    def __mul__(self, other: Mapping[Any, float]) -> float:
        """Return the dot product of the two tables."""
        return sum(value * other.get(key, 0) for key, value in self.items())


class NothingToDraw(ValueError, IndexError):
    """The error for a draw from weights that are all zero.

    The original raises an IndexError in that case, and some students' code catches it.
    """

    __module__ = "util"  # A traceback then names the module that the student knows.


def normalize(vectorOrCounter: Any) -> Counter | list[float]:
    """Return a normalized copy of a Counter or of a list."""
    is_counter = isinstance(vectorOrCounter, Mapping)
    weights = Counter(vectorOrCounter if is_counter else enumerate(vectorOrCounter))
    weights.normalize()
    return weights if is_counter else list(weights.values())


def sample(distribution: Any, values: Sequence[Any] | None = None) -> Any:
    """Draw one key from a Counter, or one of `values` by a list of their weights."""
    if not isinstance(distribution, Mapping):
        return nSample(distribution, values or (), n=1)[0]
    counter = distribution if type(distribution) is Counter else Counter(distribution)
    try:
        return counter.sample()
    except ValueError as error:
        raise NothingToDraw(*error.args) from None


def nSample(distribution: Any, values: Iterable[Any], n: int) -> list[Any]:
    """Return `n` independent draws from `values`, sorted in the order of `values`.

    `distribution` has the weight of each value by its index, in a list or in a Counter.
    """
    outcomes = list(values)
    weights = distribution if isinstance(distribution, Mapping) else enumerate(distribution)
    try:
        indices = DiscreteDistribution(weights).samples(n)
    except ValueError as error:
        raise NothingToDraw(*error.args) from None
    return [outcomes[index] for index in sorted(indices)]


def sampleFromCounter(ctr: Mapping[Any, float]) -> Any:
    return sample(ctr)


def chooseFromDistribution(distribution: Mapping[Any, float] | Sequence[tuple[float, Any]]) -> Any:
    """Draw one value from a mapping, or from a list of (probability, value) pairs."""
    if isinstance(distribution, Mapping):
        return sample(distribution)
    probabilities, values = zip(*distribution, strict=True)
    return sample(probabilities, values)


def getProbability(value: Any, distribution: Iterable[float], values: Iterable[Any]) -> float:
    return sum(p for p, other in zip(distribution, values, strict=False) if other == value)


def flipCoin(p: float) -> bool:
    return random.random() < p


class FixedRandom:
    """An object whose attribute `random` is a generator with a fixed seed."""

    def __init__(self) -> None:
        self.random = random.Random(0)


class Stack:
    """A container that pops its newest item."""

    def __init__(self) -> None:
        self.list: Any = []

    def push(self, item: Any) -> None:
        self.list.append(item)

    def pop(self) -> Any:
        return self.list.pop()

    def isEmpty(self) -> bool:
        return not self.list


class Queue(Stack):
    """A container that pops its oldest item."""

    def __init__(self) -> None:
        self.list = deque()

    def push(self, item: Any) -> None:
        self.list.appendleft(item)


class PriorityQueue:
    """A container that pops the item of least priority. A tie goes to the oldest item."""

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
        for index, (old_priority, age, queued) in enumerate(self.heap):
            if queued == item:
                self.heap[index] = min(old_priority, priority), age, item
                heapq.heapify(self.heap)
                return
        PriorityQueue.push(self, item, priority)


class PriorityQueueWithFunction(PriorityQueue):
    """A priority queue that computes each item's priority with a function."""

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
    """Return the pairs of indices at which the matrix holds `value`."""
    indices = itertools.product(range(len(matrix)), range(len(matrix[0])))
    return [(i, j) for i, j in indices if matrix[i][j] == value]


def lookup(name: str, namespace: Mapping[str, Any]) -> Any:
    """Return the object of this name, from a module in the namespace or from the namespace."""
    module, _, leaf = name.rpartition(".")
    owners = [sys.modules[module]] if module else namespace.values()
    for owner in owners:
        if isinstance(owner, ModuleType) and leaf in vars(owner):
            return getattr(owner, leaf)
    return namespace[name]


def raiseNotDefined() -> NoReturn:
    """Raise the error which says that the calling method is not written yet."""
    raise NotImplementedError(f"{sys._getframe(1).f_code.co_name} is not implemented yet")


def pause() -> None:
    """Do nothing, since nobody is there to press a key."""


mutePrint = unmutePrint = pause  # The grader captures what is printed.


def TimeoutFunction(function: Callable[..., Any], timeout: float) -> Callable[..., Any]:
    """Return the function as it is, since the grader has its own time limits."""
    return function


class TimeoutFunctionException(Exception):
    """The error of `TimeoutFunction`, which the stand-in never raises."""


class WritableNull:
    """A file that discards what is written to it."""

    def write(self, string: str) -> None:
        pass
