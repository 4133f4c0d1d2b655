"""Adapters that give a filter written for Berkeley's interface the interface of our own filters.

The drivers call an adapter as they would call an answer to our assignment. The adapter passes each
call on to the student's object, with the arguments and in the order that Berkeley's game would.

Some students keep their particles as a table from each cell to a count, and not as a list. If they
multiply the counts by probabilities, the table holds fractions of particles, such as 2.4. The
adapter rounds those to whole particles where the filter is still sound, and adds a note.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from inspect import signature
from typing import Any, ClassVar

from autograder.editions.berkeley.particles import AttributeUse, Particles
from autograder.editions.berkeley.stand_ins.busters import State, stand_in_for_ghost
from ghostbusters import (
    Cell,
    GameState,
    GhostAgent,
    InferenceModule,
    JointInferenceModule,
    manhattanDistance,
)
from ghostbusters.game.models import Model

_EXACT_MOVES_NOTE = (
    "Your elapseTime draws no moves: it pushes fractions of particles forward. That is exact "
    "inference, whose cost grows with the maze. In a particle filter each particle draws one move."
)
_LATE_RESAMPLING_NOTE = (
    "Your observe leaves the particles weighted, and your elapseTime resamples them. "
    "That is the same filter as one that resamples at the end of observe."
)


class Adapter:
    """The base of the adapters for filters and agents.

    For each of the student's classes, the edition makes a subclass that sets the class attributes.
    """

    student_class: ClassVar[Any]
    blank_methods: ClassVar[frozenset[str]]
    """The student's methods that hold nothing but the handout's given lines."""
    distribution_class: ClassVar[Any]
    """The class of the beliefs that the student's code is given."""
    model: ClassVar[Model]
    jail_reading: ClassVar[int | None]
    """The reading that a captured ghost gives in the student's edition."""

    wrapped: Any
    """The instance of the student's class."""

    def _state(self, gameState: GameState) -> State:
        """Return our game state in the form that the student's code expects."""
        return State(gameState, self.model, self.jail_reading)

    def _call(self, method: str, *arguments: object) -> Any:
        """Call one of the student's methods, and return its result."""
        self._raise_if_blank(method)
        return getattr(self.wrapped, method)(*arguments)

    def _raise_if_blank(self, method: str) -> None:
        """Report a blank method as not written yet, just as `raiseNotDefined` would."""
        if method in self.blank_methods:
            code = getattr(self.student_class, method).__code__
            raise NotImplementedError(
                f"{method} is not implemented yet\n"
                f'  File "{code.co_filename}", line {code.co_firstlineno}, in {method}'
            )


class Filter(Adapter):
    """What the adapters for one ghost's filter and for the joint filter have in common."""

    has_particles: ClassVar[bool]
    attribute_use: ClassVar[AttributeUse]
    observe_method: ClassVar[str]
    """The student's name for our `observe`, such as "observeUpdate"."""
    elapse_method: ClassVar[str]
    """The student's name for our `elapseTime`, such as "predict"."""

    legalPositions: list[Cell]
    _moves_fractions = False
    """Whether an elapse has left fractions of particles."""
    _resamples_late = False
    """Whether an observe has left weights, from which the next elapse draws particles."""
    _has_observed = False
    """Whether an observe has run since the start, so that the particles have their usual form."""

    def _create_wrapped(self, ghosts: Sequence[Any], count: Sequence[int], is_joint: bool) -> None:
        """Create the student's filter. `count` holds the number of particles, or is empty.

        The earliest editions give that number to the starting method, and not to the class.
        """
        start_takes_count = not hasattr(self.student_class, "setNumParticles") and any(
            _takes_particle_count(getattr(self.student_class, start, None))
            for start in ("initializeUniformly", "initialize")
        )
        if start_takes_count:
            self._count_for_start = count
            self.wrapped = self.student_class(*ghosts)
        else:
            self._count_for_start = ()
            self.wrapped = self.student_class(*ghosts, *count)
        self._store = Particles(self.wrapped, self.attribute_use, is_joint)

    def initialize(self, gameState: GameState) -> None:
        # A subclass also inherits from one of our filters, which calls `initializeUniformly`.
        super().initialize(gameState)  # type: ignore[misc]
        self._has_observed = False
        self._round_fractions()
        # The handout's own `initialize` calls the student's start, so `_call` cannot see that it
        # is blank. A blank start is reported here, if it has left the filter with no particles.
        if self.has_particles and self.blank_methods and not self._store.read():
            self._raise_if_blank("initializeUniformly")
            self._raise_if_blank("initializeParticles")
        self._ask_for_belief()

    def observe(self, observation: Any, gameState: GameState) -> None:
        self._has_observed = True
        self._call_observe(observation, self._state(gameState))
        self._ask_for_belief()
        # Fractions after an observe are weights. They are sound if the next elapse resamples from
        # them, which a trial call shows. Otherwise they stay, and are reported as a failure.
        if self.has_particles and self._store.has_fractions():
            if not self._resamples_late:
                elapse = partial(self._call, self.elapse_method, self._state(gameState))
                self._resamples_late = self._store.is_resampled_by(elapse)
            if self._resamples_late:
                self._round_fractions()

    def _call_observe(self, observation: Any, state: State) -> None:
        """Pass a reading to the student's filter."""
        raise NotImplementedError

    def elapseTime(self, gameState: GameState) -> None:
        if self.has_particles and not self._has_observed:
            # A start may leave a table that the observe turns into a list. In Berkeley's game an
            # observe always comes first, so the student's elapse may rightly expect that list.
            self._store.take_form_left_by(partial(self._observe_without_noise, gameState))
            self._has_observed = True
        self._call(self.elapse_method, self._state(gameState))
        if self._round_fractions():
            self._moves_fractions = True

    def getBeliefDistribution(self) -> Any:
        return self._call("getBeliefDistribution")

    def storage_notes(self) -> list[str]:
        """Return notes on how the filter has stored its particles so far."""
        if not self.has_particles:
            return []
        notes = self._store.notes()
        return [*notes, _LATE_RESAMPLING_NOTE] if self._resamples_late else notes

    def move_notes(self) -> list[str]:
        """Return notes on how the filter has moved its particles so far."""
        return [_EXACT_MOVES_NOTE] if self._moves_fractions else []

    @property
    def particles(self) -> Any:
        """The student's particles as a list of states, in whatever form they are stored."""
        if not self.has_particles:
            raise AttributeError("particles")
        return self._store.read()

    @particles.setter
    def particles(self, states: Sequence[Any]) -> None:
        self._store.write(states)

    @property
    def beliefs(self) -> Any:
        """The exact filter's belief. A new one has every legal cell as a key, as after a start."""
        return self.wrapped.beliefs

    @beliefs.setter
    def beliefs(self, belief: Mapping[Cell, float]) -> None:
        self.wrapped.beliefs = self.distribution_class()
        self.wrapped.beliefs.update({**dict.fromkeys(self.legalPositions, 0.0), **belief})

    def _observe_without_noise(self, gameState: GameState, particle: Any) -> None:
        """Observe the true distances to a particle, so that the filter has no need to restart."""
        is_joint = isinstance(particle[0], tuple)
        cells = particle if is_joint else [particle] * len(gameState.layout.ghosts)
        readings = tuple(manhattanDistance(gameState.pacman, cell) for cell in cells)
        state = GameState(gameState.layout, gameState.pacman, self.model, readings=readings)
        self.observe(readings if is_joint else readings[0], state)

    def _ask_for_belief(self) -> None:
        """Ask for the belief and discard it, as Berkeley's game does after a start or an observe.

        Some filters rely on what that call stores. An error in it is reported when it is judged.
        """
        with suppress(Exception):
            self.wrapped.getBeliefDistribution()

    def _round_fractions(self) -> bool:
        """Round any fractions of particles to whole ones, and return whether there were any."""
        return self.has_particles and self._store.round_fractions()


