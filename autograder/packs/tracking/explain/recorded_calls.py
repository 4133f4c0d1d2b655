"""One call of a student's filter: what it was given, what it did, and what it should have done.

The recording of a call holds the student's own data, which can have any shape. `read_trace` is the
one place that checks it, so the rest of this package can rely on the types below.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import inf, isclose, isfinite, log, sqrt
from typing import Any, NamedTuple

from autograder.editions.tracking_rules import TrackingRules
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    State,
    World,
    normalized,
    particle_count,
    propagate,
    summed,
    weighted,
)
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE, Call
from ghostbusters import Cell, Reading
from ghostbusters.game.geometry import is_jail

# The sampling error of particles is measured in standard deviations of the chi-squared statistic.
# A result between these two limits neither fits a distribution nor rules it out.
_FITS_WITHIN = 3.5
_RULED_OUT_BEYOND = 6.0
_PARTICLES_THAT_CONFIRM_WEIGHTS = 1_000
"""Fewer particles than this fit too many sets of weights to show which set they were drawn from."""


class ModelCall(NamedTuple):
    """One call of the sensor model or the transition model by the student's code."""

    function: str
    line: str
    """A text such as "exact.py, line 12"."""
    arguments: tuple[Any, ...]
    """The arguments without `self`. Every list among them has become a tuple."""


class Draws(NamedTuple):
    """The random draws that one line of the student's code made."""

    line: str
    calls: int
    """How many times the line called a sampling function."""
    outcomes: int
    """How many outcomes those calls drew in all."""
    first: list[tuple[State, float]] | None
    """The states and weights that the first call drew from, or None if they were not states."""
    later: list[tuple[State, float]] | None
    """The same for one of the later calls."""


@dataclass(frozen=True)
class Trace:
    """What the student's code was seen to do in one call. It is empty if nothing was recorded."""

    call_counts: Counter[str] = field(default_factory=Counter)
    """How often the code called each function, by the function's name."""
    model_calls: list[ModelCall] = field(default_factory=list)
    """Each distinct call of a model."""
    draws: list[Draws] = field(default_factory=list)
    distributions: dict[str, Distribution] = field(default_factory=dict)
    """The variables that held weights of states when the call ended. Weights of 0 are kept."""
    particle_lists: dict[str, Distribution] = field(default_factory=dict)
    """The variables that held lists of states when the call ended, as counts."""
    stored_numbers: frozenset[int] = frozenset()
    """The whole numbers that `self.beliefs` or `self.particles` held in place of states."""
    started: bool = False
    """Whether the filter's starting method ran."""
    kept_none: str = ""
    """If the call left the filter's state as None, the line that kept the result of a call such
    as `normalize()`. Otherwise it is empty."""
    shares_state: bool = False
    """Whether the belief or the particles belong to the class, and several filters use them."""


