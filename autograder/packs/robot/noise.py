"""The statistical test of the noise in r1.

Divided by their standard deviations, the noises of a right answer are independent standard
Gaussians. The number of particles in a fixed event, such as "the noise in x is above 0", is
therefore binomial with a known probability p. For a count X out of n, Chernoff's bound says

    P(n · KL(X/n ‖ p) > t) ≤ 2·exp(−t).

KL is the Kullback-Leibler divergence, which measures how far the observed share X/n is from p.
`THRESHOLD` is the t at which the sum of this bound over `MOST_COUNTS` counts is `FALSE_ALARM`.
"""

from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import log
from statistics import NormalDist
from typing import NamedTuple

FALSE_ALARM = 1e-9
"""The probability that r1 fails a right answer is below this."""
MOST_COUNTS = 200
"""One run of r1 tests at most this many counts."""
THRESHOLD = log(2 * MOST_COUNTS / FALSE_ALARM)

PARTS = "x", "y", "heading"
"""The parts of a pose."""
Columns = dict[str, list[float]]
"""For each part of a pose, a list with one number for each particle."""

_WIDTHS = 1, 2, 0.5, 1.5, 2.5, 3.5
"""The test counts the noises that lie within each of these many standard deviations of 0.

The most familiar come first, because a report gives the first count that is unlikely.
"""


class Count(NamedTuple):
    """How often an event happened in some independent trials."""

    event: str
    successes: int
    trials: int
    probability: float
    """The probability of the event in one trial of a right answer."""

    @property
    def is_unlikely(self) -> bool:
        """Whether n · KL(X/n ‖ p) is above the threshold."""
        outcomes = [
            (self.successes, self.probability),
            (self.trials - self.successes, 1 - self.probability),
        ]
        divergence = sum(count * log(count / (self.trials * p)) for count, p in outcomes if count)
        return divergence > THRESHOLD

    def __str__(self) -> str:
        return (
            f"In {self.successes:,} of {self.trials:,} cases, {self.event}. "
            f"That should happen in about {self.trials * self.probability:,.0f} of them."
        )


def unlikely_count(scores: Columns) -> Count | None:
    """Return the first count that independent standard Gaussians would not give, if any.

    A score is a noise divided by its right standard deviation.
    """
    return next((count for count in counts(scores) if count.is_unlikely), None)


def counts(scores: Columns) -> Iterator[Count]:
    """Yield the counts that test each part's distribution, and then those for independence."""
    for part in PARTS:
        yield from distribution_counts(part, scores[part])
    for part, other in combinations(PARTS, 2):
        yield _same_sign_count(f"the noises in {part} and in {other}", scores[part], scores[other])
    for part, other in product(PARTS, repeat=2):
        subject = f"the noises in one particle's {part} and in the next one's {other}"
        # No particle is in two pairs, so the pairs are independent.
        yield _same_sign_count(subject, scores[part][::2], scores[other][1::2])


def distribution_counts(part: str, scores: Sequence[float]) -> Iterator[Count]:
    """Yield the counts that test whether one part's scores are standard Gaussians."""
    sizes = sorted(map(abs, scores))
    for width in _WIDTHS:
        event = f"the noise in {part} lies within {width} × its standard deviation"
        within = bisect(sizes, width)
        yield Count(event, within, trials=len(scores), probability=2 * NormalDist().cdf(width) - 1)
    positive = sum(score > 0 for score in scores)
    yield Count(
        f"the noise in {part} lies above 0", positive, trials=len(scores), probability=1 / 2
    )


def _same_sign_count(subject: str, firsts: Sequence[float], seconds: Sequence[float]) -> Count:
    """Return how many pairs have the same sign. Half of them should, if they are independent."""
    agreements = [(a > 0) == (b > 0) for a, b in zip(firsts, seconds, strict=False)]
    return Count(
        f"{subject} have the same sign", sum(agreements), trials=len(agreements), probability=1 / 2
    )
