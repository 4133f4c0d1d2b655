"""The second kind of proof: the failing call was seen doing something that is never harmless.

Each function here looks at one recorded call, and returns a cause or None. It names a line only if
that line was seen doing the wrong thing. The lists at the end say which functions apply when.
"""

from collections import Counter
from collections.abc import Callable
from itertools import cycle, islice
from math import ceil, isclose

from autograder.editions.tracking_rules import Leniency
from autograder.packs.tracking.causes import cause
from autograder.packs.tracking.drivers.recording import (
    GAME_STATE,
    JAIL_FUNCTION,
    JOINT_MOVE_FUNCTION,
    LIKELIHOOD_FUNCTION,
    MOVE_FUNCTION,
    PLACING_FUNCTION,
)
from autograder.packs.tracking.explain.recorded_calls import (
    ModelCall,
    RecordedCall,
    is_cell,
    same_proportions,
    without_jail,
)
from autograder.packs.tracking.explain.reproduction import has_result
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    has_jail,
    largest_difference,
    marginal,
    normalized,
    particle_count,
    summed,
    weighted,
)
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE, START
from ghostbusters import Cell
from ghostbusters.game.geometry import is_jail
from ghostbusters.submission.cause import Cause

Observation = Callable[[RecordedCall], Cause | None]

_RANDOM_PICKS = ("random.choice", "random.choices", "random.randint", "random.randrange")


# The arguments that reach the sensor model and the transition model.


def _likelihood_calls(call: RecordedCall) -> list[ModelCall]:
    """Return the calls of getObservationProb(reading, pacman, cell, jail) in an observe."""
    if call.call.method != OBSERVE:
        return []
    return [
        model_call
        for model_call in call.trace.model_calls
        if model_call.function == LIKELIHOOD_FUNCTION and len(model_call.arguments) == 4
    ]


def _move_calls(call: RecordedCall) -> list[ModelCall]:
    """Return the calls in an elapse that take the game's state, and then a cell or a particle."""
    if call.call.method != ELAPSE:
        return []
    return [
        model_call
        for model_call in call.trace.model_calls
        if model_call.function in (MOVE_FUNCTION, PLACING_FUNCTION)
        and len(model_call.arguments) >= 2
    ]


def _argument_values(model_calls: list[ModelCall], position: int) -> set[object]:
    """Return every value that these calls had as the argument at this position."""
    return {value for each in model_calls for value in each.arguments[position : position + 1]}


def _shown_by(cause_id: str, model_call: ModelCall) -> Cause:
    """Return a cause whose evidence is the line and the arguments of a call."""
    arguments = list(model_call.arguments)
    while model_call.function != LIKELIHOOD_FUNCTION and arguments[-1:] == [None]:
        arguments.pop()  # The student left out these optional arguments.
    shown = ", ".join(str(argument)[:60] for argument in arguments)
    return cause(cause_id, f"At {model_call.line}, the call is {model_call.function}({shown}).")


def _argument_of_wrong_type(call: RecordedCall) -> Cause | None:
    """Return a cause if a model gets something that is not a reading, a cell or a game state."""
    for model_call in _likelihood_calls(call):
        reading, pacman, cell, _ = model_call.arguments
        if not (reading is None or isinstance(reading, int | float)):
            return _shown_by("cell-for-reading", model_call)
        if reading is not None and not (is_cell(pacman) and is_cell(cell)):
            return _shown_by("no-cell-given", model_call)
    for model_call in _move_calls(call):
        state, position = model_call.arguments[:2]
        if state != GAME_STATE:
            return _shown_by("state-not-first", model_call)
        is_particle = isinstance(position, tuple) and all(map(is_cell, position))
        if call.ghost_count > 1 and model_call.function == MOVE_FUNCTION and not is_particle:
            return _shown_by("move-from-no-particle", model_call)
        if not is_cell(position) and not is_particle:
            return _shown_by("move-from-no-cell", model_call)
    return None


