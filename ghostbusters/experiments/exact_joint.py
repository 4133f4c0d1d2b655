"""Exact inference over all the ghosts at once, as a baseline for the approximate joint filters."""

from collections.abc import Sequence
from itertools import product
from math import prod

from ghostbusters.distribution import DiscreteDistribution
from ghostbusters.game.sensor import Reading
from ghostbusters.game.state import GameState
from ghostbusters.inference.base import JointInferenceModule, Positions


class ExactJointInference(JointInferenceModule):
    """Keeps one probability for every tuple of the ghosts' cells.

    There are cells^ghosts such tuples, so this is practical only in a very small maze.
    """

    beliefs: DiscreteDistribution[Positions]

    def initializeUniformly(self, gameState: GameState) -> None:
        states = product(self.legalPositions, repeat=self.numGhosts)
        self.beliefs = DiscreteDistribution.from_samples(states)

    def observe(self, observation: Sequence[Reading], gameState: GameState) -> None:
        """Multiply each tuple's belief by the likelihood of every ghost's reading."""
        pacman = gameState.getPacmanPosition()
        states = list(self.beliefs)
        likelihoods_by_ghost = [
            self.likelihoods(reading, pacman, states, ghost)
            for ghost, reading in enumerate(observation)
        ]
        for cells, *likelihoods in zip(states, *likelihoods_by_ghost, strict=True):
            self.beliefs[cells] *= prod(likelihoods)
        self.beliefs.normalize()

    def elapseTime(self, gameState: GameState) -> None:
        """Move the ghosts one after another, so that each sees where the earlier ones went."""
        for ghost in range(self.numGhosts):
            predicted: DiscreteDistribution[Positions] = DiscreteDistribution()
            for cells, weight in self.beliefs.items():
                if weight == 0:
                    continue
                for cell, chance in self.getPositionDistribution(gameState, cells, ghost).items():
                    successor = (*cells[:ghost], cell, *cells[ghost + 1 :])
                    predicted[successor] += weight * chance
            self.beliefs = predicted

    def getBeliefDistribution(self) -> DiscreteDistribution[Positions]:
        return self.beliefs.copy()
