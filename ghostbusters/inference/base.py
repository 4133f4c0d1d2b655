"""What every filter is given, and the four methods that it must write.

Each turn the game calls `elapseTime` and then `observe`, both with that turn's state. Before
Pacman's first move it calls `initialize` and then `observe`.
"""

import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import isfinite
from operator import itemgetter
from random import Random
from typing import Any

from ghostbusters.distribution import DEFAULT_RNG, DiscreteDistribution
from ghostbusters.errors import InputError
from ghostbusters.game.geometry import Cell, jail_of
from ghostbusters.game.ghosts import GhostAgent
from ghostbusters.game.layout import Layout
from ghostbusters.game.memo import Memo
from ghostbusters.game.sensor import Reading
from ghostbusters.game.state import GameState
from ghostbusters.game.transition import Belief, Pairs, Transition

MAX_PARTICLES = 10_000_000

Positions = tuple[Cell, ...]
"""One cell for each ghost: a state of the joint filter."""


class InferenceModule:
    """A filter that tracks one ghost."""

    legalPositions: list[Cell]
    """Every cell where a free ghost can be."""
    allPositions: list[Cell]
    """Those cells and the jail."""
    rng: Random = DEFAULT_RNG
    """Where random draws come from. Give a filter its own to make it repeatable by itself."""

    def __init__(self, ghostAgent: GhostAgent) -> None:
        self.ghostAgent = ghostAgent
        self.index = ghostAgent.index
        # Private names here are mangled or long, so that no student's helper can clash with one.
        self.__layout: Layout | None = None
        self.__state: GameState | None = None

    # To implement

    def initializeUniformly(self, gameState: GameState) -> None:
        """Forget everything: each legal position is equally likely."""
        raise NotImplementedError("initializeUniformly is not implemented yet")

    def observe(self, observation: Any, gameState: GameState) -> None:
        """Take in this turn's reading."""
        raise NotImplementedError("observe is not implemented yet")

    def elapseTime(self, gameState: GameState) -> None:
        """Let the ghost make one move. Pacman has just made his."""
        raise NotImplementedError("elapseTime is not implemented yet")

    def getBeliefDistribution(self) -> DiscreteDistribution[Any]:
        """The probability of each state, given all the readings so far."""
        raise NotImplementedError("getBeliefDistribution is not implemented yet")

    # Given

    def initialize(self, gameState: GameState) -> None:
        """Learn the maze and the model, and start from a uniform belief."""
        self.__layout = gameState.layout
        self.__likelihood = gameState.model.likelihood
        self.legalPositions = list(gameState.layout.legalPositions)
        self.allPositions = self.legalPositions + [g.jail for g in self._tracked_ghost_agents()]
        self.initializeUniformly(gameState)

    def getJailPosition(self) -> Cell:
        """Where this ghost goes when it is captured."""
        return jail_of(self.index)

    def getObservationProb(self, noisy: Reading, pacman: Cell, ghost: Cell, jail: Cell) -> float:
        """P(reading `noisy` | Pacman's cell, the ghost's cell). Only the jail reads None."""
        if noisy is None:
            return 1.0 if ghost == jail else 0.0
        if ghost == jail:
            return 0.0
        return self.__likelihood(noisy, abs(pacman[0] - ghost[0]) + abs(pacman[1] - ghost[1]))

    def getPositionDistribution(self, gameState: GameState, position: Cell) -> Belief:
        """P(next cell | the ghost is at `position`). The result is yours to change."""
        return self._transitions_this_turn(gameState)[0].alone(position)

    def transition_table(self, gameState: GameState) -> Callable[[Cell], Pairs]:
        """`getPositionDistribution(gameState, cell).items()` as a function of the cell, quickly."""
        return self._transitions_this_turn(gameState)[0].table()

    def _forget_what_was_ruled_out(self, observation: Any, state: GameState) -> int:
        """Start again after `ImpossibleEvidence`, and say how many readings were impossible."""
        self.initializeUniformly(state)
        return 1

    def _tracked_ghost_agents(self) -> Sequence[GhostAgent]:
        return [self.ghostAgent]

    def _transitions_this_turn(self, state: GameState) -> list[Transition]:
        """One for each ghost, set up on the first call with this state."""
        if state is not self.__state:
            self.__transitions = [
                Transition(state.layout, ghost, state.pacman, state.model.captures)
                for ghost in self._tracked_ghost_agents()
            ]
            self.__state = state
        return self.__transitions

    def _repr_svg_(self) -> str | None:
        if self.__layout is None:
            return None
        return self.__layout.draw(*beliefs_by_ghost(self))._repr_svg_()