def _wrong_likelihood_argument(call: RecordedCall) -> Cause | None:
    """Return a cause if no call of getObservationProb has the right value for some argument."""
    model_calls = _likelihood_calls(call)
    if not model_calls:
        return None
    readings, pacman_cells, ghost_cells, jails = (
        _argument_values(model_calls, position) for position in range(4)
    )
    pacman, own_jails = call.call.pacman, {ghost.jail for ghost in call.world.ghosts}
    if readings.isdisjoint(call.readings):
        return _shown_by("wrong-reading-given", model_calls[0])
    if ghost_cells == {pacman} and pacman_cells != {pacman}:
        # Distance is symmetric, so this swap matters only for a ghost that may be in jail.
        harmful = [each for each in model_calls if each.arguments[1] in own_jails]
        if harmful and has_jail(call.before) and _mishandles_jail(call):
            return _shown_by("pacman-and-ghost-swapped", harmful[0])
        return None
    if ghost_cells <= own_jails and not jails <= own_jails and not call.captured:
        return _shown_by("ghost-and-jail-swapped", model_calls[0])
    if pacman not in pacman_cells and readings != {None}:
        return _shown_by("wrong-pacman-given", model_calls[0])
    if _is_one_cell_repeated(call, model_calls, ghost_cells):
        return _shown_by("one-cell-weighed", model_calls[0])
    for jail in sorted(own_jails & {cell for state in call.prior for cell in state}):
        in_jail = [each for each in model_calls if each.arguments[2] == jail]
        if in_jail and jail not in _argument_values(in_jail, 3) and _mishandles_jail(call):
            return _shown_by("wrong-jail-given", in_jail[0])
    return None


def _mishandles_jail(call: RecordedCall) -> bool:
    """Return whether the call restarts, or has other jails in its result than it should."""

    def jails_in(belief: Distribution) -> set[Cell]:
        return {cell for state in belief for cell in state if is_jail(cell)}

    return call.trace.started or jails_in(call.after) != jails_in(call.expected)


def _wrong_move_argument(call: RecordedCall) -> Cause | None:
    """Return a cause if every move is asked for from one cell, or with another ghost's agent."""
    model_calls = _move_calls(call)
    if _is_one_cell_repeated(call, model_calls, _argument_values(model_calls, 1)):
        return _shown_by("one-cell-moved", model_calls[0])
    # In Berkeley's editions, a joint filter also passes a ghost's index and its agent.
    kinds = {f"ghost {ghost.index}": ghost.kind for ghost in call.world.ghosts}
    for model_call in call.trace.model_calls:
        match model_call:
            case (function, _, (*_, int(index), str(agent))) if agent in kinds:
                is_move = function in (MOVE_FUNCTION, JOINT_MOVE_FUNCTION)
                if is_move and kinds.get(f"ghost {index + 1}", kinds[agent]) != kinds[agent]:
                    return _shown_by("another-ghosts-agent", model_call)
    return None


def _index_of_no_ghost(call: RecordedCall) -> Cause | None:
    """Return a cause if the last call of a model before an error had too large a ghost index."""
    if call.ghost_count == 1 or not call.trace.model_calls:
        return None
    last_call = call.trace.model_calls[-1]
    position = {JAIL_FUNCTION: 0, MOVE_FUNCTION: 2}.get(last_call.function)
    if position is not None and call.ghost_count in _argument_values([last_call], position):
        return _shown_by("index-of-no-ghost", last_call)
    return None


def _is_one_cell_repeated(
    call: RecordedCall, model_calls: list[ModelCall], cells: set[object]
) -> bool:
    """Return whether a model was asked about one cell only, once for each state or more often."""
    if len(cells) != 1 or len(call.prior) < 3 or call.captured:
        return False
    return call.trace.call_counts[model_calls[0].function] >= len(call.prior)


def _move_cached_by_one_cell(call: RecordedCall) -> Cause | None:
    """Return a cause if a ghost's move depends on the others, yet is asked for once per cell."""
    repeats_a_question = call.trace.call_counts[MOVE_FUNCTION] > len(_move_calls(call))
    if call.ghost_count == 1 or repeats_a_question:
        return None
    for i in call.world.ghost_indices:
        model_calls = [each for each in _move_calls(call) if each.arguments[2:3] == (i,)]
        asked_cells = Counter(each.arguments[1][i : i + 1] for each in model_calls)
        is_asked_once = asked_cells == Counter({(state[i],) for state in call.before})
        if is_asked_once and _move_depends_on_others(call, i):
            return cause("move-cached-by-one-cell")
    return None


