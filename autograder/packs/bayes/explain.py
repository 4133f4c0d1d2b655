"""Chooses the cause of a failure in b1 to b4, once the marks are final.

A cause is named only with one of two proofs:

- A known mistake reproduces the student's result in the failing call and in probes, which are
  further calls on fresh inputs. No other known mistake does so too.
- The failing call was seen making the mistake. Either the library refused one of its calls, or the
  driver's record of its eliminations shows the mistake.
"""

from collections.abc import Iterable, Sequence
from random import Random

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure
from autograder.packs.bayes import judge, known_mistakes, scenes
from autograder.packs.bayes.causes import SENTENCES
from autograder.packs.bayes.judge import Elimination, NoResult, WrongFactor, WrongNet
from autograder.packs.bayes.scenes import FactorCall

_CAUSE_OF_ERROR_TAG = {
    "value-missing": "assignment-incomplete",
    "no-names": "variables-not-flat",
    "domain-missing": "variable-without-domain",
    "not-in-net": "variable-not-in-net",
    "value-unhashable": "value-is-a-collection",
    "value-repeated": "value-repeated",
}
"""The library tags the errors that it raises. These tags show the same cause in any question."""
_CAUSE_OF_ERROR_TAG_IN = {
    "join": {"on-both-sides": "variable-on-both-sides"},
    "infer": {
        "only-unconditioned": "only-variable-eliminated",
        "sum-of-conditioned": "eliminated-before-join",
        "unconditioned-twice": "table-joined-twice",
    },
}
"""These tags show a cause only in one kind of request."""
_TAGS_OF_LOST_FACTORS = ("not-one-distribution", "no-factors")
"""The errors that `normalize` and `joinFactors` raise when a query has lost some factors."""

_PROBES = {
    "join": scenes.join_calls,
    "eliminate": scenes.elimination_calls,
    "infer": scenes.query_calls,
}


def find_cause(failure: Failure, exam: Exam) -> Cause | None:
    """Return the cause of a failure, or None if none can be proved."""
    findings = failure.findings
    if isinstance(findings, NoResult):
        if failure.cause:
            return failure.cause  # The grader has read a cause from the exception already.
        cause_id = _cause_of_error(findings, failure.tag)
    elif isinstance(findings, WrongNet):
        cause_id = _mistake_in_net(findings, exam)
    elif findings.criterion == judge.ORDER:
        cause_id = _cause_of_wrong_order(findings) or _hidden_variables_kept(findings)
    else:
        cause_id = (
            _mistake_in_factor(findings, exam)
            or _factors_lost(findings.call, findings.eliminations)
            or _hidden_variables_kept(findings)
        )
    return Cause(cause_id, SENTENCES[cause_id]) if cause_id else None


# Known mistakes


def _mistake_in_net(wrong: WrongNet, exam: Exam) -> str | None:
    """Return the known mistake that gives the student's net for the failing maze and new mazes."""
    suspects = known_mistakes.matching_net(wrong.criterion, wrong.layout, wrong.net, wrong.variable)
    for _, layout in scenes.mazes(_probe_rng(exam)):
        if not suspects:
            return None
        net = judge.read_net(exam.student.ask("construct", maze=str(layout)))
        if isinstance(net, Failure):
            return None
        suspects &= known_mistakes.matching_net(wrong.criterion, layout, net, wrong.variable)
    return _only(suspects)


