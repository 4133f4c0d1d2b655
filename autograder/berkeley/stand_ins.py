"""Stand-ins for the other modules that Berkeley's files import, and for its game state."""

import sys
from types import ModuleType, SimpleNamespace
from typing import Any

from autograder.berkeley import util
from ghostbusters import Actions, Cell, Directions, Distancer, GameState, GhostAgent, Layout
from ghostbusters.game.memo import Memo
from ghostbusters.game.models import Model
from ghostbusters.game.sensor import MAX_ERROR, classic_likelihood
from ghostbusters.game.transition import Belief, Transition


class Walls:
    """`walls[x][y]`, and `asList`."""

    def __init__(self, layout: Layout) -> None:
        self.width, self.height, self._rows = layout.width, layout.height, layout.rows

    def __getitem__(self, x: int) -> list[bool]:
        return [row[x] == "%" for row in reversed(self._rows)]

    def asList(self, key: bool = True) -> list[Cell]:
        return [(x, y) for x in range(self.width) for y, wall in enumerate(self[x]) if wall == key]


class State:
    """Our state, with room for the ghosts' supposed cells, which Berkeley's code sets in place."""

    def __init__(self, known: GameState, model: Model) -> None:
        self.supposed: dict[int, Cell] = {}
        """By ghost, from 0."""
        self.data = SimpleNamespace(layout=known.layout)
        self.getPacmanPosition = known.getPacmanPosition
        self.getLegalPacmanActions = known.getLegalPacmanActions
        self.getNoisyGhostDistances = known.getNoisyGhostDistances
        self.getLivingGhosts = known.getLivingGhosts
        self.getScore = known.getScore
        self._known, self._model = known, model
        self._transitions = Memo(self._transition)

    def getWalls(self) -> Walls:
        return Walls(self._known.layout)

    def getNumAgents(self) -> int:
        return len(self._known.getLivingGhosts())

    def getLegalActions(self, agentIndex: int = 0) -> list[str]:
        return self._known.getLegalPacmanActions()

    def deepCopy(self) -> "State":
        copy = State(self._known, self._model)
        copy.supposed = dict(self.supposed)
        return copy

    def successors(self, ghost: GhostAgent, index: int, cells: list[Cell], i: int) -> Belief:
        """Where ghost number `index` goes from `cells[i]`, if it has this ghost's habits."""
        return self._transitions[type(ghost), index].among(cells, i)

    def _transition(self, key: tuple[type[GhostAgent], int]) -> Transition:
        kind, index = key
        return Transition(self._known.layout, kind(index), self._known.pacman, self._model.captures)


def getObservationDistribution(reading: int | None) -> util.Counter:
    """P(reading | distance) for each distance that allows it."""
    if reading is None:
        return util.Counter()
    distances = range(max(1, reading - MAX_ERROR), reading + MAX_ERROR + 1)
    return util.Counter({distance: classic_likelihood(reading, distance) for distance in distances})


class Agent:
    """The base of Berkeley's agents."""

    def __init__(self, index: int = 0) -> None:
        self.index = index


class Unused:
    """For names that need only exist, as no graded method uses them."""

    def __init__(self, *arguments: object, **keywords: object) -> None:
        pass


def _anything(name: str) -> type[Unused]:
    if name.startswith("__"):
        raise AttributeError(name)
    return Unused


_MODULES: dict[str, dict[str, Any]] = {
    "util": {name: getattr(util, name) for name in util.__all__},
    "busters": {
        "GameState": State,
        "getObservationDistribution": getObservationDistribution,
        "getObservationProbability": classic_likelihood,
    },
    "game": {"Agent": Agent, "Actions": Actions, "Directions": Directions},
    "keyboardAgents": {"KeyboardAgent": type("KeyboardAgent", (Agent,), {})},
    "distanceCalculator": {"Distancer": lambda layout, *options, **named: Distancer(layout)},
    **{name: {"__getattr__": _anything} for name in ("bayesNet", "hunters", "factorOperations")},
}


def install() -> None:
    """Make the stand-ins importable. They win over any copies that were handed in."""
    for name, members in _MODULES.items():
        vars(sys.modules.setdefault(name, ModuleType(name))).update(members)


def install_hollow_inference() -> None:
    """bustersAgents.py imports inference.py, but the greedy agent's marks must not need it."""
    hollow = ModuleType("inference")
    vars(hollow)["__getattr__"] = _anything
    sys.modules.setdefault("inference", hollow)
