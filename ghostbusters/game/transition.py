"""Where a ghost goes next: its own policy, and the rule of capture.

The engine draws from a `Transition` and the filters compute with one, so they cannot disagree.
`Transition.compute` is the definition. The rest of this module only avoids repeating it.
"""

from bisect import bisect
from collections.abc import Callable, Iterable
from functools import lru_cache
from operator import itemgetter
from random import Random
from typing import NamedTuple

from ghostbusters.distribution import DiscreteDistribution, Wheel, copier, from_dict, wheel_of
from ghostbusters.game.geometry import Cell
from ghostbusters.game.ghosts import Cells, GhostAgent
from ghostbusters.game.layout import Layout
from ghostbusters.game.memo import Memo

Belief = DiscreteDistribution[Cell]
Policy = Callable[[Cell, Cells, Cell, Cells], list[float]]
Pairs = tuple[tuple[Cell, float], ...]
"""Successors with their chances, in a form that nobody can change."""
Chances = dict[Cell, float]
Ready = tuple[Chances, Wheel[Cell]]
"""Successors with their chances, and the wheel that draws from them."""

_NOWHERE = (-1, -1)


class Transition:
    """One ghost's move, in the turn in which Pacman has moved to `pacman`."""

    def __init__(self, layout: Layout, ghost: GhostAgent, pacman: Cell, captures: bool = True):
        self.ghost, self.pacman = ghost, pacman
        self._moves = _move_table(layout)
        self._trap = pacman if captures else _NOWHERE
        # Away from Pacman, the moves of a ghost that ignores him are the same in every turn.
        watched = pacman if ghost.watches_pacman else _NOWHERE
        self._far = _policy_tables(layout, ghost.weigh_moves, watched)
        near = (ghost.jail, *self._moves[pacman]) if captures else (ghost.jail,)
        free = self._far.chances.__getitem__
        self._near = {cell: _ready(self._capture(cell, free)) for cell in near}
        self._ready = Memo(self._far.ready.__getitem__)
        self._ready.update(self._far.ready)
        self._ready.update(self._near)
        self.alone = copier(self._ready)
        """`compute` for a ghost with no others. The result is a copy, and the caller's own."""

    def compute(self, cell: Cell, others: Cells = ()) -> Belief:
        """P(next cell | cell), given the cells of the other free ghosts."""
        policy, moves = self.ghost.weigh_moves, self._moves
        chances = self._capture(
            cell, lambda _: _follow(policy, cell, moves[cell], self.pacman, others)
        )
        return from_dict(chances)

    def among(self, positions: Cells, i: int) -> Belief:
        """`compute` for the ghost at `positions[i]`, with the rest of `positions` as the others."""
        if self.ghost.watches_ghosts:
            return self.compute(positions[i], self._others(positions, i))
        return self.alone(positions[i])

    def table(self) -> Callable[[Cell], Pairs]:
        """`alone(cell).items()` as a plain look-up, for a sweep over the whole maze."""
        table = Memo(self._far.pairs.__getitem__)
        table.update(self._far.pairs)
        table.update((cell, tuple(chances.items())) for cell, (chances, _) in self._near.items())
        return table.__getitem__

    def draw(self, positions: Cells, i: int, rng: Random) -> Cell:
        """One draw from `among(positions, i)`."""
        cell, jail = positions[i], self.ghost.jail
        if cell in (jail, self._trap):
            return jail
        others = self._others(positions, i)
        end = self.ghost.draw_move(cell, self._moves[cell], self.pacman, others, rng)
        return jail if end == self._trap else end

    def draw_each(self, particles: Iterable[Cells], i: int, rng: Random) -> list[Cell]:
        """One independent draw from `among(particle, i)` for each particle."""
        if self.ghost.watches_ghosts:
            return [self.draw(particle, i, rng) for particle in particles]
        ready, spin = map(self._ready.__getitem__, map(itemgetter(i), particles)), rng.random
        return [ends[bisect(bounds, spin())] for _, (ends, bounds, _) in ready]

    def _capture(self, cell: Cell, policy: Callable[[Cell], Chances]) -> Chances:
        """A ghost in jail stays, and one in Pacman's cell, or moving into it, goes there."""
        jail = self.ghost.jail
        if cell in (jail, self._trap):
            return {jail: 1.0}
        successors = policy(cell)
        if self._trap in successors:
            successors = successors.copy()
            successors[jail] = successors.pop(self._trap)
        return successors

    def _others(self, positions: Cells, i: int) -> list[Cell]:
        """The other ghosts that are free: not in the jail strip, and not just caught."""
        others = [*positions]
        del others[i]
        return [cell for cell in others if cell[1] != 1 and cell != self._trap]


class _Tables(NamedTuple):
    """A lone ghost's moves from each cell, with nobody captured, in three forms."""

    chances: Memo[Cell, Chances]
    pairs: Memo[Cell, Pairs]
    ready: Memo[Cell, Ready]


def _follow(policy: Policy, cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> Chances:
    weights = policy(cell, moves, pacman, others)
    total = sum(weights)
    return {move: weight / total for move, weight in zip(moves, weights, strict=True) if weight}


def _ready(chances: Chances) -> Ready:
    return chances, wheel_of(chances)


@lru_cache(maxsize=4)
def _move_table(layout: Layout) -> Memo[Cell, Cells]:
    # One tuple object for each cell lets every later look-up succeed on identity alone.
    own = {cell: cell for cell in layout.legalPositions}
    return Memo(lambda cell: tuple(own[end] for end in layout.moves(cell).values()))


@lru_cache(maxsize=8)
def _policy_tables(layout: Layout, policy: Policy, pacman: Cell) -> _Tables:
    moves = _move_table(layout)
    chances: Memo[Cell, Chances] = Memo(lambda cell: _follow(policy, cell, moves[cell], pacman, ()))
    pairs: Memo[Cell, Pairs] = Memo(lambda cell: tuple(chances[cell].items()))
    return _Tables(chances, pairs, Memo(lambda cell: _ready(chances[cell])))
