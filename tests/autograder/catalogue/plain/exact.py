from ghostbusters import DiscreteDistribution, InferenceModule


class ExactInference(InferenceModule):
    def initializeUniformly(self, gameState):
        self.beliefs = DiscreteDistribution()
        for cell in self.legalPositions:
            self.beliefs[cell] = 1 / len(self.legalPositions)

    def observe(self, observation, gameState):
        pacman = gameState.getPacmanPosition()
        jail = self.getJailPosition()
        new = DiscreteDistribution()
        if observation is None:
            new[jail] = 1
        else:
            for cell in self.allPositions:
                likelihood = self.getObservationProb(observation, pacman, cell, jail)
                new[cell] = likelihood * self.beliefs[cell]
        new.normalize()
        self.beliefs = new

    def elapseTime(self, gameState):
        moved = DiscreteDistribution()
        for old in self.allPositions:
            moves = self.getPositionDistribution(gameState, old)
            for cell, chance in moves.items():
                moved[cell] += chance * self.beliefs[old]
        self.beliefs = moved

    def getBeliefDistribution(self):
        return self.beliefs
