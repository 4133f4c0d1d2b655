"""The known mistakes in making a list of states: a wrong start, or a wrong number of particles.

A start is the work of `initializeUniformly`. The number of particles can go wrong in any method.
"""

from collections.abc import Callable
from functools import partial
from itertools import product
from math import ceil

from autograder.packs.tracking.explain.known_mistakes import (
    KnownMistake,
    all_moves,
    keeps_old_particles,
)
from autograder.packs.tracking.explain.recorded_calls import RecordedCall
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    State,
    particle_count,
    weighted,
)
from autograder.packs.tracking.scenes import ELAPSE, START
from ghostbusters import Cell

# Mistakes that give a wrong distribution at the start.


def _start_among(
    is_included: Callable[[RecordedCall, State], bool], call: RecordedCall
) -> Distribution:
    """Return a start that is uniform over some of the states only."""
    return weighted(call.world.uniform(), lambda state: is_included(call, state))


def _start_with_jail(call: RecordedCall) -> Distribution:
    cells = [*call.world.layout.legalPositions, *(ghost.jail for ghost in call.world.ghosts)]
    return dict.fromkeys(product(cells, repeat=call.ghost_count), 1.0)


def _start_mistake(
    cause_id: str, is_included: Callable[[RecordedCall, State], bool], evidence: str = ""
) -> KnownMistake[Distribution]:
    return KnownMistake(cause_id, partial(_start_among, is_included), evidence=evidence)


def _cells(call: RecordedCall) -> tuple[Cell, ...]:
    return call.world.layout.legalPositions


START_MISTAKES: list[KnownMistake[Distribution]] = [
    KnownMistake("start-includes-jail", _start_with_jail),
    _start_mistake(
        "start-leaves-out-cells",
        lambda call, state: _cells(call)[0] not in state,
        "It is the first of legalPositions.",
    ),
    _start_mistake(
        "start-leaves-out-cells",
        lambda call, state: _cells(call)[-1] not in state,
        "It is the last of legalPositions.",
    ),
    _start_mistake(
        "start-leaves-out-cells",
        lambda call, state: call.call.pacman not in state,
        "It is Pacman's own cell.",
    ),
    _start_mistake("start-ghosts-apart", lambda call, state: len(set(state)) == len(state)),
    _start_mistake("start-ghosts-together", lambda call, state: len(set(state)) == 1),
    _start_mistake("start-one-order", lambda call, state: list(state) == sorted(state)),
    _start_mistake("start-one-order", lambda call, state: list(state) == sorted(set(state))),
]


# Mistakes that give a wrong number of particles.


def _starts(call: RecordedCall) -> bool:
    """Return whether the call is a start, or should restart."""
    return call.call.method == START or not call.expected


def _has_old_particles(call: RecordedCall) -> bool:
    return call.call.method != START


def _start_count(cause_id: str, count: Callable[[int, int], int]) -> KnownMistake[int]:
    """Return a mistake at a start, given as `count(numParticles, the number of states)`."""
    return KnownMistake(
        cause_id, lambda call: count(call.num_particles, call.world.state_count), _starts
    )


def _rounded_flows(to_whole: Callable[[float], int], call: RecordedCall) -> int:
    """Return the count if each move takes its rounded share of the particles, with no draws."""
    return sum(to_whole(call.before[old] * p) for old, _, p in all_moves(call, call.before))


def _count_of_all_successors(call: RecordedCall) -> int:
    """Return the count if each particle becomes one new particle for each move that it has."""
    return round(sum(count * len(call.successors(state)) for state, count in call.before.items()))


def _is_elapse(call: RecordedCall) -> bool:
    return call.call.method == ELAPSE


COUNT_MISTAKES: list[KnownMistake[int]] = [
    KnownMistake("no-particles", lambda call: 0),
    KnownMistake("one-particle", lambda call: 1),
    KnownMistake("one-particle-too-few", lambda call: call.num_particles - 1),
    KnownMistake("one-particle-too-many", lambda call: call.num_particles + 1),
    _start_count("remainder-dropped", lambda n, states: n // states * states),
    _start_count("last-pass-finished", lambda n, states: ceil(n / states) * states),
    _start_count("last-pass-finished", lambda n, states: (n // states + 1) * states),
    _start_count("shares-rounded", lambda n, states: round(n / states) * states),
    _start_count("all-particles-a-state", lambda n, states: n * states),
    KnownMistake("one-particle-a-state", lambda call: call.world.state_count),
    KnownMistake("copies-lost", lambda call: len(call.before), _has_old_particles),
    KnownMistake(
        "particles-appended",
        lambda call: particle_count(call.before) + call.num_particles,
        keeps_old_particles,
    ),
    KnownMistake(
        "particle-added-for-each-ghost", lambda call: call.num_particles * call.ghost_count
    ),
    KnownMistake("particle-for-every-move", _count_of_all_successors, _is_elapse),
    *(
        KnownMistake("shares-rounded", partial(_rounded_flows, to_whole), _is_elapse)
        for to_whole in (round, int, ceil)
    ),
]
