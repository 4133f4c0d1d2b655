import random

from ghostbusters import DiscreteDistribution, InferenceModule


class ParticleFilter(InferenceModule):
    def __init__(self, ghostAgent, numParticles=300):
        super().__init__(ghostAgent)
        self.numParticles = numParticles

    def initializeUniformly(self, gameState):
        each = self.numParticles // len(self.legalPositions)
        self.particles = []
        for spot in self.legalPositions:
            self.particles += [spot] * each
        self.particles += self.legalPositions[: self.numParticles - len(self.particles)]

    def observe(self, observation, gameState):
        me, cage = gameState.getPacmanPosition(), self.getJailPosition()
        if observation is None:
            self.particles = [cage for _ in range(self.numParticles)]
            return
        fits = [self.getObservationProb(observation, me, p, cage) for p in self.particles]
        if sum(fits) > 0:
            self.particles = random.choices(self.particles, fits, k=self.numParticles)
        else:
            self.initializeUniformly(gameState)

    def elapseTime(self, gameState):
        known = {}
        for k in range(len(self.particles)):
            spot = self.particles[k]
            if spot not in known:
                known[spot] = self.getPositionDistribution(gameState, spot)
            self.particles[k] = known[spot].sample()

    def getBeliefDistribution(self):
        return DiscreteDistribution.from_samples(self.particles)
