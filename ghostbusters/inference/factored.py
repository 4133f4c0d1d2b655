"""A factored filter: one exact belief for each ghost, moved given the beliefs about the others.

It takes the joint belief to be the product B(x₁) ⋯ B(xₖ). Readings keep it a product, since each
is about one ghost. A move does not, so after each move only the marginals are kept: that is
Boyen and Koller's projection. It gives up which ghost goes with which, and never a cell.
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

TRACE = 1e-20
"""The least that a cell keeps after a move found by drawing: no draws prove it impossible."""

Moves = Iterable[tuple[Cell, float]]


class FactoredFilter(JointInferenceModule):
    """Tracks all ghosts. `self.beliefs[i]` is Bᵢ(x), the probability that ghost i is in cell x.

    If ghosts watch each other, a move is averaged over `draws` fresh guesses at where all are.
    """

    keeps_only_marginals = True
    beliefs: list[Belief]

    def __init__(self, ghostAgents: Sequence[GhostAgent], draws: int = 48) -> None:
        super().__init__(ghostAgents)
        if not isinstance(draws, int) or draws < 1:
            raise ValueError(f"draws is {draws!r}, and must be a whole number of 1 or more")
        self.draws = draws

    def initializeUniformly(self, gameState: GameState) -> None:
        """For each ghost, every legal position is equally likely."""
        self.beliefs = [self._uniform() for _ in self.ghostAgents]

    def observe(self, observation: Sequence[Reading], gameState: GameState) -> None:
        """Bayes' rule for each ghost: Bᵢ'(x) ∝ P(readingᵢ | x) Bᵢ(x)."""
        if len(observation) != self.numGhosts:
            raise ValueError(f"{self.numGhosts} ghosts need one reading each: got {observation}")
        pacman = gameState.getPacmanPosition()
        posteriors = [self._posterior(i, reading, pacman) for i, reading in enumerate(observation)]
        if not all(posteriors):
            i = posteriors.index(DiscreteDistribution())
            raise ImpossibleEvidence(
                f"the reading {observation[i]!r}, heard at {pacman}, is impossible: "
                f"no cell where ghost {self.ghostAgents[i].index} may be could give it"
            )
        self.beliefs = posteriors

    def elapseTime(self, gameState: GameState) -> None:
        """For each ghost: Bᵢ'(x') = Σₓ Bᵢ(x) E[P(x' | x, others)], with the others from Πⱼ Bⱼ."""
        for i, drawn in enumerate(self._draw_moves(gameState)):
            alone = self.transition_table(gameState, i)
            traces = dict.fromkeys(self.legalPositions, TRACE) if drawn else {}
            predicted = defaultdict(float, traces)
            for cell, weight in self.beliefs[i].items():
                samples = drawn.get(cell) or [alone(cell)]  # An unlikely cell may have no draw.
                share = weight / len(samples)
                for moves in samples:
                    for successor, chance in moves:
                        predicted[successor] += chance * share
            self.beliefs[i] = DiscreteDistribution(predicted)

    def getMarginal(self, i: int) -> Belief:
        """A copy of Bᵢ."""
        return self.beliefs[i].copy()

    def getBeliefDistribution(self) -> NoReturn:
        """There is no table of tuples to return: it would have cells to the power of ghosts."""
        raise TypeError("a FactoredFilter lists no joint states. Read it with getMarginal(i).")

    def _draw_moves(self, gameState: GameState) -> list[dict[Cell, list[Moves]]]:
        """For each ghost that needs them, samples of P(x' | x, others), filed under x.

        Each guess at all the cells plays one turn, in which a ghost sees those already moved.
        """
        drawn: list[dict[Cell, list[Moves]]] = [{} for _ in self.ghostAgents]
        free = [i for i, b in enumerate(self.beliefs) if b != {self.getJailPosition(i): 1}]
        watchful = {i for i in free if self.ghostAgents[i].watches_ghosts and len(free) > 1}
        for _ in range(self.draws if watchful else 0):
            cells = [belief.sample(self.rng) for belief in self.beliefs]
            for i in free:
                moves = self.getPositionDistribution(gameState, cells, i)
                if i in watchful:
                    drawn[i].setdefault(cells[i], []).append(moves.items())
                cells[i] = moves.sample(self.rng)
        return drawn

    def _posterior(self, i: int, reading: Reading, pacman: Cell) -> Belief:
        """Empty if the reading is impossible."""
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
        lost = [i for i, r in enumerate(observation) if not self._posterior(i, r, state.pacman)]
        for i in lost:
            self.beliefs[i] = self._uniform()
        return len(lost)
