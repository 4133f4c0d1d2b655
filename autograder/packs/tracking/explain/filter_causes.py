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
from autograder.core.rules import Rules
from autograder.packs.tracking.drivers.methods import START
from autograder.packs.tracking.explain import arguments, conduct, counts, formulas, shapes
from autograder.packs.tracking.explain.probes import Prober, WatchedCall, seen_in
from autograder.packs.tracking.explain.slips import slips
from autograder.packs.tracking.judge.laws import Measure, gap, unit
from autograder.packs.tracking.judge.wrong_call import Fault
from ghostbusters.submission.hints import DIVISION_BY_ZERO, DRAW_FROM_NOTHING


def explain_filter(failure: Failure, exam: Exam) -> Cause | None:
    """The cause of a wrong call, if it can be told. The failure also gets what the call printed."""
    fault: Fault = failure.findings
    found, run = fault.wrong_call, replace(fault.run, student=exam.student)
    reply = run.watch(found.repeat, fault.step)[1]
    failure.printed, seen = reply.printed, seen_in(reply.watched)
    before, after, first = found.before, found.after or {}, run.scene.calls()[0]
    wrong = WatchedCall(found.world, found.call, first, before, after, run.scene.particles, seen)
    if failure.mishap:
        causes = _of_a_mishap(wrong, failure, exam.edition)
    elif found.criterion != "belief" and (failure.story or not failure.cause):
        prober = Prober(run, wrong, fault.step % run.filters)
        causes = _of_a_result(wrong, prober, exam.edition, found.about == "count")
    else:
        causes = iter(()) if failure.cause else counts.bad_beliefs(before, after)
    # What was watched is the student's own data, and can be of any shape.
    with suppress(TypeError, ValueError, LookupError, ArithmeticError):
        sure = () if found.criterion == "belief" else _in_any_case(wrong)
        return next(chain(_faulty_tool(wrong, exam), sure, causes), None)
    return None


def _faulty_tool(wrong: WatchedCall, exam: Exam) -> Iterator[Cause]:
    """A method of the student's own is the cause, if it is faulty and this call used it."""
    if exam.faulty_tool and wrong.called(exam.faulty_tool[0]):
        yield exam.faulty_tool[1]


def _in_any_case(wrong: WatchedCall) -> Iterator[Cause]:
    yield from arguments.misuses(wrong)
    yield from conduct.side_effects(wrong)


def _of_a_mishap(wrong: WatchedCall, failure: Failure, edition: Rules) -> Iterator[Cause]:
    """What lies behind an exception, where that says more than the exception does."""
    if failure.cause and failure.cause.id in (DRAW_FROM_NOTHING.id, DIVISION_BY_ZERO.id):
        yield from conduct.missed_restarts(wrong, edition.start_methods)


def _of_a_result(
    wrong: WatchedCall, prober: Prober, edition: Rules, miscounted: bool
) -> Iterator[Cause]:
    restarted = wrong.called(*edition.start_methods) and not wrong.right
    yield from shapes.zero_for_none(wrong, prober)
    if wrong.call.method == START or restarted:
        if miscounted:
            yield from counts.miscounts([wrong, *filter(None, [prober.start()])])
        yield from shapes.freed_by_a_restart(wrong)
        yield from _known([wrong])
        yield from counts.bad_starts(wrong)
        return
    yield from conduct.lost_results(wrong)
    yield from conduct.needless_restarts(wrong, edition.start_methods)
    yield from conduct.unfinished(wrong)
    yield from arguments.forgotten_jail(wrong)
    if miscounted:
        yield from counts.miscounts([wrong, *filter(None, islice(prober.points(), 1))])
    if wrong.n:
        yield from conduct.bad_draws(wrong)
        yield from conduct.running_weights(wrong)
    yield from _by_probing(wrong, prober)
    yield from conduct.missed_restarts(wrong, edition.start_methods)
    yield from shapes.of_the_error(wrong, prober)


def _by_probing(wrong: WatchedCall, prober: Prober) -> Iterator[Cause]:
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
        yield from arguments.misuses(probe)
        yield from conduct.unfinished(probe)
        if probe is ordinary:
            yield from _known([probe])
        elif probe.exact is not None or (ordinary and ordinary.is_right):
            yield from _known([wrong, probe])
        yield from conduct.running_weights(probe)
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
        yield min(scores, key=scores.__getitem__).shown_by(first.pointer)


def _differs(watched: WatchedCall, result: Measure) -> bool:
    """Whether a slip would show in this call."""
    return gap(unit(result) if watched.n else result, watched.right) > 1e-12