def _takes_particle_count(method: Callable[..., Any] | None) -> bool:
    return method is not None and "numParticles" in signature(method).parameters


class SingleFilter(Filter, InferenceModule):
    """The adapter for an exact filter or a particle filter, which tracks one ghost."""

    def __init__(self, ghostAgent: GhostAgent, *numParticles: int) -> None:
        super().__init__(ghostAgent)
        self._create_wrapped([stand_in_for_ghost(ghostAgent)], numParticles, is_joint=False)
        if self._count_for_start:
            self._set_default_count(self._count_for_start[0])

    def _set_default_count(self, count: int) -> None:
        """Make `count` the start's default, since the student's file calls it without a number."""
        start = self.wrapped.initializeUniformly
        self.wrapped.initializeUniformly = lambda state, numParticles=count: start(
            state, numParticles
        )

    def initializeUniformly(self, gameState: GameState) -> None:
        self.wrapped.initialize(self._state(gameState))

    def _call_observe(self, observation: Any, state: State) -> None:
        self.wrapped.obs = observation  # The handout's code keeps the latest reading there.
        self._call(self.observe_method, observation, state)


class SingleFilter2010(SingleFilter):
    """The adapter for the earliest edition, whose handout asks for no capture and no restart.

    The adapter handles both itself, so that the student's filter meets neither.
    """

    _is_captured = False

    def initializeUniformly(self, gameState: GameState) -> None:
        self._is_captured = False
        super().initializeUniformly(gameState)

    def observe(self, observation: Any, gameState: GameState) -> None:
        self._is_captured = observation is None
        if self._is_captured:
            if self.has_particles:
                self.particles = [self.getJailPosition()] * self.wrapped.numParticles
        elif self.has_particles and not self._some_particle_fits(observation, gameState):
            self.wrapped.initializeUniformly(self._state(gameState))
        else:
            super().observe(observation, gameState)

    def elapseTime(self, gameState: GameState) -> None:
        if not self._is_captured:
            super().elapseTime(gameState)

    def getBeliefDistribution(self) -> Any:
        if self._is_captured:
            return {self.getJailPosition(): 1.0}
        return super().getBeliefDistribution()

    def _some_particle_fits(self, reading: int, gameState: GameState) -> bool:
        """Return whether any particle could have given the reading, so no restart is needed."""
        pacman, jail = gameState.pacman, self.getJailPosition()
        return any(self.getObservationProb(reading, pacman, cell, jail) for cell in self.particles)


class JointFilter(Filter, JointInferenceModule):
    """The adapter for a joint filter, which is given its ghosts only after it has started."""

    def __init__(self, ghostAgents: Sequence[GhostAgent], *numParticles: int) -> None:
        super().__init__(ghostAgents)
        self._create_wrapped([], numParticles, is_joint=True)

    def initializeUniformly(self, gameState: GameState) -> None:
        state = self._state(gameState)
        try:
            self.wrapped.initialize(state, list(self.legalPositions), *self._count_for_start)
        finally:
            # Even if the start fails, the other methods can be judged on supplied particles.
            if hasattr(self.wrapped, "ghostAgents"):
                for ghost in self.ghostAgents:
                    self.wrapped.addGhostAgent(stand_in_for_ghost(ghost))

    def _call_observe(self, observation: Any, state: State) -> None:
        if self.observe_method == "observe":
            self._call("observeState", state)  # It takes the readings from the state.
        else:
            self._call(self.observe_method, list(observation), state)
