"""A joint particle filter: each particle is a guess at where all the ghosts are."""

from collections.abc import Sequence

# BEGIN ANSWER SUPPORT
from math import prod

# END ANSWER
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
ENOUGH_WITNESSES = 200
"""So many particles must have foreseen a capture before the rest are dropped for missing it."""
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
        captured = [i for i, reading in enumerate(observation) if reading is None]
        particles = self._given_captures(captured)
        factors = [self.likelihoods(r, pacman, particles, i) for i, r in enumerate(observation)]
        weights = list(map(prod, zip(*factors, strict=True)))
        if any(weights):
            chosen = self.resample(weights, self.numParticles, self.rng)
            self.particles = [particles[k] for k in chosen]
        else:
            self.initializeUniformly(gameState)
            self.particles = self._jailed(captured)
        # END ANSWER

    def elapseTime(self, gameState: GameState) -> None:
        """In each particle the ghosts move in order, each one given those already moved."""
        # BEGIN ANSWER q7
        columns = [[particle[i] for particle in self.particles] for i in range(self.numGhosts)]
        for i in range(self.numGhosts):  # Column i is ghost i's cell in every particle.
            columns[i] = self.sample_positions(gameState, zip(*columns, strict=True), i)
        self.particles = list(zip(*columns, strict=True))
        # END ANSWER

    def getBeliefDistribution(self) -> DiscreteDistribution[Positions]:
        """Each tuple's share of the particles."""
        return DiscreteDistribution.from_samples(self.particles)

    # BEGIN ANSWER SUPPORT
    def _given_captures(self, captured: list[int]) -> list[Positions]:
        """The particles to weigh, once these ghosts are known to be in jail.

        Bayes' rule keeps only the particles that foresaw the capture. That matters when ghosts
        react to each other, for then a capture is news about the rest. Otherwise, or when too
        few foresaw it, jailing the ghost in every particle keeps what is known of the others.
        """
        if not captured:
            return self.particles
        jailed = self._jailed(captured)
        if any(ghost.watches_ghosts for ghost in self.ghostAgents):
            witnesses = [new for old, new in zip(self.particles, jailed, strict=True) if old == new]
            if len(witnesses) >= ENOUGH_WITNESSES:
                return witnesses
        return jailed

    def _jailed(self, captured: list[int]) -> list[Positions]:
        """The particles, with these ghosts put in jail."""
        cells_by_ghost = list(zip(*self.particles, strict=True))
        for i in captured:
            cells_by_ghost[i] = (self.getJailPosition(i),) * len(self.particles)
        return list(zip(*cells_by_ghost, strict=True))

    # END ANSWER
