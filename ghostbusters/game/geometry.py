"""Cells and the moves between them. The origin is at the bottom left."""

from ghostbusters.errors import tagged

Cell = tuple[int, int]
Action = str


class Directions:
    """The five moves."""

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


class Actions:
    """What a move does."""

    @staticmethod
    def getSuccessor(position: Cell, action: Action) -> Cell:
        """The cell that a move leads to, whether or not a wall is there."""
        if action not in STEPS:
            raise tagged(
                "no-move",
                ValueError(f"{action!r} is not a move. The moves are {', '.join(STEPS)}."),
            )
        dx, dy = STEPS[action]
        return position[0] + dx, position[1] + dy


def manhattanDistance(a: Cell, b: Cell) -> int:
    """The distance between two cells if there were no walls."""
    return abs(a[0] - b[0]) + abs(a[1] - b[1])


def jail_of(index: int) -> Cell:
    """The jail of a ghost, counting ghosts from 1. It is a label and needs no floor."""
    return 2 * index - 1, 1


def is_jail(cell: Cell) -> bool:
    """Whether a cell is in the jail strip, which is where only captured ghosts are."""
    return cell[1] == 1
