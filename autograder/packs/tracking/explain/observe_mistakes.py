"""The known mistakes in `observe`, for exact, particle and joint filters (q1, q4 and q6).

In the formulas here, `b` is a state's old belief and `x` is the likelihood of the reading there.
"""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import product
from math import prod, sqrt

from autograder.editions.tracking_rules import Leniency
from autograder.packs.tracking.explain.known_mistakes import (
    KnownMistake,
    has_capture,
    has_no_capture,
    has_one_free_ghost,
    has_particles,
    is_exact,
    is_joint,
    prior_over_all_cells,
    rounded_result,
)
from autograder.packs.tracking.explain.recorded_calls import RecordedCall, without_jail
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    State,
    has_jail,
    marginal,
    normalized,
    propagate,
    summed,
    weighted,
)
from ghostbusters import Cell, Distancer, Reading, manhattanDistance
from ghostbusters.game.geometry import is_jail


def _weighed_by(formula: Callable[[float, float], float], call: RecordedCall) -> Distribution:
    """Return `formula(b, x)` for each state, where Bayes' rule has b × x."""
    prior = prior_over_all_cells(call)
    return summed((state, formula(b, call.likelihood(state))) for state, b in prior.items())


def _observe_formula(
    cause_id: str, formula: Callable[[float, float], float], shown: str = ""
) -> KnownMistake[Distribution]:
    """Return the mistake of using `formula(b, x)` for b × x. The report quotes `shown`."""
    evidence = f"Yours is {shown}, and should be prior × likelihood." if shown else ""
    return KnownMistake(cause_id, partial(_weighed_by, formula), has_no_capture, evidence)


def _smoothing_mistakes(constant: float) -> list[KnownMistake[Distribution]]:
    """Return the two ways to add a constant that keeps weights away from 0."""
    return [
        _observe_formula("constant-added", lambda b, x: b * x + constant),
        _observe_formula("constant-added", lambda b, x: b * (x + constant)),
    ]


def _with_sensor(
    likelihood: Callable[[RecordedCall, int, Cell], float], call: RecordedCall
) -> Distribution:
    """Return the posterior under a wrong sensor model, `likelihood(call, reading, cell)`."""
    reading = call.readings[0] or 0  # It is never None, as these mistakes need a free ghost.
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


def _weighed_from_first_position(call: RecordedCall) -> Distribution:
    """Return the posterior of a filter that keeps using Pacman's cell from its start."""
    pacman_at_start, _ = call.first_positions
    stale_call = call.call._replace(pacman=pacman_at_start)
    return weighted(call.prior, call.world.likelihood_of(stale_call))


def _normalized_after_each_state(call: RecordedCall) -> Distribution:
    """Return the result of calling `normalize()` inside the loop that fills the posterior."""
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
    return KnownMistake(cause_id, partial(_combined_by, combine), is_joint)


def _weighed_at_first_cell(call: RecordedCall) -> Distribution:
    """Return the posterior when every ghost's reading is weighed at the first ghost's cell."""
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
    """Return whether the call should restart, in an edition that forbids weighing afterwards."""
    return not call.expected and Leniency.REWEIGH not in call.rules.tolerates


def _shows_when_ghosts_are_jailed(call: RecordedCall) -> bool:
    """Return whether a reading is 0, or the result has a ghost in jail.

    Only such a call can confirm or refute that 0 is taken for a capture. Other calls are not
    compared, since they may be wrong for another reason.
    """
    return 0 in call.readings or has_jail(call.after)


def _with_zero_as_none(call: RecordedCall) -> Distribution:
    """Return the result of testing `if not reading`, where `if reading is None` is right."""
    return _posterior_for([reading or None for reading in call.readings], call)


def _with_zero_ignored(call: RecordedCall) -> Distribution:
    def weight(state: State) -> float:
        likelihoods = zip(call.readings, call.world.likelihoods(call.call, state), strict=True)
        return prod(x for reading, x in likelihoods if reading != 0)

    return weighted(call.prior, weight)


