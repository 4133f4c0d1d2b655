"""Naming the cause of a filter's wrong call, and only if the evidence bears it out.

The call is made again under watch, and then probed from priors that the grader chooses. On a
tiny maze different slips give the same result, so a known one is named only if no probe
contradicts it. The surest kinds of evidence are heard first.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure
from autograder.core.student import cause_in
from autograder.editions.tracking_rules import TrackingRules, rules_of
from autograder.packs.tracking.drivers.methods import START
from autograder.packs.tracking.explain import arguments, conduct, counts, formulas, joint, shapes
from autograder.packs.tracking.explain.habits import Habit, habits
from autograder.packs.tracking.explain.probes import Prober, WatchedCall, seen_in
from autograder.packs.tracking.explain.slips import slips
from autograder.packs.tracking.judge.laws import Measure, gap, unit
from autograder.packs.tracking.judge.wrong_call import Fault
from ghostbusters.submission.hints import DIVISION_BY_ZERO, DRAW_FROM_NOTHING

Suspects = Iterator[Cause | Habit]
_ODD_DATA = TypeError, ValueError, LookupError, ArithmeticError
"""What was watched is the student's own data, and can be of any shape."""


def explain_filter(failure: Failure, exam: Exam) -> Cause | None:
    """The cause of a wrong call, if it can be told. The failure also gets what the call printed."""
    fault: Fault = failure.findings
    wrong, failure.printed = _watched(fault, exam)
    tool = _wrong_tool(wrong, exam)
    suspects, found = ([], tool[1]) if tool else _suspects(wrong, failure, exam)
    harmful = [habit for habit in suspects if habit.is_never_harmless]
    return harmful[0].cause if harmful else found


def _wrong_tool(wrong: WatchedCall, exam: Exam) -> tuple[str, Cause] | None:
    """Return a wrong helper method of the student's that the failing call used, with its cause."""
    match exam.student.ask("wrong_tool", class_name=exam.question.class_name).results:
        case [[str(method), data]] if wrong.called(method) and (cause := cause_in(data)):
            return method, cause
    return None


def _watched(fault: Fault, exam: Exam) -> tuple[WatchedCall, str]:
    """The wrong call made again, and what it printed."""
    found, run = fault.wrong_call, replace(fault.run, student=exam.student)
    reply = run.watch(found.repeat, fault.step)[1]
    first, n, seen = run.scene.calls()[0], run.scene.particles, seen_in(reply.watched)
    after = found.after or {}
    return WatchedCall(found.world, found.call, first, found.before, after, n, seen), reply.printed


def _suspects(wrong: WatchedCall, failure: Failure, exam: Exam) -> tuple[list[Habit], Cause | None]:
    """The first cause that accounts for the result, and the habits that would be a plainer one."""
    fault: Fault = failure.findings
    criterion, miscounted = fault.wrong_call.criterion, fault.wrong_call.about == "count"
    everything: Suspects
    if failure.mishap:
        everything = _of_a_mishap(wrong, failure, rules_of(exam.edition))
    elif criterion != "belief" and (failure.story or not failure.cause):
        run = replace(fault.run, student=exam.student)
        prober = Prober(run, wrong, fault.step % run.filters)
        everything = _of_a_result(wrong, prober, rules_of(exam.edition), miscounted)
    else:
        everything = iter(()) if failure.cause else counts.bad_beliefs(wrong.before, wrong.after)
    if criterion != "belief":
        everything = chain(_habits(wrong), conduct.shared_state(wrong), everything)
    suspects: list[Habit] = []
    with suppress(*_ODD_DATA):
        for one in everything:
            if isinstance(one, Cause):
                return suspects, one
            suspects.append(one)
    return suspects, failure.cause


def _habits(watched: WatchedCall) -> Iterator[Habit]:
    with suppress(*_ODD_DATA):
        yield from arguments.misuses(watched)
    yield from habits(watched)


