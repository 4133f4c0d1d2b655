"""The first kind of proof: a known mistake reproduces the student's results.

A probe is an extra call of the student's code, on an input that the grader has chosen.
A known mistake is accepted only if all of the following hold.

1. Its result in the failing call is wrong, and is the student's result.
2. Its result is the student's in every probe that it has anything to say about.
3. In at least one of those probes, the student's result is clearly wrong as well.
"""

from collections.abc import Sequence
from math import isclose
from typing import NamedTuple

from autograder.packs.tracking.causes import cause
from autograder.packs.tracking.explain.elapse_mistakes import ELAPSE_MISTAKES
from autograder.packs.tracking.explain.known_mistakes import KnownMistake
from autograder.packs.tracking.explain.observe_mistakes import OBSERVE_MISTAKES
from autograder.packs.tracking.explain.recorded_calls import (
    RecordedCall,
    same_proportions,
    without_jail,
)
from autograder.packs.tracking.explain.start_mistakes import COUNT_MISTAKES, START_MISTAKES
from autograder.packs.tracking.judge.distributions import Distribution, particle_count
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE, START
from ghostbusters.submission.cause import Cause

DISTRIBUTION_MISTAKES = {START: START_MISTAKES, OBSERVE: OBSERVE_MISTAKES, ELAPSE: ELAPSE_MISTAKES}
"""The mistakes that give a wrong distribution, by the method in which they are made."""

_CLEAR_LEAD = 1.0
"""By this many standard deviations, the best fit must beat that of any other cause."""


class _Match(NamedTuple):
    """A known mistake that was accepted, and how well it fits the probes."""

    cause: Cause
    probe_count: int
    """How many probes the mistake has something to say about."""
    distance: float
    """The sum of those probes' distances from the mistake's results, in standard deviations."""


def reproduce_count(failing: RecordedCall, probes: Sequence[RecordedCall]) -> Cause | None:
    """Return the cause of a wrong number of particles, if a known mistake reproduces it."""
    # A capture and a restart usually have code of their own, which says nothing about other calls.
    similar = [
        probe
        for probe in probes
        if probe.captured == failing.captured and _must_restart(probe) == _must_restart(failing)
    ]
    for mistake in COUNT_MISTAKES:
        relevant = [probe for probe in similar if mistake.only_if(probe)]
        has_wrong_probe = any(
            particle_count(probe.after) != probe.num_particles for probe in relevant
        )
        if not (mistake.only_if(failing) and has_wrong_probe):
            continue
        calls = [failing, *relevant]
        if all(mistake.result(call) == particle_count(call.after) for call in calls):
            return cause(mistake.cause_id, mistake.evidence)
    return None


def _must_restart(call: RecordedCall) -> bool:
    """Return whether every particle has weight 0 in this call, so that no result is expected."""
    return not call.expected


def reproduce_distribution(failing: RecordedCall, probes: Sequence[RecordedCall]) -> Cause | None:
    """Return the cause of a wrong distribution, if a known mistake reproduces it.

    If several do, the one that explains the most probes wins, and then the closest fit. If two
    causes fit almost equally well, neither is proven, and the result is None. But if they fit
    exactly equally, they give the very same results, and the first in the table wins.
    """
    matches = []
    for mistake in DISTRIBUTION_MISTAKES[failing.call.method]:
        if not mistake.only_if(failing):
            continue
        distances = _distances_in_probes(mistake, probes)
        if distances is not None and _accounts_for(failing, mistake.result(failing)):
            matched_cause = cause(mistake.cause_id, mistake.evidence)
            matches.append(_Match(matched_cause, len(distances), round(sum(distances), 6)))
    if not matches:
        return None
    best = min(matches, key=lambda match: (-match.probe_count, match.distance))
    for rival in matches:
        if rival.cause.id != best.cause.id and rival.probe_count == best.probe_count:
            is_too_close_to_call = 0 < rival.distance - best.distance < _CLEAR_LEAD
            if is_too_close_to_call:
                return None
    return best.cause


def has_result(call: RecordedCall, result: Distribution) -> bool:
    """Return whether the student's result in a call has the proportions of a mistake's `result`.

    An exact `elapseTime` may keep the jail's share or drop it, and a mistake's model cannot know
    which the student does. So if the mistake already shows in the other cells, which are the floor,
    only those are compared.
    """
    if call.is_exact and not call.captured:
        on_floor = without_jail(result)
        if on_floor and not same_proportions(on_floor, without_jail(call.expected)):
            return same_proportions(without_jail(call.after), on_floor)
    return call.fits(result)


def _accounts_for(failing: RecordedCall, result: Distribution) -> bool:
    """Return whether a mistake's result is the failing call's, and is what makes it wrong."""
    if failing.is_exact and not isclose(sum(failing.after.values()), 1, abs_tol=1e-9):
        # The student's total is wrong, so this call fails even if its proportions are right.
        # The mistake need not spoil them here: ignoring the prior, for example, changes only the
        # total while the prior is uniform. The probes still have to prove the mistake.
        on_floor = without_jail(result)
        if on_floor and same_proportions(without_jail(failing.after), on_floor):
            return True
    return has_result(failing, result) and not same_proportions(result, failing.expected)


def _distances_in_probes(
    mistake: KnownMistake[Distribution], probes: Sequence[RecordedCall]
) -> list[float] | None:
    """Return each relevant probe's distance from a mistake's result, or None to reject it."""
    distances, has_wrong_probe = [], False
    for probe in probes:
        if not mistake.only_if(probe):
            continue
        result = mistake.result(probe)
        if not result and not probe.is_exact:
            continue  # Without any weight, a particle filter would restart or fail.
        if same_proportions(result, probe.expected):
            # The mistake would do no harm in this probe, so it cannot explain a wrong result here.
            if _is_clearly_wrong(probe):
                return None
        elif has_result(probe, result):
            has_wrong_probe = has_wrong_probe or _is_clearly_wrong(probe)
        else:
            return None
        distances.append(0.0 if probe.is_exact else probe.distance_from(result))
    return distances if has_wrong_probe else None


def _is_clearly_wrong(call: RecordedCall) -> bool:
    """Return whether chance cannot explain a call's result. A restart should give a uniform one."""
    right_result = call.expected or call.with_captures(call.world.uniform())
    return call.rules_out(right_result)
