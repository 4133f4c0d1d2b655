"""Ways to say what result a slip would give."""

from collections.abc import Callable, Mapping
from itertools import accumulate
from math import prod
from operator import mul

from autograder.core.failure import Cause
from autograder.packs.bayes.judge.results import (
    TOLERANCE,
    same_rows,
    sides,
    wrong_numbers,
)
from ghostbusters.bayes import Factor

Slips = Mapping[Cause, Callable[[Factor], bool]]
"""Causes, each with a test of whether it would give this result."""


def has_sides(unconditioned: set[str], conditioned: set[str]) -> Callable[[Factor], bool]:
    """The test for a slip that gives these variables."""
    return lambda theirs: sides(theirs) == (unconditioned, conditioned)


def has_numbers(slipped: Factor) -> Callable[[Factor], bool]:
    """The test for a slip that gives these numbers."""
    return lambda theirs: same_rows(theirs, slipped) and not wrong_numbers(theirs, slipped)


def filling_slips(right: Factor, fold: Callable[[list[float]], float]) -> Slips:
    """The slips of any loop that fills a table, where each row is a `prod` or a `sum`."""
    word, step = ("product", mul) if fold is prod else ("sum", None)

    def reworks(change: Callable[[list[float]], list[float]]) -> Callable[[Factor], bool]:
        def fits(theirs: Factor) -> bool:
            rows = theirs.getAllPossibleAssignmentDicts()
            slipped = change([right.getProbability(row) for row in rows])
            pairs = zip(map(theirs.getProbability, rows), slipped, strict=True)
            return all(abs(yours - p) <= TOLERANCE for yours, p in pairs)

        return fits

    def rounded(theirs: Factor) -> bool:
        pairs = [(theirs.getProbability(x), right.getProbability(x)) for x in right.assignments()]
        return any(
            all(yours == round(yours, k) and abs(yours - p) < 0.501 / 10**k for yours, p in pairs)
            for k in range(1, 10)
        )

    start = "the product starts from 0, or " if fold is prod else ""
    return {
        Cause(
            "rows-all-zero",
            f"Every row is still 0: {start}setProbability is not called on the new factor.",
        ): reworks(lambda ps: [0.0] * len(ps)),
        Cause(
            "only-last-row",
            "Only the last row is set. setProbability belongs inside the loop over rows.",
        ): reworks(lambda ps: [0.0] * (len(ps) - 1) + ps[-1:]),
        Cause(
            "only-first-row",
            "Only the first row is set. The return belongs after the loop over rows.",
        ): reworks(lambda ps: ps[:1] + [0.0] * (len(ps) - 1)),
        Cause(
            f"{word}-runs-on",
            f"The {word} runs on from one row into the next. Start it afresh for each row.",
        ): reworks(lambda ps: list(accumulate(ps, step))),
        Cause(
            "factor-normalized",
            "The result is normalized. Leave that to normalize, at the end of a query.",
        ): reworks(lambda ps: [p / sum(ps) for p in ps]),
        Cause("factor-rounded", "The numbers are rounded. Keep every digit."): rounded,
    }
