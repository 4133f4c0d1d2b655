"""Cells and the moves between them. A cell is `(x, y)`, with the origin at the bottom left."""

from ghostbusters.errors import tagged

Cell = tuple[int, int]
Action = str

JAIL_ROW = 1
"""The y coordinate of the jail strip, which holds the captured ghosts."""


class Directions:
    """The names of the five moves."""

    NORTH = "North"
    SOUTH = "South"
    EAST = "East"
    WEST = "West"
    STOP = "Stop"


STEPS: dict[Action, Cell] = {
    Directions.NORTH: (0, 1),
    Directions.SOUTH: (0, -1),
    Directions.EAST: (1, 0),
    Directions.WEST: (-1, 0),
    Directions.STOP: (0, 0),
}
"""How each move changes x and y."""


class Actions:
    """The effect of a move on a position."""

    @staticmethod
    def getSuccessor(position: Cell, action: Action) -> Cell:
        """Return the cell that a move leads to, whether or not a wall is there."""
        if action not in STEPS:
            message = f"{action!r} is not a move. The moves are {', '.join(STEPS)}."
            raise tagged("no-move", ValueError(message))
        dx, dy = STEPS[action]
        return position[0] + dx, position[1] + dy


def manhattanDistance(a: Cell, b: Cell) -> int:
    """Return the number of moves between two cells if there were no walls."""
    return abs(a[0] - b[0]) + abs(a[1] - b[1])


def jail_of(index: int) -> Cell:
    """Return the jail cell of a ghost, counting ghosts from 1. The maze needs no floor there."""
    return 2 * index - 1, JAIL_ROW


def is_jail(cell: Cell) -> bool:
    """Return whether a cell is in the jail strip."""
    return cell[1] == JAIL_ROW
