import random

from ghostbusters import DiscreteDistribution, JointInferenceModule


class JointParticleFilter(JointInferenceModule):
    def __init__(self, ghostAgents, numParticles=600):
        super().__init__(ghostAgents)
        self.numParticles = numParticles

    def initializeUniformly(self, gameState):
        self.particles = []
        while len(self.particles) < self.numParticles:
            guess = [random.choice(self.legalPositions) for _ in range(self.numGhosts)]
            self.particles.append(tuple(guess))

    def observe(self, observation, gameState):
        me = gameState.getPacmanPosition()
        scores = DiscreteDistribution()
        for guess, share in self.getBeliefDistribution().items():
            for k in range(self.numGhosts):
                if observation[k] is not None:
                    cage = self.getJailPosition(k)
                    share = share * self.getObservationProb(observation[k], me, guess[k], cage)
            scores[guess] = share
        if scores.total() > 0:
            self.particles = scores.samples(self.numParticles)
        else:
            self.initializeUniformly(gameState)
        for k in range(self.numGhosts):
            if observation[k] is None:
                cage = self.getJailPosition(k)
                self.particles = [(*p[:k], cage, *p[k + 1 :]) for p in self.particles]

    def elapseTime(self, gameState):
        guesses = [list(p) for p in self.particles]
        for k in range(self.numGhosts):
            for guess in guesses:
                onward = self.getPositionDistribution(gameState, guess, k)
                guess[k] = onward.sample()
        self.particles = [tuple(guess) for guess in guesses]

    def getBeliefDistribution(self):
        return DiscreteDistribution.from_samples(self.particles)
