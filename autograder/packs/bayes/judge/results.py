"""Judging the factor that a student's function returns, and finding why it is wrong.

A slip is named only if it accounts for the student's result in every scene, and no other does.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import accumulate
from math import prod
from operator import mul
from typing import Any

from autograder.packs.bayes.judge.replies import Refusals, returned
from autograder.core.failure import Failure
from autograder.core.student import Reply
from autograder.packs.bayes.drivers.factors import unpacked
from autograder.core.exam import Criterion, Exam
from ghostbusters.bayes import Factor
from ghostbusters.bayes.domains import listed, spelt

VARIABLES = Criterion("variables", "the result has the right variables on each side of the bar")
NUMBERS = Criterion("numbers", "each row of the result holds the right number")

TOLERANCE = 1e-9
_MOST_ROWS_SHOWN = 12

Slips = Mapping[str, Callable[[Factor], bool]]
"""Causes, each with a test of whether it would give this result."""


@dataclass(frozen=True)
class Trial:
    """One call, and what it should return."""

    scene: str
    call: str
    """As a message shows it."""
    request: dict[str, Any]
    given: list[Factor]
    """The tables that a student needs, to work the call by hand."""
    right: Factor
    slips: Mapping[Criterion, Slips]

    @property
    def where(self) -> str:
        """The first line of a failure."""
        return f'Scene "{self.scene}", {self.call}:'


class Judge:
    """Gives the verdicts on `VARIABLES` and `NUMBERS`."""

    def __init__(self, exam: Exam, refusals: Refusals) -> None:
        self._exam, self._refusals = exam, refusals
        self._suspects: dict[Criterion, set[str]] = {}

    def judge(self, trial: Trial, reply: Reply) -> bool:
        """Take in one call's reply, and say whether it held a factor."""
        theirs = returned(reply, "Factor", unpacked, trial.where, self._refusals)
        if isinstance(theirs, Failure):
            theirs.scene = trial.scene
            for criterion in VARIABLES, NUMBERS:
                self._exam.fail(criterion.name, theirs)
            if self._exam.student.gone:
                raise theirs
            return False
        self._compare(VARIABLES, trial, theirs, wrong_variables(theirs, trial.right))
        if same_rows(theirs, trial.right):
            self._compare(NUMBERS, trial, theirs, wrong_numbers(theirs, trial.right))
        return True

    def _compare(self, criterion: Criterion, trial: Trial, theirs: Factor, fault: str) -> None:
        fitting = {cause for cause, fits in trial.slips[criterion].items() if fits(theirs)}
        suspects = self._suspects[criterion] = self._suspects.get(criterion, fitting) & fitting
        with self._exam.judging(criterion.name, trial.scene):
            if fault:
                raise Failure([trial.where, fault, _shown(trial, theirs)])
        failure = self._exam.verdicts[criterion.name].failure
        if failure and not failure.mishap:
            failure.misconception = min(suspects) if len(suspects) == 1 else None


def wrong_variables(theirs: Factor, right: Factor) -> str:
    """What is wrong with a factor's variables or their values, if anything is."""
    if not has_sides(right.unconditionedVariables(), right.conditionedVariables())(theirs):
        return f"Your result is {theirs.title}, and should be {right.title}."
    for name in right.variables():
        if set(theirs.domains[name]) != set(right.domains[name]):
            yours, wanted = (listed(map(repr, f.domains[name])) for f in (theirs, right))
            return f"In your result {name} takes the values {yours}, and should take {wanted}."
    return ""


def wrong_numbers(theirs: Factor, right: Factor) -> str:
    """The first wrong row of a factor that has the right rows, if there is one."""
    for row in right.assignments():
        yours, wanted = theirs.getProbability(row), right.getProbability(row)
        if abs(yours - wanted) > TOLERANCE:
            return f"Your row {spelt(row)} holds {yours:.10g}, and should hold {wanted:.10g}."
    return ""


def same_rows(one: Factor, other: Factor) -> bool:
    """Whether two factors have the same assignments, whichever side their variables are on."""
    return one.variablesSet() == other.variablesSet() and all(
        set(one.domains[name]) == set(other.domains[name]) for name in one.variables()
    )


def has_sides(unconditioned: set[str], conditioned: set[str]) -> Callable[[Factor], bool]:
    """The test for a slip that gives these variables."""
    return lambda theirs: (
        theirs.unconditionedVariables() == unconditioned
        and theirs.conditionedVariables() == conditioned
    )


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
        f"Every row is still 0: {start}setProbability is not called on the new factor.": reworks(
            lambda ps: [0.0] * len(ps)
        ),
        "Only the last row is set. setProbability belongs inside the loop over rows.": reworks(
            lambda ps: [0.0] * (len(ps) - 1) + ps[-1:]
        ),
        "Only the first row is set. The return belongs after the loop over rows.": reworks(
            lambda ps: ps[:1] + [0.0] * (len(ps) - 1)
        ),
        f"The {word} runs on from one row into the next. Start it afresh for each row.": reworks(
            lambda ps: list(accumulate(ps, step))
        ),
        "The result is normalized. Leave that to normalize, at the end of a query.": reworks(
            lambda ps: [p / sum(ps) for p in ps]
        ),
        "The numbers are rounded. Keep every digit.": rounded,
    }


def _shown(trial: Trial, theirs: Factor) -> str:
    """The tables of a small case. A large one is no help on a screen."""
    parts = {"Given:": trial.given, "Yours:": [theirs], "Right:": [trial.right]}
    return "\n\n".join(
        "\n".join([label, "\n\n".join(map(str, factors))])
        for label, factors in parts.items()
        if factors and all(len([*f.assignments()]) <= _MOST_ROWS_SHOWN for f in factors)
    )