def _move_depends_on_others(call: RecordedCall, i: int) -> bool:
    """Return whether two particles have ghost `i` in the same cell, but with different moves."""
    kernel = call.world.move_kernels(call.call.pacman)[i]
    moves_by_cell: dict[Cell, dict[Cell, float]] = {}
    for state in call.before:
        move = marginal(kernel(state), i)
        if moves_by_cell.setdefault(state[i], move) != move:
            return True
    return False


def _cells_left_out(call: RecordedCall) -> Cause | None:
    """Return a cause if the result is right for just the cells that the code asked about."""
    if call.ghost_count > 1 or call.captured:
        return None
    asked = _argument_values(_likelihood_calls(call), 2) | _argument_values(_move_calls(call), 1)
    left_out = sorted(cell for (cell,) in call.prior if cell not in asked)
    if not asked or not left_out:
        return None
    result = call.updated(weighted(call.prior, lambda state: state[0] in asked))
    if same_proportions(result, call.expected) or not call.rules_out(call.expected):
        return None
    if not (has_result(call, result) if result else not call.after):
        return None
    if call.call.method == ELAPSE and all(map(is_jail, left_out)):
        # In our edition, an exact filter may drop the jail's share, as long as there is more.
        return cause("jail-not-moved") if not (call.is_exact and result) else None
    cell = next(cell for cell in left_out if not is_jail(cell))
    cause_id = (
        "cells-skipped-in-moving" if call.call.method == ELAPSE else "cells-skipped-in-weighing"
    )
    return cause(cause_id, f"One of them is {cell}, whose belief was {call.prior[cell,]:.3g}.")


# What the call stores.


def _state_shared(call: RecordedCall) -> Cause | None:
    return cause("state-shared-by-filters") if call.trace.shares_state else None


def _coordinates_stored(call: RecordedCall) -> Cause | None:
    """Return a cause if an elapse stores the x coordinates of the cells that a ghost can reach."""
    if call.call.method != ELAPSE or not call.is_exact or len(call.trace.stored_numbers) < 2:
        return None
    reachable = call.updated(call.world.uniform())
    x_coordinates = {x for ((x, _),) in reachable} | {call.world.ghosts[0].jail[0]}
    on_floor = {x for ((x, y),) in call.expected if not is_jail((x, y))}
    if on_floor <= call.trace.stored_numbers <= x_coordinates:
        return cause("items-missing")
    return None


def _result_not_stored(call: RecordedCall) -> Cause | None:
    """Return a cause if the state is unchanged, while the right result is in another variable."""
    if call.call.method == START or call.after != call.before or not call.expected:
        return None
    if not call.rules_out(call.expected):
        return None
    variables = call.trace.distributions if call.is_exact else call.trace.particle_lists
    for name, value in reversed(variables.items()):
        if _is_right_result(call, summed(value.items())):
            return cause("result-not-stored", f"When the call ends, it is in {name}.")
    return None


def _is_right_result(call: RecordedCall, value: Distribution) -> bool:
    """Return whether a belief, or a count of particles, would be a right result for the call."""
    if not call.is_exact:
        is_whole = particle_count(value) == call.num_particles
        return is_whole and call.with_result(value).fits(call.expected)
    if call.captured:
        return same_proportions(value, call.expected)
    return bool(value) and same_proportions(without_jail(value), without_jail(call.expected))


def _particles_not_updated(call: RecordedCall) -> Cause | None:
    """Return a cause if the particles are unchanged, though the belief or the weights are new."""
    if call.is_exact or call.call.method == START or call.after != call.before:
        return None
    if not call.expected or not call.rules_out(call.expected):
        return None
    if call.belief and largest_difference(normalized(call.belief), normalized(call.after)) > 1e-9:
        return cause("particles-not-updated")
    if call.call.method == OBSERVE and _has_right_weights(call):
        return cause("no-resampling")
    return None


def _has_right_weights(call: RecordedCall) -> bool:
    return any(same_proportions(weights, call.expected) for weights in call.weights())


# Restarts.