def _mistake_in_factor(wrong: WrongFactor, exam: Exam) -> str | None:
    """Return the known mistake that gives the student's factor in the failing call and in probes.

    The student's result must be wrong in at least one probe, or the probes have confirmed nothing.
    A probe with nothing to compare is skipped, since a second mistake may have spoiled it.
    """
    suspects = known_mistakes.matching_factor(wrong.criterion, wrong.call, wrong.result)
    is_confirmed = False
    for probe in _PROBES[wrong.call.request](_probe_rng(exam)):
        if not suspects or exam.student.gone:
            return None
        result = judge.read_factor(exam.student.ask(probe.request, **probe.arguments))
        if isinstance(result, Failure):
            continue
        if wrong.criterion == judge.VARIABLES:
            is_wrong = judge.variables_problem(result, probe.expected) is not None
        elif judge.have_same_rows(result, probe.expected):
            is_wrong = judge.first_wrong_row(result, probe.expected) is not None
        else:
            continue
        suspects &= known_mistakes.matching_factor(wrong.criterion, probe, result)
        is_confirmed = is_confirmed or is_wrong
    return _only(suspects) if is_confirmed else None


def _probe_rng(exam: Exam) -> Random:
    """Return a generator that gives other scenes than those which were judged."""
    rng: Random = exam.suite.rng(f"{exam.name} probes")
    return rng


def _only(suspects: set[str]) -> str | None:
    """Return the one mistake that fits, or None if there are none or several."""
    return suspects.pop() if len(suspects) == 1 else None


# What the failing call was seen doing


def _cause_of_error(findings: NoResult, tag: str) -> str | None:
    """Return the cause of a call that gave no result. `tag` is that of the library's error."""
    if findings.returned_none:
        return "nothing-returned"
    if tag in _CAUSE_OF_ERROR_TAG:
        return _CAUSE_OF_ERROR_TAG[tag]
    if findings.call is None:
        return None
    if tag in _TAGS_OF_LOST_FACTORS:
        return _factors_lost(findings.call, findings.eliminations)
    return _CAUSE_OF_ERROR_TAG_IN.get(findings.call.request, {}).get(tag)


def _factors_lost(call: FactorCall, eliminations: Sequence[Elimination]) -> str | None:
    """Return the cause if a query was seen leaving out factors that its answer depends on.

    There are two such mistakes. The results of `eliminate` may all be thrown away, although a
    join follows. Or the code may stop at its last elimination, with no join of what is left.
    """
    if not eliminations:
        return None
    last = eliminations[-1]
    if last.joined_later:
        is_any_used = any(step.result_used for step in eliminations)
        return None if is_any_used else "sum-never-joined"
    # Only the final join takes in a table that has no hidden variable. Code that has not called
    # joinFactors at all may have a join of its own, which the driver cannot see.
    kept = call.expected.variablesSet()
    needs_final_join = any(table.variablesSet() <= kept for table in call.inputs)
    return "no-final-join" if needs_final_join and last.joined_earlier else None


def _hidden_variables_kept(wrong: WrongFactor) -> str | None:
    """Return the cause if a query eliminated nothing, and its answer has hidden variables."""
    if wrong.call.request != "infer" or wrong.eliminations:
        return None
    has_hidden = wrong.result.variablesSet() > wrong.call.expected.variablesSet()
    return "hidden-never-summed" if has_hidden else None


def _cause_of_wrong_order(wrong: WrongFactor) -> str | None:
    """Return the cause if a query was seen to enumerate, or to follow another order."""
    eliminations = wrong.eliminations
    if not eliminations:
        return None
    # A student who checks their answer against enumeration eliminates each variable twice.
    first_variable = eliminations[0].variable
    scopes = [step.scope for step in eliminations if step.variable == first_variable]
    if all(scope >= judge.variables_of(wrong.call.inputs) for scope in scopes):
        return "joined-before-summing"
    order = wrong.call.arguments["order"]
    eliminated = [step.variable for step in eliminations]
    if set(eliminated) == set(order) and not _is_subsequence(order, eliminated):
        return "order-ignored"
    return None


def _is_subsequence(wanted: Iterable[str], sequence: Iterable[str]) -> bool:
    """Return whether the wanted items occur in the sequence in order, perhaps among others.

    >>> _is_subsequence("AC", "ABC"), _is_subsequence("CA", "ABC")
    (True, False)
    """
    remaining = iter(sequence)  # Each `in` goes on from where the last one stopped.
    return all(item in remaining for item in wanted)
