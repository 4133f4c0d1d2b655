"""Models of common mistakes in a filter. Each computes the result that its mistake would give.

This module has the tables of known mistakes, one for each method and one for wrong numbers of
particles. `reproduction` decides which of them, if any, reproduces a student's results. A known
mistake only explains a failure, and never decides a mark.

In the formulas here, `b` is a state's old belief, `x` the likelihood, and `p` a move's probability.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import ceil, prod, sqrt
from typing import Generic, TypeVar

from autograder.editions.tracking_rules import Leniency
from autograder.packs.tracking.explain.recorded_calls import RecordedCall, without_jail
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    Kernel,
    State,
    World,
    has_jail,
    marginal,
    normalized,
    particle_count,
    propagate,
    summed,
    weighted,
)
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE, START
from ghostbusters import Cell, Distancer, Reading, manhattanDistance
from ghostbusters.game.geometry import is_jail

Result = TypeVar("Result")
Condition = Callable[[RecordedCall], bool]


@dataclass(frozen=True)
class KnownMistake(Generic[Result]):
    """One way to get a call wrong. Several of them may share a cause."""

    cause_id: str
    result: Callable[[RecordedCall], Result]
    """Computes the mistake's result from a call's inputs. Weights need not be normalized."""
    only_if: Condition = lambda call: True
    """Tells whether the mistake has anything to say about a call."""
    evidence: str = ""


# Conditions for `only_if`.


def _is_exact(call: RecordedCall) -> bool:
    return call.is_exact


def _has_particles(call: RecordedCall) -> bool:
    return not call.is_exact


def _is_joint(call: RecordedCall) -> bool:
    return call.ghost_count > 1


def _has_one_ghost(call: RecordedCall) -> bool:
    return call.ghost_count == 1


def _has_capture(call: RecordedCall) -> bool:
    return bool(call.captured)


def _has_no_capture(call: RecordedCall) -> bool:
    return not call.captured


def _has_one_free_ghost(call: RecordedCall) -> bool:
    return call.ghost_count == 1 and not call.captured


# Mistakes in initializeUniformly.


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


# Mistakes in observe.


def _prior_over_all_cells(call: RecordedCall) -> Distribution:
    """Return the prior. An exact filter also loops over the cells whose belief is 0."""
    if call.is_exact and not call.captured:
        return dict.fromkeys(call.world.uniform(), 0.0) | call.prior
    return call.prior


def _weighed_by(formula: Callable[[float, float], float], call: RecordedCall) -> Distribution:
    """Return `formula(b, x)` for each state, where Bayes' rule has b × x."""
    prior = _prior_over_all_cells(call)
    return summed((state, formula(b, call.likelihood(state))) for state, b in prior.items())


def _observe_formula(
    cause_id: str, formula: Callable[[float, float], float], shown: str = ""
) -> KnownMistake[Distribution]:
    evidence = f"Yours is {shown}, and should be prior × likelihood." if shown else ""
    return KnownMistake(cause_id, partial(_weighed_by, formula), _has_no_capture, evidence)


def _smoothing_mistakes(constant: float) -> list[KnownMistake[Distribution]]:
    """Return the two ways to add a constant that keeps weights away from 0."""
    return [
        _observe_formula("constant-added", lambda b, x: b * x + constant),
        _observe_formula("constant-added", lambda b, x: b * (x + constant)),
    ]


def _rounded(digits: int, call: RecordedCall) -> Distribution:
    return summed((state, round(chance, digits)) for state, chance in call.expected.items())


def _with_sensor(
    likelihood: Callable[[RecordedCall, int, Cell], float], call: RecordedCall
) -> Distribution:
    """Return the posterior under a wrong sensor model, `likelihood(call, reading, cell)`."""
    reading = call.readings[0] or 0
    return weighted(without_jail(call.prior), lambda state: likelihood(call, reading, state[0]))


def _likelihood_through_the_maze(call: RecordedCall, reading: int, cell: Cell) -> float:
    distances = Distancer(call.world.layout).distances_from(call.call.pacman)
    return call.world.model.likelihood(reading, distances[cell]) if cell in distances else 0.0


def _likelihood_without_noise(call: RecordedCall, reading: int, cell: Cell) -> float:
    return float(manhattanDistance(call.call.pacman, cell) == reading)


