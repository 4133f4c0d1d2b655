"""Resampling by rejection, in place."""

import random

import plain_particle


class ParticleFilter(plain_particle.ParticleFilter):
    def observe(self, observation, gameState):
        pacman, jail = gameState.getPacmanPosition(), self.getJailPosition()
        weight = {p: self.getObservationProb(observation, pacman, p, jail) for p in self.particles}
        top, old = max(weight.values()), list(self.particles)
        if observation is None or not top:
            super().observe(observation, gameState)
            return
        for k in range(self.numParticles):
            while random.random() * top >= weight[self.particles[k]]:
                self.particles[k] = random.choice(old)
