"""The base classes of the filters: what a filter is given, and what it must implement.

Before Pacman's first move, the game calls `initialize` and then `observe`. In each turn after that,
it calls `elapseTime` and then `observe`, both with that turn's state.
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
"""A state of a joint filter, which has one cell for each ghost."""


class InferenceModule:
    """The base class of a filter that tracks one ghost.

    A subclass implements `initializeUniformly`, `observe`, `elapseTime` and
    `getBeliefDistribution`. It gets the sensor model from `getObservationProb`, and the transition
    model from `getPositionDistribution`.
    """

    legalPositions: list[Cell]
    """Every cell where a free ghost can be."""
    allPositions: list[Cell]
    """The legal positions and the jail."""
    rng: Random = DEFAULT_RNG
    """The source of random draws. Give a filter its own `Random` to make its draws repeatable."""

    def __init__(self, ghostAgent: GhostAgent) -> None:
        self.ghostAgent = ghostAgent
        self.index = ghostAgent.index
        # Private names are mangled or long, so that they cannot clash with a student's own names.
        self.__layout: Layout | None = None
        self.__state: GameState | None = None
        self.__transitions: list[Transition] = []

    # A subclass implements these four methods.

    def initializeUniformly(self, gameState: GameState) -> None:
        """Reset the belief, so that every legal position is equally likely."""
        raise NotImplementedError("initializeUniformly is not implemented yet")

    def observe(self, observation: Any, gameState: GameState) -> None:
        """Update the belief with this turn's reading."""
        raise NotImplementedError("observe is not implemented yet")

    def elapseTime(self, gameState: GameState) -> None:
        """Advance the belief by one move of the ghost. Pacman has already made his move."""
        raise NotImplementedError("elapseTime is not implemented yet")

    def getBeliefDistribution(self) -> DiscreteDistribution[Any]:
        """Return the probability of each state, given all the readings so far."""
        raise NotImplementedError("getBeliefDistribution is not implemented yet")

    # The methods below are ready to use.

    def initialize(self, gameState: GameState) -> None:
        """Prepare for a new game: note the maze and the model, then call `initializeUniformly`."""
        self.__layout = gameState.layout
        self.__state = None  # A ghost's attributes may have changed since the last game.
        self.__likelihood = gameState.model.likelihood
        self.legalPositions = list(gameState.layout.legalPositions)
        jails = [ghost.jail for ghost in self._tracked_ghost_agents()]
        self.allPositions = self.legalPositions + jails
        self.initializeUniformly(gameState)

    def getJailPosition(self) -> Cell:
        """Return the cell where this ghost goes when it is captured."""
        return jail_of(self.index)

    def getObservationProb(self, noisy: Reading, pacman: Cell, ghost: Cell, jail: Cell) -> float:
        """Return P(the reading is `noisy` | Pacman is at `pacman`, the ghost is at `ghost`).

        A ghost in `jail` always gives the reading None, and a ghost in any other cell never does.
        """
        if noisy is None:
            return 1.0 if ghost == jail else 0.0
        if ghost == jail:
            return 0.0
        # The second argument is the Manhattan distance, written out because this is an inner loop.
        return self.__likelihood(noisy, abs(pacman[0] - ghost[0]) + abs(pacman[1] - ghost[1]))

    def getPositionDistribution(self, gameState: GameState, position: Cell) -> Belief:
        """Return P(next cell | the ghost is at `position`), as a distribution over cells.

        The result is a new object, which the caller may change.
        """
        if gameState is self.__state:  # The usual case, in which a further call can be saved.
            return self.__transitions[0].alone(position)
        return self._transitions_this_turn(gameState)[0].alone(position)

    def transition_table(self, gameState: GameState) -> Callable[[Cell], Pairs]:
        """Return a function from a cell to its pairs of (next cell, probability).

        The pairs are those of `getPositionDistribution(gameState, cell).items()`. This method is
        faster when you need them for many cells.
        """
        return self._transitions_this_turn(gameState)[0].table()

    def _forget_what_was_ruled_out(self, observation: Any, state: GameState) -> int:
        """Restart after `ImpossibleEvidence`, and return the number of beliefs restarted."""
        self.initializeUniformly(state)
        return 1

    def _tracked_ghost_agents(self) -> Sequence[GhostAgent]:
        return [self.ghostAgent]

    def _transitions_this_turn(self, state: GameState) -> list[Transition]:
        """Return each tracked ghost's transition model, which is built once for each state."""
        if state is not self.__state:
            self.__transitions = [
                Transition(state.layout, ghost, state.pacman, state.model.captures)
                for ghost in self._tracked_ghost_agents()
            ]
            self.__state = state
        return self.__transitions

    def _repr_svg_(self) -> str | None:
        """Return a picture of the belief for Jupyter, or None before `initialize`."""
        if self.__layout is None:
            return None
        return self.__layout.draw(*beliefs_by_ghost(self))._repr_svg_()


