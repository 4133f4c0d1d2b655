"""A particle filter, which approximates the belief by many guesses at the ghost's cell."""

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
    """A filter that tracks one ghost by sampling.

    `self.particles` is always a list of exactly `numParticles` cells. The belief in a cell is the
    share of the particles that are in it.
    """

    def __init__(
        self, ghostAgent: GhostAgent, numParticles: int = 300, resample: Scheme = systematic
    ) -> None:
        super().__init__(ghostAgent)
        self.numParticles = checked_particle_count(numParticles)
        self.resample = resample  # A ready-made way to resample. You need not use it.
        self.particles: list[Cell] = []

    def initializeUniformly(self, gameState: GameState) -> None:
        """Spread the particles over the legal positions, so that counts differ by at most 1."""
        # BEGIN ANSWER q4
        cells = self.legalPositions
        per_cell, left_over = divmod(self.numParticles, len(cells))
        self.particles = cells * per_cell + self.rng.sample(cells, left_over)
        # END ANSWER

    def observe(self, observation: Reading, gameState: GameState) -> None:
        """Weigh each particle by P(reading | its cell), and resample the particles by weight.

        A reading of None means that the ghost has been captured, so every particle goes to its
        jail. If every weight is 0, start again with uniformly spread particles.
        """
        # BEGIN ANSWER q4
        pacman = gameState.getPacmanPosition()
        jail = self.getJailPosition()
        if observation is None:
            self.particles = [jail] * self.numParticles
            return
        # Particles in the same cell have the same likelihood, so weigh each cell only once.
        counts = Counter(self.particles)
        cells = list(counts)
        weights = [
            counts[cell] * self.getObservationProb(observation, pacman, cell, jail)
            for cell in cells
        ]
        if any(weights):
            chosen = self.resample(weights, self.numParticles, self.rng)
            self.particles = [cells[k] for k in chosen]
        else:
            self.initializeUniformly(gameState)
        # END ANSWER

    def elapseTime(self, gameState: GameState) -> None:
        """Move each particle x to a cell x' that it draws for itself from P(x' | x)."""
        # BEGIN ANSWER q5
        moved: list[Cell] = []
        for cell, count in Counter(self.particles).items():
            successors = self.getPositionDistribution(gameState, cell)
            moved += successors.samples(count, self.rng)
        self.particles = moved
        # END ANSWER

    def getBeliefDistribution(self) -> Belief:
        """Return the distribution that gives each cell its share of the particles."""
        return DiscreteDistribution.from_samples(self.particles)
