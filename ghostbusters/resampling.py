"""Resampling: turning weighted particles into equally weighted ones.

Each scheme is a function `(weights, n, rng) -> list of n indices`. The weights need no
normalizing, and may be numbers of any type. Each scheme is unbiased: index i comes up
`n · weights[i] / Σ weights` times on average, and never if its weight is 0. They differ in how far
one run strays from that average.

>>> import random
>>> systematic([1, 0, 3], 4, random.Random(0))
[0, 2, 2, 2]
"""

from bisect import bisect
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, count, islice, repeat
from math import ceil
from operator import sub
from random import Random

from ghostbusters.distribution import as_floats, dividers
from ghostbusters.errors import tagged

Scheme = Callable[[Sequence[float], int, Random], list[int]]


def multinomial(weights: Sequence[float], n: int, rng: Random) -> list[int]:
    """n independent draws: the simplest scheme, and the noisiest."""
    return _select(weights, [rng.random() for _ in _draws(n)])


def stratified(weights: Sequence[float], n: int, rng: Random) -> list[int]:
    """One independent draw from each of n equal slices of the total weight."""
    return _select(weights, [(k + rng.random()) / n for k in _draws(n)])


def systematic(weights: Sequence[float], n: int, rng: Random) -> list[int]:
    """n evenly spaced points with one random offset: each count is within 1 of its mean."""
    bounds, total = dividers(_floats(weights))
    offset, per_weight = rng.random(), len(_draws(n)) / total
    # The points are offset, offset + 1, …, so counting those below each bound needs no search.
    below = [ceil(bound * per_weight - offset) for bound in bounds]
    counts = map(sub, [*below, n], [0, *below])
    return list(islice(chain.from_iterable(map(repeat, count(), counts)), n))


def residual(weights: Sequence[float], n: int, rng: Random) -> list[int]:
    """The whole part of each mean count for certain, and independent draws for the rest."""
    floats = _floats(weights)
    per_weight = len(_draws(n)) / sum(floats)
    means = [weight * per_weight for weight in floats]
    certain = [index for index, mean in enumerate(means) for _ in range(int(mean))]
    if len(certain) == n:
        return certain
    return certain + multinomial([mean % 1 for mean in means], n - len(certain), rng)


SCHEMES: dict[str, Scheme] = {
    scheme.__name__: scheme for scheme in (multinomial, stratified, systematic, residual)
}


def effective_sample_size(weights: Sequence[float]) -> float:
    """(Σ w)² / Σ w²: how many equally weighted particles these are worth."""
    floats = _floats(weights)
    return sum(floats) ** 2 / sum(weight * weight for weight in floats)


def _select(weights: Sequence[float], points: Iterable[float]) -> list[int]:
    """Lay the weights end to end over [0, 1], and find the one under each point."""
    bounds, total = dividers(_floats(weights))
    return [bisect(bounds, point * total) for point in points]


def _floats(weights: Sequence[float]) -> list[float]:
    if not any(weights):
        raise tagged(
            "no-weight",
            ValueError("cannot resample: there are no weights, or all of them are zero"),
        )
    return as_floats(weights, "resample")


def _draws(n: int) -> range:
    if n < 0:
        raise ValueError(f"cannot resample: the number of draws is {n}")
    return range(n)