@dataclass(frozen=True)
class RecordedCall:
    """A call of a filter, with its state before and after. Particles are given as counts."""

    world: World
    rules: TrackingRules
    call: Call
    """Which method was called, with Pacman's cell and the readings."""
    num_particles: int
    """The filter's `numParticles`, or 0 for an exact filter."""
    before: Distribution
    after: Distribution
    belief: Distribution | None
    """The result of `getBeliefDistribution` after the call, if it is known."""
    first_positions: tuple[Cell, Cell]
    """Pacman's cell at the filter's start, and in the first call of this call's method."""
    trace: Trace

    @property
    def is_exact(self) -> bool:
        """Return whether the filter does exact inference."""
        return self.num_particles == 0

    @property
    def ghost_count(self) -> int:
        """Return the number of ghosts that the filter tracks."""
        return len(self.world.ghosts)

    @property
    def readings(self) -> tuple[Reading, ...]:
        """Return the readings of those ghosts."""
        return self.world.readings(self.call)

    @property
    def captured(self) -> list[int]:
        """Return the indices of the ghosts for which this call observes a reading of None."""
        return self.world.captured(self.call) if self.call.method == OBSERVE else []

    @cached_property
    def prior(self) -> Distribution:
        """Return the belief before the call, with each captured ghost put in its jail."""
        return self.with_captures(normalized(self.before))

    @cached_property
    def expected(self) -> Distribution:
        """Return the right result, which is empty if the filter should restart."""
        return self.updated(self.prior)

    def with_captures(self, belief: Distribution) -> Distribution:
        """Return a belief with each captured ghost put in its jail."""
        return propagate(belief, *self.world.jail_kernels(self.captured))

    def updated(self, prior: Distribution) -> Distribution:
        """Return what a right filter would make of this prior in this call."""
        if self.call.method == ELAPSE:
            return normalized(propagate(prior, *self.world.move_kernels(self.call.pacman)))
        if self.call.method == OBSERVE:
            return normalized(weighted(prior, self.likelihood))
        return self.world.uniform()

    def likelihood(self, state: State) -> float:
        """Return the probability of this call's readings, given a state."""
        return self.world.likelihood_of(self.call)(state)

    def successors(self, state: State) -> Distribution:
        """Return the distribution of the next state, given a state."""
        return propagate({state: 1.0}, *self.world.move_kernels(self.call.pacman))

    def with_result(self, after: Distribution) -> "RecordedCall":
        """Return a call with the same inputs and this result, and without a trace."""
        return replace(self, after=after, trace=Trace())

    def fits(self, distribution: Distribution) -> bool:
        """Return whether the result has the proportions of this distribution."""
        return self.distance_from(distribution) <= _FITS_WITHIN

    def rules_out(self, distribution: Distribution) -> bool:
        """Return whether the result is further from this distribution than chance could explain."""
        return self.distance_from(distribution) > _RULED_OUT_BEYOND

    def distance_from(self, distribution: Distribution) -> float:
        """Return the distance of the result from a distribution, in standard deviations.

        A result that is known without sampling error is either at 0 or infinitely far away.
        """
        if self._noiseless_result is None:
            return _sampling_error(self.after, normalized(distribution))
        return 0.0 if same_proportions(self._noiseless_result, distribution) else inf

    def weights(self) -> Iterator[Distribution]:
        """Yield each set of weights that the call drew from or kept in a variable, normalized."""
        drawn_from = [summed(draws.first) for draws in self.trace.draws if draws.first]
        for weights in [*drawn_from, *self.trace.distributions.values()]:
            if any(weights.values()) and min(weights.values()) >= 0:
                yield normalized(self.with_captures(summed(weights.items())))

    @cached_property
    def _noiseless_result(self) -> Distribution | None:
        """Return an exact filter's belief, or the weights that particles evidently follow.

        New particles show a posterior only roughly. If the call was seen to hold weights that they
        fit, those weights are the student's posterior, and can be compared exactly. If there are no
        such weights, return None.
        """
        if self.is_exact:
            return self.after
        if self.call.method != OBSERVE or self.trace.started:
            return None
        if particle_count(self.after) < _PARTICLES_THAT_CONFIRM_WEIGHTS:
            return None
        for weights in self.weights():
            # A variable may hold a count of the new particles, which has all of their noise.
            is_count = same_proportions(weights, self.after)
            if not is_count and _sampling_error(self.after, weights) <= _FITS_WITHIN:
                return weights
        return None


def same_proportions(first: Distribution, second: Distribution) -> bool:
    """Return whether two sets of weights are equal once normalized, apart from round-off.

    >>> same_proportions({"a": 1, "b": 3}, {"a": 0.25, "b": 0.75})
    True
    """
    first, second = normalized(first), normalized(second)
    return all(
        isclose(first.get(state, 0), second.get(state, 0), rel_tol=1e-10, abs_tol=1e-14)
        for state in first | second
    )


