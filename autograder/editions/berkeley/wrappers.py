"""Our interface, around a student's filter that has Berkeley's."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from inspect import signature
from typing import Any, ClassVar

from autograder.editions.berkeley import util
from autograder.editions.berkeley.particles import Particles
from autograder.editions.berkeley.stand_ins import State
from autograder.editions.berkeley.stand_ins.ghosts import dressed
from ghostbusters import (
    Cell,
    GameState,
    GhostAgent,
    InferenceModule,
    JointInferenceModule,
    manhattanDistance,
)
from ghostbusters.game.models import Model

EXACT_MOVES = (
    "Your elapseTime draws no moves: it pushes fractions of particles forward. That is exact "
    "inference, whose cost grows with the maze. In a particle filter each particle draws one move."
)
LATE_RESAMPLING = (
    "Your observe leaves the particles weighted, and your elapseTime resamples them. "
    "That is the same filter as one that resamples at the end of observe."
)


class Wrapper:
    """An edition fills in these class attributes, in a subclass for each student class."""

    theirs: ClassVar[Any]
    model: ClassVar[Model]
    observe_method: ClassVar[str]
    elapse_method: ClassVar[str] = "elapseTime"
    jail_reading: ClassVar[int | None] = None
    distribution: ClassVar[Any] = util.Counter
    mentions: ClassVar[Mapping[str, int]] = {}
    """How often the student's class names each attribute of `self`."""
    believed: ClassVar[frozenset[str]] = frozenset()
    """The attributes that its belief is made from."""
    tabled: ClassVar[Mapping[str, type]] = {}
    """The attributes that it uses as tables, each with the class for one."""
    blanks: ClassVar[frozenset[str]] = frozenset()
    """Its methods that have nothing in them yet."""

    inner: Any

    def _state(self, gameState: GameState) -> State:
        return State(gameState, self.model, self.jail_reading)

    def _call(self, method: str, *arguments: object) -> Any:
        self._refuse_blank(method)
        return getattr(self.inner, method)(*arguments)

    def _refuse_blank(self, *methods: str) -> None:
        """A method that is left blank is as unwritten as one that says so."""
        for method in self.blanks.intersection(methods):
            code = getattr(self.theirs, method).__code__
            raise NotImplementedError(
                f"{method} is not implemented yet\n"
                f'  File "{code.co_filename}", line {code.co_firstlineno}, in {method}'
            )


class Filter(Wrapper):
    """What is the same for one ghost and for all."""

    has_particles: ClassVar[bool]
    legalPositions: list[Cell]
    store: Particles
    moves_shares = False
    """Whether an elapse has left fractions of particles."""
    resamples_late = False
    """Whether an observe has left weights, from which the next elapse would draw."""
    _has_observed = False

    def _build(self, subjects: list[Any], numParticles: Sequence[int], depth: int) -> None:
        """The earliest editions give the number of particles to the start, and not to the class."""
        is_early = not hasattr(self.theirs, "setNumParticles") and any(
            _has_count(getattr(self.theirs, start, None))
            for start in ("initializeUniformly", "initialize")
        )
        self._count = numParticles if is_early else ()
        self.inner = self.theirs(*subjects, *(() if is_early else numParticles))
        self.store = Particles(self.inner, self.mentions, self.believed, depth, self.tabled)

    def elapseTime(self, gameState: GameState) -> None:
        if self.has_particles and not self._has_observed:
            # In their game an observe comes first, and an elapse may rely on the form it leaves.
            self.store.reshape(partial(self._hear_of, gameState))
            self._has_observed = True
        self._call(self.elapse_method, self._state(gameState))
        self.moves_shares |= self._settle()

    def _hear_of(self, gameState: GameState, state: Any) -> None:
        """Observe the readings that fit a state best."""
        is_joint = isinstance(state[0], tuple)
        cells = state if is_joint else [state] * len(gameState.layout.ghosts)
        readings = tuple(manhattanDistance(gameState.pacman, cell) for cell in cells)
        heard = GameState(gameState.layout, gameState.pacman, self.model, readings=readings)
        self.observe(readings if is_joint else readings[0], heard)

    def observe(self, observation: Any, gameState: GameState) -> None:
        self._has_observed = True
        self._observe(observation, self._state(gameState))
        self._look()
        if self.has_particles and self.store.has_fractions():
            elapse = partial(self._call, self.elapse_method, self._state(gameState))
            self.resamples_late = self.resamples_late or self.store.is_resampled_by(elapse)
            if self.resamples_late:
                self._settle()

    def _observe(self, observation: Any, state: State) -> None:
        raise NotImplementedError

    def initialize(self, gameState: GameState) -> None:
        super().initialize(gameState)  # type: ignore[misc]
        self._has_observed = False
        self._settle()
        if self.has_particles and self.blanks and not self.store.read():
            self._refuse_blank("initializeUniformly", "initializeParticles")
        self._look()

    def _look(self) -> None:
        """Their game asks for the belief after a start and an observe. Some filters rely on it."""
        with suppress(Exception):
            self.inner.getBeliefDistribution()

    def _settle(self) -> bool:
        return self.has_particles and self.store.settle()

    def getBeliefDistribution(self) -> Any:
        return self._call("getBeliefDistribution")

    @property
    def particles(self) -> Any:
        """The student's own list, or a list of what they hold in another form."""
        if not self.has_particles:
            raise AttributeError("particles")
        return self.store.read()

    @particles.setter
    def particles(self, states: Sequence[Any]) -> None:
        self.store.write(states)

    @property
    def beliefs(self) -> Any:
        """As after the start that they were given, a new belief has every legal cell as a key."""
        return self.inner.beliefs

    @beliefs.setter
    def beliefs(self, chances: Mapping[Cell, float]) -> None:
        self.inner.beliefs = self.distribution()
        self.inner.beliefs.update({**dict.fromkeys(self.legalPositions, 0.0), **chances})


