"""A particle filter: the belief is a crowd of guesses, each of them one cell."""

# BEGIN ANSWER SUPPORT
from collections import Counter

# END ANSWER
from ghostbusters import (
    Belief,
    Cell,
    DiscreteDistribution,
    GameState,
    GhostAgent,
    InferenceModule,
    Reading,
)
from ghostbusters.inference.base import checked_particle_count
from ghostbusters.resampling import Scheme, systematic


class ParticleFilter(InferenceModule):
    """Tracks one ghost. `self.particles` is always a list of exactly `numParticles` cells."""

    def __init__(
        self, ghostAgent: GhostAgent, numParticles: int = 300, resample: Scheme = systematic
    ) -> None:
        super().__init__(ghostAgent)
        self.numParticles = checked_particle_count(numParticles)
        self.resample = resample
        self.particles: list[Cell] = []

    def initializeUniformly(self, gameState: GameState) -> None:
        """Spread the particles evenly over the legal positions: counts differ by at most 1."""
        # BEGIN ANSWER q4
        each, spare = divmod(self.numParticles, len(self.legalPositions))
        self.particles = self.legalPositions * each + self.rng.sample(self.legalPositions, spare)
        # END ANSWER

    def observe(self, observation: Reading, gameState: GameState) -> None:
        """Weigh each particle by P(reading | its cell), and resample.

        A reading of None sends all to jail. If every weight is 0, start again from uniform.
        """
        # BEGIN ANSWER q4
        pacman, jail = gameState.getPacmanPosition(), self.getJailPosition()
        if observation is None:
            self.particles = [jail] * self.numParticles
            return
        counts = Counter(self.particles)
        cells = list(counts)
        weights = [
            counts[cell] * self.getObservationProb(observation, pacman, cell, jail)
            for cell in cells
        ]
        if any(weights):
            self.particles = [cells[k] for k in self.resample(weights, self.numParticles, self.rng)]
        else:
            self.initializeUniformly(gameState)
        # END ANSWER

    def elapseTime(self, gameState: GameState) -> None:
        """Each particle draws its own move: x' ~ P(x' | x)."""
        # BEGIN ANSWER q5
        moved: list[Cell] = []
        for cell, count in Counter(self.particles).items():
            moved += self.getPositionDistribution(gameState, cell).samples(count, self.rng)
        self.particles = moved
        # END ANSWER

    def getBeliefDistribution(self) -> Belief:
        """Each cell's share of the particles."""
        return DiscreteDistribution.from_samples(self.particles)
