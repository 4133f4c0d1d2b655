"""The transition model: where a ghost goes next, by its own policy and the rule of capture.

The game draws moves from a `MoveRule`. The filters use its subclass `Transition`, which also gives
the probabilities of those draws. Both call the ghost's `weigh_moves` with the same arguments, so
they cannot disagree.

A table lasts for one turn and belongs to one ghost, because a user's ghost may have attributes that
differ or change. Only the built-in ghosts, whose policies we know, share tables or take shortcuts.
"""

from bisect import bisect
from collections.abc import Callable, Iterable
from functools import lru_cache
from math import inf
from operator import itemgetter
from random import Random

from ghostbusters.distribution import DiscreteDistribution
from ghostbusters.errors import InputError
from ghostbusters.game.geometry import JAIL_ROW, Cell
from ghostbusters.game.ghosts import (
    GHOST_KINDS,
    Cells,
    GhostAgent,
    PurposefulGhost,
    is_built_in,
    is_defined_by_weights,
)
from ghostbusters.game.layout import Layout
from ghostbusters.game.memo import Memo
from ghostbusters.roulette_wheel import Wheel, copier, from_dict, wheel_of

Belief = DiscreteDistribution[Cell]
Policy = Callable[[Cell, Cells, Cell, Cells], list[float]]
"""A function with the parameters and the result of `GhostAgent.weigh_moves`."""
Chances = dict[Cell, float]
"""Each possible next cell with its probability."""
Pairs = tuple[tuple[Cell, float], ...]
"""The items of a `Chances`, in a form that a caller cannot change."""

_NOWHERE = (-1, -1)
"""A cell of no maze. It stands in for Pacman's cell where that makes no difference."""


class MoveRule:
    """How one ghost moves in the turn in which Pacman has just moved to `pacman`.

    If `captures` is False, as in the classic model, meeting Pacman does not send the ghost to jail.
    """

    def __init__(self, layout: Layout, ghost: GhostAgent, pacman: Cell, captures: bool = True):
        self.ghost = ghost
        self.pacman = pacman
        self._moves = _move_table(layout)
        self._capture_cell = pacman if captures else _NOWHERE
        self._watches_ghosts = ghost.watches_ghosts
        self._is_built_in = is_built_in(ghost)
        self._weigh_moves = ghost.weigh_moves if self._is_built_in else _checked_policy(ghost)
        self._draw_move = self._choose_drawing_method()

    def draw(self, positions: Cells, i: int, rng: Random) -> Cell:
        """Draw the next cell of the ghost that is at `positions[i]`, and return it.

        A ghost in jail stays there. A ghost that is in Pacman's cell, or moves into it, is jailed.
        """
        cell, jail = positions[i], self.ghost.jail
        if cell in (jail, self._capture_cell):
            return jail
        others = self._visible_ghosts(positions, i)
        end = self._draw_move(cell, self._moves[cell], self.pacman, others, rng)
        return jail if end == self._capture_cell else end

    def _visible_ghosts(self, positions: Cells, i: int) -> list[Cell]:
        """Return the cells of the other ghosts that are neither in jail nor just captured."""
        if not self._watches_ghosts:
            return []
        others = [*positions]
        del others[i]
        visible = []
        for cell in others:  # This runs for each particle, and a comprehension costs more.
            if cell[1] != JAIL_ROW and cell != self._capture_cell:
                visible.append(cell)
        return visible

    def _choose_drawing_method(self) -> Callable[[Cell, Cells, Cell, Cells, Random], Cell]:
        """Return the function that `draw` uses, which has the parameters of `draw_move`."""
        if self._is_built_in and isinstance(self.ghost, PurposefulGhost):
            return self.ghost.draw_in_two_steps
        if not is_defined_by_weights(self.ghost):
            return self.ghost.draw_move  # `Transition` refuses such a ghost.
        weigh_moves = self._weigh_moves

        def draw_move(cell: Cell, moves: Cells, pacman: Cell, others: Cells, rng: Random) -> Cell:
            return rng.choices(moves, weigh_moves(cell, moves, pacman, others))[0]

        return draw_move