def _needless_restart(call: RecordedCall) -> Cause | None:
    """Return a cause if the filter starts again though it has particles that fit the reading."""
    if call.call.method == START or not call.trace.started or not call.before:
        return None
    if call.call.method == ELAPSE:
        return cause("restart-in-elapse")
    must_jail = bool(call.captured) and call.ghost_count == 1 and call.rules.none_means_jail
    if not must_jail and not weighted(call.before, call.likelihood):
        return None
    if call.captured:
        return cause("restart-on-capture")
    has_zero_weights = any(
        weights.keys() >= call.prior.keys() and not any(weights.values())
        for weights in call.trace.distributions.values()
    )
    if has_zero_weights and not any(call.weights()):
        return cause("weights-all-zero")
    return cause("needless-restart")


def _missing_restart(call: RecordedCall) -> Cause | None:
    """Return a cause if every weight is 0, and the call draws anyway or does nothing."""
    if call.is_exact or call.call.method != OBSERVE or call.expected or not call.before:
        return None
    for draws in call.trace.draws:
        if draws.first is not None and not any(weight for _, weight in draws.first):
            if call.trace.started:
                return cause("draw-after-restart", f"The draw is at {draws.line}.")
            return cause("no-restart")
    return None


def _restart_left_out(call: RecordedCall) -> Cause | None:
    """Return a cause if every weight is 0, and the call leaves the old particles or none."""
    if call.is_exact or call.call.method != OBSERVE or call.expected or not call.before:
        return None
    is_unchanged = call.after in ({}, call.before, call.with_captures(call.before))
    has_weight = any(draws.first and summed(draws.first) for draws in call.trace.draws)
    if is_unchanged and call.trace.call_counts and not (call.trace.started or has_weight):
        return cause("no-restart")
    return None


def _restart_frees_ghost(call: RecordedCall) -> Cause | None:
    if call.trace.started and call.rules.restart_jails and _has_free_captured_ghost(call):
        return cause("restart-frees-ghost")
    return None


def _has_free_captured_ghost(call: RecordedCall) -> bool:
    return any(not is_jail(state[i]) for state in call.after for i in call.captured)


# Random draws.


def _draws_from_changing_source(call: RecordedCall) -> Cause | None:
    """Return a cause if resampling draws each new particle from a source that is changing."""
    if call.call.method != OBSERVE or len(call.trace.draws) != 1:
        return None
    (draws,) = call.trace.draws
    if not (draws.first and draws.later and draws.calls == draws.outcomes == call.num_particles):
        return None
    if same_proportions(summed(draws.first), summed(draws.later)):
        return None
    evidence = f"The draws are at {draws.line}."
    if [weight for _, weight in draws.first] == [weight for _, weight in draws.later]:
        return cause("particles-overwritten-while-drawn", evidence)
    if len(draws.first) < len(draws.later):
        return cause("drawn-in-loop", evidence)
    return None


def _shares_rounded(call: RecordedCall) -> Cause | None:
    """Return a cause if nothing is drawn, and each state has exactly its rounded share."""
    if call.is_exact or call.call.method == START or call.trace.draws:
        return None
    if particle_count(call.after) == call.num_particles or len(call.after) < 2:
        return None
    for to_whole in round, int, ceil:
        shares = call.expected.items()
        if call.after == summed((state, to_whole(p * call.num_particles)) for state, p in shares):
            return cause("shares-rounded")
    return None


def _too_few_draws(call: RecordedCall) -> Cause | None:
    """Return a cause if there are fewer draws than particles, and the result shows it."""
    if call.call.method == START or call.num_particles < 20 or len(call.trace.draws) != 1:
        return None
    (draws,) = call.trace.draws
    if particle_count(call.after) != call.num_particles or call.trace.started:
        return None
    per_particle = call.ghost_count if call.call.method == ELAPSE else 1
    drawn = draws.outcomes / per_particle
    evidence = f"For {call.num_particles:,} particles, you make {draws.outcomes:,} draws."
    if drawn == call.num_particles - 1 and not has_jail(call.before):
        return cause("one-particle-not-drawn", evidence)
    if drawn == 1 and len(call.after) == 1 and len(call.expected) > 1:
        return cause("one-draw-copied")
    if call.call.method != ELAPSE:
        return None
    if drawn == 1 and largest_difference(call.after, call.before) <= 1:
        return cause("one-particle-moves")
    if len(call.after) <= len(call.before) == drawn < call.num_particles / 2:
        return cause("one-move-for-equal-particles", evidence)
    return None


