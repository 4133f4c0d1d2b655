import itertools
import random

from ghostbusters import DiscreteDistribution, JointInferenceModule


class JointParticleFilter(JointInferenceModule):
    def __init__(self, ghostAgents, numParticles=600):
        super().__init__(ghostAgents)
        self.numParticles = numParticles

    def initializeUniformly(self, gameState):
        states = list(itertools.product(self.legalPositions, repeat=self.numGhosts))
        random.shuffle(states)
        self.particles = [states[k % len(states)] for k in range(self.numParticles)]

    def jailed(self, particle, observation):
        cells = list(particle)
        for i in range(self.numGhosts):
            if observation[i] is None:
                cells[i] = self.getJailPosition(i)
        return tuple(cells)

    def observe(self, observation, gameState):
        pacman = gameState.getPacmanPosition()
        weights = DiscreteDistribution()
        for old in self.particles:
            particle = self.jailed(old, observation)
            weight = 1
            for i, reading in enumerate(observation):
                jail = self.getJailPosition(i)
                weight *= self.getObservationProb(reading, pacman, particle[i], jail)
            weights[particle] += weight
        if weights.total() == 0:
            self.initializeUniformly(gameState)
            self.particles = [self.jailed(p, observation) for p in self.particles]
            return
        self.particles = [weights.sample() for _ in range(self.numParticles)]

    def elapseTime(self, gameState):
        moved = []
        for particle in self.particles:
            now = list(particle)
            for g in range(self.numGhosts):
                now[g] = self.getPositionDistribution(gameState, now, g).sample()
            moved.append(tuple(now))
        self.particles = moved

    def getBeliefDistribution(self):
        belief = DiscreteDistribution()
        for particle in self.particles:
            belief[particle] += 1 / len(self.particles)
        return belief
