"""The statistical test of a move's noise. docs/robot.md derives it.

Divided by their deviations, a right solution's ε are independent standard Gaussians. So the
number of particles in any fixed event is binomial, with a chance that is known exactly.
"""

from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import log
from statistics import NormalDist
from typing import NamedTuple

FALSE_ALARM = 1e-9
"""The chance that r1 fails a right solution is below this."""
MOST_COUNTS = 200
"""At most so many are tested in one run."""
THRESHOLD = log(2 * MOST_COUNTS / FALSE_ALARM)

Columns = Sequence[Sequence[float]]
"""A number for each particle: of its x, of its y, and of its heading."""
PARTS = "x", "y", "heading"
_WIDTHS = 1, 2, 0.5, 1.5, 2.5, 3.5


class Count(NamedTuple):
    """How many of n independent trials fell in an event."""

    event: str
    seen: int
    n: int
    chance: float

    @property
    def is_unlikely(self) -> bool:
        """By Chernoff's bound, a right count is so with a chance of at most 2·exp(−THRESHOLD)."""
        sides = (self.seen, self.chance), (self.n - self.seen, 1 - self.chance)
        return sum(k * log(k / (self.n * p)) for k, p in sides if k) > THRESHOLD

    def __str__(self) -> str:
        found = f"In {self.seen:,} of {self.n:,} cases, {self.event}."
        return f"{found} That should be so in about {self.n * self.chance:,.0f}."


def unlikely_count(scores: Columns) -> Count | None:
    """The first count that independent standard Gaussians would not give, if there is one."""
    return next((count for count in counts(scores) if count.is_unlikely), None)


def counts(scores: Columns) -> Iterator[Count]:
    """Each part's shape, and then its ties to the other parts and to a neighbour."""
    named = list(zip(PARTS, scores, strict=True))
    for part, column in named:
        yield from shape_counts(part, column)
    for (part, column), (other, beside) in combinations(named, 2):
        yield _agreeing(f"the noises in {part} and in {other}", column, beside)
    for (part, column), (other, beside) in product(named, repeat=2):
        pair = f"the noises in one particle's {part} and in the next one's {other}"
        yield _agreeing(pair, column[::2], beside[1::2])  # No particle is in two pairs.


def shape_counts(part: str, column: Sequence[float]) -> Iterator[Count]:
    """Those that concern one part alone."""
    sizes, n = sorted(map(abs, column)), len(column)
    for width in _WIDTHS:
        event = f"the noise in {part} lies within {width} × its deviation"
        yield Count(event, bisect(sizes, width), n, 2 * NormalDist().cdf(width) - 1)
    yield Count(f"the noise in {part} lies above 0", sum(z > 0 for z in column), n, 1 / 2)


def _agreeing(pair: str, these: Sequence[float], those: Sequence[float]) -> Count:
    same = [(a > 0) == (b > 0) for a, b in zip(these, those, strict=False)]
    return Count(f"{pair} have the same sign", sum(same), len(same), 1 / 2)