def _posterior_for(readings: Iterable[Reading], call: RecordedCall) -> Distribution:
    """Return the right posterior for other readings of this filter's ghosts."""
    all_readings = list(call.call.readings)
    for ghost, reading in zip(call.world.ghosts, readings, strict=True):
        all_readings[ghost.index - 1] = reading
    misheard = call.call._replace(readings=tuple(all_readings))
    prior = propagate(call.before, *call.world.jail_kernels(call.world.captured(misheard)))
    return weighted(prior, call.world.likelihood_of(misheard))


def _weighed_from_first_position(which: int, call: RecordedCall) -> Distribution:
    stale_call = call.call._replace(pacman=call.first_positions[which])
    return weighted(call.prior, call.world.likelihood_of(stale_call))


def _normalized_after_each_state(call: RecordedCall) -> Distribution:
    posterior: Distribution = {}
    for state, b in sorted(call.prior.items()):
        posterior = normalized(posterior | {state: b * call.likelihood(state)})
    return summed(posterior.items())


def _divided_by_changing_total(call: RecordedCall) -> Distribution:
    """Return the result of `weights[state] /= weights.total()` for one state after another."""
    weights = weighted(call.prior, call.likelihood)
    for state in sorted(weights):
        weights[state] /= sum(weights.values())
    return weights


def _weight_carried_over(call: RecordedCall) -> Distribution:
    """Return the weights when each particle's product starts from the previous particle's."""
    weights: Distribution = {}
    weight = 1.0
    for state, count in sorted(call.before.items()):
        likelihood = call.likelihood(state)
        for _ in range(round(count)):
            weight *= likelihood
            weights[state] = weights.get(state, 0) + weight
    return summed(weights.items())


def _unweighed_where(
    is_skipped: Callable[[RecordedCall, State], bool], call: RecordedCall
) -> Distribution:
    """Return the posterior of a filter that leaves some states with their old belief."""
    return weighted(
        call.prior, lambda state: 1.0 if is_skipped(call, state) else call.likelihood(state)
    )


def _only_likeliest_state(call: RecordedCall) -> Distribution:
    if not call.expected:
        return {}
    return {max(call.expected, key=call.expected.__getitem__): 1.0}


def _combined_by(combine: Callable[[list[float]], float], call: RecordedCall) -> Distribution:
    """Return the posterior when `combine` replaces the product of the ghosts' likelihoods."""
    return weighted(call.prior, lambda state: combine(call.world.likelihoods(call.call, state)))


def _joint_weighing(
    cause_id: str, combine: Callable[[list[float]], float]
) -> KnownMistake[Distribution]:
    return KnownMistake(cause_id, partial(_combined_by, combine), _is_joint)


def _weighed_at_first_cell(call: RecordedCall) -> Distribution:
    return weighted(call.prior, lambda state: call.likelihood((state[0],) * len(state)))


def _weighed_with_index_of_cell(call: RecordedCall) -> Distribution:
    """Return the posterior when each ghost takes the reading of the first ghost in its cell."""

    def weight(state: State) -> float:
        likelihoods = call.world.likelihoods(call.call, state)
        return prod(likelihoods[state.index(cell)] for cell in state)

    return weighted(call.prior, weight)


def _independent_ghosts(joint: Distribution, call: RecordedCall) -> Distribution:
    """Return the product of the marginals of a joint distribution."""
    marginals = [marginal(normalized(joint), i) for i in call.world.ghost_indices]
    return {
        state: prod(marginals[i][cell] for i, cell in enumerate(state))
        for state in product(*marginals)
    }


def _is_reweighing_wrong(call: RecordedCall) -> bool:
    return not call.expected and Leniency.REWEIGH not in call.rules.tolerates


def _shows_when_ghosts_are_jailed(call: RecordedCall) -> bool:
    """Return whether a reading is 0 or a ghost was jailed. Other calls may hold other mistakes."""
    return 0 in call.readings or has_jail(call.after)


def _with_zero_as_none(call: RecordedCall) -> Distribution:
    return _posterior_for([reading or None for reading in call.readings], call)


def _with_zero_ignored(call: RecordedCall) -> Distribution:
    def weight(state: State) -> float:
        likelihoods = zip(call.readings, call.world.likelihoods(call.call, state), strict=True)
        return prod(x for reading, x in likelihoods if reading != 0)

    return weighted(call.prior, weight)


