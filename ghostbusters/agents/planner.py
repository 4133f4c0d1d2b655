"""A hunter that plans on the whole belief, where greedy keeps only its peak.

It scores each cell that it could move to by three ideas:

- **Pull.** Every cell draws it with belief × DISCOUNT^distance, so it sweeps up likely cells on
  its way, and a broad heap of belief counts for more than a lone spike.
- **Priority.** A ghost counts for more if it is well located, since the others will be clearer
  later, and if catching it first leaves a short tour of the rest.
- **Curiosity.** A cell is better if its reading would tell the ghost's possible places apart.

The constants were tuned by simulation. docs/performance.md has the method and the results.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, permutations
from math import exp, inf, log, log1p

from ghostbusters.agents.base import BustersAgent
from ghostbusters.distribution import log_sum_exp
from ghostbusters.game.geometry import Action, Cell, Directions, manhattanDistance
from ghostbusters.game.state import GameState

DISCOUNT = 0.58
CAPTURE_BONUS = 1.45
"""Belief in the very cell that Pacman enters is worth this much more."""
FOCUS = 2.0
"""The power of each ghost's pull. Above 1, it commits to one ghost and does not dither."""
TOUR_WEIGHT = 0.35
CURIOSITY = 0.85
SENSOR_VARIANCE = 4.0
LONGEST_TOUR = 6
"""With more ghosts than this there are too many orders to try."""


@dataclass(frozen=True)
class _Quarry:
    """A free ghost: its belief over the cells that Pacman can reach, and its log priority."""

    belief: dict[Cell, float]
    priority: float


class PlanningAgent(BustersAgent):
    """Sees only the game state and the beliefs, as any agent does."""

    def chooseAction(self, gameState: GameState) -> Action:
        pacman = gameState.getPacmanPosition()
        moves, quarries = gameState.layout.moves(pacman), self._quarries(gameState)
        # Standing still could last for ever, between ghosts that pull equally.
        del moves[Directions.STOP]
        if not moves or not quarries:
            return self.rng.choice(gameState.getLegalPacmanActions())
        pulls = [self._pull(quarry, pacman) for quarry in quarries]
        attention = [exp(pull - log_sum_exp(pulls)) for pull in pulls]

        def score(action: Action) -> float:
            cell = moves[action]
            pull = log_sum_exp([FOCUS * self._pull(quarry, cell) for quarry in quarries]) / FOCUS
            news = (_information(quarry.belief, cell) for quarry in quarries)
            return pull + CURIOSITY * sum(a * n for a, n in zip(attention, news, strict=True))

        return max(moves, key=score)

    def _quarries(self, gameState: GameState) -> list[_Quarry]:
        reachable = self.distancer.distances_from(gameState.getPacmanPosition())
        living = gameState.getLivingGhosts()[1:]
        beliefs = [
            {cell: chance for cell, chance in belief.items() if chance > 0 and cell in reachable}
            for i, belief in enumerate(self.ghostBeliefs)
            if living[i]
        ]
        beliefs = [belief for belief in beliefs if belief]
        peaks = [max(belief, key=belief.__getitem__) for belief in beliefs]
        return [
            _Quarry(belief, log(belief[peak]) + TOUR_WEIGHT * log(DISCOUNT) * tour)
            for belief, peak, tour in zip(beliefs, peaks, self._tours(peaks), strict=True)
        ]

    def _tours(self, peaks: Sequence[Cell]) -> list[float]:
        """For each peak, the length of the shortest walk from it through all the others."""
        if len(peaks) > LONGEST_TOUR:
            return [0] * len(peaks)
        gaps = [[self.distancer.getDistance(a, b) for b in peaks] for a in peaks]
        shortest = [inf] * len(peaks)
        for order in permutations(range(len(peaks))) if peaks else ():
            length = sum(gaps[a][b] for a, b in pairwise(order))
            shortest[order[0]] = min(shortest[order[0]], length)
        return shortest

    def _pull(self, quarry: _Quarry, cell: Cell) -> float:
        """ln(priority × Σₓ B(x) DISCOUNT^distance). A logarithm cannot underflow in a long maze."""
        distances, per_step = self.distancer.distances_from(cell), log(DISCOUNT)
        terms = [
            log(chance) + (log(CAPTURE_BONUS) if place == cell else per_step * distances[place])
            for place, chance in quarry.belief.items()
        ]
        return quarry.priority + log_sum_exp(terms)


def _information(belief: dict[Cell, float], cell: Cell) -> float:
    """About twice what a reading taken at this cell would tell: ln(1 + signal / noise)."""
    total = sum(belief.values())
    spread = [(manhattanDistance(cell, place), chance / total) for place, chance in belief.items()]
    mean = sum(distance * chance for distance, chance in spread)
    variance = sum((distance - mean) ** 2 * chance for distance, chance in spread)
    return log1p(variance / SENSOR_VARIANCE)
