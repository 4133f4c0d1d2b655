"""The base class of the agents that play Pacman, and an agent that moves at random."""

from random import Random

from ghostbusters.distribution import DEFAULT_RNG
from ghostbusters.game.distances import Distancer
from ghostbusters.game.geometry import Action
from ghostbusters.game.state import GameState
from ghostbusters.game.transition import Belief


class BustersAgent:
    """The base class of an agent that plays Pacman. A subclass implements `chooseAction`."""

    ghostBeliefs: list[Belief]
    """This turn's belief about each ghost, counting from 0. Captured ghosts stay in the list."""
    distancer: Distancer
    """Gives the distance between two cells through the maze."""
    rng: Random = DEFAULT_RNG
    """The source of random draws."""

    def registerInitialState(self, gameState: GameState) -> None:
        """Prepare for a new game."""
        self.distancer = Distancer(gameState.layout)
        self.ghostBeliefs = []

    def chooseAction(self, gameState: GameState) -> Action:
        """Return Pacman's next move, which must be in `gameState.getLegalPacmanActions()`."""
        raise NotImplementedError("chooseAction is not implemented yet")


class RandomAgent(BustersAgent):
    """An agent that makes a random legal move. It is the baseline for what tracking is worth."""

    def chooseAction(self, gameState: GameState) -> Action:
        return self.rng.choice(gameState.getLegalPacmanActions())
