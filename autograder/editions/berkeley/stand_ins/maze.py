"""Stand-ins for a layout and for the `distanceCalculator` module. The names are Berkeley's."""

import itertools
import math
import random
import sys
from collections.abc import Mapping
from functools import lru_cache

import ghostbusters
from autograder.editions.berkeley.stand_ins.game import Grid
from autograder.editions.berkeley.stand_ins.gaps import StandIn, needs_engine
from ghostbusters import Cell, manhattanDistance

Point = tuple[float, float]


class Walls(Grid):
    """The walls of one of our mazes."""

    def __init__(self, layout: ghostbusters.Layout) -> None:
        self.width, self.height = layout.width, layout.height
        self.data = [[row[x] == "%" for row in layout.rows[::-1]] for x in range(layout.width)]


class Layout(StandIn):
    """One of our mazes, or the rows of one. The ghosts' starts are not known."""

    def __init__(self, layoutText: list[str] | ghostbusters.Layout) -> None:
        if not isinstance(layoutText, ghostbusters.Layout):
            layoutText = ghostbusters.Layout.parse("\n".join(layoutText))
        self.ours = layoutText
        self.width, self.height = self.ours.width, self.ours.height
        self.walls, self.food = Walls(self.ours), Grid(self.width, self.height)
        self.capsules: list[Cell] = []
        self.layoutText, self.agentPositions = list(self.ours.rows), [(True, self.ours.pacman)]
        self.numGhosts, self.totalFood = len(self.ours.ghosts), 0
        self._corners = list(itertools.product((1, self.width - 2), (1, self.height - 2)))

    def __str__(self) -> str:
        return str(self.ours)

    def getNumGhosts(self) -> int:
        return self.numGhosts

    def isWall(self, pos: Cell) -> bool:
        return self.walls[int(pos[0])][int(pos[1])]

    def getRandomLegalPosition(self) -> Cell:
        return random.choice(self.walls.asList(False))

    def getRandomCorner(self) -> Cell:
        return random.choice(self._corners)

    def getFurthestCorner(self, pacPos: Cell) -> Cell:
        return max(self._corners[::-1], key=lambda corner: manhattanDistance(corner, pacPos))

    def deepCopy(self) -> "Layout":
        return Layout(self.ours)

    initializeVisibilityMatrix = isVisibleFrom = needs_engine("line of sight")
    processLayoutText = processLayoutChar = needs_engine("way to change a layout")


@lru_cache(maxsize=4)
def layout_for(ours: ghostbusters.Layout) -> Layout:
    """The stand-in for a maze, which all of its states share."""
    return Layout(ours)


class Distancer(StandIn):
    """Distances through the maze. With no path, as to a jail, it is the largest integer."""

    def __init__(self, layout: Layout, background: bool = True, default: int = 10_000) -> None:
        self.default = default
        self._cells = set(layout.walls.asList(False))
        self._distance = ghostbusters.Distancer(layout.ours).getDistance

    def getDistance(self, pos1: Point, pos2: Point) -> float:
        """A point may lie between cells."""
        if isInt(pos1) and isInt(pos2):
            return self.getDistanceOnGrid(pos1, pos2)
        ways = itertools.product(getGrids2D(pos1), getGrids2D(pos2))
        return min(self.getDistanceOnGrid(a, b) + to_a + to_b for (a, to_a), (b, to_b) in ways)

    def getDistanceOnGrid(self, pos1: Point, pos2: Point) -> float:
        for end in pos1, pos2:
            if end not in self._cells and end[1] != 1:
                raise ValueError(f"there is no distance to {end}, which is not a floor cell")
        return min(self._distance(pos1, pos2), sys.maxsize)  # type: ignore[arg-type]

    def isReadyForMazeDistance(self) -> bool:
        return True


def isInt(pos: Point) -> bool:
    x, y = pos
    return x % 1 == 0 == y % 1


def getGrids1D(x: float) -> list[tuple[int, float]]:
    """The whole numbers on either side, each with how far it is."""
    return [(whole, abs(x - whole)) for whole in sorted({math.floor(x), math.ceil(x)})]


def getGrids2D(pos: Point) -> list[tuple[Cell, float]]:
    return [((x, y), dx + dy) for x, dx in getGrids1D(pos[0]) for y, dy in getGrids1D(pos[1])]


def computeDistances(layout: Layout) -> dict[tuple[Cell, Cell], float]:
    distance = Distancer(layout).getDistanceOnGrid
    cells = layout.walls.asList(False)
    return {(a, b): distance(a, b) for a in cells for b in cells}


def getDistanceOnGrid(
    distances: Mapping[tuple[Cell, Cell], float], pos1: Cell, pos2: Cell
) -> float:
    return distances.get((pos1, pos2), 100_000)
