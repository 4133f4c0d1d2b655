"""Turning what a student's filter holds into plain data, or saying why that cannot be done."""

import reprlib
from collections import Counter
from collections.abc import Mapping
from math import isfinite
from numbers import Real
from typing import Any

from ghostbusters import Cell, InputError, Layout
from ghostbusters.game.geometry import jail_of

Pairs = list[tuple[list[Cell], float]]
"""Each state, as a list of cells, with its probability or its count."""


class Camera:
    """Takes snapshots of filters on one maze. `joint` says that a state is a tuple of cells."""

    def __init__(self, layout: Layout, joint: bool) -> None:
        self._ghosts, self._joint = len(layout.ghosts), joint
        jails = [jail_of(index) for index in range(1, self._ghosts + 1)]
        self._cells = {cell: cell for cell in [*layout.legalPositions, *jails]}

    def belief(self, module: Any) -> Pairs:
        """The result of `getBeliefDistribution`."""
        belief, owner = module.getBeliefDistribution(), "getBeliefDistribution()"
        if not isinstance(belief, Mapping):
            raise InputError(
                f"{owner} returned {_described(belief)}, and must return a DiscreteDistribution."
            )
        for state, chance in belief.items():
            if not isinstance(chance, float | Real) or not isfinite(chance) or chance < -1e-12:
                shown = "NaN" if chance != chance else reprlib.repr(chance)
                raise InputError(
                    f"{owner} gives {reprlib.repr(state)} the value {shown}, "
                    "which is not a probability."
                )
        return [(self._state(state, owner), float(p)) for state, p in belief.items() if p]

    def particles(self, module: Any) -> Pairs:
        """`self.particles`, counted."""
        particles, owner = getattr(module, "particles", None), "self.particles"
        if not isinstance(particles, list):
            raise InputError(f"{owner} is {_described(particles)}, and must be a list.")
        try:
            counts = Counter(particles)
        except TypeError:
            raise InputError(
                f"{owner} must hold tuples, and begins {reprlib.repr(particles[:2])}."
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
        raise InputError(f"{owner} holds {reprlib.repr(state)}, which is not {wanted}.")


def _described(value: object) -> str:
    return "None" if value is None else f"of type {type(value).__name__}"
