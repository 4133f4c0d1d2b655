"""Turns a student's belief or particles into plain data, or says why that cannot be done."""

import reprlib
from collections import Counter
from collections.abc import Iterator, Mapping
from math import isfinite
from numbers import Real
from typing import Any

from autograder.packs.tracking.causes import cause
from ghostbusters import Cell, Layout
from ghostbusters.game.geometry import is_jail, jail_of
from ghostbusters.submission.cause import Cause, Explained

Pairs = list[tuple[list[Cell], float]]
"""A distribution as JSON: each state, as a list of cells, with its probability or its count."""

_BELIEF = "getBeliefDistribution()"
_PARTICLES = "self.particles"


class StateReader:
    """Reads the states of filters on one maze. A state of the wrong form raises `Explained`.

    A state is one cell, or for a `joint` filter a tuple with one cell for each ghost.
    """

    def __init__(self, layout: Layout, joint: bool) -> None:
        self._ghost_count = len(layout.ghosts)
        self._joint = joint
        jails = [jail_of(index) for index in range(1, self._ghost_count + 1)]
        self._cells = {cell: cell for cell in [*layout.legalPositions, *jails]}
        """Maps anything that equals a cell, such as a pair of numpy integers, to the plain cell."""

    def belief(self, module: Any) -> Pairs:
        """Return the result of the filter's `getBeliefDistribution`, without its zeros."""
        belief = module.getBeliefDistribution()
        if not isinstance(belief, Mapping):
            raise Explained(
                f"{_BELIEF} returned {_type_of(belief)}, and must return a DiscreteDistribution.",
                cause("belief-is-none" if belief is None else "belief-not-a-distribution"),
            )
        for state, chance in belief.items():
            # `float` comes first only because a check against `Real` is slow.
            if not isinstance(chance, float | Real) or not isfinite(chance) or chance < -1e-12:
                is_nan = isinstance(chance, Real) and chance != chance
                shown = "NaN" if is_nan else reprlib.repr(chance)
                raise Explained(
                    f"{_BELIEF} gives {reprlib.repr(state)} the value {shown}, "
                    "which is not a probability.",
                    cause("belief-not-a-probability", _why_not_a_probability(chance)),
                )
        return [
            (self._cells_of(state, _BELIEF), float(chance))
            for state, chance in belief.items()
            if chance
        ]

    def particles(self, module: Any) -> Pairs:
        """Return the number of the filter's particles in each state."""
        try:
            particles = module.particles
        except AttributeError:
            raise Explained(
                f"{_PARTICLES} is missing. The particles must be kept under exactly that name.",
                cause("particles-missing"),
            ) from None
        if not isinstance(particles, list):
            raise Explained(
                f"{_PARTICLES} is {_type_of(particles)}, and must be a list.",
                cause("particles-not-a-list"),
            )
        try:
            counts = Counter(particles)
        except TypeError:
            unhashable = next(particle for particle in particles if not _is_hashable(particle))
            raise Explained(
                f"{_PARTICLES} must hold tuples, and holds {reprlib.repr(unhashable)}.",
                self._cause_of_bad_state(unhashable),
            ) from None
        return [(self._cells_of(state, _PARTICLES), count) for state, count in counts.items()]

    def _cells_of(self, state: Any, source: str) -> list[Cell]:
        """Return a state as a list of cells. `source` says where it was found, for the error."""
        if not self._joint:
            if state in self._cells:
                return [self._cells[state]]
            wanted = "a floor or jail cell"
        else:
            is_full_tuple = isinstance(state, tuple) and len(state) == self._ghost_count
            if is_full_tuple and all(cell in self._cells for cell in state):
                return [self._cells[cell] for cell in state]
            wanted = f"a tuple of {self._ghost_count} floor or jail cells"
        raise Explained(
            f"{source} holds {reprlib.repr(state)}, which is not {wanted}.",
            self._cause_of_bad_state(state),
        )

    def _cause_of_bad_state(self, state: Any) -> Cause:
        """Return the cause for a value that stands where a state belongs, and is none."""
        if not self._joint:
            return cause("state-not-a-cell", _what_it_is(state))
        if isinstance(state, list):
            return cause("particle-is-a-list")
        if _is_pair_of_integers(state):
            return cause("particle-not-a-tuple", "It is a single cell.")
        if not isinstance(state, tuple):
            return cause("particle-not-a-tuple", _what_it_is(state))
        for cell in state:
            if not _is_hashable(cell) or cell not in self._cells:
                return cause("particle-holds-no-cell", _what_it_is(cell))
        comparison = "fewer" if len(state) < self._ghost_count else "more"
        evidence = f"It has {comparison} cells than there are ghosts."
        return cause("particle-of-wrong-length", evidence)


def _what_it_is(value: Any) -> str:
    """Return a sentence that describes a value which should have been a cell."""
    if _is_pair_of_integers(value):
        if is_jail(value):
            return "It is a jail that is no ghost's."
        return "It is a place off the maze's floor."
    if isinstance(value, tuple) and value and all(isinstance(part, tuple) for part in value):
        return "It is a tuple of cells, so your tuples are nested one level too deep."
    if isinstance(value, list) and len(value) == 1 and isinstance(value[0], tuple):
        return "It is a list that holds one item, such as random.choices returns."
    if isinstance(value, Mapping):
        return "It is a whole distribution, with no draw from it."
    if isinstance(value, Real):
        return "It is a number."
    if callable(value):
        return "It is a method, with no () to call it."
    if isinstance(value, Iterator):
        return "It is a generator."
    return f"It is {_type_of(value)}."


def _why_not_a_probability(value: object) -> str:
    if not isinstance(value, float | Real):
        return f"It is {_type_of(value)}, and not a number."
    return "It is negative." if isfinite(value) else "It is infinite or NaN."


def _is_pair_of_integers(value: object) -> bool:
    return isinstance(value, tuple) and [type(part) for part in value] == [int, int]


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _type_of(value: object) -> str:
    return "None" if value is None else f"a value of type {type(value).__name__}"
