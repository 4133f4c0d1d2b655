"""The known mistakes in `elapseTime`, for exact, particle and joint filters (q2, q5 and q7).

In the formulas here, `b` is a state's old belief and `p` is a move's probability. Their
product, the belief that the move carries, is called its flow.
"""

from collections.abc import Callable
from functools import partial
from itertools import product

from autograder.packs.tracking.explain.known_mistakes import (
    KnownMistake,
    all_moves,
    has_one_ghost,
    is_exact,
    is_joint,
    prior_over_all_cells,
    rounded_result,
)
from autograder.packs.tracking.explain.recorded_calls import RecordedCall
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    Kernel,
    State,
    World,
    normalized,
    propagate,
    summed,
)
from ghostbusters.game.geometry import is_jail


def _moved_by(formula: Callable[[float, float], float], call: RecordedCall) -> Distribution:
    """Return the sum of `formula(b, p)` over the moves into each state, where b × p is right."""
    prior = prior_over_all_cells(call)
    return summed((new, formula(prior[old], p)) for old, new, p in all_moves(call, prior))


def _overwritten(formula: Callable[[float, float], float], call: RecordedCall) -> Distribution:
    """Return the result of `moved[new] = formula(b, p)`, where += is right."""
    moved = {new: formula(call.prior[old], p) for old, new, p in all_moves(call, call.prior)}
    return summed(moved.items())


def _moved_in_place(call: RecordedCall, *, adds: bool, rereads: bool) -> Distribution:
    """Return the result of writing each flow into the belief that is still being read.

    The flow is added to the new cell if `adds`, and replaces its belief otherwise. The old cell's
    belief is read again for each of its moves if `rereads`, and only once otherwise.
    """
    belief = prior_over_all_cells(call).copy()
    current, b = None, 0.0
    for old, new, p in all_moves(call, belief):
        if rereads or old != current:
            current, b = old, belief[old]
        belief[new] = belief.get(new, 0) + b * p if adds else b * p
    return summed(belief.items())


def _gathered_in_place(call: RecordedCall) -> Distribution:
    """Return the result of replacing one cell's belief at a time by the sum of its inflows."""
    belief = prior_over_all_cells(call).copy()
    moves = all_moves(call, belief)
    for state in sorted(belief):
        belief[state] = sum(belief[old] * p for old, new, p in moves if new == state)
    return summed(belief.items())


def _stored_after_each_state(call: RecordedCall) -> Distribution:
    """Return the result of `self.beliefs = moved` inside the loop over the old cells."""
    moved: Distribution = {}
    first_state = min(call.world.uniform())
    for old, new, p in all_moves(call, call.world.uniform()):
        source = call.prior if old == first_state else moved
        moved[new] = moved.get(new, 0) + source.get(old, 0) * p
    return summed(moved.items())


def _normalized_after_each_old_state(call: RecordedCall) -> Distribution:
    """Return the result of `moved.normalize()` inside the loop over the old cells."""
    moved: Distribution = {}
    for old, b in sorted(call.prior.items(), key=lambda pair: (is_jail(pair[0][0]), pair[0])):
        flows = [(new, b * p) for new, p in call.successors(old).items()]
        moved = normalized(summed([*moved.items(), *flows]))
    return moved


def _moved_backwards(call: RecordedCall) -> Distribution:
    """Return the result of `moved[old] += belief[new] * p`, which swaps the two cells."""
    moves = all_moves(call, prior_over_all_cells(call))
    return summed((old, call.prior.get(new, 0) * p) for old, new, p in moves)


def _weighed_by_new_cell(call: RecordedCall) -> Distribution:
    """Return the result of `moved[new] += belief[new] * p`, where `belief[old]` is right."""
    moves = all_moves(call, prior_over_all_cells(call))
    return summed((new, call.prior.get(new, 0) * p) for _, new, p in moves)


def _only_last_state_moved(call: RecordedCall) -> Distribution:
    return call.successors(max(call.prior)) if call.prior else {}


def _with_each_move(
    change: Callable[[Distribution], Distribution], call: RecordedCall
) -> Distribution:
    """Return the prediction when `change(successors)` alters each ghost's own move."""

    def changed(kernel: Kernel) -> Kernel:
        return lambda state: normalized(change(kernel(state)))

    return propagate(call.prior, *map(changed, call.world.move_kernels(call.call.pacman)))


def _all_alike(successors: Distribution) -> Distribution:
    return dict.fromkeys(successors, 1.0)


def _likeliest_only(successors: Distribution) -> Distribution:
    return {max(successors, key=successors.__getitem__): 1.0}