class Transition(MoveRule):
    """A `MoveRule` with the probabilities of its moves, in tables for a filter to look up."""

    alone: Callable[[Cell], Belief]
    """Returns P(next cell | cell) for a ghost with no others, as a copy that is safe to change."""

    def __init__(self, layout: Layout, ghost: GhostAgent, pacman: Cell, captures: bool = True):
        if not is_defined_by_weights(ghost):
            raise InputError(
                f"{type(ghost).__name__} overrides draw_move and not weigh_moves, so a filter "
                "cannot know how it moves. Write its policy in weigh_moves instead."
            )
        super().__init__(layout, ghost, pacman, captures)
        if self._is_built_in:
            watched_cell = pacman if ghost.watches_pacman else _NOWHERE
            focus = getattr(ghost, "focus", None)
            self._free_moves = _shared_tables(layout, ghost.kind, focus, watched_cell)
        else:
            self._free_moves = _FreeMoveTables(layout, self._weigh_moves, pacman)
        self._capture_moves = self._moves_that_end_in_jail()
        # Start from the moves without capture, and replace those of the few cells that have one.
        # A wheel is a table of running totals, from which a draw is quick: see `roulette_wheel`.
        self._wheels = Memo(self._free_moves.wheels.__getitem__)
        self._wheels.update(self._free_moves.wheels)
        for cell, chances in self._capture_moves.items():
            self._wheels[cell] = _with_wheel(chances)
        self.alone = copier(DiscreteDistribution, self._wheels)

    def among(self, positions: Cells, i: int) -> Belief:
        """Return P(next cell | every ghost's cell) for the ghost that is at `positions[i]`."""
        if not self._watches_ghosts:
            return self.alone(positions[i])
        cell, jail = positions[i], self.ghost.jail
        if cell in (jail, self._capture_cell):
            return from_dict(DiscreteDistribution, {jail: 1.0})
        moves = self._moves[cell]
        weights = self._weigh_moves(cell, moves, self.pacman, self._visible_ghosts(positions, i))
        chances = _normalized(moves, weights)
        if self._capture_cell in chances:
            chances[jail] = chances.pop(self._capture_cell)
        return from_dict(DiscreteDistribution, chances)

    def table(self) -> Callable[[Cell], Pairs]:
        """Return a fast function that gives `alone(cell).items()`, for a sweep over the maze."""
        table = Memo(self._free_moves.pairs.__getitem__)
        table.update(self._free_moves.pairs)
        for cell, chances in self._capture_moves.items():
            table[cell] = tuple(chances.items())
        return table.__getitem__

    def draw_each(self, particles: Iterable[Cells], i: int, rng: Random) -> list[Cell]:
        """Return one independent draw from `among(particle, i)` for each particle."""
        if self._watches_ghosts:
            return [self.draw(particle, i, rng) for particle in particles]
        cells = map(itemgetter(i), particles)
        entries = map(self._wheels.__getitem__, cells)
        uniform = rng.random
        # Each entry is (chances, wheel). A uniform number falls between two of the wheel's bounds.
        return [ends[bisect(bounds, uniform())] for _, (ends, bounds, _) in entries]

    def _moves_that_end_in_jail(self) -> dict[Cell, Chances]:
        """Return a lone ghost's moves from each cell from which it may be in jail next."""
        jail, capture_cell = self.ghost.jail, self._capture_cell
        moves = {jail: {jail: 1.0}}
        if capture_cell == _NOWHERE:
            return moves
        for cell in self._moves[capture_cell]:
            if cell == capture_cell:
                moves[cell] = {jail: 1.0}
            elif capture_cell in self._free_moves.chances[cell]:
                moves[cell] = self._free_moves.chances[cell].copy()
                moves[cell][jail] = moves[cell].pop(capture_cell)
        return moves


class _FreeMoveTables:
    """A lone ghost's moves from each cell if it cannot be captured, in three forms.

    `chances` is for look-ups, `pairs` for loops, and `wheels` for draws. Each computes a cell's
    entry when it is first asked for.
    """

    def __init__(self, layout: Layout, policy: Policy, pacman: Cell) -> None:
        moves = _move_table(layout)

        def chances_from(cell: Cell) -> Chances:
            return _normalized(moves[cell], policy(cell, moves[cell], pacman, []))

        self.chances = chances = Memo(chances_from)
        self.pairs: Memo[Cell, Pairs] = Memo(lambda cell: tuple(chances[cell].items()))
        self.wheels: Memo[Cell, tuple[Chances, Wheel[Cell]]] = Memo(
            lambda cell: _with_wheel(chances[cell])
        )


@lru_cache(maxsize=8)
def _shared_tables(layout: Layout, kind: str, focus: float | None, pacman: Cell) -> _FreeMoveTables:
    """Return the tables that all built-in ghosts of one kind share, from turn to turn.

    `focus` is only part of the cache's key, in case a user has changed it on the class.
    """
    return _FreeMoveTables(layout, GHOST_KINDS[kind](1).weigh_moves, pacman)


@lru_cache(maxsize=4)
def _move_table(layout: Layout) -> Memo[Cell, Cells]:
    """Return a table of the cells that are one legal move from each cell."""
    # With a single tuple object for each cell, later look-ups succeed on identity alone.
    canonical = {cell: cell for cell in layout.legalPositions}
    return Memo(lambda cell: tuple(canonical[end] for end in layout.moves(cell).values()))


def _checked_policy(ghost: GhostAgent) -> Policy:
    """Return the ghost's `weigh_moves`, changed to raise `InputError` for unusable weights."""

    def weigh_moves(cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        weights = list(map(float, ghost.weigh_moves(cell, moves, pacman, others)))
        if len(weights) != len(moves) or min(weights) < 0 or not 0 < sum(weights) < inf:
            raise InputError(
                f"{type(ghost).__name__}.weigh_moves returned {weights} for the {len(moves)} moves "
                f"from {cell}. Each move needs a finite weight of 0 or more, and not all may be 0."
            )
        return weights

    return weigh_moves


def _normalized(moves: Cells, weights: list[float]) -> Chances:
    """Return the probability of each move that has a positive weight."""
    total = sum(weights)
    return {move: weight / total for move, weight in zip(moves, weights, strict=True) if weight}


def _with_wheel(chances: Chances) -> tuple[Chances, Wheel[Cell]]:
    return chances, wheel_of(chances)
