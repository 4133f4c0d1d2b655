"""A discrete probability distribution: a dict from outcomes to weights.

>>> weather = DiscreteDistribution({"rain": 3, "sun": 1})
>>> weather.normalize()
>>> weather["rain"], weather["snow"]
(0.75, 0.0)
"""

import random
from bisect import bisect, bisect_left
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import accumulate, repeat
from math import exp, inf, log
from typing import TypeVar, cast

Outcome = TypeVar("Outcome", bound=Hashable)

DEFAULT_RNG = cast(random.Random, random)
"""The `random` module's own generator, so `random.seed` repeats draws that name no other."""


class DiscreteDistribution(dict[Outcome, float]):
    """A mapping from outcomes to weights, in which a missing outcome reads 0."""

    __slots__ = ()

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
            for outcome, weight in self.items():
                self[outcome] = weight / total

    def argMax(self) -> Outcome:
        """The outcome of greatest weight; of several, the first."""
        if not self:
            raise ValueError("an empty distribution has no likeliest outcome")
        return max(self, key=self.__getitem__)

    def sample(self, rng: random.Random = DEFAULT_RNG) -> Outcome:
        """One outcome, drawn in proportion to its weight. There is no need to normalize."""
        point = rng.random() * self._checked_total()
        for outcome, weight in self.items():
            point -= weight
            if point < 0:
                return outcome
        return self.argMax()  # Round-off carried the point just past the end.

    def samples(self, count: int, rng: random.Random = DEFAULT_RNG) -> list[Outcome]:
        """`count` independent draws. Much faster than as many calls of `sample`."""
        self._checked_total()
        outcomes, draw = [*self], rng.random
        bounds, total = dividers(self.values())
        return [outcomes[bisect(bounds, draw() * total)] for _ in repeat(None, count)]

    def _checked_total(self) -> float:
        weights = self.values()
        total = sum(weights)
        if 0 < total < inf and min(weights) >= 0:
            return total
        if not any(weights):
            raise ValueError("cannot sample: the distribution is empty or all its weights are zero")
        raise ValueError("cannot sample: a weight is negative, infinite or not a number")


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