def _moved_with_pacman_at_start(call: RecordedCall) -> Distribution:
    """Return the prediction of a filter that keeps the transition model from its start."""
    pacman, _ = call.first_positions
    return propagate(call.prior, *call.world.move_kernels(pacman))


def _moved_with_pacman_at_first_elapse(call: RecordedCall) -> Distribution:
    """Return the prediction of a filter that keeps the transition model of its first elapse."""
    _, pacman = call.first_positions
    return propagate(call.prior, *call.world.move_kernels(pacman))


def _moved_in_order(part: slice, call: RecordedCall) -> Distribution:
    """Return the prediction when only this slice of the ghosts moves, in the slice's order."""
    return propagate(call.prior, *call.world.move_kernels(call.call.pacman)[part])


def _joint_order(cause_id: str, part: slice) -> KnownMistake[Distribution]:
    return KnownMistake(cause_id, partial(_moved_in_order, part), is_joint)


def _moved_as_if_alone(call: RecordedCall) -> Distribution:
    """Return the prediction when no ghost sees the others."""

    def lone_move(i: int) -> Kernel:
        lone_world = World(call.world.layout, [call.world.ghosts[i]], call.world.model)
        (kernel,) = lone_world.move_kernels(call.call.pacman)
        return lambda state: {
            (*state[:i], cell, *state[i + 1 :]): p for (cell,), p in kernel((state[i],)).items()
        }

    return propagate(call.prior, *map(lone_move, call.world.ghost_indices))


def _moved_with_index_of_cell(call: RecordedCall) -> Distribution:
    """Return the prediction when the first ghost in a cell makes the moves of all ghosts there."""
    kernels = call.world.move_kernels(call.call.pacman)

    def move(state: State) -> Distribution:
        return propagate({state: 1.0}, *(kernels[state.index(cell)] for cell in state))

    return propagate(call.prior, move)


def _must_move_in_turn(call: RecordedCall) -> bool:
    return is_joint(call) and call.rules.strict_moves


ELAPSE_MISTAKES: list[KnownMistake[Distribution]] = [
    # The sum over the old states.
    KnownMistake("no-move", lambda call: call.prior),
    KnownMistake("result-empty", lambda call: {}),
    KnownMistake("prior-ignored", lambda call: call.updated(call.world.uniform())),
    KnownMistake("moved-twice", lambda call: call.updated(call.expected)),
    KnownMistake(
        "prediction-added-to-prior",
        lambda call: summed([*call.prior.items(), *call.expected.items()]),
    ),
    KnownMistake("only-last-state-moved", _only_last_state_moved),
    KnownMistake("flows-overwritten", partial(_overwritten, lambda b, p: b * p), has_one_ghost),
    KnownMistake("flows-overwritten", partial(_overwritten, lambda b, p: p), is_exact),
    KnownMistake("transition-backwards", _moved_backwards, is_exact),
    KnownMistake("new-cell-belief-used", _weighed_by_new_cell, is_exact),
    KnownMistake("move-probability-left-out", partial(_moved_by, lambda b, p: b), is_exact),
    *(
        KnownMistake(
            "prediction-written-into-prior",
            partial(_moved_in_place, adds=adds, rereads=rereads),
            is_exact,
        )
        for adds, rereads in product((True, False), repeat=2)
    ),
    KnownMistake("prediction-written-into-prior", _gathered_in_place, is_exact),
    KnownMistake("stored-in-loop", _stored_after_each_state, is_exact),
    KnownMistake("normalized-in-loop", _normalized_after_each_old_state, is_exact),
    *(KnownMistake("result-rounded", partial(rounded_result, n), is_exact) for n in range(1, 9)),
    # The transition model.
    KnownMistake("possible-moves-alike", partial(_with_each_move, _all_alike)),
    KnownMistake("likeliest-move-only", partial(_with_each_move, _likeliest_only)),
    KnownMistake("moved-from-first-position", _moved_with_pacman_at_start),
    KnownMistake("moved-from-first-position", _moved_with_pacman_at_first_elapse),
    # Several ghosts.
    KnownMistake(
        "ghosts-see-old-cells",
        lambda call: propagate(call.prior, call.world.simultaneous_move(call.call.pacman)),
        _must_move_in_turn,
    ),
    KnownMistake("ghosts-move-alone", _moved_as_if_alone, is_joint),
    KnownMistake("ghost-found-by-cell", _moved_with_index_of_cell, is_joint),
    _joint_order("ghosts-move-in-reverse", slice(None, None, -1)),
    _joint_order("only-first-ghost-moves", slice(None, 1)),
    _joint_order("only-last-ghost-moves", slice(-1, None)),
    _joint_order("last-ghost-never-moves", slice(None, -1)),
    _joint_order("first-ghost-never-moves", slice(1, None)),
]
