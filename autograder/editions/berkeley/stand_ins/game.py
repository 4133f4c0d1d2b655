"""Stand-ins for Berkeley's `game`, `layout` and `distanceCalculator` modules.

They describe moves and mazes. The names and parameter names are Berkeley's, since students' code
uses them. `__all__` lists the part that belongs to `game`.
"""

import itertools
import math
import random
import sys
from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar

import ghostbusters
from autograder.editions.berkeley import util
from autograder.editions.berkeley.stand_ins.gaps import StandIn, needs_engine
from ghostbusters import Action, Cell, manhattanDistance
from ghostbusters.game.geometry import STEPS

__all__ = [
    "Actions",
    "Agent",
    "AgentState",
    "Configuration",
    "Directions",
    "Grid",
    "reconstituteGrid",
]

Point = tuple[float, float]
"""A position that may lie between cells."""

_ACTION_OF_STEP = {step: action for action, step in STEPS.items()}


class Agent:
    """The base class of Berkeley's agents."""

    def __init__(self, index: int = 0) -> None:
        self.index = index

    def getAction(self, state: Any) -> Action:
        util.raiseNotDefined()


class Directions(ghostbusters.Directions):
    """The five moves, and the move that each becomes after a turn."""

    LEFT: ClassVar = {action: _ACTION_OF_STEP[-dy, dx] for action, (dx, dy) in STEPS.items()}
    RIGHT: ClassVar = {action: _ACTION_OF_STEP[dy, -dx] for action, (dx, dy) in STEPS.items()}
    REVERSE: ClassVar = {action: _ACTION_OF_STEP[-dx, -dy] for action, (dx, dy) in STEPS.items()}


@dataclass(unsafe_hash=True)
class Configuration:
    """An agent's cell, and the direction in which it faces."""

    pos: Cell
    direction: Action

    def getPosition(self) -> Cell:
        return self.pos

    def getDirection(self) -> Action:
        return self.direction

    def isInteger(self) -> bool:
        return self.pos == util.nearestPoint(self.pos)

    def generateSuccessor(self, vector: Cell) -> "Configuration":
        heading = Actions.vectorToDirection(vector) if any(vector) else self.direction
        return Configuration((self.pos[0] + vector[0], self.pos[1] + vector[1]), heading)


@dataclass(unsafe_hash=True)
class AgentState:
    """The configuration of Pacman or of one ghost."""

    configuration: Configuration
    isPacman: bool
    scaredTimer = numCarrying = numReturned = 0

    def __post_init__(self) -> None:
        self.start = self.configuration

    def copy(self) -> "AgentState":
        return copy(self)

    def getPosition(self) -> Cell:
        return self.configuration.pos

    def getDirection(self) -> Action:
        return self.configuration.direction


class Grid(StandIn):
    """A table with a boolean for each cell, which is read as `grid[x][y]`."""

    def __init__(self, width: int, height: int, initialValue: bool = False) -> None:
        self.width, self.height = width, height
        self.data = [[initialValue] * height for _ in range(width)]

    def __getitem__(self, x: int) -> list[bool]:
        return self.data[x]

    def __setitem__(self, x: int, column: list[bool]) -> None:
        self.data[x] = column

    def __iter__(self) -> Iterator[list[bool]]:
        return iter(self.data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Grid) and self.data == other.data

    def __hash__(self) -> int:
        return hash(self.packBits())

    def __str__(self) -> str:
        rows = util.arrayInvert(self.data)[::-1]
        return "\n".join("".join(str(mark)[0] for mark in row) for row in rows)

    def asList(self, key: bool = True) -> list[Cell]:
        return util.matrixAsList(self.data, key)

    def count(self, item: bool = True) -> int:
        return len(self.asList(item))

    def copy(self) -> "Grid":
        return reconstituteGrid(self.packBits())

    deepCopy = shallowCopy = copy

    def packBits(self) -> tuple[Any, ...]:
        """Return the grid in a hashable form, which `reconstituteGrid` turns back into a grid."""
        return self.width, self.height, *map(tuple, self.data)


def reconstituteGrid(bitRep: tuple[Any, ...]) -> Grid:
    width, height, *columns = bitRep
    grid = Grid(width, height)
    grid.data = [list(column) for column in columns]
    return grid


class Actions(ghostbusters.Actions):
    """Conversions between moves, vectors and cells."""

    TOLERANCE = 0.001
    _directions = STEPS
    _directionsAsList = tuple(STEPS.items())

    @staticmethod
    def reverseDirection(action: Action) -> Action:
        return Directions.REVERSE.get(action, action)

    @staticmethod
    def vectorToDirection(vector: Cell) -> Action:
        dx, dy = vector
        if dy:
            return Directions.NORTH if dy > 0 else Directions.SOUTH
        if dx:
            return Directions.EAST if dx > 0 else Directions.WEST
        return Directions.STOP

    @staticmethod
    def directionToVector(direction: Action, speed: float = 1.0) -> tuple[float, float]:
        return STEPS[direction][0] * speed, STEPS[direction][1] * speed

    @staticmethod
    def getPossibleActions(config: Configuration, walls: Grid) -> list[Action]:
        return list(_open_moves(config.pos, walls))

    @staticmethod
    def getLegalNeighbors(position: Cell, walls: Grid) -> list[Cell]:
        """Return the cells that one move can reach, which include the cell itself."""
        return list(_open_moves(position, walls).values())


