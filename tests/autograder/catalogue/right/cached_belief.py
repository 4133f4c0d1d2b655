"""The belief is kept beside the particles, and the resampling is residual."""

import random

import plain_particle

from ghostbusters.resampling import residual


class ParticleFilter(plain_particle.ParticleFilter):
    def initializeUniformly(self, gameState):
        random.shuffle(self.legalPositions)
        super().initializeUniformly(gameState)
        self.belief = super().getBeliefDistribution()

    def observe(self, observation, gameState):
        pacman, jail = gameState.getPacmanPosition(), self.getJailPosition()
        cells = list(self.belief)
        weights = [
            self.belief[c] * self.getObservationProb(observation, pacman, c, jail) for c in cells
        ]
        if any(weights):
            self.particles = [cells[k] for k in residual(weights, self.numParticles, random)]
        else:
            super().observe(observation, gameState)
        self.belief = super().getBeliefDistribution()

    def elapseTime(self, gameState):
        super().elapseTime(gameState)
        self.belief = super().getBeliefDistribution()

    def getBeliefDistribution(self):
        return self.belief