def without_jail(belief: Distribution) -> Distribution:
    """Return the part of a belief in which no ghost is in jail. It is not normalized."""
    return weighted(belief, lambda state: not any(map(is_jail, state)))


def _sampling_error(counts: Distribution, distribution: Distribution) -> float:
    """Return how badly counts fit a distribution, in standard deviations of a chi-squared test.

    Where few particles are expected, the G statistic and Pearson's are each too large in a
    different way, so the smaller one is used.
    """
    total = sum(counts.values())
    if not counts or any(distribution.get(state, 0) <= 0 for state in counts):
        return inf
    expected = {state: total * distribution[state] for state in counts}
    g_statistic = 2 * sum(count * log(count / expected[state]) for state, count in counts.items())
    pearson = sum(count**2 / expected[state] for state, count in counts.items()) - total
    # Two more degrees of freedom allow for the long tail of the statistic when states are few.
    degrees = len(distribution) + 2
    # A chi-squared variable has the mean `degrees` and the variance 2 × `degrees`.
    return (min(g_statistic, pearson) - degrees) / sqrt(2 * degrees)


def read_trace(recording: Any, world: World) -> Trace:
    """Return the trace in a recording from `drivers.recording`, or an empty one if none came."""
    if not isinstance(recording, dict) or "model_calls" not in recording:
        return Trace()
    distributions: dict[str, Distribution] = {}
    particle_lists: dict[str, Distribution] = {}
    stored_numbers: set[int] = set()
    for name, value in recording["variables"].items():
        if isinstance(value, dict):
            pairs, variables = value.get("items", []), distributions
        elif isinstance(value, list):
            pairs, variables = [[item, 1] for item in value], particle_lists
        else:
            continue
        if name in ("self.beliefs", "self.particles"):
            stored_numbers.update(key for key, _ in pairs if isinstance(key, int))
        if weighted_states := _read_weighted_states(pairs, world):
            # `summed` drops the weights of 0, so they are put back.
            variables[name] = dict.fromkeys(dict(weighted_states), 0.0) | summed(weighted_states)
    return Trace(
        call_counts=Counter(recording["call_counts"]),
        model_calls=[
            ModelCall(function, line, _with_tuples(arguments))
            for function, line, arguments in recording["model_calls"]
        ],
        draws=[
            Draws(
                line,
                calls,
                outcomes,
                first=_read_weighted_states(first, world),
                later=_read_weighted_states(later, world),
            )
            for line, calls, outcomes, first, later in recording["draws"]
        ],
        distributions=distributions,
        particle_lists=particle_lists,
        stored_numbers=frozenset(stored_numbers),
        started=recording["started"],
        kept_none=recording["kept_none"],
        shares_state=recording["shares_state"],
    )


def is_cell(value: object) -> bool:
    """Return whether a recorded value is a pair of numbers."""
    if not isinstance(value, tuple) or len(value) != 2:
        return False
    return all(isinstance(part, int | float) for part in value)


def _read_weighted_states(pairs: object, world: World) -> list[tuple[State, float]] | None:
    """Return recorded pairs as states with weights, or None if any pair is something else."""
    if not isinstance(pairs, list):
        return None
    weighted_states = []
    for key, weight in _with_tuples(pairs):
        state = key if len(world.ghosts) > 1 else (key,)
        if not (isinstance(state, tuple) and len(state) == len(world.ghosts)):
            return None
        if not (all(map(is_cell, state)) and isinstance(weight, int | float) and isfinite(weight)):
            return None
        weighted_states.append((state, float(weight)))
    return weighted_states


def _with_tuples(value: Any) -> Any:
    """Return a value from JSON in a hashable form. A recorded ghost becomes "ghost N"."""
    if isinstance(value, list):
        return tuple(map(_with_tuples, value))
    if isinstance(value, dict):
        return f"ghost {value['ghost']}" if "ghost" in value else "a distribution"
    return value
