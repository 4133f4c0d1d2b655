"""A stand-in for the `util` module. The names are Berkeley's."""

import random
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NoReturn

from ghostbusters import DiscreteDistribution, manhattanDistance

__all__ = [
    "Counter",
    "chooseFromDistribution",
    "flipCoin",
    "lookup",
    "manhattanDistance",
    "nSample",
    "normalize",
    "raiseNotDefined",
    "sample",
    "sampleFromCounter",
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
            self[key] /= divisor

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


def normalize(weights: Mapping[Any, float] | Sequence[float]) -> Counter | list[float]:
    """A normalized copy of a Counter or of a list."""
    copy = Counter(weights if isinstance(weights, Mapping) else enumerate(weights))
    copy.normalize()
    return copy if isinstance(weights, Mapping) else list(copy.values())


def sample(weights: Any, values: Sequence[Any] | None = None) -> Any:
    """One draw from a Counter, or from values with their weights."""
    if isinstance(weights, Mapping):
        return DiscreteDistribution.sample(weights)  # type: ignore[arg-type]
    return nSample(weights, values or (), 1)[0]


def nSample(weights: Iterable[float], values: Iterable[Any], n: int) -> list[Any]:
    """n independent draws."""
    return random.choices(list(values), list(weights), k=n)


def sampleFromCounter(weights: Mapping[Any, float]) -> Any:
    return sample(Counter(weights))


def chooseFromDistribution(weights: Mapping[Any, float] | Sequence[tuple[float, Any]]) -> Any:
    """One draw from a mapping, or from (probability, value) pairs."""
    if isinstance(weights, Mapping):
        return sampleFromCounter(weights)
    return sample(*zip(*weights, strict=True))


def flipCoin(chance: float) -> bool:
    return random.random() < chance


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
