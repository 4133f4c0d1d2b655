"""Resampling: turning weighted particles into equally weighted ones.

Each scheme is a function `(weights, n, rng)` that returns a list of `n` indices into `weights`.
The weights need not sum to 1, and may be numbers of any type.

>>> import random
>>> systematic([1, 0, 3], 4, random.Random(0))
[0, 2, 2, 2]

Every scheme is unbiased: index i comes up `n · weights[i] / Σ weights` times on average, and never
if its weight is 0. The schemes differ in how far a single run strays from that average.
"""

from bisect import bisect
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, count, islice, repeat
from math import ceil
from operator import sub
from random import Random

from ghostbusters.errors import tagged
from ghostbusters.roulette_wheel import as_floats, dividers

Scheme = Callable[[Sequence[float], int, Random], list[int]]


def multinomial(weights: Sequence[float], n: int, rng: Random) -> list[int]:
    """Draw `n` indices independently. This is the simplest scheme, and has the most variance."""
    _check_count(n)
    return _indices_under(weights, [rng.random() for _ in range(n)])


def stratified(weights: Sequence[float], n: int, rng: Random) -> list[int]:
    """Cut the total weight into `n` equal slices, and draw one index from each independently."""
    _check_count(n)
    return _indices_under(weights, [(k + rng.random()) / n for k in range(n)])


def systematic(weights: Sequence[float], n: int, rng: Random) -> list[int]:
    """Return the indices under `n` evenly spaced points that share one random offset.

    The number of copies of each index is within 1 of its expected value.
    """
    _check_count(n)
    bounds, total = dividers(_checked_floats(weights))
    offset = rng.random()
    scale = n / total
    # At this scale the points are offset, offset + 1, …, so those below a bound can be counted.
    points_below = [ceil(bound * scale - offset) for bound in bounds]
    # An index gets the points below its upper bound, less those below its lower bound.
    copies = map(sub, [*points_below, n], [0, *points_below])
    # Repeat each index 0, 1, 2, … by its number of copies. Round-off could add one, so stop at n.
    indices = chain.from_iterable(map(repeat, count(), copies))
    return list(islice(indices, n))


def residual(weights: Sequence[float], n: int, rng: Random) -> list[int]:
    """Give each index the whole part of its expected count, and draw the rest independently."""
    _check_count(n)
    floats = _checked_floats(weights)
    scale = n / sum(floats)
    expected_counts = [weight * scale for weight in floats]
    certain = [index for index, mean in enumerate(expected_counts) for _ in range(int(mean))]
    if len(certain) == n:
        return certain
    remainders = [mean % 1 for mean in expected_counts]
    return certain + multinomial(remainders, n - len(certain), rng)


SCHEMES: dict[str, Scheme] = {
    scheme.__name__: scheme for scheme in (multinomial, stratified, systematic, residual)
}


def effective_sample_size(weights: Sequence[float]) -> float:
    """Return (Σ w)² / Σ w², the number of equally weighted particles that these are worth."""
    floats = _checked_floats(weights)
    return sum(floats) ** 2 / sum(weight * weight for weight in floats)


def _indices_under(weights: Sequence[float], points: Iterable[float]) -> list[int]:
    """Lay the weights end to end over [0, 1], and return the index under each point."""
    bounds, total = dividers(_checked_floats(weights))
    return [bisect(bounds, point * total) for point in points]


def _checked_floats(weights: Sequence[float]) -> list[float]:
    """Return the weights as floats, or raise `ValueError` if they cannot be resampled."""
    if not any(weights):
        message = "cannot resample: there are no weights, or all of them are zero"
        raise tagged("no-weight", ValueError(message))
    return as_floats(weights, "resample")


def _check_count(n: int) -> None:
    """Raise `ValueError` if the number of draws is negative."""
    if len(range(n)) != n:  # `range` also raises the usual TypeError if n is not a whole number.
        raise ValueError(f"cannot resample: the number of draws is {n}")
