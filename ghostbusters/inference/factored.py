"""A factored filter, which keeps one exact belief for each ghost.

It assumes that the joint belief is the product B₁(x₁) ⋯ Bₖ(xₖ). A reading is about one ghost, so
the belief is still a product after a reading. A move can make the ghosts depend on each other, so
after each move the filter keeps only the marginals. This is Boyen and Koller's projection. It loses
the correlations between the ghosts, but unlike resampling it never loses a possible cell.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NoReturn

from ghostbusters.distribution import DiscreteDistribution
from ghostbusters.errors import ImpossibleEvidence
from ghostbusters.game.geometry import Cell
from ghostbusters.game.ghosts import GhostAgent
from ghostbusters.game.sensor import Reading
from ghostbusters.game.state import GameState
from ghostbusters.game.transition import Belief
from ghostbusters.inference.base import JointInferenceModule

MIN_PROBABILITY = 1e-20
"""What every cell keeps after a sampled move, since sampling cannot prove a cell impossible."""

Moves = Iterable[tuple[Cell, float]]


class FactoredFilter(JointInferenceModule):
    """A filter that tracks all the ghosts, with a separate belief for each.

    `self.beliefs[i]` is Bᵢ, and Bᵢ(x) is the probability that ghost i is in cell x. If ghosts watch
    each other, the probability of a move is averaged over `draws` samples of where they all are.
    """

    keeps_only_marginals = True
    beliefs: list[Belief]

    def __init__(self, ghostAgents: Sequence[GhostAgent], draws: int = 48) -> None:
        super().__init__(ghostAgents)
        if not isinstance(draws, int) or draws < 1:
            raise ValueError(f"draws is {draws!r}, and must be a whole number of 1 or more")
        self.draws = draws

    def initializeUniformly(self, gameState: GameState) -> None:
        """Start each ghost with a belief in which every legal position is equally likely."""
        self.beliefs = [self._uniform() for _ in self.ghostAgents]

    def observe(self, observation: Sequence[Reading], gameState: GameState) -> None:
        """Update each ghost's belief by Bayes' rule: Bᵢ'(x) ∝ P(readingᵢ | x) Bᵢ(x).

        If any reading is impossible, raise `ImpossibleEvidence` and leave every belief as it was.
        """
        if len(observation) != self.numGhosts:
            raise ValueError(f"{self.numGhosts} ghosts need one reading each: got {observation}")
        pacman = gameState.getPacmanPosition()
        posteriors = [self._posterior(i, reading, pacman) for i, reading in enumerate(observation)]
        for ghost, reading, posterior in zip(
            self.ghostAgents, observation, posteriors, strict=True
        ):
            if not posterior:
                raise ImpossibleEvidence(
                    f"the reading {reading!r}, heard at {pacman}, is impossible: "
                    f"no cell where ghost {ghost.index} may be could give it"
                )
        self.beliefs = posteriors

    def elapseTime(self, gameState: GameState) -> None:
        """Advance each ghost's belief: Bᵢ'(x') = Σₓ Bᵢ(x) E[P(x' | x, others)].

        The expectation is over the other ghosts' cells, each drawn from its own belief.
        """
        for i, sampled in enumerate(self._draw_moves(gameState)):
            moves_if_alone = self.transition_table(gameState, i)
            predicted: dict[Cell, float] = defaultdict(float)
            if sampled:
                predicted.update(dict.fromkeys(self.legalPositions, MIN_PROBABILITY))
            for cell, weight in self.beliefs[i].items():
                # From a cell that no sample hit, the ghost moves as if it were alone.
                samples = sampled.get(cell) or [moves_if_alone(cell)]
                share = weight / len(samples)
                for moves in samples:
                    for successor, chance in moves:
                        predicted[successor] += chance * share
            self.beliefs[i] = DiscreteDistribution(predicted)

    def getMarginal(self, i: int) -> Belief:
        """Return a copy of the belief about ghost `i`."""
        return self.beliefs[i].copy()

    def getBeliefDistribution(self) -> NoReturn:
        """Raise `TypeError`, because a table of all the tuples of cells would be far too large."""
        raise TypeError("a FactoredFilter lists no joint states. Read it with getMarginal(i).")

    def _draw_moves(self, gameState: GameState) -> list[dict[Cell, list[Moves]]]:
        """Return, for each ghost, a dict from a cell x to samples of P(x' | x, others).

        Each sample draws a cell for every ghost and plays one turn, in which a ghost sees the moves
        made before its own. The dict is empty for a ghost that has no others to react to.
        """
        drawn: list[dict[Cell, list[Moves]]] = [{} for _ in self.ghostAgents]
        free = [i for i in range(self.numGhosts) if self.beliefs[i] != {self.getJailPosition(i): 1}]
        watchful = {i for i in free if self.ghostAgents[i].watches_ghosts}
        if len(free) < 2 or not watchful:
            return drawn
        for _ in range(self.draws):
            cells = [belief.sample(self.rng) for belief in self.beliefs]
            for i in free:
                moves = self.getPositionDistribution(gameState, cells, i)
                if i in watchful:
                    drawn[i].setdefault(cells[i], []).append(moves.items())
                cells[i] = moves.sample(self.rng)
        return drawn

    def _posterior(self, i: int, reading: Reading, pacman: Cell) -> Belief:
        """Return ghost `i`'s belief after a reading. It is empty if the reading is impossible."""
        jail = self.getJailPosition(i)
        if reading is None:
            return DiscreteDistribution({jail: 1.0})
        posterior = DiscreteDistribution(
            {
                cell: weight
                for cell, prior in self.beliefs[i].items()
                if (weight := self.getObservationProb(reading, pacman, cell, jail) * prior)
            }
        )
        posterior.normalize()
        return posterior

    def _uniform(self) -> Belief:
        return DiscreteDistribution.from_samples(self.legalPositions)

    def _forget_what_was_ruled_out(self, observation: Sequence[Reading], state: GameState) -> int:
        """Restart only the beliefs whose reading is impossible, and return how many there are."""
        restarts = 0
        for i, reading in enumerate(observation):
            if not self._posterior(i, reading, state.pacman):
                self.beliefs[i] = self._uniform()
                restarts += 1
        return restarts