OBSERVE_MISTAKES: list[KnownMistake[Distribution]] = [
    # Captures and restarts.
    KnownMistake("capture-ignored", lambda call: call.before, _has_capture),
    KnownMistake("capture-wipes-belief", lambda call: {}, _has_capture),
    KnownMistake("capture-hides-readings", lambda call: call.prior, _has_capture),
    KnownMistake(
        "capture-keeps-belief",
        lambda call: call.before | call.prior,
        lambda call: call.is_exact and _has_capture(call),
    ),
    KnownMistake("zero-taken-for-capture", _with_zero_as_none, _shows_when_ghosts_are_jailed),
    KnownMistake("zero-reading-ignored", _with_zero_ignored),
    KnownMistake(
        "reading-taken-for-capture", lambda call: _posterior_for([None] * call.ghost_count, call)
    ),
    KnownMistake(
        "jail-share-kept",
        partial(_unweighed_where, lambda call, state: any(map(is_jail, state))),
        _has_no_capture,
    ),
    KnownMistake(
        "restart-weighed",
        lambda call: call.updated(call.with_captures(call.world.uniform())),
        _is_reweighing_wrong,
    ),
    # Bayes' rule.
    KnownMistake("reading-ignored", lambda call: call.prior, _has_no_capture),
    KnownMistake("result-empty", lambda call: {}, _has_no_capture),
    KnownMistake("prior-ignored", lambda call: call.updated(call.world.uniform()), _has_no_capture),
    KnownMistake(
        "states-counted-once",
        lambda call: call.updated(dict.fromkeys(call.prior, 1.0)),
        _has_particles,
    ),
    _observe_formula("reading-counted-twice", lambda b, x: b * x * x),
    _observe_formula("prior-counted-twice", lambda b, x: b * b * x),
    _observe_formula("likelihood-added", lambda b, x: b + x),
    _observe_formula("impossible-states-kept", lambda b, x: b * x if x > 0 else b),
    _observe_formula("wrong-formula", lambda b, x: b + b * x, "prior + prior × likelihood"),
    _observe_formula("wrong-formula", lambda b, x: b * (1 - x), "prior × (1 − likelihood)"),
    _observe_formula("wrong-formula", lambda b, x: b / x if x else 0, "prior ÷ likelihood"),
    _observe_formula("wrong-formula", lambda b, x: x / b if b else 0, "likelihood ÷ prior"),
    _observe_formula("wrong-formula", lambda b, x: b * sqrt(x), "prior × √likelihood"),
    *(mistake for power in range(1, 13) for mistake in _smoothing_mistakes(10.0**-power)),
    *(KnownMistake("result-rounded", partial(_rounded, n), _is_exact) for n in range(1, 9)),
    KnownMistake("normalized-in-loop", _normalized_after_each_state, _has_no_capture),
    KnownMistake("total-in-loop", _divided_by_changing_total, _is_exact),
    KnownMistake("likeliest-state-copied", _only_likeliest_state),
    # The sensor model.
    KnownMistake("weighed-from-first-position", partial(_weighed_from_first_position, 0)),
    KnownMistake(
        "maze-distance-heard",
        partial(_with_sensor, _likelihood_through_the_maze),
        _has_one_free_ghost,
    ),
    KnownMistake(
        "noise-ignored", partial(_with_sensor, _likelihood_without_noise), _has_one_free_ghost
    ),
    # Several ghosts.
    _joint_weighing("weights-added-over-ghosts", sum),
    _joint_weighing("weights-added-over-ghosts", lambda likelihoods: 1 + sum(likelihoods)),
    _joint_weighing("only-first-reading", lambda likelihoods: likelihoods[0]),
    _joint_weighing("only-last-reading", lambda likelihoods: likelihoods[-1]),
    _joint_weighing("last-reading-ignored", lambda likelihoods: prod(likelihoods[:-1])),
    _joint_weighing("first-reading-ignored", lambda likelihoods: prod(likelihoods[1:])),
    KnownMistake(
        "one-reading-for-all",
        lambda call: _posterior_for([call.readings[0]] * call.ghost_count, call),
        _has_no_capture,
    ),
    KnownMistake(
        "reading-with-another-cell",
        lambda call: _posterior_for([call.readings[-1], *call.readings[:-1]], call),
        _has_no_capture,
    ),
    KnownMistake("reading-with-another-cell", _weighed_at_first_cell, _has_no_capture),
    KnownMistake("weight-carried-over", _weight_carried_over, _is_joint),
    KnownMistake("ghost-found-by-cell", _weighed_with_index_of_cell, _is_joint),
    KnownMistake(
        "ghosts-drawn-apart", lambda call: _independent_ghosts(call.expected, call), _is_joint
    ),
    KnownMistake(
        "ghosts-drawn-apart",
        lambda call: call.updated(_independent_ghosts(call.prior, call)),
        _is_joint,
    ),
]


