"""Stand-ins for the course's modules that Berkeley's files import, with all their public names.

`install` makes them importable. They are used even if the student handed in the real modules, which
are only asked for a name that a stand-in lacks. The classes and functions themselves are in `game`,
`busters` and `berkeley.util`, and `gaps` has the errors for what the grader cannot supply.
"""

import sys
from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

import ghostbusters
from autograder.editions.berkeley import util
from autograder.editions.berkeley.stand_ins import busters, game, gaps
from autograder.editions.berkeley.stand_ins.busters import State, getObservationDistribution
from autograder.editions.berkeley.stand_ins.game import Agent, Walls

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
"""The contents of a module, by name."""
Copies = Callable[[str], ModuleType | None]
"""A function that runs and returns the submission's own copy of a module, if it has one."""

_STANDARD_IMPORTS = {
    *("heapq", "inspect", "io", "itertools", "math", "os", "random"),
    *("signal", "sys", "threading", "time", "traceback", "types"),
}
"""The standard modules that the originals import, so that code may say `util.random`."""


def _members(module: ModuleType, names: str = "") -> Members:
    """Return the members of a module that have these names, or by default those in `__all__`."""
    return {name: getattr(module, name) for name in names.split() or module.__all__}


def _engine_parts(names: str) -> Members:
    """Return placeholders for these parts of Berkeley's game engine."""
    return {name: gaps.needs_engine(name) for name in names.split()}


def _keyboard_agent(name: str, keys: str) -> type:
    """Return a class that the handout's own keyboard agent can inherit from.

    `keys` has five letters: those for west, east, north, south and stop.
    """
    key_names = "WEST_KEY", "EAST_KEY", "NORTH_KEY", "SOUTH_KEY", "STOP_KEY"
    attributes = dict(zip(key_names, keys, strict=True))
    return type(name, (Agent,), {**attributes, **_engine_parts("getMove")})


def _load_layout(name: str, back: int = 2) -> game.Layout:
    """Stand in for `layout.getLayout`, whose parameter `back` is accepted and ignored."""
    return game.Layout(ghostbusters.Layout.load(name))


_GAME = {**_members(util), **_members(game), **_engine_parts("Game GameStateData")}
_GHOST_AGENTS = {
    **_GAME,
    "GhostAgent": busters.GhostAgent,
    **{ghost_class.__name__: ghost_class for ghost_class in busters.GHOST_CLASSES.values()},
}
_MODULES: dict[str, Members] = {
    "util": _members(util),
    "game": _GAME,
    "busters": {
        **_GHOST_AGENTS,
        **_members(busters),
        **_engine_parts("BustersGameRules GhostRules PacmanRules"),
        **_engine_parts("default loadAgent parseAgentArgs readCommand runGames"),
        "COLLISION_TOLERANCE": 0.7,
        "GameState": State,
        "TIME_PENALTY": 1,
    },
    "distanceCalculator": {
        **_members(game, "Distancer computeDistances getDistanceOnGrid"),
        **_members(game, "getGrids1D getGrids2D isInt manhattanDistance"),
        **_engine_parts("DistanceCalculator distanceMap distanceMapSemaphore"),
        "distanceThread": None,
        "waitOnDistanceCalculator": lambda t: None,
    },
    "keyboardAgents": {
        **_members(game, "Agent Directions"),
        "KeyboardAgent": _keyboard_agent("KeyboardAgent", "adwsq"),
        "KeyboardAgent2": _keyboard_agent("KeyboardAgent2", "jliku"),
    },
    "ghostAgents": _GHOST_AGENTS,
    "bustersGhostAgents": _GHOST_AGENTS,
    "layout": {
        **_members(game, "Grid Layout manhattanDistance"),
        "getLayout": _load_layout,
        "tryToLoad": _load_layout,
        "VISIBILITY_MATRIX_CACHE": {},
    },
}


def install(copies: Copies = lambda name: None, more: Mapping[str, Members] | None = None) -> None:
    """Make the stand-ins importable, together with any further modules in `more`.

    If a stand-in lacks a name, `copies` is asked for the student's own copy of that module.
    """
    busters.observationDistributions.clear()
    for name, members in {**_MODULES, **(more or {})}.items():
        module = sys.modules[name] = ModuleType(name)
        vars(module).update(members, __getattr__=partial(_find_missing_name, module, copies))


def _find_missing_name(module: ModuleType, copies: Copies, name: str) -> Any:
    """Return a name that a stand-in lacks, if it is a module or if the course has added it."""
    if name.startswith("__"):
        raise AttributeError(name)
    if name in _STANDARD_IMPORTS or name in _MODULES:
        return import_module(name)
    submitted_copy = copies(module.__name__)
    if submitted_copy is None or name not in vars(submitted_copy):
        raise gaps.missing_name(module.__name__, name, vars(module))
    return vars(module).setdefault(name, getattr(submitted_copy, name))


class Unused:
    """A class for names that only need to exist, because no graded method uses them."""

    def __init__(self, *arguments: object, **keywords: object) -> None:
        pass


def install_hollow_inference() -> None:
    """Make `import inference` succeed, with placeholders, if the student's file did not load.

    bustersAgents.py imports that file, but the greedy agent's marks must not depend on it.
    """

    def placeholder(name: str) -> type:
        if name.startswith("__"):
            raise AttributeError(name)
        return util.Counter if name == "DiscreteDistribution" else Unused

    hollow = ModuleType("inference")
    vars(hollow)["__getattr__"] = placeholder
    sys.modules.setdefault("inference", hollow)
