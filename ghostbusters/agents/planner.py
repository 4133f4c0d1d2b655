"""An agent that plans with the whole belief, where the greedy agent uses only its peak.

It scores each cell that Pacman could move to with three ideas:

- **Attraction.** Each cell attracts Pacman with its belief times DISCOUNT^distance. So he sweeps
  up likely cells on his way, and a broad region of belief counts for more than a single spike.
- **Priority.** A ghost counts for more if it is well located, since the others will be clearer
  later. It also counts for more if catching it first leaves a short tour of the rest.
- **Information.** A cell is better if a reading there would tell a ghost's possible cells apart.

The constants were tuned by simulation. docs/performance.md compares the agent with the greedy one.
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
"""The factor by which a cell's attraction falls with each step of distance."""
CAPTURE_BONUS = 1.45
"""The factor by which belief in the very cell that Pacman enters counts for more."""
FOCUS = 2.0
"""The power to which each ghost's attraction is raised. Above 1, Pacman commits to one ghost."""
TOUR_WEIGHT = 0.35
"""How much a step of the remaining tour counts, compared with a step toward the ghost."""
CURIOSITY = 0.85
"""How much information counts, compared with the logarithm of attraction."""
SENSOR_VARIANCE = 4.0
"""Roughly the variance of the sensor's error."""
LONGEST_TOUR = 6
"""With more ghosts than this, there are too many orders to try, and tours are ignored."""


@dataclass(frozen=True)
class _Target:
    """A free ghost, with its belief limited to the cells that Pacman can reach."""

    belief: dict[Cell, float]
    log_priority: float


class PlanningAgent(BustersAgent):
    """An agent that weighs every possible cell of every ghost. It never sees the true cells."""

    def chooseAction(self, gameState: GameState) -> Action:
        """Return the move with the best score, or a random move if no ghost can be reached."""
        pacman = gameState.getPacmanPosition()
        targets = self._targets(gameState)
        moves = gameState.layout.moves(pacman)
        # Between ghosts that attract him equally, Pacman could stand still for ever.
        del moves[Directions.STOP]
        if not moves or not targets:
            return self.rng.choice(gameState.getLegalPacmanActions())

        # Information about a ghost is worth that ghost's share of the present attraction.
        current = [self._log_attraction(target, pacman) for target in targets]
        log_total = log_sum_exp(current)
        shares = [exp(value - log_total) for value in current]

        def score(action: Action) -> float:
            cell = moves[action]
            focused = [FOCUS * self._log_attraction(target, cell) for target in targets]
            information = sum(
                share * _information(target.belief, cell)
                for share, target in zip(shares, targets, strict=True)
            )
            return log_sum_exp(focused) / FOCUS + CURIOSITY * information

        return max(moves, key=score)

    def _targets(self, gameState: GameState) -> list[_Target]:
        """Return a target for each free ghost that may be within Pacman's reach."""
        reachable = self.distancer.distances_from(gameState.getPacmanPosition())
        is_free = gameState.getLivingGhosts()[1:]
        beliefs = [
            {cell: chance for cell, chance in belief.items() if chance > 0 and cell in reachable}
            for i, belief in enumerate(self.ghostBeliefs)
            if is_free[i]
        ]
        beliefs = [belief for belief in beliefs if belief]
        peaks = [max(belief, key=belief.__getitem__) for belief in beliefs]
        return [
            _Target(belief, log(belief[peak]) + TOUR_WEIGHT * log(DISCOUNT) * length)
            for belief, peak, length in zip(beliefs, peaks, self._tour_lengths(peaks), strict=True)
        ]

    def _tour_lengths(self, peaks: Sequence[Cell]) -> list[float]:
        """Return, for each peak, the length of the shortest walk from it through all the others."""
        if not peaks or len(peaks) > LONGEST_TOUR:
            return [0] * len(peaks)
        distances = [[self.distancer.getDistance(a, b) for b in peaks] for a in peaks]
        shortest = [inf] * len(peaks)
        for order in permutations(range(len(peaks))):
            length = sum(distances[a][b] for a, b in pairwise(order))
            shortest[order[0]] = min(shortest[order[0]], length)
        return shortest

    def _log_attraction(self, target: _Target, cell: Cell) -> float:
        """Return ln(priority × Σₓ B(x) DISCOUNT^distance(cell, x)).

        The attraction itself would underflow to 0 in a long maze, and its logarithm does not.
        """
        distances = self.distancer.distances_from(cell)
        per_step = log(DISCOUNT)
        terms = [
            log(chance) + (log(CAPTURE_BONUS) if place == cell else per_step * distances[place])
            for place, chance in target.belief.items()
        ]
        return target.log_priority + log_sum_exp(terms)


def _information(belief: dict[Cell, float], cell: Cell) -> float:
    """Return ln(1 + signal / noise), about twice the information in a reading taken at `cell`."""
    total = sum(belief.values())
    spread = [(manhattanDistance(cell, place), chance / total) for place, chance in belief.items()]
    mean = sum(distance * chance for distance, chance in spread)
    variance = sum((distance - mean) ** 2 * chance for distance, chance in spread)
    return log1p(variance / SENSOR_VARIANCE)
