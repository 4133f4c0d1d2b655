"""A joint particle filter, in which each particle is a guess at where all the ghosts are."""

from collections.abc import Sequence

from ghostbusters import (
    DiscreteDistribution,
    GameState,
    GhostAgent,
    JointInferenceModule,
    Positions,
    Reading,
)
from ghostbusters.inference.base import checked_particle_count
from ghostbusters.resampling import Scheme, systematic

# BEGIN ANSWER SUPPORT
MIN_SURVIVORS = 200
"""Particles that did not predict a capture are dropped only if at least this many did."""
# END ANSWER


class JointParticleFilter(JointInferenceModule):
    """A filter that tracks all the ghosts together, by sampling.

    `self.particles` is always a list of exactly `numParticles` tuples. `particle[0]` is the
    cell of the first ghost, `particle[1]` that of the second, and so on.
    """

    def __init__(
        self,
        ghostAgents: Sequence[GhostAgent],
        numParticles: int = 600,
        resample: Scheme = systematic,
    ) -> None:
        super().__init__(ghostAgents)
        self.numParticles = checked_particle_count(numParticles)
        self.resample = resample  # A ready-made way to resample. You need not use it.
        self.particles: list[Positions] = []

    def initializeUniformly(self, gameState: GameState) -> None:
        """Draw the particles so that every tuple of legal positions is equally likely."""
        # BEGIN ANSWER q6
        # Drawing each cell independently gives a uniform tuple, without listing all the tuples.
        self.particles = [
            tuple(self.rng.choices(self.legalPositions, k=self.numGhosts))
            for _ in range(self.numParticles)
        ]
        # END ANSWER

    def observe(self, observation: Sequence[Reading], gameState: GameState) -> None:
        """Weigh each particle by the product of its ghosts' likelihoods, and resample by weight.

        `observation` has one reading for each ghost. If every weight is 0, start again with
        uniformly drawn particles. A ghost whose reading is None has been captured. It must end up
        in its jail in every particle, even after such a restart.
        """
        # BEGIN ANSWER q6
        if len(observation) != self.numGhosts:
            raise ValueError(f"{self.numGhosts} ghosts need one reading each: got {observation}")
        pacman = gameState.getPacmanPosition()
        ghosts = [(i, reading, self.getJailPosition(i)) for i, reading in enumerate(observation)]

        def likelihood(particle: Positions) -> float:
            product = 1.0
            for i, reading, jail in ghosts:
                product *= self.getObservationProb(reading, pacman, particle[i], jail)
            return product

        particles = self._account_for_captures(observation)
        weights = [likelihood(particle) for particle in particles]
        if any(weights):
            chosen = self.resample(weights, self.numParticles, self.rng)
            self.particles = [particles[k] for k in chosen]
        else:
            self.initializeUniformly(gameState)
            self.particles = [self._jailed(particle, observation) for particle in self.particles]
        # END ANSWER

    def elapseTime(self, gameState: GameState) -> None:
        """In each particle x, move the ghosts in order: xᵢ' ~ P(xᵢ' | x₁', …, xᵢ₋₁', xᵢ, …).

        Each ghost therefore sees the new cells of the ghosts before it, and the old cells of the
        ghosts after it.
        """
        # BEGIN ANSWER q7
        particles = [list(particle) for particle in self.particles]
        for i in range(self.numGhosts):
            # A faster getPositionDistribution(gameState, particle, i).sample() for each particle.
            moves = self.sample_positions(gameState, particles, i)
            for particle, cell in zip(particles, moves, strict=True):
                particle[i] = cell
        self.particles = [tuple(particle) for particle in particles]
        # END ANSWER

    def getBeliefDistribution(self) -> DiscreteDistribution[Positions]:
        """Return the distribution that gives each tuple of cells its share of the particles."""
        return DiscreteDistribution.from_samples(self.particles)

    # BEGIN ANSWER SUPPORT
    def _account_for_captures(self, observation: Sequence[Reading]) -> list[Positions]:
        """Return the particles to weigh, with each captured ghost in its jail.

        Bayes' rule keeps only the particles that predicted the capture. That matters when ghosts
        react to each other, because a capture is then evidence about the other ghosts. If they do
        not react, or if too few particles predicted the capture, it is better to jail the ghost in
        every particle, which keeps what is known about the others.
        """
        if None not in observation:
            return self.particles
        if any(ghost.watches_ghosts for ghost in self.ghostAgents):
            survivors = [
                particle
                for particle in self.particles
                if particle == self._jailed(particle, observation)
            ]
            if len(survivors) >= MIN_SURVIVORS:
                return survivors
        return [self._jailed(particle, observation) for particle in self.particles]

    def _jailed(self, particle: Positions, observation: Sequence[Reading]) -> Positions:
        """Return the particle with each ghost whose reading is None moved to its jail."""
        cells = list(particle)
        for i, reading in enumerate(observation):
            if reading is None:
                cells[i] = self.getJailPosition(i)
        return tuple(cells)

    # END ANSWER
