"""Prints as it goes, and scribbles on whatever it is given."""

import plain_exact
import plain_greedy

from ghostbusters import DiscreteDistribution

print("loading")


class ExactInference(plain_exact.ExactInference):
    def elapseTime(self, gameState):
        print("before:", self.beliefs)
        moved = DiscreteDistribution()
        for old, weight in self.beliefs.items():
            moves = self.getPositionDistribution(gameState, old)
            while moves:
                cell, chance = moves.popitem()
                moved[cell] += weight * chance
        self.beliefs = moved


class GreedyBustersAgent(plain_greedy.GreedyBustersAgent):
    def chooseAction(self, gameState):
        action = super().chooseAction(gameState)
        self.ghostBeliefs.clear()
        gameState.getLegalPacmanActions().clear()
        return action
