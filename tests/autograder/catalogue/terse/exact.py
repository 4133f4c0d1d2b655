from ghostbusters import DiscreteDistribution, InferenceModule


class ExactInference(InferenceModule):
    def initializeUniformly(self, gameState):
        self.beliefs = DiscreteDistribution(dict.fromkeys(self.legalPositions, 1.0))
        self.beliefs.normalize()

    def observe(self, observation, gameState):
        me, cage = gameState.getPacmanPosition(), self.getJailPosition()
        if observation is None:
            self.beliefs.clear()
            self.beliefs[cage] = 1.0
            return
        for spot in list(self.beliefs):
            self.beliefs[spot] *= self.getObservationProb(observation, me, spot, cage)
        self.beliefs.normalize()

    def elapseTime(self, gameState):
        previous = self.beliefs.copy()
        self.beliefs = DiscreteDistribution()
        for spot, mass in previous.items():
            if mass > 0:
                onward = self.getPositionDistribution(gameState, spot)
                for end in onward:
                    self.beliefs[end] = self.beliefs[end] + onward[end] * mass
        self.beliefs.normalize()

    def getBeliefDistribution(self):
        return self.beliefs.copy()
