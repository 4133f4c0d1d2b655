from ghostbusters import DiscreteDistribution, InferenceModule


class ParticleFilter(InferenceModule):
    def __init__(self, ghostAgent, numParticles=300):
        super().__init__(ghostAgent)
        self.numParticles = numParticles

    def initializeUniformly(self, gameState):
        cells = self.legalPositions
        self.particles = [cells[k % len(cells)] for k in range(self.numParticles)]

    def observe(self, observation, gameState):
        pacman = gameState.getPacmanPosition()
        jail = self.getJailPosition()
        if observation is None:
            self.particles = [jail] * self.numParticles
            return
        weights = DiscreteDistribution()
        for cell in self.particles:
            weights[cell] += self.getObservationProb(observation, pacman, cell, jail)
        if weights.total() == 0:
            self.initializeUniformly(gameState)
            return
        self.particles = [weights.sample() for _ in range(self.numParticles)]

    def elapseTime(self, gameState):
        moved = []
        for cell in self.particles:
            moved.append(self.getPositionDistribution(gameState, cell).sample())
        self.particles = moved

    def getBeliefDistribution(self):
        belief = DiscreteDistribution()
        for cell in self.particles:
            belief[cell] += 1
        belief.normalize()
        return belief
