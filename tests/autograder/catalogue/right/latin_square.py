"""Each ghost is spread evenly by itself and shuffled; a move is one draw of the whole tuple."""

import random
from collections import Counter

import plain_joint


class JointParticleFilter(plain_joint.JointParticleFilter):
    def initializeUniformly(self, gameState):
        each, spare = divmod(self.numParticles, len(self.legalPositions))
        columns = []
        for _ in range(self.numGhosts):
            column = self.legalPositions * each + random.sample(self.legalPositions, spare)
            columns.append(random.sample(column, len(column)))
        self.particles = list(zip(*columns, strict=True))

    def elapseTime(self, gameState):
        moved = []
        for particle, count in Counter(self.particles).items():
            ends = {particle: 1}
            for i in range(self.numGhosts):
                ends = {
                    (*now[:i], cell, *now[i + 1 :]): p * q
                    for now, p in ends.items()
                    for cell, q in self.getPositionDistribution(gameState, now, i).items()
                }
            moved += random.choices(list(ends), list(ends.values()), k=count)
        self.particles = moved
