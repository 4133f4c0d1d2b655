"""Our interface, around a student's class that has Berkeley's."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, ClassVar

from autograder.berkeley import util
from autograder.berkeley.stand_ins import State
from ghostbusters import (
    Action,
    BustersAgent,
    DiscreteDistribution,
    GameState,
    GhostAgent,
    InferenceModule,
    JointInferenceModule,
)
from ghostbusters.distribution import total_variation
from ghostbusters.game.models import Model

_NOT_PARTICLES = ("legalPositions", "allPositions", "ghostAgents", "obs")


class Wrapper:
    """An edition fills in these class attributes, in a subclass for each student class."""

    theirs: ClassVar[Any]
    model: ClassVar[Model]
    observe_method: ClassVar[str]


class Filter(Wrapper):
    """What is the same for one ghost and for all."""

    inner: Any

    def elapseTime(self, gameState: GameState) -> None:
        self.inner.elapseTime(State(gameState, self.model))

    def getBeliefDistribution(self) -> Any:
        return self.inner.getBeliefDistribution()

    @property
    def particles(self) -> Any:
        """The student's own list. In 2014 its name was their choice, and so was having one."""
        lists = [
            value
            for name, value in vars(self.inner).items()
            if isinstance(value, list)
            and name not in _NOT_PARTICLES
            and (name == "particles" or (value and isinstance(value[0], tuple)))
        ]
        if len(lists) == 1 and lists[0] is getattr(self.inner, "particles", None):
            return lists[0]
        belief = self.getBeliefDistribution()
        for candidate in sorted(lists, key=lambda one: len(one) != self.inner.numParticles):
            with suppress(TypeError, AttributeError):
                if total_variation(DiscreteDistribution.from_samples(candidate), belief) < 1e-9:
                    return candidate
        if full := [one for one in lists if len(one) == self.inner.numParticles]:
            return full[0]
        counts = {state: round(p * self.inner.numParticles) for state, p in belief.items()}
        return list(Counter(counts).elements())


class SingleFilter(Filter, InferenceModule):
    """An exact or particle filter."""

    def __init__(self, ghostAgent: GhostAgent, *numParticles: int) -> None:
        super().__init__(ghostAgent)
        self.inner = self.theirs(ghostAgent, *numParticles)

    def initializeUniformly(self, gameState: GameState) -> None:
        self.inner.initialize(State(gameState, self.model))

    def observe(self, observation: Any, gameState: GameState) -> None:
        getattr(self.inner, self.observe_method)(observation, State(gameState, self.model))


class JointFilter(Filter, JointInferenceModule):
    """A joint filter, which is told of its ghosts only after it has started."""

    def __init__(self, ghostAgents: Sequence[GhostAgent], *numParticles: int) -> None:
        super().__init__(ghostAgents)
        self.inner = self.theirs(*numParticles)

    def initializeUniformly(self, gameState: GameState) -> None:
        self.inner.initialize(State(gameState, self.model), list(self.legalPositions))
        for ghost in self.ghostAgents:
            self.inner.addGhostAgent(ghost)

    def observe(self, observation: Any, gameState: GameState) -> None:
        if self.observe_method == "observe":
            self.inner.observeState(State(gameState, self.model))
        else:
            self.inner.observeUpdate(list(observation), State(gameState, self.model))


class Greedy(Wrapper, BustersAgent):
    """The greedy agent."""

    def registerInitialState(self, gameState: GameState) -> None:
        super().registerInitialState(gameState)
        self.inner = self.theirs()
        self.inner.index, self.inner.distancer = 0, self.distancer
        self.inner.registerInitialState(State(gameState, self.model))

    def chooseAction(self, gameState: GameState) -> Action:
        self.inner.ghostBeliefs = [util.Counter(belief) for belief in self.ghostBeliefs]
        action: Action = self.inner.chooseAction(State(gameState, self.model))
        return action
