"""Observations of what a call passes to the sensor model and to the transition model.

Each public function looks at one recorded call, and returns a cause or None. The lists in
`observations` say when each one is tried.
"""

from collections import Counter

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
)
from autograder.packs.tracking.explain.reproduction import has_result
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    has_jail,
    marginal,
    weighted,
)
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE
from ghostbusters import Cell
from ghostbusters.game.geometry import is_jail
from ghostbusters.submission.cause import Cause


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


def argument_of_wrong_type(call: RecordedCall) -> Cause | None:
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


def wrong_likelihood_argument(call: RecordedCall) -> Cause | None:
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
    # A call about a ghost in its jail must pass that same cell as the argument `jail`.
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


def wrong_move_argument(call: RecordedCall) -> Cause | None:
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
                # Another ghost's agent does harm only if it is of another kind.
                right_kind = kinds.get(f"ghost {index + 1}", kinds[agent])
                if is_move and kinds[agent] != right_kind:
                    return _shown_by("another-ghosts-agent", model_call)
    return None


def index_of_no_ghost(call: RecordedCall) -> Cause | None:
    """Return a cause if the last call of a model before an error had too large a ghost index."""
    if call.ghost_count == 1 or not call.trace.model_calls:
        return None
    last_call = call.trace.model_calls[-1]
    # This is where the index stands among the arguments. It counts from 0, so `ghost_count` is one
    # too many.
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


def move_cached_by_one_cell(call: RecordedCall) -> Cause | None:
    """Return a cause if a ghost's move depends on the others, yet is asked for once per cell."""
    # The trace lists each distinct call once, so a higher count means that some call was repeated.
    repeats_a_call = call.trace.call_counts[MOVE_FUNCTION] > len(_move_calls(call))
    if call.ghost_count == 1 or repeats_a_call:
        return None
    for i in call.world.ghost_indices:
        # The arguments are (gameState, particle, i). Slices are used since any may be too short.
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


def cells_left_out(call: RecordedCall) -> Cause | None:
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
    is_reproduced = has_result(call, result) if result else not call.after
    if not is_reproduced:
        return None
    if call.call.method == ELAPSE and all(map(is_jail, left_out)):
        # In our edition, an exact filter may drop the jail's share if the floor has some belief.
        is_allowed = call.is_exact and bool(result)
        return None if is_allowed else cause("jail-not-moved")
    cell = next(cell for cell in left_out if not is_jail(cell))
    cause_id = (
        "cells-skipped-in-moving" if call.call.method == ELAPSE else "cells-skipped-in-weighing"
    )
    return cause(cause_id, f"One of them is {cell}, whose belief was {call.prior[cell,]:.3g}.")
