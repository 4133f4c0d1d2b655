"""A discrete probability distribution: a dict from outcomes to weights.

>>> weather = DiscreteDistribution({"rain": 3, "sun": 1})
>>> weather.normalize()
>>> weather["rain"], weather["snow"]
(0.75, 0.0)
"""

import random
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from math import exp, log
from typing import cast

from ghostbusters.roulette_wheel import DictWithWheel
from ghostbusters.roulette_wheel import Outcome as Outcome
from ghostbusters.roulette_wheel import dividers as dividers

DEFAULT_RNG = cast(random.Random, random)
"""The `random` module's own generator, so that `random.seed` makes default draws repeatable."""


class DiscreteDistribution(DictWithWheel[Outcome]):
    """A dict from outcomes to weights, in which a missing outcome has weight 0.

    Every dict method works as usual, and `copy()` returns another `DiscreteDistribution`. The base
    class is a dict that remembers the running totals of its weights, to make repeated draws fast.
    """

    __slots__ = ()

    def __missing__(self, outcome: Outcome) -> float:
        return 0.0

    @classmethod
    def from_samples(cls, outcomes: Iterable[Outcome]) -> "DiscreteDistribution[Outcome]":
        """Return the distribution that gives each outcome its share of the samples."""
        shares = cls(Counter(outcomes))
        shares.normalize()
        return shares

    def total(self) -> float:
        """Return the sum of the weights."""
        return sum(self.values())

    def normalize(self) -> None:
        """Scale the weights, in place, so that they sum to 1. If they sum to 0, do nothing."""
        total = self.total()
        if total:
            # In a subclass of Counter, self.update would add to the weights.
            dict.update(self, {outcome: weight / total for outcome, weight in self.items()})
            self._kept_wheel = None  # The running totals are out of date.

    def argMax(self) -> Outcome:
        """Return the outcome with the greatest weight. If several tie, return the first."""
        if not self:
            raise ValueError("an empty distribution has no likeliest outcome")
        return max(self, key=self.__getitem__)

    def sample(self, rng: random.Random = DEFAULT_RNG) -> Outcome:
        """Return one outcome, drawn in proportion to its weight. The weights need not sum to 1."""
        # Lay the weights end to end, pick a random point, and find the outcome under that point.
        outcomes, running_totals, total = self._kept_wheel or self._keep_wheel()
        return outcomes[bisect(running_totals, rng.random() * total)]

    def samples(self, count: int, rng: random.Random = DEFAULT_RNG) -> list[Outcome]:
        """Return a list of `count` independent draws, as that many calls of `sample` would."""
        outcomes, running_totals, total = self._kept_wheel or self._keep_wheel()
        uniform = rng.random
        return [outcomes[bisect(running_totals, uniform() * total)] for _ in repeat(None, count)]


def log_sum_exp(terms: Sequence[float]) -> float:
    """Return ln Σ exp(term). The largest term is factored out, so the sum cannot underflow."""
    largest = max(terms)
    return largest + log(sum([exp(term - largest) for term in terms]))


def total_variation(p: Mapping[Outcome, float], q: Mapping[Outcome, float]) -> float:
    """Return ½ Σ |p − q|, which is how much probability must move to turn `p` into `q`."""
    return sum(abs(p.get(outcome, 0) - q.get(outcome, 0)) for outcome in p.keys() | q.keys()) / 2
