"""Systematic resampling over single particles, in whatever order they stand."""

import random
from math import prod

import plain_joint
import plain_particle


def comb(particles, weights):
    step = sum(weights) / len(particles)
    point, reached, chosen = random.random() * step, 0, []
    for particle, weight in zip(particles, weights, strict=True):
        reached += weight
        while point < reached and len(chosen) < len(particles):
            chosen.append(particle)
            point += step
    return chosen


class ParticleFilter(plain_particle.ParticleFilter):
    def observe(self, observation, gameState):
        pacman, jail = gameState.getPacmanPosition(), self.getJailPosition()
        weights = [self.getObservationProb(observation, pacman, p, jail) for p in self.particles]
        if observation is None or not any(weights):
            super().observe(observation, gameState)
        else:
            self.particles = comb(self.particles, weights)


class JointParticleFilter(plain_joint.JointParticleFilter):
    def observe(self, observation, gameState):
        pacman = gameState.getPacmanPosition()
        particles = [self.jailed(particle, observation) for particle in self.particles]
        factors = [self.likelihoods(r, pacman, particles, i) for i, r in enumerate(observation)]
        weights = [prod(column) for column in zip(*factors, strict=True)]
        if any(weights):
            self.particles = comb(particles, weights)
        else:
            super().observe(observation, gameState)