def _open_moves(position: Cell, walls: Grid) -> dict[Action, Cell]:
    """Return each move that does not run into a wall, with the cell that it leads to."""
    cell = util.nearestPoint(position)
    successors = {action: Actions.getSuccessor(cell, action) for action in STEPS}
    return {
        action: (x, y)
        for action, (x, y) in successors.items()
        if 0 <= x < walls.width and 0 <= y < walls.height and not walls[x][y]
    }


# The `layout` module.


class Walls(Grid):
    """The grid that is True at the walls of one of our mazes."""

    def __init__(self, layout: ghostbusters.Layout) -> None:
        self.width, self.height = layout.width, layout.height
        self.data = [[row[x] == "%" for row in layout.rows[::-1]] for x in range(layout.width)]


class Layout(StandIn):
    """A maze, made from one of ours or from rows of text. It does not show the ghosts' starts."""

    def __init__(self, layoutText: list[str] | ghostbusters.Layout) -> None:
        if isinstance(layoutText, ghostbusters.Layout):
            layout = layoutText
        else:
            layout = ghostbusters.Layout.parse("\n".join(layoutText))
        self.library_layout = layout
        self.layoutText = list(layout.rows)
        self.width, self.height = layout.width, layout.height
        self.walls = Walls(layout)
        self.food = Grid(self.width, self.height)
        self.totalFood = 0
        self.capsules: list[Cell] = []
        self.agentPositions = [(True, layout.pacman)]  # True marks the agent as Pacman.
        self.numGhosts = len(layout.ghosts)
        self._corners = list(itertools.product((1, self.width - 2), (1, self.height - 2)))

    def __str__(self) -> str:
        return str(self.library_layout)

    def getNumGhosts(self) -> int:
        return self.numGhosts

    def isWall(self, pos: Cell) -> bool:
        return self.walls[int(pos[0])][int(pos[1])]

    def getRandomLegalPosition(self) -> Cell:
        return random.choice(self.walls.asList(False))

    def getRandomCorner(self) -> Cell:
        return random.choice(self._corners)

    def getFurthestCorner(self, pacPos: Cell) -> Cell:
        # The list is reversed so that a tie goes to the corner with the greatest coordinates.
        return max(self._corners[::-1], key=lambda corner: manhattanDistance(corner, pacPos))

    def deepCopy(self) -> "Layout":
        return Layout(self.library_layout)

    initializeVisibilityMatrix = isVisibleFrom = needs_engine("line of sight")
    processLayoutText = processLayoutChar = needs_engine("way to change a layout")


@lru_cache(maxsize=4)
def stand_in_for_layout(layout: ghostbusters.Layout) -> Layout:
    """Return the stand-in for one of our mazes. All the states of a game share it."""
    return Layout(layout)


# The `distanceCalculator` module.


class Distancer(StandIn):
    """Distances through the maze. Where there is no path, as to a jail, it is `sys.maxsize`."""

    def __init__(self, layout: Layout, background: bool = True, default: int = 10_000) -> None:
        self.default = default
        self._cells = set(layout.walls.asList(False))
        self._distance = ghostbusters.Distancer(layout.library_layout).getDistance

    def getDistance(self, pos1: Point, pos2: Point) -> float:
        """Return the distance between two points, either of which may lie between cells."""
        if isInt(pos1) and isInt(pos2):
            return self.getDistanceOnGrid(pos1, pos2)
        return min(
            self.getDistanceOnGrid(cell1, cell2) + offset1 + offset2
            for cell1, offset1 in getGrids2D(pos1)
            for cell2, offset2 in getGrids2D(pos2)
        )

    def getDistanceOnGrid(self, pos1: Point, pos2: Point) -> float:
        for end in pos1, pos2:
            if end not in self._cells and end[1] != 1:  # The jails are in row 1.
                raise ValueError(f"there is no distance to {end}, which is not a floor cell")
        return min(self._distance(pos1, pos2), sys.maxsize)  # type: ignore[arg-type]

    def isReadyForMazeDistance(self) -> bool:
        return True


def isInt(pos: Point) -> bool:
    x, y = pos
    return x % 1 == 0 and y % 1 == 0


def getGrids1D(x: float) -> list[tuple[int, float]]:
    """Return the whole numbers on either side of `x`, each with its distance from `x`."""
    return [(whole, abs(x - whole)) for whole in sorted({math.floor(x), math.ceil(x)})]


def getGrids2D(pos: Point) -> list[tuple[Cell, float]]:
    """Return the cells around a point, each with its Manhattan distance from the point."""
    return [((x, y), dx + dy) for x, dx in getGrids1D(pos[0]) for y, dy in getGrids1D(pos[1])]


def computeDistances(layout: Layout) -> dict[tuple[Cell, Cell], float]:
    distance = Distancer(layout).getDistanceOnGrid
    cells = layout.walls.asList(False)
    return {(a, b): distance(a, b) for a in cells for b in cells}


def getDistanceOnGrid(
    distances: Mapping[tuple[Cell, Cell], float], pos1: Cell, pos2: Cell
) -> float:
    """Return a distance from a table of `computeDistances`, or a huge one if it is not there."""
    return distances.get((pos1, pos2), 100_000)