# Mistakes in elapseTime.


def _moves(call: RecordedCall, prior: Distribution) -> list[tuple[State, State, float]]:
    """Return each move as (old state, new state, probability), in the order of a usual loop."""
    floor_first = sorted(prior, key=lambda state: (is_jail(state[0]), state))
    return [(old, new, p) for old in floor_first for new, p in call.successors(old).items()]


def _moved_by(formula: Callable[[float, float], float], call: RecordedCall) -> Distribution:
    """Return the sum of `formula(b, p)` over the moves into each state, where b × p is right."""
    prior = _prior_over_all_cells(call)
    return summed((new, formula(prior[old], p)) for old, new, p in _moves(call, prior))


def _overwritten(formula: Callable[[float, float], float], call: RecordedCall) -> Distribution:
    """Return the result of `moved[new] = formula(b, p)`, where += is right."""
    moved = {new: formula(call.prior[old], p) for old, new, p in _moves(call, call.prior)}
    return summed(moved.items())


def _moved_in_place(call: RecordedCall, *, adds: bool, rereads: bool) -> Distribution:
    """Return the result of writing each flow into the belief that is still being read.

    The flow is added to the new cell if `adds`, and replaces its belief otherwise. The old cell's
    belief is read again for each of its moves if `rereads`, and only once otherwise.
    """
    belief = _prior_over_all_cells(call).copy()
    current, b = None, 0.0
    for old, new, p in _moves(call, belief):
        if rereads or old != current:
            current, b = old, belief[old]
        belief[new] = belief.get(new, 0) + b * p if adds else b * p
    return summed(belief.items())


def _gathered_in_place(call: RecordedCall) -> Distribution:
    """Return the result of replacing one cell's belief at a time by the sum of its inflows."""
    belief = _prior_over_all_cells(call).copy()
    moves = _moves(call, belief)
    for state in sorted(belief):
        belief[state] = sum(belief[old] * p for old, new, p in moves if new == state)
    return summed(belief.items())


def _stored_after_each_state(call: RecordedCall) -> Distribution:
    """Return the result of `self.beliefs = moved` inside the loop over the old cells."""
    moved: Distribution = {}
    first_state = min(call.world.uniform())
    for old, new, p in _moves(call, call.world.uniform()):
        source = call.prior if old == first_state else moved
        moved[new] = moved.get(new, 0) + source.get(old, 0) * p
    return summed(moved.items())


def _normalized_after_each_old_state(call: RecordedCall) -> Distribution:
    moved: Distribution = {}
    for old, b in sorted(call.prior.items(), key=lambda pair: (is_jail(pair[0][0]), pair[0])):
        flows = [(new, b * p) for new, p in call.successors(old).items()]
        moved = normalized(summed([*moved.items(), *flows]))
    return moved


def _moved_backwards(call: RecordedCall) -> Distribution:
    moves = _moves(call, _prior_over_all_cells(call))
    return summed((old, call.prior.get(new, 0) * p) for old, new, p in moves)


def _weighed_by_new_cell(call: RecordedCall) -> Distribution:
    moves = _moves(call, _prior_over_all_cells(call))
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


def _moved_from_first_position(which: int, call: RecordedCall) -> Distribution:
    return propagate(call.prior, *call.world.move_kernels(call.first_positions[which]))


def _moved_in_order(part: slice, call: RecordedCall) -> Distribution:
    """Return the prediction when only this slice of the ghosts moves, in the slice's order."""
    return propagate(call.prior, *call.world.move_kernels(call.call.pacman)[part])


