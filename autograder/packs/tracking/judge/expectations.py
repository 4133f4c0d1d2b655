"""What a filter's state should be after a call.

An exact filter has one right belief after each call, which `exact_beliefs` computes from the
start of the scene. A particle filter is judged on its own particles before the call, and more
than one result can be right. `expectations` lists those results.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import prod

from autograder.editions.tracking_rules import Leniency, TrackingRules
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    State,
    World,
    largest_difference,
    normalized,
    propagate,
    summed,
    weighted,
)
from autograder.packs.tracking.scenes import ELAPSE, START, Call


@dataclass(frozen=True)
class Expectation:
    """One right result for a call of a particle filter."""

    distribution: Distribution
    """The probability of each state, for a particle that is picked at random after the call."""
    is_start: bool = False
    """Whether the particles are spread anew, by a start or a restart."""
    count_limits: dict[State, tuple[float, float]] | None = None
    """The fewest and the most particles that can end up in each state, if that is checked."""
    leniency: Leniency | None = None
    """The leniency that this result needs, if our own handout would not accept it."""


def criterion_of(world: World, call: Call, must_restart: bool) -> str:
    """Return the name of the criterion that a call is judged under."""
    if call.method == START:
        return "start"
    if call.method == ELAPSE:
        return "move"
    if must_restart:
        return "restart"
    return "capture" if world.captured(call) else "weigh"


def exact_beliefs(
    world: World, calls: list[Call], rules: TrackingRules, may_restart: bool
) -> Iterator[tuple[str, Distribution]]:
    """Yield the criterion of each call, and the exact belief after it.

    If a reading rules out every state, a filter that `may_restart` starts again from uniform.
    For any other filter no belief is defined, so the sequence ends early.
    """
    belief: Distribution = {}
    for call in calls:
        must_restart = False
        if call.method == START:
            belief = world.uniform()
        elif call.method == ELAPSE:
            belief = propagate(belief, *world.move_kernels(call.pacman))
        else:
            to_jail = world.jail_kernels(world.captured(call))
            # An edition's exact filter may leave a capture to the likelihood alone.
            if rules.none_means_jail or may_restart:
                belief = propagate(belief, *to_jail)
            belief = normalized(weighted(belief, world.likelihood_of(call)))
            must_restart = not belief
            if must_restart and not may_restart:
                return
            if must_restart:
                belief = propagate(world.uniform(), *to_jail)
        yield criterion_of(world, call, must_restart), belief


def expectations(
    world: World, call: Call, counts: Distribution, rules: TrackingRules
) -> list[Expectation]:
    """Return each distinct right result of a call, given the particle counts before it.

    The first result is the usual one, which a failure report shows to the student.
    """
    if call.method == START:
        return [Expectation(world.uniform(), is_start=True)]
    if call.method == ELAPSE:
        candidates = _after_elapse(world, call, counts, rules)
    else:
        candidates = _after_observe(world, call, counts, rules)
    distinct: list[Expectation] = []
    for candidate in candidates:
        if not any(_are_same(candidate, earlier) for earlier in distinct):
            distinct.append(candidate)
    return distinct


def _are_same(first: Expectation, second: Expectation) -> bool:
    if first.is_start != second.is_start:
        return False
    return largest_difference(first.distribution, second.distribution) <= 1e-12


def _after_elapse(
    world: World, call: Call, counts: Distribution, rules: TrackingRules
) -> list[Expectation]:
    """Return the right results of `elapseTime`."""
    moves = world.move_kernels(call.pacman)
    belief = normalized(counts)
    prediction = propagate(belief, *moves)
    if not rules.strict_moves:  # The edition lets the ghosts move in order, or all at once.
        all_at_once = propagate(belief, world.simultaneous_move(call.pacman))
        return [Expectation(prediction), Expectation(all_at_once)]
    if len(moves) > 1 and any(ghost.kind != "stationary" for ghost in world.ghosts):
        # Nearly any joint state can reach any other, so limits on the counts would show nothing.
        return [Expectation(prediction)]

    # A state gets at least the particles that have nowhere else to go, and at most all of
    # those that can reach it.
    # Each flow is the number of particles in one state, with the states that they can reach.
    flows = [(count, propagate({state: 1.0}, *moves)) for state, count in counts.items()]
    fewest = summed((end, count) for count, ends in flows for end in ends if len(ends) == 1)
    most = summed((end, count) for count, ends in flows for end in ends)
    limits = {state: (fewest.get(state, 0), most[state]) for state in most}
    return [Expectation(prediction, count_limits=limits)]


def _after_observe(
    world: World, call: Call, counts: Distribution, rules: TrackingRules
) -> list[Expectation]:
    """Return the right results of `observe`, with those that need a leniency last.

    A filter may move a captured ghost to its jail before it weighs the particles, or it may
    leave the capture to the likelihood. Each choice can give another result.
    """
    captured = world.captured(call)
    if rules.none_means_jail and len(world.ghosts) == 1:
        choices = [tuple(captured)]
    else:
        # Any subset may be jailed first. For the ghosts 0 and 1: (0, 1), (0,), (1,) and ().
        sizes = range(len(captured), -1, -1)
        choices = [choice for size in sizes for choice in combinations(captured, size)]

    results = []
    for jailed_first in choices:
        prior = propagate(counts, *world.jail_kernels(jailed_first))
        posterior = normalized(weighted(prior, world.likelihood_of(call)))
        results += [Expectation(posterior)] if posterior else _after_restart(world, call, rules)
    return sorted(results, key=lambda result: result.leniency is not None)


def _after_restart(world: World, call: Call, rules: TrackingRules) -> list[Expectation]:
    """Return the right results of an `observe` in which every weight is 0."""
    starts = [propagate(world.uniform(), *world.jail_kernels(world.captured(call)))]
    if not rules.restart_jails:
        starts.append(world.uniform())
    results = [Expectation(start, is_start=True) for start in starts]
    if Leniency.REWEIGH in rules.tolerates:  # The new particles may be weighed straight away.
        results += [
            Expectation(posterior, leniency=Leniency.REWEIGH)
            for start in starts
            for posterior in _weighed_after_restart(world, call, start)
        ]
    return results


def _weighed_after_restart(world: World, call: Call, start: Distribution) -> Iterator[Distribution]:
    """Yield each distribution that a filter can get by weighing its particles after a restart.

    A filter that weighs one ghost at a time may restart part of the way through. It then applies
    only the readings of the remaining ghosts.
    """
    likelihoods = {state: world.likelihoods(call, state) for state in start}
    for first_ghost in world.ghost_indices:
        weights = {state: prod(factors[first_ghost:]) for state, factors in likelihoods.items()}
        if posterior := normalized(weighted(start, weights.__getitem__)):
            yield posterior
