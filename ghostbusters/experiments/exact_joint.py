"""Exact inference over all ghosts at once: a yardstick, for mazes small enough to allow it."""

from collections.abc import Sequence
from itertools import product
from math import prod

from ghostbusters.distribution import DiscreteDistribution
from ghostbusters.game.sensor import Reading
from ghostbusters.game.state import GameState
from ghostbusters.inference.base import JointInferenceModule, Positions


class ExactJointInference(JointInferenceModule):
    """One probability for every tuple of cells, so its cost is cells to the power of ghosts."""

    beliefs: DiscreteDistribution[Positions]

    def initializeUniformly(self, gameState: GameState) -> None:
        states = product(self.legalPositions, repeat=self.numGhosts)
        self.beliefs = DiscreteDistribution.from_samples(states)

    def observe(self, observation: Sequence[Reading], gameState: GameState) -> None:
        pacman, states = gameState.getPacmanPosition(), list(self.beliefs)
        factors = [self.likelihoods(r, pacman, states, i) for i, r in enumerate(observation)]
        for cells, *chances in zip(states, *factors, strict=True):
            self.beliefs[cells] *= prod(chances)
        self.beliefs.normalize()

    def elapseTime(self, gameState: GameState) -> None:
        for i in range(self.numGhosts):
            moved: DiscreteDistribution[Positions] = DiscreteDistribution()
            for cells, weight in self.beliefs.items():
                moves = self.getPositionDistribution(gameState, cells, i) if weight else {}
                for cell, chance in moves.items():
                    moved[(*cells[:i], cell, *cells[i + 1 :])] += weight * chance
            self.beliefs = moved

    def getBeliefDistribution(self) -> DiscreteDistribution[Positions]:
        return self.beliefs.copy()
