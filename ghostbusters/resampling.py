"""Resampling: turning weighted particles into equally weighted ones.

Each scheme is a function `(weights, n, rng) -> list of n indices`. The weights need no
normalizing. Each is unbiased: index i comes up `n · weights[i] / Σ weights` times on average,
and never if its weight is 0. They differ in how far one run strays from that average.

>>> import random
>>> systematic([1, 0, 3], 4, random.Random(0))
[0, 2, 2, 2]
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from math import inf, isnan
from random import Random

Scheme = Callable[[Sequence[float], int, Random], list[int]]


def multinomial(weights: Sequence[float], n: int, rng: Random) -> list[int]:
    """n independent draws: the simplest scheme, and the noisiest."""
    return _select(weights, [rng.random() for _ in _draws(n)])


def stratified(weights: Sequence[float], n: int, rng: Random) -> list[int]:
    """One independent draw from each of n equal slices of the total weight."""
    return _select(weights, [(k + rng.random()) / n for k in _draws(n)])


def systematic(weights: Sequence[float], n: int, rng: Random) -> list[int]:
    """n evenly spaced points with one random offset: each count is within 1 of its mean."""
    offset = rng.random()
    return _select(weights, [(k + offset) / n for k in _draws(n)])


def residual(weights: Sequence[float], n: int, rng: Random) -> list[int]:
    """The whole part of each mean count for certain, and independent draws for the rest."""
    scaled = _scaled(weights)
    per_weight = len(_draws(n)) / sum(scaled)
    means = [weight * per_weight for weight in scaled]
    certain = [index for index, mean in enumerate(means) for _ in range(int(mean))]
    if len(certain) == n:
        return certain
    return certain + multinomial([mean % 1 for mean in means], n - len(certain), rng)


SCHEMES: dict[str, Scheme] = {
    scheme.__name__: scheme for scheme in (multinomial, stratified, systematic, residual)
}


def effective_sample_size(weights: Sequence[float]) -> float:
    """(Σ w)² / Σ w²: how many equally weighted particles these are worth."""
    scaled = _scaled(weights)
    return sum(scaled) ** 2 / sum(weight * weight for weight in scaled)


def _select(weights: Sequence[float], points: Iterable[float]) -> list[int]:
    """Lay the weights end to end over [0, 1], and find the one under each point."""
    bounds = list(accumulate(_scaled(weights)))
    total = bounds[-1]
    # A point that rounds up to the total belongs to the last weight that added something.
    last = bisect_left(bounds, total)
    return [bisect_right(bounds, point * total, 0, last) for point in points]


def _scaled(weights: Sequence[float]) -> list[float]:
    """The weights divided by the largest, so that their sum cannot overflow or vanish."""
    largest = max(weights, default=0)
    if largest == inf or min(weights, default=0) < 0 or isnan(sum(weights)):
        raise ValueError("cannot resample: a weight is negative, infinite or not a number")
    if largest == 0:
        raise ValueError("cannot resample: there are no weights, or all of them are zero")
    return [weight / largest for weight in weights]


def _draws(n: int) -> range:
    if n < 0:
        raise ValueError(f"cannot resample: the number of draws is {n}")
    return range(n)
