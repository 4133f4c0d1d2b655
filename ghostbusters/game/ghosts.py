"""How each kind of ghost chooses its move.

A ghost's policy is written once, in `weigh_moves`. A move is named by the cell where it ends,
and staying put is always among them. To make a new kind, subclass `GhostAgent`.
"""

from collections.abc import Sequence
from random import Random
from typing import ClassVar

from ghostbusters.game.geometry import Cell, jail_of, manhattanDistance

Cells = Sequence[Cell]


class GhostAgent:
    """A ghost, numbered from 1."""

    kind: ClassVar[str] = "custom"
    """Its name on the command line and in recordings."""
    watches_pacman: ClassVar[bool] = True
    watches_ghosts: ClassVar[bool] = True
    """What its policy depends on. Setting these to False lets its moves be cached."""

    def __init__(self, index: int) -> None:
        if not isinstance(index, int) or index < 1:
            raise ValueError(f"ghosts count from 1, and this one has the index {index!r}")
        self.index = index
        self.jail = jail_of(index)

    def weigh_moves(self, cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        """A weight for each move from `cell`, given Pacman's cell and the other free ghosts'."""
        raise NotImplementedError

    def draw_move(self, cell: Cell, moves: Cells, pacman: Cell, others: Cells, rng: Random) -> Cell:
        """One of the moves, drawn in proportion to its weight."""
        return rng.choices(moves, self.weigh_moves(cell, moves, pacman, others))[0]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.index})"


class RandomGhost(GhostAgent):
    """Every move is equally likely."""

    kind = "random"
    watches_pacman = watches_ghosts = False

    @staticmethod
    def weigh_moves(cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        return [1 for _ in moves]


class StationaryGhost(GhostAgent):
    """Always stops."""

    kind = "stationary"
    watches_pacman = watches_ghosts = False

    @staticmethod
    def weigh_moves(cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        return [1 if move == cell else 0 for move in moves]


class GoSouthGhost(GhostAgent):
    """South weighs 2, and each other move 1."""

    kind = "south"
    watches_pacman = watches_ghosts = False

    @staticmethod
    def weigh_moves(cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        return [2 if move[1] < cell[1] else 1 for move in moves]


class PurposefulGhost(GhostAgent):
    """With chance `focus` it makes one of its cheapest moves, and otherwise any move."""

    focus: ClassVar[float]

    def costs(self, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        """How much it dislikes each move: 0 or more."""
        raise NotImplementedError

    def cheapest(self, moves: Cells, pacman: Cell, others: Cells) -> list[Cell]:
        """The moves of least cost. Sums that differ by round-off alone are a tie."""
        costs = self.costs(moves, pacman, others)
        least = min(costs) * (1 + 1e-13)
        return [moves[k] for k, cost in enumerate(costs) if cost <= least]

    def weigh_moves(self, cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        best = self.cheapest(moves, pacman, others)
        bonus, share = self.focus / len(best), (1 - self.focus) / len(moves)
        return [share + bonus if move in best else share for move in moves]

    def draw_move(self, cell: Cell, moves: Cells, pacman: Cell, others: Cells, rng: Random) -> Cell:
        # The same law as the weights, but a move made on a whim needs no costs.
        if rng.random() < self.focus:
            moves = self.cheapest(moves, pacman, others)
        return moves[int(rng.random() * len(moves))]


class DirectionalGhost(PurposefulGhost):
    """Tends toward Pacman."""

    kind = "directional"
    watches_ghosts = False
    focus = 0.8

    def costs(self, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        return [manhattanDistance(move, pacman) for move in moves]


class DispersingGhost(PurposefulGhost):
    """Tends away from the other free ghosts: a move costs Σ (1 + distance)⁻² over them."""

    kind = "dispersing"
    watches_pacman = False
    focus = 0.5

    def costs(self, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        costs = []
        for x, y in moves:
            crowding = 0.0
            for other_x, other_y in others:
                gap = 1 + abs(x - other_x) + abs(y - other_y)
                crowding += 1 / (gap * gap)
            costs.append(crowding)
        return costs


GHOST_KINDS: dict[str, type[GhostAgent]] = {
    ghost.kind: ghost
    for ghost in (RandomGhost, StationaryGhost, GoSouthGhost, DirectionalGhost, DispersingGhost)
}


def make_ghosts(kinds: Sequence[str]) -> list[GhostAgent]:
    """One ghost of each named kind, numbered from 1."""
    return [GHOST_KINDS[kind](index) for index, kind in enumerate(kinds, start=1)]