def _hidden_by_capture(
    kept_readings: Callable[[list[int]], slice], call: RecordedCall
) -> Distribution:
    """Return the posterior from just the readings in the slice `kept_readings(call.captured)`."""
    kept = kept_readings(call.captured)
    return _combined_by(lambda likelihoods: prod(likelihoods[kept]), call)


def _jailed_in_place_of_restart(call: RecordedCall) -> Distribution:
    return call.expected or {tuple(ghost.jail for ghost in call.world.ghosts): 1.0}


OBSERVE_MISTAKES: list[KnownMistake[Distribution]] = [
    # Captures and restarts.
    KnownMistake("capture-ignored", lambda call: call.before, has_capture),
    KnownMistake("capture-wipes-belief", lambda call: {}, has_capture),
    KnownMistake("capture-hides-readings", lambda call: call.prior, has_capture),
    KnownMistake(
        "capture-hides-readings",
        partial(_hidden_by_capture, lambda captured: slice(max(captured), None)),
        has_capture,
        "You lose those of the ghosts before it, as you would by resetting the weight.",
    ),
    KnownMistake(
        "capture-hides-readings",
        partial(_hidden_by_capture, lambda captured: slice(min(captured))),
        has_capture,
        "You lose those of the ghosts after it, as you would by leaving the loop.",
    ),
    KnownMistake(
        "capture-keeps-belief",
        lambda call: call.before | call.prior,
        lambda call: call.is_exact and has_capture(call),
    ),
    KnownMistake("zero-taken-for-capture", _with_zero_as_none, _shows_when_ghosts_are_jailed),
    KnownMistake("zero-reading-ignored", _with_zero_ignored),
    KnownMistake(
        "reading-taken-for-capture", lambda call: _posterior_for([None] * call.ghost_count, call)
    ),
    KnownMistake(
        "jail-share-kept",
        partial(_unweighed_where, lambda call, state: any(map(is_jail, state))),
        has_no_capture,
    ),
    KnownMistake(
        "restart-weighed",
        lambda call: call.updated(call.with_captures(call.world.uniform())),
        _is_reweighing_wrong,
    ),
    KnownMistake("jail-in-place-of-restart", _jailed_in_place_of_restart, has_particles),
    # Bayes' rule.
    KnownMistake("reading-ignored", lambda call: call.prior, has_no_capture),
    KnownMistake("result-empty", lambda call: {}, has_no_capture),
    KnownMistake("prior-ignored", lambda call: call.updated(call.world.uniform()), has_no_capture),
    KnownMistake(
        "states-counted-once",
        lambda call: call.updated(dict.fromkeys(call.prior, 1.0)),
        has_particles,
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
    *(KnownMistake("result-rounded", partial(rounded_result, n), is_exact) for n in range(1, 9)),
    KnownMistake("normalized-in-loop", _normalized_after_each_state, has_no_capture),
    KnownMistake("total-in-loop", _divided_by_changing_total, is_exact),
    KnownMistake("likeliest-state-copied", _only_likeliest_state),
    # The sensor model.
    KnownMistake("weighed-from-first-position", _weighed_from_first_position),
    KnownMistake(
        "maze-distance-heard",
        partial(_with_sensor, _likelihood_through_the_maze),
        has_one_free_ghost,
    ),
    KnownMistake(
        "noise-ignored", partial(_with_sensor, _likelihood_without_noise), has_one_free_ghost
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
        has_no_capture,
    ),
    KnownMistake(
        "reading-with-another-cell",
        lambda call: _posterior_for([call.readings[-1], *call.readings[:-1]], call),
        has_no_capture,
    ),
    KnownMistake("reading-with-another-cell", _weighed_at_first_cell, has_no_capture),
    KnownMistake(
        "weight-carried-over",
        _weight_carried_over,
        lambda call: is_joint(call) and has_no_capture(call),
    ),
    KnownMistake("ghost-found-by-cell", _weighed_with_index_of_cell, is_joint),
    KnownMistake(
        "ghosts-drawn-apart", lambda call: _independent_ghosts(call.expected, call), is_joint
    ),
    KnownMistake(
        "ghosts-drawn-apart",
        lambda call: call.updated(_independent_ghosts(call.prior, call)),
        is_joint,
    ),
]
