"""The one place that chooses the cause of a failure in the tracking questions.

The more specific proofs are tried first, and the first cause that is proven is the one named.
"""

from collections.abc import Iterable

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure
from autograder.core.student import cause_in
from autograder.packs.tracking.causes import cause
from autograder.packs.tracking.explain.agent_mistakes import reproduce_moves
from autograder.packs.tracking.explain.observations import (
    OBSERVATIONS_OF_ACTIONS,
    OBSERVATIONS_OF_ERRORS,
    OBSERVATIONS_OF_RESULTS,
    Observation,
    wrong_belief,
)
from autograder.packs.tracking.explain.probes import Prober
from autograder.packs.tracking.explain.recorded_calls import RecordedCall
from autograder.packs.tracking.explain.reproduction import reproduce_count, reproduce_distribution
from autograder.packs.tracking.judge.agent_check import FailingMove, move_request, start_agent
from autograder.packs.tracking.judge.filter_runs import FailingCall
from autograder.packs.tracking.scenes import OBSERVE
from ghostbusters.submission.error_causes import error_cause

_SYMPTOMS_OF_NONE = ("belief-is-none", "particles-not-a-list")
"""The causes that the driver gives if a filter's belief or its list of particles is None."""


def explain_agent(failure: Failure, exam: Exam) -> Cause | None:
    """Return the cause of an agent's wrong move, or None if there is no proof of one.

    This also gives the failure the text that the failing call printed.
    """
    failing: FailingMove = failure.findings
    start_agent(exam, failing.answer.greedy)
    failure.printed = exam.student.ask(**move_request([failing.answer.puzzle])).printed
    return reproduce_moves(failing.answer, failing.answers)


def explain_filter(failure: Failure, exam: Exam) -> Cause | None:
    """Return the cause of a filter's failure, or None if there is no proof of one.

    After None, the failure keeps any cause that the judge or its exception has given it. This also
    gives the failure the text that the failing call printed.
    """
    failing: FailingCall = failure.findings
    prober = Prober(failing, exam)
    recorded, failure.printed = prober.repeat_failing_call()

    if helper_cause := _wrong_helper_method(recorded, exam):
        return helper_cause
    if failure.mishap:
        return _explain_error(failure, recorded)
    if failure.cause and failure.cause.id in ("belief-stale", "belief-unsteady"):
        return None  # The failure keeps that cause, which the judge has proven.
    if failing.criterion == "belief":
        return _explain_belief(failing, prober)
    if recorded.is_exact and recorded.call.method == OBSERVE and not recorded.before:
        # The belief was lost in the call before, and this call only brought that to light.
        previous = prober.repeat_previous_call()
        return _first_proven(OBSERVATIONS_OF_ACTIONS, previous) if previous else None

    if action_cause := _first_proven(OBSERVATIONS_OF_ACTIONS, recorded):
        return action_cause
    probes = prober.probes(recorded)
    if failing.symptom == "count":
        return reproduce_count(recorded, probes)
    known_cause = reproduce_distribution(recorded, probes)
    return known_cause or _first_proven(OBSERVATIONS_OF_RESULTS, recorded)


def _wrong_helper_method(recorded: RecordedCall, exam: Exam) -> Cause | None:
    """Return the cause for a helper method that fails its own test, if the call used it.

    A helper method is one that an edition has students write first, such as `normalize`.
    """
    reply = exam.student.ask("wrong_tool", class_name=exam.question.class_name)
    match reply.results:
        case [[str(method), cause_data]] if recorded.trace.call_counts[method]:
            return cause_in(cause_data)
    return None


def _explain_error(failure: Failure, recorded: RecordedCall) -> Cause | None:
    """Return a cause for a call that gave no result, if one says more than its exception does."""
    has_symptom = failure.cause is not None and failure.cause.id in _SYMPTOMS_OF_NONE
    is_about_none = has_symptom or "'NoneType'" in (failure.mishap or "")
    if is_about_none and recorded.trace.kept_none:
        return error_cause("kept-none", f"That is at {recorded.trace.kept_none}.")
    return _first_proven(OBSERVATIONS_OF_ERRORS, recorded)


def _explain_belief(failing: FailingCall, prober: Prober) -> Cause | None:
    """Return the cause of a belief that does not match the particles, if there is proof of one."""
    # For the criterion "belief", the failing call's input is the particles and its result a belief.
    particles, belief = failing.before, failing.after or {}
    if miscount := wrong_belief(particles, belief):
        return miscount
    previous = prober.repeat_previous_call() if failing.index else None
    if previous and previous.belief == belief and previous.after != particles:
        return cause("belief-stale")
    return None


def _first_proven(observations: Iterable[Observation], recorded: RecordedCall) -> Cause | None:
    for observation in observations:
        if proven := observation(recorded):
            return proven
    return None
