"""Judging the factor that a student's function returns."""

from dataclasses import dataclass, field, replace
from typing import Any

from autograder.core.exam import Criterion, Exam
from autograder.core.failure import Failure
from autograder.core.student import Reply
from autograder.packs.bayes.drivers.factors import unpacked
from autograder.packs.bayes.judge.cases import Case
from autograder.packs.bayes.judge.eliminations import Elimination
from autograder.packs.bayes.judge.replies import returned
from ghostbusters.bayes import Factor
from ghostbusters.bayes.domains import listed, spelt

VARIABLES = Criterion("variables", "the result has the right variables on each side of the bar")
NUMBERS = Criterion("numbers", "each row of the result holds the right number")

TOLERANCE = 1e-9
_MOST_ROWS_SHOWN = 12


@dataclass(frozen=True)
class FactorCall:
    """One call, and what it should return."""

    scene: str
    shown: str
    """As a message shows it."""
    request: dict[str, Any]
    given: list[Factor]
    """The tables that a student needs, to work the call by hand."""
    right: Factor
    case: Case | None = None
    """For a query: its net and its evidence."""

    @property
    def where(self) -> str:
        """The first line of a failure."""
        return f'Scene "{self.scene}", {self.shown}:'


@dataclass
class Results:
    """What the student's function returned, in the calls in which one criterion was tried."""

    criterion: Criterion
    factors: list[tuple[FactorCall, Factor]] = field(default_factory=list)
    eliminations: dict[str, list[Elimination]] = field(default_factory=dict)
    """For a query: by scene."""


class FactorJudge:
    """Gives the verdicts on `VARIABLES` and `NUMBERS`."""

    def __init__(self, exam: Exam) -> None:
        self._exam = exam
        self.eliminations: dict[str, list[Elimination]] = {}
        self._results = {one: Results(one, [], self.eliminations) for one in (VARIABLES, NUMBERS)}

    def judge(self, call: FactorCall, reply: Reply) -> bool:
        """Take in one call's reply, and say whether it held a factor."""
        theirs = returned(reply, "Factor", unpacked, call.where)
        if isinstance(theirs, Failure):
            theirs.scene = call.scene
            if not (theirs.unwritten or self._exam.student.gone):
                theirs.findings = Results(VARIABLES, [], self.eliminations)
            for criterion in VARIABLES, NUMBERS:
                self._exam.fail(criterion.name, theirs)
            if self._exam.student.gone:
                raise theirs
            return False
        self._compare(VARIABLES, call, theirs, wrong_variables(theirs, call.right))
        if same_rows(theirs, call.right):
            self._compare(NUMBERS, call, theirs, wrong_numbers(theirs, call.right))
        return True

    def results_for(self, criterion: Criterion) -> Results:
        """All that was returned, for a failure of one more criterion."""
        return replace(self._results[VARIABLES], criterion=criterion)

    def _compare(self, criterion: Criterion, call: FactorCall, theirs: Factor, fault: str) -> None:
        results = self._results[criterion]
        results.factors.append((call, theirs))
        with self._exam.judging(criterion.name, call.scene):
            if fault:
                raise Failure([call.where, fault, _shown(call, theirs)], findings=results)


def sides(factor: Factor) -> tuple[set[str], set[str]]:
    """The variables to the left of the bar, and those to the right."""
    return factor.unconditionedVariables(), factor.conditionedVariables()


def wrong_variables(theirs: Factor, right: Factor) -> str:
    """What is wrong with a factor's variables or their values, if anything is."""
    if sides(theirs) != sides(right):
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


def _shown(call: FactorCall, theirs: Factor) -> str:
    """The tables of a small case. A large one is no help on a screen."""
    parts = {"Given:": call.given, "Yours:": [theirs], "Right:": [call.right]}
    return "\n\n".join(
        "\n".join([label, "\n\n".join(map(str, factors))])
        for label, factors in parts.items()
        if factors and all(len([*f.assignments()]) <= _MOST_ROWS_SHOWN for f in factors)
    )
