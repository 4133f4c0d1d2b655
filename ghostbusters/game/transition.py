"""Where a ghost goes next: its own policy, and the rule of capture.

The engine draws from a `Transition` and the filters compute with one, so they cannot disagree.
`Transition.compute` is the definition. The rest of this module only avoids repeating it.
"""

from bisect import bisect
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate
from operator import itemgetter
from random import Random

from ghostbusters.distribution import DiscreteDistribution
from ghostbusters.game.geometry import Cell
from ghostbusters.game.ghosts import Cells, GhostAgent
from ghostbusters.game.layout import Layout
from ghostbusters.game.memo import Memo

Belief = DiscreteDistribution[Cell]
Policy = Callable[[Cell, Cells, Cell, Cells], list[float]]

_NOWHERE = (-1, -1)


class Transition:
    """One ghost's move, in the turn in which Pacman has moved to `pacman`."""

    def __init__(self, layout: Layout, ghost: GhostAgent, pacman: Cell, captures: bool = True):
        self.ghost, self.pacman = ghost, pacman
        self._moves = _move_table(layout)
        self._trap = pacman if captures else _NOWHERE
        # Away from Pacman, the moves of a ghost that ignores him are the same in every turn.
        watched = pacman if ghost.watches_pacman else _NOWHERE
        self._far = _policy_table(layout, ghost.weigh_moves, watched)
        near = (ghost.jail, *self._moves[pacman]) if captures else (ghost.jail,)
        self._near = {cell: self.compute(cell) for cell in near}

    def compute(self, cell: Cell, others: Cells = ()) -> Belief:
        """P(next cell | cell), given the cells of the other free ghosts."""
        jail = self.ghost.jail
        if cell in (jail, self._trap):
            return DiscreteDistribution({jail: 1.0})
        successors = _follow(self.ghost.weigh_moves, cell, self._moves[cell], self.pacman, others)
        if self._trap in successors:
            successors[jail] = successors.pop(self._trap)
        return successors

    def alone(self, cell: Cell) -> Belief:
        """`compute` for a ghost with no others. The result is a copy, and the caller's own."""
        return DiscreteDistribution(self._near.get(cell) or self._far[cell])

    def among(self, positions: Cells, i: int) -> Belief:
        """`compute` for the ghost at `positions[i]`, with the rest of `positions` as the others."""
        if not self.ghost.watches_ghosts:
            return self.alone(positions[i])
        return self.compute(positions[i], self._others(positions, i))

    def draw(self, positions: Cells, i: int, rng: Random) -> Cell:
        """One draw from `among(positions, i)`."""
        cell, jail = positions[i], self.ghost.jail
        if cell in (jail, self._trap):
            return jail
        others = self._others(positions, i)
        end = self.ghost.draw_move(cell, self._moves[cell], self.pacman, others, rng)
        return jail if end == self._trap else end

    def draw_each(self, particles: Sequence[Cells], i: int, rng: Random) -> list[Cell]:
        """One independent draw from `among(particle, i)` for each particle."""
        if self.ghost.watches_ghosts:
            return [self.draw(particle, i, rng) for particle in particles]
        wheel_at, spin = Memo(self._wheel).__getitem__, rng.random
        wheels = map(wheel_at, map(itemgetter(i), particles))
        return [ends[bisect(bounds, spin())] for ends, bounds in wheels]

    def _wheel(self, cell: Cell) -> tuple[list[Cell], list[float]]:
        """The successors of a cell, and the bounds that divide [0, 1) among them."""
        successors = self._near.get(cell) or self._far[cell]
        return [*successors], [*accumulate(successors.values())][:-1]

    def _others(self, positions: Cells, i: int) -> list[Cell]:
        """The other ghosts that are free: not in the jail strip, and not just caught."""
        others = [*positions]
        del others[i]
        return [cell for cell in others if cell[1] != 1 and cell != self._trap]


def _follow(policy: Policy, cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> Belief:
    weights = policy(cell, moves, pacman, others)
    total = sum(weights)
    return DiscreteDistribution(
        {move: weight / total for move, weight in zip(moves, weights, strict=True) if weight}
    )


@lru_cache(maxsize=4)
def _move_table(layout: Layout) -> Memo[Cell, Cells]:
    # One tuple object for each cell lets every later look-up succeed on identity alone.
    own = {cell: cell for cell in layout.legalPositions}
    return Memo(lambda cell: tuple(own[end] for end in layout.moves(cell).values()))


@lru_cache(maxsize=8)
def _policy_table(layout: Layout, policy: Policy, pacman: Cell) -> Memo[Cell, Belief]:
    moves = _move_table(layout)
    return Memo(lambda cell: _follow(policy, cell, moves[cell], pacman, ()))
