"""A capture is left to the likelihood, and the start is a set of independent draws."""

import random
from math import prod

import plain_joint


class JointParticleFilter(plain_joint.JointParticleFilter):
    def initializeUniformly(self, gameState):
        self.particles = [
            tuple(random.choice(self.legalPositions) for _ in self.ghostAgents)
            for _ in range(self.numParticles)
        ]

    def observe(self, observation, gameState):
        pacman = gameState.getPacmanPosition()
        weights = [
            prod(
                self.getObservationProb(observation[i], pacman, cell, self.getJailPosition(i))
                for i, cell in enumerate(particle)
            )
            for particle in self.particles
        ]
        if any(weights):
            self.particles = random.choices(self.particles, weights, k=self.numParticles)
        else:
            self.initializeUniformly(gameState)
            self.particles = [self.jailed(particle, observation) for particle in self.particles]