# What the result itself shows, if nothing more specific is known.


def _not_normalized(call: RecordedCall) -> Cause | None:
    """Return a cause if a belief has the right proportions, and a total other than 1."""
    total = sum(call.after.values())
    if not call.is_exact or not call.after or isclose(total, 1, abs_tol=1e-9):
        return None
    if same_proportions(call.after, call.expected):
        return cause("not-normalized", f"It sums to {total:.4g}.")
    return None


def _ghost_in_wrong_place(call: RecordedCall) -> Cause | None:
    """Return a cause if a ghost is put in another's jail, or a captured one stays free."""
    for i, ghost in enumerate(call.world.ghosts):
        new_cells = marginal(call.after, i).keys() - marginal(call.before, i).keys()
        if any(is_jail(cell) and cell != ghost.jail for cell in new_cells):
            return cause("wrong-jail")
    if call.expected and not call.trace.started and _has_free_captured_ghost(call):
        return cause("captured-ghost-free")
    return None


def _draws_ignore_weights(call: RecordedCall) -> Cause | None:
    """Return a cause if the call had the right weights, and the new particles rule them out."""
    if call.is_exact or call.call.method != OBSERVE or not call.expected or call.captured:
        return None
    counts_alone = call.with_result(call.after)
    if _has_right_weights(call) and counts_alone.rules_out(call.expected):
        return cause("draws-ignore-weights")
    return None


def _uneven_start(call: RecordedCall) -> Cause | None:
    """Return a cause if the particles of a start or a restart follow a wrong recipe."""
    if call.is_exact or not (call.call.method == START or call.trace.started):
        return None
    states, n = list(call.world.uniform()), particle_count(call.after)
    if len(call.after) == 1 and n > 20 and not call.captured:
        return cause("start-in-one-state")
    if call.ghost_count > 1:
        in_listed_order = summed((state, 1) for state in islice(cycle(states), n))
        is_biased = n % len(states) > 0 and call.after == call.with_captures(in_listed_order)
        return cause("start-unshuffled") if is_biased else None
    counts = sorted(call.after.get(state, 0) for state in states)
    if counts[-1] - counts[0] <= 1 or Leniency.UNEVEN in call.rules.tolerates:
        return None
    if counts[0] == counts[-2] == n // len(states):
        return cause("remainder-in-one-cell")
    if call.call.method == START and any(call.trace.call_counts[name] for name in _RANDOM_PICKS):
        return cause("start-at-random")
    return None


def wrong_belief(particles: Distribution, belief: Distribution) -> Cause | None:
    """Return the way in which `getBeliefDistribution` miscounts the particles, if it is known."""
    missing = particles.keys() - belief.keys()
    if missing and all(any(map(is_jail, state)) for state in missing):
        return cause("belief-leaves-out-jail")
    if not belief:
        return cause("belief-empty")
    if same_proportions(belief, particles):
        return cause("belief-not-normalized")
    if len(belief) > 1 and same_proportions(belief, dict.fromkeys(particles, 1.0)):
        return cause("belief-ignores-counts")
    return None


OBSERVATIONS_OF_ERRORS: list[Observation] = [
    _argument_of_wrong_type,
    _missing_restart,
    _coordinates_stored,
    _index_of_no_ghost,
]
"""These apply to a call that gave no result."""

OBSERVATIONS_OF_ACTIONS: list[Observation] = [
    _state_shared,
    _argument_of_wrong_type,
    _wrong_likelihood_argument,
    _wrong_move_argument,
    _needless_restart,
    _missing_restart,
    _restart_left_out,
    _restart_frees_ghost,
    _result_not_stored,
    _particles_not_updated,
    _draws_from_changing_source,
    _shares_rounded,
    _too_few_draws,
    _move_cached_by_one_cell,
    _cells_left_out,
]
"""These apply to a wrong result, and are tried in this order before the known mistakes."""

OBSERVATIONS_OF_RESULTS: list[Observation] = [
    _not_normalized,
    _ghost_in_wrong_place,
    _uneven_start,
    _draws_ignore_weights,
]
"""These say less about the reason, so they are tried after the known mistakes."""
