"""The second kind of proof: the failing call was seen doing something that is never harmless.

Each function here looks at one recorded call, and returns a cause or None. It names a line only if
that line was seen doing the wrong thing. The lists at the end say which functions apply when.
They include those of `wrong_arguments`.

Two tests recur. `not call.expected` means that every weight is 0, so the filter should restart.
`call.trace.started` means that its starting method ran, so in an observe it did restart.
"""

from collections.abc import Callable
from itertools import cycle, islice
from math import ceil, isclose

from autograder.editions.tracking_rules import Leniency
from autograder.packs.tracking.causes import cause
from autograder.packs.tracking.explain.known_mistakes import keeps_old_particles
from autograder.packs.tracking.explain.recorded_calls import (
    RecordedCall,
    same_proportions,
    without_jail,
)
from autograder.packs.tracking.explain.wrong_arguments import (
    argument_of_wrong_type,
    cells_left_out,
    index_of_no_ghost,
    move_cached_by_one_cell,
    wrong_likelihood_argument,
    wrong_move_argument,
)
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
from ghostbusters.game.geometry import is_jail
from ghostbusters.submission.cause import Cause

Observation = Callable[[RecordedCall], Cause | None]

_RANDOM_PICKS = ("random.choice", "random.choices", "random.randint", "random.randrange")


# What the call stores.


def _state_shared(call: RecordedCall) -> Cause | None:
    return cause("state-shared-by-filters") if call.trace.shares_state else None


def _coordinates_stored(call: RecordedCall) -> Cause | None:
    """Return a cause if an elapse stores the x coordinates of the cells that a ghost can reach.

    That comes from `for cell, p in distribution`, which unpacks each key (x, y) as the pair.
    """
    if call.call.method != ELAPSE or not call.is_exact or len(call.trace.stored_numbers) < 2:
        return None
    reachable = call.updated(call.world.uniform())
    x_coordinates = {x for ((x, _),) in reachable} | {call.world.ghosts[0].jail[0]}
    expected_xs = {x for ((x, y),) in call.expected if not is_jail((x, y))}
    if expected_xs <= call.trace.stored_numbers <= x_coordinates:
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
    some_particle_fits = bool(weighted(call.before, call.likelihood))
    if not (must_jail or some_particle_fits):
        return None  # The restart was needed.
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
    if not _should_restart(call):
        return None
    for draws in call.trace.draws:
        if draws.first is not None and not any(weight for _, weight in draws.first):
            if _has_restarted(call):
                return cause("draw-after-restart", f"The draw is at {draws.line}.")
            return cause("no-restart")
    return None


def _restart_left_out(call: RecordedCall) -> Cause | None:
    """Return a cause if every weight is 0, and the call leaves the old particles or none."""
    if not _should_restart(call):
        return None
    is_unchanged = call.after in ({}, call.before, call.with_captures(call.before))
    has_weight = any(draws.first and summed(draws.first) for draws in call.trace.draws)
    was_seen_calling = bool(call.trace.call_counts)
    if is_unchanged and was_seen_calling and not (call.trace.started or has_weight):
        return cause("no-restart")
    return None


def _restart_frees_ghost(call: RecordedCall) -> Cause | None:
    if call.trace.started and call.rules.restart_jails and _has_free_captured_ghost(call):
        return cause("restart-frees-ghost")
    return None


def _restart_appends(call: RecordedCall) -> Cause | None:
    """Return a cause if a restart keeps every old particle, and adds numParticles new ones."""
    if call.is_exact or call.call.method != OBSERVE or not call.trace.started or not call.before:
        return None
    added = particle_count(call.after) - particle_count(call.before)
    if added == call.num_particles and keeps_old_particles(call):
        return cause("particles-appended", "That happens in a restart, so empty the list first.")
    return None


def _should_restart(call: RecordedCall) -> bool:
    """Return whether the call is an observe in which there are particles, and none of them fits."""
    if call.is_exact or call.call.method != OBSERVE:
        return False
    return bool(call.before) and not call.expected


def _has_restarted(call: RecordedCall) -> bool:
    """Return whether the call ran the filter's start, or left particles in new cells by itself."""
    if call.trace.started:
        return True
    # After an error there is no result, but the filter's attributes still hold its particles.
    stored = [
        counts
        for name, counts in call.trace.particle_lists.items()
        if name.startswith("self.") and particle_count(counts) == call.num_particles
    ]
    return any(
        not is_jail(cell)
        for counts in stored
        for i in call.world.ghost_indices
        for cell in marginal(counts, i).keys() - marginal(call.before, i).keys()
    )


def _has_free_captured_ghost(call: RecordedCall) -> bool:
    return any(not is_jail(state[i]) for state in call.after for i in call.captured)


# Random draws.


