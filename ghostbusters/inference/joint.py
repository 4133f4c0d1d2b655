"""A joint particle filter: each particle is a guess at where all the ghosts are."""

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
"""The particles that missed a capture are dropped only if at least so many foresaw it."""
# END ANSWER


class JointParticleFilter(JointInferenceModule):
    """Tracks all ghosts. `self.particles` is always a list of `numParticles` tuples of cells."""

    def __init__(
        self,
        ghostAgents: Sequence[GhostAgent],
        numParticles: int = 600,
        resample: Scheme = systematic,
    ) -> None:
        super().__init__(ghostAgents)
        self.numParticles = checked_particle_count(numParticles)
        self.resample = resample
        self.particles: list[Positions] = []

    def initializeUniformly(self, gameState: GameState) -> None:
        """Every tuple of legal positions is equally likely."""
        # BEGIN ANSWER q6
        # Independent cells make a uniform tuple, with no need to list the tuples.
        self.particles = [
            tuple(self.rng.choices(self.legalPositions, k=self.numGhosts))
            for _ in range(self.numParticles)
        ]
        # END ANSWER

    def observe(self, observation: Sequence[Reading], gameState: GameState) -> None:
        """Weigh each particle by Πᵢ P(readingᵢ | cellᵢ), and resample.

        If every weight is 0, start again from uniform. A ghost that reads None ends up in
        jail in every particle, also after such a restart.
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

        particles = self._given_captures(observation)
        weights = [likelihood(particle) for particle in particles]
        if any(weights):
            chosen = self.resample(weights, self.numParticles, self.rng)
            self.particles = [particles[k] for k in chosen]
        else:
            self.initializeUniformly(gameState)
            self.particles = [self._jailed(particle, observation) for particle in self.particles]
        # END ANSWER

    def elapseTime(self, gameState: GameState) -> None:
        """In each particle x the ghosts move in order: xᵢ' ~ P(xᵢ' | x₀', …, xᵢ₋₁', xᵢ, …).

        So each ghost sees where those before it have just moved.
        """
        # BEGIN ANSWER q7
        particles = [list(particle) for particle in self.particles]
        for i in range(self.numGhosts):
            # getPositionDistribution(gameState, particle, i).sample(), for each particle.
            moves = self.sample_positions(gameState, particles, i)
            for particle, cell in zip(particles, moves, strict=True):
                particle[i] = cell
        self.particles = [tuple(particle) for particle in particles]
        # END ANSWER

    def getBeliefDistribution(self) -> DiscreteDistribution[Positions]:
        """Each tuple's share of the particles."""
        return DiscreteDistribution.from_samples(self.particles)

    # BEGIN ANSWER SUPPORT
    def _given_captures(self, observation: Sequence[Reading]) -> list[Positions]:
        """The particles to weigh, with each captured ghost in its jail.

        Bayes' rule keeps only the particles that foresaw the capture. That matters when ghosts
        react to each other, for then a capture is news about the rest. Otherwise, or when too
        few foresaw it, jailing the ghost in every particle keeps what is known of the others.
        """
        if None not in observation:
            return self.particles
        if any(ghost.watches_ghosts for ghost in self.ghostAgents):
            foresaw = [old for old in self.particles if old == self._jailed(old, observation)]
            if len(foresaw) >= MIN_SURVIVORS:
                return foresaw
        return [self._jailed(particle, observation) for particle in self.particles]

    def _jailed(self, particle: Positions, observation: Sequence[Reading]) -> Positions:
        """The particle, with each ghost that reads None put in its jail."""
        cells = list(particle)
        for i, reading in enumerate(observation):
            if reading is None:
                cells[i] = self.getJailPosition(i)
        return tuple(cells)

    # END ANSWER