def _joint_order(cause_id: str, part: slice) -> KnownMistake[Distribution]:
    return KnownMistake(cause_id, partial(_moved_in_order, part), _is_joint)


def _moved_as_if_alone(call: RecordedCall) -> Distribution:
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
    return _is_joint(call) and call.rules.strict_moves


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
    KnownMistake("flows-overwritten", partial(_overwritten, lambda b, p: b * p), _has_one_ghost),
    KnownMistake("flows-overwritten", partial(_overwritten, lambda b, p: p), _is_exact),
    KnownMistake("transition-backwards", _moved_backwards, _is_exact),
    KnownMistake("new-cell-belief-used", _weighed_by_new_cell, _is_exact),
    KnownMistake("move-probability-left-out", partial(_moved_by, lambda b, p: b), _is_exact),
    *(
        KnownMistake(
            "prediction-written-into-prior",
            partial(_moved_in_place, adds=adds, rereads=rereads),
            _is_exact,
        )
        for adds, rereads in product((True, False), repeat=2)
    ),
    KnownMistake("prediction-written-into-prior", _gathered_in_place, _is_exact),
    KnownMistake("stored-in-loop", _stored_after_each_state, _is_exact),
    KnownMistake("normalized-in-loop", _normalized_after_each_old_state, _is_exact),
    *(KnownMistake("result-rounded", partial(_rounded, n), _is_exact) for n in range(1, 9)),
    # The transition model.
    KnownMistake("possible-moves-alike", partial(_with_each_move, _all_alike)),
    KnownMistake("likeliest-move-only", partial(_with_each_move, _likeliest_only)),
    KnownMistake("moved-from-first-position", partial(_moved_from_first_position, 0)),
    KnownMistake("moved-from-first-position", partial(_moved_from_first_position, 1)),
    # Several ghosts.
    KnownMistake(
        "ghosts-see-old-cells",
        lambda call: propagate(call.prior, call.world.simultaneous_move(call.call.pacman)),
        _must_move_in_turn,
    ),
    KnownMistake("ghosts-move-alone", _moved_as_if_alone, _is_joint),
    KnownMistake("ghost-found-by-cell", _moved_with_index_of_cell, _is_joint),
    _joint_order("ghosts-move-in-reverse", slice(None, None, -1)),
    _joint_order("only-first-ghost-moves", slice(None, 1)),
    _joint_order("only-last-ghost-moves", slice(-1, None)),
    _joint_order("last-ghost-never-moves", slice(None, -1)),
    _joint_order("first-ghost-never-moves", slice(1, None)),
]

DISTRIBUTION_MISTAKES = {START: START_MISTAKES, OBSERVE: OBSERVE_MISTAKES, ELAPSE: ELAPSE_MISTAKES}
"""The mistakes that give a wrong distribution, by the method in which they are made."""


# Mistakes that give a wrong number of particles.


def _starts(call: RecordedCall) -> bool:
    return call.call.method == START or not call.expected


def _has_old_particles(call: RecordedCall) -> bool:
    return call.call.method != START


def _start_count(cause_id: str, count: Callable[[int, int], int]) -> KnownMistake[int]:
    """Return a mistake at a start, given as `count(numParticles, the number of states)`."""
    return KnownMistake(
        cause_id, lambda call: count(call.num_particles, call.world.state_count), _starts
    )


def _rounded_flows(to_whole: Callable[[float], int], call: RecordedCall) -> int:
    return sum(to_whole(call.before[old] * p) for old, _, p in _moves(call, call.before))


def _count_of_all_successors(call: RecordedCall) -> int:
    return round(sum(count * len(call.successors(state)) for state, count in call.before.items()))


def _keeps_old_particles(call: RecordedCall) -> bool:
    """Return whether each of the old particles is still there after the call."""
    has_all = all(call.after.get(state, 0) >= count for state, count in call.before.items())
    return _has_old_particles(call) and has_all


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
    _start_count("all-particles-a-state", lambda n, states: n * states),
    KnownMistake("one-particle-a-state", lambda call: call.world.state_count),
    KnownMistake("copies-lost", lambda call: len(call.before), _has_old_particles),
    KnownMistake(
        "particles-appended",
        lambda call: particle_count(call.before) + call.num_particles,
        _keeps_old_particles,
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