class JointInferenceModule(InferenceModule):
    """The base class of a filter that tracks all the ghosts at once.

    A state is a tuple with one cell for each ghost, and an observation has one reading for each
    ghost. The parameter `i` is an index into those tuples, so it counts ghosts from 0.
    """

    keeps_only_marginals = False
    """True for a filter that implements `getMarginal` instead of `getBeliefDistribution`."""

    def __init__(self, ghostAgents: Sequence[GhostAgent]) -> None:
        self.ghostAgents = list(ghostAgents)
        self.numGhosts = len(self.ghostAgents)
        if not self.ghostAgents:
            raise ValueError("a joint filter needs at least one ghost")
        super().__init__(self.ghostAgents[0])

    def getJailPosition(self, i: int) -> Cell:  # type: ignore[override]
        """Return the cell where ghost `i` goes when it is captured."""
        return self.ghostAgents[i].jail

    def getPositionDistribution(  # type: ignore[override]
        self, gameState: GameState, positions: Sequence[Cell], i: int
    ) -> Belief:
        """Return P(ghost i's next cell | the ghosts are at `positions`), over cells.

        The result is a new object, which the caller may change.
        """
        return self._transitions_this_turn(gameState)[i].among(positions, i)

    def transition_table(self, gameState: GameState, i: int = 0) -> Callable[[Cell], Pairs]:
        """Return a function from a cell to the moves of ghost `i` if it were alone there."""
        return self._transitions_this_turn(gameState)[i].table()

    def sample_positions(
        self, gameState: GameState, particles: Iterable[Sequence[Cell]], i: int
    ) -> list[Cell]:
        """Return a list with one draw of ghost `i`'s next cell for each particle.

        This is a faster `getPositionDistribution(gameState, particle, i).sample()` for each.
        """
        return self._transitions_this_turn(gameState)[i].draw_each(particles, i, self.rng)

    def likelihoods(
        self, noisy: Reading, pacman: Cell, particles: Iterable[Sequence[Cell]], i: int
    ) -> list[float]:
        """Return a list with P(ghost i's reading is `noisy` | particle) for each particle.

        This is faster than calling `getObservationProb` for each, since it does each cell once.
        """
        jail = self.getJailPosition(i)
        likelihood_at: Memo[Cell, float] = Memo(
            lambda cell: self.getObservationProb(noisy, pacman, cell, jail)
        )
        cells = map(itemgetter(i), particles)
        return list(map(likelihood_at.__getitem__, cells))

    def getMarginal(self, i: int) -> Belief:
        """Return the belief about ghost `i` alone."""
        return marginal(self.getBeliefDistribution(), i)

    def _tracked_ghost_agents(self) -> Sequence[GhostAgent]:
        return self.ghostAgents


def beliefs_by_ghost(module: InferenceModule) -> list[Belief]:
    """Return a new distribution over cells for each ghost that the filter tracks."""
    if isinstance(module, JointInferenceModule) and module.keeps_only_marginals:
        return [module.getMarginal(i) for i in range(module.numGhosts)]
    belief = checked_belief(module)
    if isinstance(module, JointInferenceModule):
        return [marginal(belief, i) for i in range(module.numGhosts)]
    return [DiscreteDistribution(belief)]


def checked_belief(module: InferenceModule) -> Mapping[Any, float]:
    """Return the filter's belief, or raise `InputError` if it is not a usable distribution."""
    belief = module.getBeliefDistribution()
    if not isinstance(belief, Mapping) or not isfinite(sum(belief.values())):
        raise InputError(
            f"{type(module).__name__}.getBeliefDistribution must return a distribution "
            f"with finite weights, and returned {reprlib.repr(belief)}."
        )
    return belief


def marginal(joint: Mapping[Positions, float], i: int) -> Belief:
    """Return the belief about ghost `i`, by summing a joint belief over all the other ghosts."""
    belief: Belief = DiscreteDistribution()
    for positions, weight in joint.items():
        belief[positions[i]] += weight
    return belief


def checked_particle_count(numParticles: int) -> int:
    """Return `numParticles`, or raise `ValueError` if a filter cannot have that many."""
    if not isinstance(numParticles, int) or not 1 <= numParticles <= MAX_PARTICLES:
        raise ValueError(
            f"numParticles is {numParticles!r}, and must be a whole number "
            f"from 1 to {MAX_PARTICLES:,}"
        )
    return numParticles