def _of_a_mishap(wrong: WatchedCall, failure: Failure, edition: TrackingRules) -> Iterator[Cause]:
    """What lies behind an exception, where that says more than the exception does."""
    if failure.cause and failure.cause.id in (DRAW_FROM_NOTHING.id, DIVISION_BY_ZERO.id):
        yield from conduct.missed_restarts(wrong, edition.start_methods)


def _of_a_result(
    wrong: WatchedCall, prober: Prober, edition: TrackingRules, miscounted: bool
) -> Suspects:
    restarted = wrong.called(*edition.start_methods) and not wrong.right
    yield from shapes.zero_for_none(wrong, prober)
    if wrong.call.method == START or restarted:
        if miscounted:
            yield from counts.miscounts([wrong, *filter(None, [prober.start()])])
        yield from shapes.freed_by_a_restart(wrong)
        yield from _known([wrong])
        yield from conduct.weighed_restart(wrong, edition.start_methods)
        yield from counts.bad_starts(wrong)
        return
    yield from conduct.lost_results(wrong)
    yield from conduct.needless_restarts(wrong, edition.start_methods)
    yield from conduct.moving_total(wrong)
    yield from arguments.forgotten_jail(wrong)
    if miscounted:
        yield from counts.miscounts([wrong, *filter(None, islice(prober.points(), 1))])
    if wrong.n:
        yield from joint.ghosts_apart(wrong, prober)
        yield from conduct.bad_draws(wrong)
    yield from _by_probing(wrong, prober)
    yield from conduct.missed_restarts(wrong, edition.start_methods)
    yield from shapes.of_the_error(wrong, prober)


def _by_probing(wrong: WatchedCall, prober: Prober) -> Suspects:
    ordinary = prober.ordinary
    probes = [probe for probe in (ordinary, prober.nearby) if probe]
    faulty = [probe for probe in probes if probe.right and not probe.is_right]
    if len(wrong.world.ghosts) > 1:  # Among two ghosts, "not the first" would be "only the last".
        yield from chain.from_iterable(map(arguments.omissions, faulty))
    if wrong.right or not (ordinary and ordinary in faulty):  # Weights of 0 tell slips apart badly.
        yield from _known([wrong, *probes])
    if wrong.right and not (ordinary and ordinary in faulty):
        yield from shapes.in_the_jails(wrong)
    # With two bugs, no one slip fits everywhere. One that fits a probe is there all the same.
    for probe in faulty:
        yield from _habits(probe)
        yield from conduct.moving_total(probe)
        if probe is ordinary:
            yield from _known([probe])
        elif probe.exact is not None or (ordinary and ordinary.is_right):
            yield from _known([wrong, probe])
        yield from conduct.best_kept(probe)
        yield from arguments.omissions(probe)
        yield from formulas.formulas(probe)
        yield from formulas.odd_states(probe)


def _known(watched_calls: list[WatchedCall]) -> Iterator[Cause]:
    """The slip that fits the first call where the right result does not, and all the rest."""
    first = watched_calls[0]
    results = [slips(one.world, one.call, unit(one.before), one.first) for one in watched_calls]
    scores = {}
    for name, result in results[0].items():
        others = zip(watched_calls[1:], results[1:], strict=True)
        # A slip that leaves particles no weight says nothing of what comes after.
        said = [(one, its[name]) for one, its in others if name in its and (its[name] or not one.n)]
        pairs = [(first, result), *said]
        misfits = [one.misfit(its) for one, its in pairs]
        tells = any(not one.is_right and _differs(one, its) for one, its in pairs)
        if max(misfits) < 1 and tells and _differs(first, result):
            scores[name] = round(sum(misfits), 6)
    if scores:
        yield min(scores, key=scores.__getitem__)


def _differs(watched: WatchedCall, result: Measure) -> bool:
    """Whether a slip would show in this call."""
    return gap(unit(result) if watched.n else result, watched.right) > 1e-12
