"""Turning what a student's filter holds into plain data, or saying why that cannot be done."""

import reprlib
from collections import Counter
from collections.abc import Iterator, Mapping
from math import isfinite
from numbers import Real
from typing import Any

from ghostbusters import Cell, Layout
from ghostbusters.game.geometry import jail_of
from ghostbusters.submission.cause import Cause, Explained
from ghostbusters.submission.hints import KEPT_NONE

Pairs = list[tuple[list[Cell], float]]
"""Each state, as a list of cells, with its probability or its count."""

_MISSING = object()


class StateReader:
    """Takes snapshots of filters on one maze. `joint` says that a state is a tuple of cells."""

    def __init__(self, layout: Layout, joint: bool) -> None:
        self._ghosts, self._joint = len(layout.ghosts), joint
        jails = [jail_of(index) for index in range(1, self._ghosts + 1)]
        self._cells = {cell: cell for cell in [*layout.legalPositions, *jails]}

    def belief(self, module: Any) -> Pairs:
        """The result of `getBeliefDistribution`."""
        belief, owner = module.getBeliefDistribution(), "getBeliefDistribution()"
        if not isinstance(belief, Mapping):
            cause = Cause(
                "belief-not-a-distribution",
                f"Your belief is {_described(belief)}, and not a distribution.",
            )
            if belief is None:
                lost = getattr(module, "beliefs", _MISSING) is None
                cause = (
                    KEPT_NONE if lost else Cause("belief-is-none", f"Your {owner} returns None.")
                )
            raise Explained(
                f"{owner} returned {_described(belief)}, and must return a DiscreteDistribution.",
                cause,
            )
        for state, chance in belief.items():
            if not isinstance(chance, float | Real) or not isfinite(chance) or chance < -1e-12:
                shown = "NaN" if chance != chance else reprlib.repr(chance)
                raise Explained(
                    f"{owner} gives {reprlib.repr(state)} the value {shown}, "
                    "which is not a probability.",
                    Cause(
                        "belief-not-a-probability",
                        f"Your belief has a value that is {_unlike_a_chance(chance)}.",
                    ),
                )
        return [(self._state(state, owner), float(p)) for state, p in belief.items() if p]

    def particles(self, module: Any) -> Pairs:
        """`self.particles`, counted."""
        particles, owner = getattr(module, "particles", _MISSING), "self.particles"
        if particles is _MISSING:
            raise Explained(
                f"{owner} is missing. The particles must be kept under that very name.",
                Cause(
                    "particles-missing",
                    f"Nothing sets {owner}: it is missing, or has another name.",
                ),
            )
        if not isinstance(particles, list):
            cause = Cause(
                "particles-not-a-list",
                f"You make {owner} a {type(particles).__name__}, and not a list.",
            )
            raise Explained(
                f"{owner} is {_described(particles)}, and must be a list.",
                KEPT_NONE if particles is None else cause,
            )
        try:
            counts = Counter(particles)
        except TypeError:
            odd = next(one for one in particles if not _is_hashable(one))
            raise Explained(
                f"{owner} must hold tuples, and holds {reprlib.repr(odd)}.", self._mistaken(odd)
            ) from None
        return [(self._state(state, owner), count) for state, count in counts.items()]

    def _state(self, state: Any, owner: str) -> list[Cell]:
        cells = state if self._joint else (state,)
        size = self._ghosts if self._joint else 1
        if isinstance(cells, tuple) and len(cells) == size:
            known = [self._cells[cell] for cell in cells if cell in self._cells]
            if len(known) == size:
                return known
        wanted = f"a tuple of {size} floor or jail cells" if self._joint else "a floor or jail cell"
        raise Explained(
            f"{owner} holds {reprlib.repr(state)}, which is not {wanted}.", self._mistaken(state)
        )

    def _mistaken(self, state: Any) -> Cause:
        """What has been put where a state belongs."""
        if not self._joint:
            return Cause(
                "state-not-a-cell", f"You store {_unlike_a_cell(state)} where a cell belongs."
            )
        if isinstance(state, list):
            return Cause(
                "particle-is-a-list",
                "You store a list where a particle belongs, which must be a tuple.",
            )
        if not isinstance(state, tuple) or _is_pair(state):
            one = "one cell" if _is_pair(state) else _unlike_a_cell(state)
            return Cause(
                "particle-not-a-tuple",
                f"You store {one} where a particle belongs, which has a cell for each ghost.",
            )
        for cell in state:
            if not _is_hashable(cell) or cell not in self._cells:
                return Cause(
                    "particle-holds-no-cell",
                    f"You store {_unlike_a_cell(cell)} where a ghost's cell belongs.",
                )
        amount = "fewer" if len(state) < self._ghosts else "more"
        return Cause(
            "particle-of-wrong-length", f"Your particles have {amount} cells than there are ghosts."
        )


def _unlike_a_cell(value: Any) -> str:
    if _is_pair(value):
        return "a jail that is no ghost's" if value[1] == 1 else "a place off the maze's floor"
    if isinstance(value, Mapping):
        return "a whole distribution, with no draw from it,"
    if isinstance(value, Real):
        return "a number, such as an index or a weight,"
    if callable(value):
        return "a method, with no () to call it,"
    if isinstance(value, Iterator):
        return "a generator"
    return "None" if value is None else f"a {type(value).__name__} that is no cell"


def _unlike_a_chance(value: object) -> str:
    if not isinstance(value, float | Real):
        return f"{_described(value)}, and not a number"
    if isfinite(value):
        return "negative: something is subtracted, where probabilities add or multiply"
    return "infinite or NaN, as after a division by 0"


def _is_pair(value: object) -> bool:
    return isinstance(value, tuple) and [type(part) for part in value] == [int, int]


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _described(value: object) -> str:
    return "None" if value is None else f"of type {type(value).__name__}"
