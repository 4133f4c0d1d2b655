"""Stand-ins for the course's modules that Berkeley's files import, with all their public names.

They win over any copies that were handed in. A copy is only asked for a name that they lack.
"""

import sys
from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from types import ModuleType, SimpleNamespace
from typing import Any

import ghostbusters
from autograder.editions.berkeley import util
from autograder.editions.berkeley.stand_ins import game, gaps, ghosts, maze, sonar
from autograder.editions.berkeley.stand_ins.game import Agent
from autograder.editions.berkeley.stand_ins.maze import Walls
from autograder.editions.berkeley.stand_ins.sonar import getObservationDistribution
from autograder.editions.berkeley.stand_ins.state import State

__all__ = [
    "Agent",
    "State",
    "Unused",
    "Walls",
    "getObservationDistribution",
    "install",
    "install_hollow_inference",
]

Members = dict[str, Any]
Copies = Callable[[str], ModuleType | None]
"""Runs the submission's own copy of a module, if it has one."""

_LIBRARY = {"heapq", "inspect", "io", "os", "random", "signal", "sys", "threading", "time"}
_LIBRARY |= {"itertools", "math", "traceback", "types"}
"""What the originals import, so that `util.random` is a name too."""


def _from(module: ModuleType, names: str = "") -> Members:
    return {name: getattr(module, name) for name in names.split() or module.__all__}


def _engine(names: str) -> Members:
    return {name: gaps.needs_engine(name) for name in names.split()}


def _keyboard_agent(name: str, keys: str) -> type:
    names = [f"{move}_KEY" for move in ("WEST", "EAST", "NORTH", "SOUTH", "STOP")]
    return type(name, (Agent,), {**dict(zip(names, keys, strict=True)), **_engine("getMove")})


_GAME = {**_from(util), **_from(game), **_engine("Game GameStateData")}
_GHOSTS = {**_GAME, **{one.__name__: one for one in (ghosts.GhostAgent, *ghosts.KINDS.values())}}
_MODULES: dict[str, Members] = {
    "util": _from(util),
    "game": _GAME,
    "busters": {
        **_GHOSTS,
        **_from(sonar),
        **_engine("BustersGameRules GhostRules PacmanRules"),
        **_engine("default loadAgent parseAgentArgs readCommand runGames"),
        "COLLISION_TOLERANCE": 0.7,
        "GameState": State,
        "TIME_PENALTY": 1,
    },
    "distanceCalculator": {
        **_from(maze, "Distancer computeDistances getDistanceOnGrid getGrids1D getGrids2D isInt"),
        **_engine("DistanceCalculator distanceMap distanceMapSemaphore"),
        "distanceThread": None,
        "manhattanDistance": util.manhattanDistance,
        "waitOnDistanceCalculator": lambda t: None,
    },
    "keyboardAgents": {
        **_from(game, "Agent Directions"),
        "KeyboardAgent": _keyboard_agent("KeyboardAgent", "adwsq"),
        "KeyboardAgent2": _keyboard_agent("KeyboardAgent2", "jliku"),
    },
    "ghostAgents": _GHOSTS,
    "bustersGhostAgents": _GHOSTS,
    "layout": {
        **_from(maze, "Grid Layout manhattanDistance"),
        **dict.fromkeys(
            ("getLayout", "tryToLoad"),
            lambda name, back=2: maze.Layout(ghostbusters.Layout.load(name)),
        ),
        "VISIBILITY_MATRIX_CACHE": {},
    },
}


class Unused:
    """For names that need only exist, as no graded method uses them."""

    def __init__(self, *arguments: object, **keywords: object) -> None:
        pass


def install(copies: Copies = lambda name: None, more: Mapping[str, Members] | None = None) -> None:
    """Make the stand-ins importable, and `more` modules beside them."""
    sonar.observationDistributions.clear()
    for name, members in {**_MODULES, **(more or {})}.items():
        module = sys.modules[name] = ModuleType(name)
        vars(module).update(members, __getattr__=partial(_find, module, copies))


def _find(module: ModuleType, copies: Copies, name: str) -> Any:
    """A name that a stand-in lacks may be a module, or one that a course has added."""
    if name.startswith("__"):
        raise AttributeError(name)
    if name in _LIBRARY or name in _MODULES:
        return import_module(name)
    if name in vars(copy := copies(module.__name__) or SimpleNamespace()):
        return vars(module).setdefault(name, getattr(copy, name))
    raise gaps.unknown(module.__name__, name, vars(module))


def install_hollow_inference() -> None:
    """bustersAgents.py imports inference.py, but the greedy agent's marks must not need it."""

    def anything(name: str) -> type:
        if name.startswith("__"):
            raise AttributeError(name)
        return util.Counter if name == "DiscreteDistribution" else Unused

    hollow = ModuleType("inference")
    vars(hollow)["__getattr__"] = anything
    sys.modules.setdefault("inference", hollow)
