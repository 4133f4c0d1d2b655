"""Why a factor is wrong. A slip is named only if it alone accounts for every result."""

from collections.abc import Callable, Mapping

from autograder.core.exam import Criterion, Exam
from autograder.core.failure import Cause, Failure
from autograder.packs.bayes.explain import factor_slips, refusals
from autograder.packs.bayes.explain.factor_tests import Slips
from autograder.packs.bayes.judge.eliminations import Elimination
from autograder.packs.bayes.judge.query_check import ORDER
from autograder.packs.bayes.judge.results import FactorCall, Results


def explain_join(failure: Failure, exam: Exam) -> Cause | None:
    """The cause of a wrong join."""
    return _cause(failure, factor_slips.in_a_join, refusals.IN_A_JOIN)


def explain_sum(failure: Failure, exam: Exam) -> Cause | None:
    """The cause of a wrong elimination."""
    return _cause(failure, factor_slips.in_a_sum, {})


def explain_query(failure: Failure, exam: Exam) -> Cause | None:
    """The cause of a wrong answer to a query, or of a wrong order."""
    results: Results = failure.findings
    cause = failure.cause
    if results.criterion == ORDER:
        cause = cause or _never_summed(results)
    else:
        cause = _cause(failure, factor_slips.in_a_query, refusals.IN_A_QUERY)
        cause = cause or _left_behind(failure, results.eliminations[failure.scene])
        cause = cause or _never_summed(results)
    return cause


def _cause(
    failure: Failure,
    slips: Callable[[FactorCall], Mapping[Criterion, Slips]],
    refused: Mapping[str, Cause],
) -> Cause | None:
    if failure.mishap:
        return failure.cause or {**refusals.ANYWHERE, **refused}.get(failure.tag)
    results: Results = failure.findings
    first, *rest = (
        {cause for cause, fits in slips(call)[results.criterion].items() if fits(theirs)}
        for call, theirs in results.factors
    )
    fitting = first.intersection(*rest)
    return fitting.pop() if len(fitting) == 1 else None


def _never_summed(results: Results) -> Cause | None:
    kept = (theirs.variablesSet() > call.right.variablesSet() for call, theirs in results.factors)
    if any(results.eliminations.values()) or not any(kept):
        return None
    return Cause("hidden-never-summed", "The hidden variables are joined, and never summed out.")


def _left_behind(failure: Failure, steps: list[Elimination]) -> Cause | None:
    """The cause of a wrong answer, if it is that factors were left behind."""
    if not steps or (failure.mishap and failure.tag not in ("not-one-distribution", "no-factors")):
        return None
    if not steps[-1].joined_later:
        return Cause(
            "no-final-join",
            "No join follows an elimination. Join all the factors that are left, then normalize.",
        )
    if not any(step.used for step in steps):
        return Cause(
            "sum-never-joined",
            "What eliminate returns is never joined. Put it back among the factors.",
        )
    return None
