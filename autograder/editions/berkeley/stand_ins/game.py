"""A stand-in for the `game` module. The names are Berkeley's."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from typing import Any, ClassVar

import ghostbusters
from autograder.editions.berkeley import util
from autograder.editions.berkeley.stand_ins.gaps import StandIn
from ghostbusters import Action, Cell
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

_NAMES = {step: action for action, step in STEPS.items()}


class Agent:
    """The base of Berkeley's agents."""

    def __init__(self, index: int = 0) -> None:
        self.index = index

    def getAction(self, state: Any) -> Action:
        util.raiseNotDefined()


class Directions(ghostbusters.Directions):
    """The five moves, and what a turn makes of each."""

    LEFT: ClassVar = {action: _NAMES[-dy, dx] for action, (dx, dy) in STEPS.items()}
    RIGHT: ClassVar = {action: _NAMES[dy, -dx] for action, (dx, dy) in STEPS.items()}
    REVERSE: ClassVar = {action: _NAMES[-dx, -dy] for action, (dx, dy) in STEPS.items()}


@dataclass(unsafe_hash=True)
class Configuration:
    """A cell and a heading."""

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
    """Where Pacman or a ghost is."""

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
    """`grid[x][y]` is True or False."""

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
        """A hashable form, which `reconstituteGrid` reads."""
        return self.width, self.height, *map(tuple, self.data)


def reconstituteGrid(bitRep: tuple[Any, ...]) -> Grid:
    width, height, *columns = bitRep
    grid = Grid(width, height)
    grid.data = [list(column) for column in columns]
    return grid


class Actions(ghostbusters.Actions):
    """What a move does."""

    TOLERANCE = 0.001
    _directions = STEPS
    _directionsAsList = tuple(STEPS.items())

    @staticmethod
    def reverseDirection(action: Action) -> Action:
        return Directions.REVERSE.get(action, action)

    @staticmethod
    def vectorToDirection(vector: Cell) -> Action:
        dx, dy = ((part > 0) - (part < 0) for part in vector)
        return _NAMES[0 if dy else dx, dy]

    @staticmethod
    def directionToVector(direction: Action, speed: float = 1.0) -> tuple[float, float]:
        return STEPS[direction][0] * speed, STEPS[direction][1] * speed

    @staticmethod
    def getPossibleActions(config: Configuration, walls: Grid) -> list[Action]:
        return list(_open_moves(config.pos, walls))

    @staticmethod
    def getLegalNeighbors(position: Cell, walls: Grid) -> list[Cell]:
        """The cell itself is among them."""
        return list(_open_moves(position, walls).values())


def _open_moves(position: Cell, walls: Grid) -> dict[Action, Cell]:
    ends = {action: Actions.getSuccessor(util.nearestPoint(position), action) for action in STEPS}
    return {
        action: (x, y)
        for action, (x, y) in ends.items()
        if 0 <= x < walls.width and 0 <= y < walls.height and not walls[x][y]
    }
