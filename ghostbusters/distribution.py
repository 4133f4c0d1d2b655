"""A discrete probability distribution: a dict from outcomes to weights.

>>> weather = DiscreteDistribution({"rain": 3, "sun": 1})
>>> weather.normalize()
>>> weather["rain"], weather["snow"]
(0.75, 0.0)
"""

import random
from bisect import bisect, bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import wraps
from itertools import accumulate, repeat
from math import exp, inf, log
from typing import Any, SupportsIndex, TypeVar, cast

Outcome = TypeVar("Outcome", bound=Hashable)

DEFAULT_RNG = cast(random.Random, random)
"""The `random` module's own generator, so `random.seed` repeats draws that name no other."""

Wheel = tuple[list[Outcome], list[float], float]
"""Weights laid end to end, as on a roulette wheel: the outcomes, their `dividers`, the total."""

_new, _set_item, _update = dict.__new__, dict.__setitem__, dict.update


class DiscreteDistribution(dict[Outcome, float]):
    """A mapping from outcomes to weights, in which a missing outcome reads 0.

    The first draw makes a `Wheel`, which is kept until a method or an operator next changes
    the weights. So n draws from k outcomes cost k + n log k, however they are asked for.
    """

    __slots__ = ("_kept_wheel",)
    _kept_wheel: Wheel[Outcome] | None
    """Unset in a distribution that has just been unpickled."""

    def __missing__(self, outcome: Outcome) -> float:
        return 0.0

    @classmethod
    def from_samples(cls, outcomes: Iterable[Outcome]) -> "DiscreteDistribution[Outcome]":
        """Each outcome with the share of the samples that it takes up."""
        shares = cls(Counter(outcomes))
        shares.normalize()
        return shares

    def copy(self) -> "DiscreteDistribution[Outcome]":
        """A distribution with the same weights, which can change on its own."""
        return type(self)(self)

    def total(self) -> float:
        """The sum of the weights."""
        return sum(self.values())

    def normalize(self) -> None:
        """Scale the weights, in place, so that they sum to 1. All zeros stay zeros."""
        total = self.total()
        if total:
            self.update({outcome: weight / total for outcome, weight in self.items()})

    def argMax(self) -> Outcome:
        """The outcome of greatest weight; of several, the first."""
        if not self:
            raise ValueError("an empty distribution has no likeliest outcome")
        return max(self, key=self.__getitem__)

    def sample(self, rng: random.Random = DEFAULT_RNG) -> Outcome:
        """One outcome, drawn in proportion to its weight. There is no need to normalize."""
        outcomes, bounds, total = getattr(self, "_kept_wheel", None) or self._keep_wheel()
        return outcomes[bisect(bounds, rng.random() * total)]

    def samples(self, count: int, rng: random.Random = DEFAULT_RNG) -> list[Outcome]:
        """`count` independent draws: the same as that many calls of `sample`."""
        outcomes, bounds, total = getattr(self, "_kept_wheel", None) or self._keep_wheel()
        draw = rng.random
        return [outcomes[bisect(bounds, draw() * total)] for _ in repeat(None, count)]

    # The rest of the class only keeps the wheel true to the weights.

    def _keep_wheel(self) -> Wheel[Outcome]:
        self._kept_wheel = wheel_of(self)
        return self._kept_wheel

    def __setitem__(self, outcome: Outcome, weight: float) -> None:
        # `_dropping_the_wheel` would do, but this is the inner loop of every filter.
        _set_item(self, outcome, weight)
        self._kept_wheel = None

    def __init_subclass__(cls, **options: Any) -> None:
        """A subclass's own ways of changing may go straight to dict's, so they drop it too."""
        super().__init_subclass__(**options)
        bases = [base for base in cls.__mro__ if base is not DiscreteDistribution]
        for name in ("__setitem__", *_OTHER_CHANGES):
            owner = next(base for base in bases if name in vars(base))
            if owner is not dict:
                setattr(cls, name, _dropping_the_wheel(getattr(owner, name)))

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        with suppress(AttributeError):
            del self._kept_wheel  # A pickle holds the weights alone.
        return super().__reduce_ex__(2)  # Any protocol can store this, but only 2 allows slots.


def _dropping_the_wheel(change: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(change)
    def method(self: DiscreteDistribution[Any], /, *arguments: Any, **keywords: Any) -> Any:
        try:
            return change(self, *arguments, **keywords)
        finally:  # An update that fails halfway has changed something too.
            self._kept_wheel = None

    return method


_OTHER_CHANGES = (
    *("__init__", "__delitem__", "__ior__"),
    *("clear", "pop", "popitem", "setdefault", "update"),
)
for _name in _OTHER_CHANGES:
    setattr(DiscreteDistribution, _name, _dropping_the_wheel(getattr(dict, _name)))


def wheel_of(weights: Mapping[Outcome, float]) -> Wheel[Outcome]:
    """The wheel of these weights, if they can be drawn from."""
    values = weights.values()
    if not any(values):
        raise ValueError("cannot sample: the distribution is empty or all its weights are zero")
    if not (0 < sum(values) < inf and min(values) >= 0):
        raise ValueError("cannot sample: a weight is negative, infinite or not a number")
    bounds, total = dividers(values)
    return [*weights], bounds, total


def with_wheel(
    weights: dict[Outcome, float], wheel: Wheel[Outcome] | None
) -> DiscreteDistribution[Outcome]:
    """A new distribution, given `wheel_of(weights)` if that is known. Copies may share a wheel."""
    distribution: DiscreteDistribution[Outcome] = _new(DiscreteDistribution)
    _update(distribution, weights)
    distribution._kept_wheel = wheel
    return distribution


def dividers(weights: Iterable[float]) -> tuple[list[float], float]:
    """Lay the weights end to end: where one gives way to the next, and their total length.

    `bisect(dividers, point)` is the index of the weight under a point. There is no divider
    after the last weight that adds anything, so round-off cannot carry a point past it.
    """
    bounds = [*accumulate(weights)]
    total = bounds[-1]
    del bounds[bisect_left(bounds, total) :]
    return bounds, total


def log_sum_exp(terms: Sequence[float]) -> float:
    """ln Σ exp(term). With the largest term taken out first, the sum cannot underflow."""
    top = max(terms)
    return top + log(sum([exp(term - top) for term in terms]))


def total_variation(p: Mapping[Outcome, float], q: Mapping[Outcome, float]) -> float:
    """½ Σ |p − q|: the share of belief that must move to turn one into the other."""
    return sum(abs(p.get(outcome, 0) - q.get(outcome, 0)) for outcome in p.keys() | q.keys()) / 2
