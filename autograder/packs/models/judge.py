"""Judging m1 and m2 against their cases, and naming the rule that a wrong answer mishandles."""

from collections.abc import Iterator
from typing import Any

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure, Replay
from autograder.core.student import GARBLED
from autograder.packs.models.cases import Case, load_cases
from autograder.packs.rounding import digits_to_tell_apart
from ghostbusters.game.variant_rules import RULE_KINDS, Situation

CRITERION = "probabilities"
TOLERANCE = 1e-9

RULE_LEFT_OUT = Cause(
    "rule-left-out", "All your numbers are what you would get with one rule left out."
)
RULES_OUT_OF_ORDER = Cause(
    "rules-out-of-order", "All your numbers are what you would get with the rules in another order."
)

Distribution = dict[Any, float]
"""The probability of each reading, or of each next cell."""


def judge(exam: Exam) -> str:
    """Compare the student's numbers with the right ones, until a case has a wrong entry."""
    cases = _cases_for(exam)
    for number, case in enumerate(cases, start=1):
        scene = f"distance-{case.given}" if isinstance(case.given, int) else f"maze-{number}"
        if exam.wants(scene) and not exam.failed(CRITERION):
            with exam.judging(CRITERION, scene):
                _check(exam, case, cases)
    inputs = "true distances" if isinstance(cases[0].given, int) else "mazes"
    return f"Every probability is right. The test used {len(cases)} {inputs}."


def find_cause(failure: Failure, exam: Exam) -> Cause | None:
    """Return the cause if one altered procedure gives the student's numbers on every case."""
    cases: list[Case] = failure.findings
    # An order is a string of rule numbers, such as "123" or "13": see `Case.chances`.
    right_order, *fitting = cases[0].chances
    for case in cases:
        yours = _students_distribution(exam, case)
        fitting = [order for order in fitting if _agree(yours, _expected(case, order))]
        if not fitting:
            return None
    order = fitting[0]
    if len(order) == len(right_order):
        return RULES_OUT_OF_ORDER.with_evidence(f"They fit the order {', '.join(order)}.")
    [missing] = set(right_order) - set(order)
    variant = exam.suite.variant
    rules = variant.sensor_rules if isinstance(cases[0].given, int) else variant.ghost_rules
    title = RULE_KINDS[rules[int(missing) - 1].kind].title
    return RULE_LEFT_OUT.with_evidence(f'It is rule {missing}: "{title}"')


def _cases_for(exam: Exam) -> list[Case]:
    """Return the cases that the suite's folder stores, or else compute them from its rules."""
    suite = exam.suite
    suite.check_variant()
    if stored := load_cases(suite.folder, suite.variant):
        return stored[exam.name]
    from autograder.packs.models.authoring import make_cases  # A handout lacks it.

    return make_cases(suite.variant, exam.name, exam.rng)


def _check(exam: Exam, case: Case, all_cases: list[Case]) -> None:
    """Raise a `Failure` that shows the entry which is furthest from right, if any is wrong.

    The failure carries `all_cases`, on which `find_cause` later tests the altered procedures.
    """
    yours = _students_distribution(exam, case)
    right = _expected(case, case.right_order)
    differences = list(_differences(yours, right))
    if not differences:
        return
    _, outcome = max(differences, key=lambda difference: difference[0])
    yours_text, right_text = _told_apart(yours.get(outcome, 0), right.get(outcome, 0))
    replay = None
    if isinstance(case.given, int):
        where = f"For reading_probability(reading={outcome}, distance={case.given}):"
        what = f"You return {yours_text}, and the probability is {right_text}."
        replay = Replay([_request(case)], step=outcome)
        summed = f"of the readings 0 to {len(right) - 1} at this distance"
    else:
        where = _describe(case.given)
        what = f"You give {outcome} the probability {yours_text}, and it should be {right_text}."
        summed = "of the moves"
    if abs(sum(yours.values()) - 1) > len(right) * TOLERANCE:
        total, _ = _told_apart(sum(yours.values()), 1)
        what += f" Your probabilities {summed} add up to {total}, and not to 1."
    drawing = [case.given.drawing()] if isinstance(case.given, Situation) else []
    raise Failure([where, what, *drawing], replay=replay, findings=all_cases)


def _expected(case: Case, order: str) -> Distribution:
    """Return the distribution that the rules give for a case, if they are applied in this order."""
    chances = case.chances[order]
    outcomes = range(len(chances)) if isinstance(case.given, int) else case.given.moves()
    return dict(zip(outcomes, chances, strict=True))


def _differences(yours: Distribution, right: Distribution) -> Iterator[tuple[float, Any]]:
    """Yield the size and the outcome of each difference that is beyond the tolerance."""
    for outcome in right | yours:
        size = abs(yours.get(outcome, 0) - right.get(outcome, 0))
        if not size <= TOLERANCE:
            yield size, outcome


def _agree(first: Distribution, second: Distribution) -> bool:
    return not list(_differences(first, second))


def _request(case: Case) -> dict[str, Any]:
    """Return the request for the function of `driver.py` that runs this case."""
    if isinstance(case.given, int):
        return {"do": "readings", "distance": case.given, "count": len(case.right)}
    ghost, pacman, layout = case.given
    return {"do": "moves", "ghost": ghost, "pacman": pacman, "maze": str(layout)}


def _students_distribution(exam: Exam, case: Case) -> Distribution:
    """Return the student's numbers for a case, or raise a `Failure` if the code gives none."""
    reply = exam.student.ask(**_request(case))
    results = reply.results
    # The driver sends a string in place of a result of the wrong type.
    unusable = [index for index, result in enumerate(results) if isinstance(result, str)]
    if isinstance(case.given, int):
        # If the code raised an error, that was at the first reading which has no result.
        reading = unusable[0] if unusable else len(results)
        where = f"For reading_probability(reading={reading}, distance={case.given}):"
        wanted = "a number from 0 to 1"
    else:
        where = _describe(case.given)
        wanted = "a dict from cells (x, y) to numbers from 0 to 1"
    if unusable:
        what = f"You return {results[unusable[0]][:200]}, and the result must be {wanted}."
        raise Failure([where, what], replay=Replay([_request(case)], unusable[0]))
    if reply.mishap:
        raise reply.mishap.at(where)
    try:
        if isinstance(case.given, int):
            return {reading: float(results[reading]) for reading in range(len(case.right))}
        return {(int(x), int(y)): float(chance) for x, y, chance in results[0]}
    except (TypeError, ValueError, LookupError, OverflowError):
        raise Failure.of_error(GARBLED, where) from None


def _describe(situation: Situation) -> str:
    return f"For move_probabilities(ghost={situation.ghost}, pacman={situation.pacman}, layout):"


def _told_apart(yours: float, right: float) -> tuple[str, str]:
    """Return two numbers with four digits, or with as many more as it takes to see them differ."""
    digits = digits_to_tell_apart(yours, right)
    return f"{yours:.{digits}g}", f"{right:.{digits}g}"
