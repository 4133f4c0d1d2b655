"""What every Pacman agent is given, and an agent that uses none of it."""

from random import Random

from ghostbusters.distribution import DEFAULT_RNG
from ghostbusters.game.distances import Distancer
from ghostbusters.game.geometry import Action
from ghostbusters.game.state import GameState
from ghostbusters.game.transition import Belief


class BustersAgent:
    """An agent that hunts by its beliefs. Subclasses write `chooseAction`."""

    ghostBeliefs: list[Belief]
    """This turn's belief about each ghost, from 0. Captured ghosts keep their place."""
    distancer: Distancer
    """Distances through the maze."""
    rng: Random = DEFAULT_RNG
    """Where random draws come from."""

    def registerInitialState(self, gameState: GameState) -> None:
        """Get ready for a new game."""
        self.distancer = Distancer(gameState.layout)
        self.ghostBeliefs = []

    def chooseAction(self, gameState: GameState) -> Action:
        """One of `gameState.getLegalPacmanActions()`."""
        raise NotImplementedError("chooseAction is not implemented yet")


class RandomAgent(BustersAgent):
    """Makes any legal move: the baseline that shows what tracking is worth."""

    def chooseAction(self, gameState: GameState) -> Action:
        return self.rng.choice(gameState.getLegalPacmanActions())
