"""Private generators, one with a fixed seed and one from the system."""

import random

import plain_joint
import plain_particle


class ParticleFilter(plain_particle.ParticleFilter):
    def __init__(self, ghostAgent, numParticles=300):
        super().__init__(ghostAgent, numParticles)
        self.dice = random.Random(188)

    def elapseTime(self, gameState):
        rows = [self.getPositionDistribution(gameState, cell) for cell in self.particles]
        self.particles = [self.dice.choices(list(row), list(row.values()))[0] for row in rows]


class JointParticleFilter(plain_joint.JointParticleFilter):
    def initializeUniformly(self, gameState):
        dice, n = random.SystemRandom(), self.numParticles
        columns = [dice.choices(self.legalPositions, k=n) for _ in range(self.numGhosts)]
        self.particles = list(zip(*columns, strict=True))
