"""Prints as it goes, has helpers with likely names, and scribbles on whatever it is given."""

import plain_exact
import plain_greedy

from ghostbusters import DiscreteDistribution

print("loading")


class ExactInference(plain_exact.ExactInference):
    def _likelihood(self, reading):
        return f"heard {reading}"

    _layout = _ghosts = _jails = _state = _transitions = _likelihood

    def observe(self, observation, gameState):
        print(self._likelihood(observation), self._layout(observation))
        super().observe(observation, gameState)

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