def _has_count(method: Callable[..., Any] | None) -> bool:
    return method is not None and "numParticles" in signature(method).parameters


class SingleFilter(Filter, InferenceModule):
    """An exact or particle filter."""

    def __init__(self, ghostAgent: GhostAgent, *numParticles: int) -> None:
        super().__init__(ghostAgent)
        self._build([dressed(ghostAgent)], numParticles, depth=1)
        if self._count:
            # Their framework calls the start, as they may themselves, without the number.
            start, (count,) = self.inner.initializeUniformly, self._count
            self.inner.initializeUniformly = lambda state, numParticles=count: start(
                state, numParticles
            )

    def initializeUniformly(self, gameState: GameState) -> None:
        self.inner.initialize(self._state(gameState))

    def _observe(self, observation: Any, state: State) -> None:
        self.inner.obs = observation
        self._call(self.observe_method, observation, state)


class EarlyFilter(SingleFilter):
    """The earliest handout asks a lone ghost's filter for no capture and no restart, so we do."""

    _captured = False

    def initializeUniformly(self, gameState: GameState) -> None:
        self._captured = False
        super().initializeUniformly(gameState)

    def observe(self, observation: Any, gameState: GameState) -> None:
        self._captured = observation is None
        pacman, jail = gameState.pacman, self.getJailPosition()
        if self._captured:
            if self.has_particles:
                self.particles = [jail] * self.inner.numParticles
        elif self.has_particles and not any(
            self.getObservationProb(observation, pacman, cell, jail) for cell in self.particles
        ):
            self.inner.initializeUniformly(self._state(gameState))
        else:
            super().observe(observation, gameState)

    def elapseTime(self, gameState: GameState) -> None:
        if not self._captured:
            super().elapseTime(gameState)

    def getBeliefDistribution(self) -> Any:
        return {self.getJailPosition(): 1.0} if self._captured else super().getBeliefDistribution()


class JointFilter(Filter, JointInferenceModule):
    """A joint filter, which is told of its ghosts only after it has started."""

    def __init__(self, ghostAgents: Sequence[GhostAgent], *numParticles: int) -> None:
        super().__init__(ghostAgents)
        self._build([], numParticles, depth=2)

    def initializeUniformly(self, gameState: GameState) -> None:
        try:
            self.inner.initialize(self._state(gameState), list(self.legalPositions), *self._count)
        finally:  # The other methods can still be judged, if particles are supplied.
            for ghost in self.ghostAgents if hasattr(self.inner, "ghostAgents") else ():
                self.inner.addGhostAgent(dressed(ghost))

    def _observe(self, observation: Any, state: State) -> None:
        if self.observe_method == "observe":
            self._call("observeState", state)
        else:
            self._call(self.observe_method, list(observation), state)
