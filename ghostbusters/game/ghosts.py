"""The kinds of ghost, and how each one chooses its move.

A move is named by the cell where it ends, and staying in place is always one of the moves. To make
a new kind of ghost, subclass any class here and override `weigh_moves`. The game draws from those
weights, and the filters compute with them.

>>> class WestwardGhost(GhostAgent):
...     def weigh_moves(self, cell, moves, pacman, others):
...         return [3 if move[0] < cell[0] else 1 for move in moves]
"""

from collections.abc import Sequence
from random import Random
from typing import Any, ClassVar

from ghostbusters.game.geometry import Cell, jail_of, manhattanDistance

Cells = Sequence[Cell]

_POLICY_METHODS = ("weigh_moves", "draw_move", "cheapest", "costs")


class GhostAgent:
    """The base class of all ghosts. Ghosts are numbered from 1."""

    kind: ClassVar[str] = "custom"
    """The ghost's name on the command line and in recordings."""
    watches_pacman: ClassVar[bool] = True
    """Whether the ghost's move depends on Pacman's cell. The cell is passed to it either way."""
    watches_ghosts: ClassVar[bool] = True
    """Whether its move depends on the other ghosts. If not, `others` is always empty, in the game
    and in the filters alike, and a joint filter runs faster."""

    def __init_subclass__(cls, **options: Any) -> None:
        """Assume that a subclass with a new policy watches everything, unless it says otherwise.

        A subclass of `RandomGhost` inherits `watches_ghosts = False`, for example. If it overrides
        `weigh_moves`, that may no longer be true, and `others` must not be left empty.
        """
        super().__init_subclass__(**options)
        for flag in "watches_pacman", "watches_ghosts":
            declarer = next(base for base in cls.__mro__ if flag in vars(base))
            for name in _POLICY_METHODS:
                if getattr(cls, name, None) != getattr(declarer, name, None):
                    setattr(cls, flag, True)

    def __init__(self, index: int) -> None:
        if not isinstance(index, int) or index < 1:
            raise ValueError(f"ghosts count from 1, and this one has the index {index!r}")
        self.index = index
        self.jail = jail_of(index)

    def weigh_moves(self, cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        """Return a weight for each of the `moves` from `cell`. The weights need not sum to 1.

        `pacman` is Pacman's cell, and `others` holds the cells of the other free ghosts. Within
        one turn, the same arguments must give the same weights.
        """
        raise NotImplementedError(f"{type(self).__name__}.weigh_moves is not implemented yet")

    def draw_move(self, cell: Cell, moves: Cells, pacman: Cell, others: Cells, rng: Random) -> Cell:
        """Return one of the moves, drawn in proportion to its weight.

        There is no need to override this method. A ghost that overrides it and not `weigh_moves`
        can play, but the filters refuse it, because they cannot know its probabilities. If a class
        overrides both methods, the game follows `weigh_moves`.
        """
        return rng.choices(moves, self.weigh_moves(cell, moves, pacman, others))[0]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.index})"


class RandomGhost(GhostAgent):
    """A ghost for which every move is equally likely."""

    kind = "random"
    watches_pacman = watches_ghosts = False

    @staticmethod
    def weigh_moves(cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        return [1 for _ in moves]


class StationaryGhost(GhostAgent):
    """A ghost that never moves."""

    kind = "stationary"
    watches_pacman = watches_ghosts = False

    @staticmethod
    def weigh_moves(cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        return [1 if move == cell else 0 for move in moves]


class GoSouthGhost(GhostAgent):
    """A ghost that is twice as likely to go south as to make any other one move."""

    kind = "south"
    watches_pacman = watches_ghosts = False

    @staticmethod
    def weigh_moves(cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        return [2 if move[1] < cell[1] else 1 for move in moves]


class PurposefulGhost(GhostAgent):
    """A ghost that makes one of its cheapest moves with probability `focus`, or else any move."""

    focus: float

    def costs(self, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        """Return a cost for each move. The ghost prefers the moves that cost least."""
        raise NotImplementedError(f"{type(self).__name__}.costs is not implemented yet")

    def cheapest(self, moves: Cells, pacman: Cell, others: Cells) -> list[Cell]:
        """Return the moves of least cost. Costs that differ only by round-off count as a tie."""
        costs = self.costs(moves, pacman, others)
        least = min(costs)
        # The limit is just above the least cost, whichever sign that has.
        limit = least * (1 + 1e-13 if least > 0 else 1 - 1e-13)
        return [moves[k] for k, cost in enumerate(costs) if cost <= limit]

    def weigh_moves(self, cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        best = self.cheapest(moves, pacman, others)
        share = (1 - self.focus) / len(moves)
        bonus = self.focus / len(best)
        return [share + bonus if move in best else share for move in moves]

    def draw_in_two_steps(
        self, cell: Cell, moves: Cells, pacman: Cell, others: Cells, rng: Random
    ) -> Cell:
        """Return a move with the probabilities of this class's `weigh_moves`, but faster.

        It first decides whether to be purposeful, so an aimless move needs no costs. The game uses
        this shortcut only for the built-in ghosts, since a subclass may have other weights.
        """
        if rng.random() < self.focus:
            moves = self.cheapest(moves, pacman, others)
        return moves[int(rng.random() * len(moves))]


class DirectionalGhost(PurposefulGhost):
    """A ghost that tends to move toward Pacman."""

    kind = "directional"
    watches_ghosts = False
    focus = 0.8

    def costs(self, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        """Return each move's Manhattan distance from Pacman."""
        return [manhattanDistance(move, pacman) for move in moves]


class DispersingGhost(PurposefulGhost):
    """A ghost that tends to move away from the other free ghosts."""

    kind = "dispersing"
    watches_pacman = False
    focus = 0.5

    def costs(self, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        """Return how crowded each move is: Σ (1 + Manhattan distance)⁻² over the other ghosts."""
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
    """Return one ghost of each named kind, numbered from 1."""
    return [GHOST_KINDS[kind](index) for index, kind in enumerate(kinds, start=1)]


def is_built_in(ghost: GhostAgent) -> bool:
    """Return whether the ghost is of one of the classes above, with no attribute of its own."""
    return type(ghost) is GHOST_KINDS.get(ghost.kind) and vars(ghost).keys() == {"index", "jail"}


def is_defined_by_weights(ghost: GhostAgent) -> bool:
    """Return False if the ghost overrides `draw_move` without also overriding `weigh_moves`."""
    # The nearest definition of either decides: the ghost's own, then its class's, and so on up.
    for owner in (ghost, *type(ghost).__mro__):
        if "weigh_moves" in vars(owner):
            return True
        if "draw_move" in vars(owner):
            break
    return False
