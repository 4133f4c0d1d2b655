"""A vectorised bootstrap filter for dispersing ghosts, run by `particles`: the peer in tracking."""

from collections.abc import Sequence

import numpy as np
import particles

from ghostbusters import DiscreteDistribution, GameState, JointInferenceModule, Reading
from ghostbusters.game.ghosts import DispersingGhost
from ghostbusters.game.sensor import likelihood


class Hunt(particles.FeynmanKac):
    """A particle is a row of cell numbers, one for each ghost. The last number means the jail."""

    def __init__(self, state: GameState, ghosts: int, seed: int) -> None:
        super().__init__(T=10**9)
        cells = state.layout.legalPositions
        self.state, self.ghosts, self.rng = state, ghosts, np.random.default_rng(seed)
        self.number, self.jail = {cell: k for k, cell in enumerate(cells)}, len(cells)
        self.distance = np.abs(np.array(cells)[:, None] - np.array(cells)).sum(axis=2)
        ends = [[self.number[end] for end in state.layout.moves(c).values()] for c in cells]
        ends.append([self.jail])
        self.ends = np.array([(own * 5)[:5] for own in ends])
        self.counts = np.array([len(own) for own in ends])
        self.padding = np.where(np.arange(5) < self.counts[:, None], 0, np.inf)
        # crowding[cell, other] holds what the other adds to the cost of each move from the cell.
        pairs = np.pad(1 / (1 + self.distance) ** 2, (0, 1))
        self.crowding = np.ascontiguousarray(pairs[self.ends].transpose(0, 2, 1))

    def M0(self, N):
        return self.rng.integers(self.jail, size=(N, self.ghosts))

    def M(self, t, xp):
        pacman = self.number[self.state.pacman]
        x = np.where(xp == pacman, self.jail, xp)
        for i, reading in enumerate(self.state.readings):
            if (
                reading is None
            ):  # As in our joint filter, no particle is lost for missing a capture.
                x[:, i] = self.jail
                continue
            choice = (self.rng.random(len(x)) * self.counts[x[:, i]]).astype(int)
            focused = np.flatnonzero(self.rng.random(len(x)) < DispersingGhost.focus)
            choice[focused] = self._cheapest(x[focused], i)
            ends = self.ends[x[:, i], choice]
            x[:, i] = np.where(ends == pacman, self.jail, ends)
        return x

    def _cheapest(self, x, i):
        costs = self.padding[x[:, i]] + 1e-13 * self.rng.random((len(x), 5))  # Breaks ties.
        for j in range(self.ghosts):
            if j != i:
                costs += self.crowding[x[:, i], x[:, j]]
        return costs.argmin(axis=1)

    def logG(self, t, xp, x):
        distances, logs = self.distance[self.number[self.state.pacman]], np.zeros(len(x))
        for i, reading in enumerate(self.state.readings):
            if reading is not None:
                chances = np.array([likelihood(reading, d) for d in range(distances.max() + 1)])
                # With a floor, the least wrong particles live on when all of them are wrong.
                logs += np.log(np.append(chances[distances], 0) + 1e-300)[x[:, i]]
        return logs


class BootstrapFilter(JointInferenceModule):
    """The peer behind our interface. It resamples systematically, when its weights grow uneven."""

    keeps_only_marginals = True

    def __init__(self, ghostAgents: Sequence[DispersingGhost], numParticles: int) -> None:
        super().__init__(ghostAgents)
        self.numParticles = numParticles

    def initializeUniformly(self, gameState: GameState) -> None:
        seed = self.rng.randrange(2**32)
        np.random.seed(seed)
        self.hunt = Hunt(gameState, self.numGhosts, seed)
        self.smc = particles.SMC(fk=self.hunt, N=self.numParticles, collect="off")

    def elapseTime(self, gameState: GameState) -> None:
        """The peer moves and weighs in one call, which `observe` makes."""

    def observe(self, observation: Sequence[Reading], gameState: GameState) -> None:
        self.hunt.state = gameState
        next(self.smc)

    def getMarginal(self, i: int) -> DiscreteDistribution:
        if self.smc.X is None:
            return DiscreteDistribution.from_samples(self.legalPositions)
        weights = np.bincount(self.smc.X[:, i], self.smc.W, self.hunt.jail + 1).tolist()
        cells = [*self.legalPositions, self.getJailPosition(i)]
        return DiscreteDistribution(zip(cells, weights, strict=True))