def _draws_from_changing_source(call: RecordedCall) -> Cause | None:
    """Return a cause if resampling draws each new particle from a source that is changing."""
    if call.call.method != OBSERVE or len(call.trace.draws) != 1:
        return None
    (draws,) = call.trace.draws
    draws_one_at_a_time = draws.calls == draws.outcomes == call.num_particles
    if not (draws.first and draws.later and draws_one_at_a_time):
        return None
    if same_proportions(summed(draws.first), summed(draws.later)):
        return None
    evidence = f"The draws are at {draws.line}."
    has_same_weights = [pair[1] for pair in draws.first] == [pair[1] for pair in draws.later]
    if has_same_weights:  # So it is the particles beside those weights that have changed.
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
    if not call.after.keys() <= call.expected.keys():
        return None
    shares = {state: p * call.num_particles for state, p in call.expected.items()}
    for to_whole in round, int, ceil:
        # Round-off decides which way a share of exactly 12 or 12.5 goes.
        if all(
            to_whole(share - 1e-9) <= call.after.get(state, 0) <= to_whole(share + 1e-9)
            for state, share in shares.items()
        ):
            return cause("shares-rounded")
    return None


def _too_few_draws(call: RecordedCall) -> Cause | None:
    """Return a cause if there are fewer draws than particles, and the result shows it."""
    if call.call.method == START or call.num_particles < 20 or len(call.trace.draws) != 1:
        return None
    (draws,) = call.trace.draws
    if particle_count(call.after) != call.num_particles or call.trace.started:
        return None
    draws_per_particle = call.ghost_count if call.call.method == ELAPSE else 1
    drawn = draws.outcomes / draws_per_particle  # This counts particles.
    evidence = f"For {call.num_particles:,} particles, you make {draws.outcomes:,} draws."
    if drawn == call.num_particles - 1 and not has_jail(call.before):
        return cause("one-particle-not-drawn", evidence)
    if drawn == 1 and len(call.after) == 1 and len(call.expected) > 1:
        return cause("one-draw-copied")
    if call.call.method != ELAPSE:
        return None
    if drawn == 1 and largest_difference(call.after, call.before) <= 1:
        return cause("one-particle-moves")
    # `before` and `after` have one entry for each distinct state.
    has_one_draw_per_state = drawn == len(call.before) and drawn < call.num_particles / 2
    if has_one_draw_per_state and len(call.after) <= len(call.before):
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
    if call.call.method == START and len(call.after) == 1 and n > 20:
        return cause("start-in-one-state")
    if call.ghost_count > 1:
        # Dealing particles to the states in order gives all the spare ones to the first states.
        in_listed_order = summed((state, 1) for state in islice(cycle(states), n))
        is_biased = n % len(states) > 0 and call.after == call.with_captures(in_listed_order)
        return cause("start-unshuffled") if is_biased else None
    counts = sorted(call.after.get(state, 0) for state in states)
    is_even = counts[-1] - counts[0] <= 1
    if is_even or Leniency.UNEVEN in call.rules.tolerates:
        return None
    only_fullest_cell_differs = counts[0] == counts[-2] == n // len(states)
    if only_fullest_cell_differs:
        return cause("remainder-in-one-cell")
    if call.call.method == START and any(call.trace.call_counts[name] for name in _RANDOM_PICKS):
        return cause("start-at-random")
    return None


def wrong_belief(particles: Distribution, belief: Distribution) -> Cause | None:
    """Return the way in which `getBeliefDistribution` miscounts the particles, if it is known."""
    if has_jail(particles) and same_proportions(belief, without_jail(particles)):
        return cause("belief-leaves-out-jail")
    if not belief:
        return cause("belief-empty")
    if same_proportions(belief, particles):
        return cause("belief-not-normalized")
    if len(belief) > 1 and same_proportions(belief, dict.fromkeys(particles, 1.0)):
        return cause("belief-ignores-counts")
    return None


OBSERVATIONS_OF_ERRORS: list[Observation] = [
    argument_of_wrong_type,
    _missing_restart,
    _coordinates_stored,
    index_of_no_ghost,
]
"""These apply to a call that gave no result."""

OBSERVATIONS_OF_ACTIONS: list[Observation] = [
    _state_shared,
    argument_of_wrong_type,
    wrong_likelihood_argument,
    wrong_move_argument,
    _needless_restart,
    _missing_restart,
    _restart_left_out,
    _restart_frees_ghost,
    _restart_appends,
    _result_not_stored,
    _particles_not_updated,
    _draws_from_changing_source,
    _shares_rounded,
    _too_few_draws,
    move_cached_by_one_cell,
    cells_left_out,
]
"""These apply to a wrong result, and are tried in this order before the known mistakes."""

OBSERVATIONS_OF_RESULTS: list[Observation] = [
    _not_normalized,
    _ghost_in_wrong_place,
    _uneven_start,
    _draws_ignore_weights,
]
"""These say less about the reason, so they are tried after the known mistakes."""