class JointInferenceModule(InferenceModule):
    """A filter that tracks all ghosts at once. Its states and readings are tuples.

    Here `i` counts ghosts from 0, as the entries of those tuples do.
    """

    keeps_only_marginals = False
    """True for a filter that writes `getMarginal` in place of `getBeliefDistribution`."""

    def __init__(self, ghostAgents: Sequence[GhostAgent]) -> None:
        self.ghostAgents = list(ghostAgents)
        self.numGhosts = len(self.ghostAgents)
        if not self.ghostAgents:
            raise ValueError("a joint filter needs at least one ghost")
        super().__init__(self.ghostAgents[0])

    def getJailPosition(self, i: int) -> Cell:  # type: ignore[override]
        """Where ghost `i` goes when it is captured."""
        return self.ghostAgents[i].jail

    def getPositionDistribution(  # type: ignore[override]
        self, gameState: GameState, positions: Sequence[Cell], i: int
    ) -> Belief:
        """P(ghost i's next cell | every ghost's cell). The result is yours to change."""
        return self._transitions_this_turn(gameState)[i].among(positions, i)

    def transition_table(self, gameState: GameState, i: int = 0) -> Callable[[Cell], Pairs]:
        """The moves that ghost `i` would make from each cell if it were alone."""
        return self._transitions_this_turn(gameState)[i].table()

    def sample_positions(
        self, gameState: GameState, particles: Iterable[Sequence[Cell]], i: int
    ) -> list[Cell]:
        """`getPositionDistribution(gameState, particle, i).sample()` for each particle, quickly."""
        return self._transitions_this_turn(gameState)[i].draw_each(particles, i, self.rng)

    def likelihoods(
        self, noisy: Reading, pacman: Cell, particles: Iterable[Sequence[Cell]], i: int
    ) -> list[float]:
        """`getObservationProb` of ghost `i`'s reading for each particle, quickly."""
        jail = self.getJailPosition(i)
        by_cell: Memo[Cell, float] = Memo(lambda c: self.getObservationProb(noisy, pacman, c, jail))
        return list(map(by_cell.__getitem__, map(itemgetter(i), particles)))

    def getMarginal(self, i: int) -> Belief:
        """The belief about ghost `i` alone."""
        return marginal(self.getBeliefDistribution(), i)

    def _tracked_ghost_agents(self) -> Sequence[GhostAgent]:
        return self.ghostAgents


def beliefs_by_ghost(module: InferenceModule) -> list[Belief]:
    """A belief over cells, and the caller's own, for each ghost that a filter tracks."""
    if isinstance(module, JointInferenceModule) and module.keeps_only_marginals:
        return [module.getMarginal(i) for i in range(module.numGhosts)]
    belief = checked_belief(module)
    if isinstance(module, JointInferenceModule):
        return [marginal(belief, i) for i in range(module.numGhosts)]
    return [DiscreteDistribution(belief)]


def checked_belief(module: InferenceModule) -> Mapping[Any, float]:
    """What `getBeliefDistribution` returns, if that can be used as a distribution."""
    belief = module.getBeliefDistribution()
    if not isinstance(belief, Mapping) or not isfinite(sum(belief.values())):
        raise InputError(
            f"{type(module).__name__}.getBeliefDistribution must return a distribution "
            f"with finite weights, and returned {reprlib.repr(belief)}."
        )
    return belief


def marginal(joint: Mapping[Positions, float], i: int) -> Belief:
    """Sum a joint belief over every ghost but `i`."""
    belief: Belief = DiscreteDistribution()
    for positions, weight in joint.items():
        belief[positions[i]] += weight
    return belief


def checked_particle_count(numParticles: int) -> int:
    """The count itself, if a filter can work with it."""
    if not isinstance(numParticles, int) or not 1 <= numParticles <= MAX_PARTICLES:
        raise ValueError(
            f"numParticles is {numParticles!r}, and must be a whole number "
            f"from 1 to {MAX_PARTICLES:,}"
        )
    return numParticles
