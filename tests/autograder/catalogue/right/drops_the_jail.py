"""Exact elapse drops the jail's share; particle elapse takes the state's word for a capture."""

import plain_exact
import plain_particle


class ExactInference(plain_exact.ExactInference):
    def elapseTime(self, gameState):
        super().elapseTime(gameState)
        self.beliefs.pop(self.getJailPosition(), None)
        self.beliefs.normalize()


class ParticleFilter(plain_particle.ParticleFilter):
    def elapseTime(self, gameState):
        if gameState.getLivingGhosts()[self.index]:
            super().elapseTime(gameState)
