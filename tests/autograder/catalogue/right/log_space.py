"""Log probabilities, and a plain dict for the belief."""

from math import exp, log

from ghostbusters import InferenceModule


class ExactInference(InferenceModule):
    def initializeUniformly(self, gameState):
        self.logs = dict.fromkeys(self.legalPositions, 0.0)

    def observe(self, observation, gameState):
        jail, pacman = self.getJailPosition(), gameState.getPacmanPosition()
        chances = {c: self.getObservationProb(observation, pacman, c, jail) for c in self.logs}
        self.logs = {c: self.logs[c] + log(p) for c, p in chances.items() if p} or {jail: 0.0}

    def elapseTime(self, gameState):
        belief = self.getBeliefDistribution()
        rows = {old: self.getPositionDistribution(gameState, old) for old in belief}
        sums = {
            new: sum(rows[old][new] * belief[old] for old in belief) for new in self.allPositions
        }
        self.logs = {cell: log(p) for cell, p in sums.items() if p}

    def getBeliefDistribution(self):
        top = max(self.logs.values())
        total = sum(exp(value - top) for value in self.logs.values())
        return {cell: exp(value - top) / total for cell, value in self.logs.items()}
