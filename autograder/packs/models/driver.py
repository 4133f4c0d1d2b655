"""The driver for m1 and m2. It runs beside the student's code, and knows no right answer.

Each call of the student's function gives its probabilities, or a string if the result is of the
wrong type. That string shows the result.
"""

import reprlib
from collections.abc import Iterator, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

from autograder.run.host import Host
from ghostbusters import Layout

_LARGEST = 1e300


def readings(host: Host, distance: int, count: int) -> Iterator[object]:
    """Yield the student's probability of each of the first `count` readings."""
    host.seeding.begin(f"readings {distance}")
    for reading in range(count):
        result = host.code(reading, distance)
        yield float(result) if _is_number(result) else reprlib.repr(result)


def moves(host: Host, ghost: list[int], pacman: list[int], maze: str) -> Iterator[object]:
    """Yield the student's distribution over next cells, as a list of [x, y, probability]."""
    host.seeding.begin(f"moves {ghost} {pacman}")
    result = host.code(tuple(ghost), tuple(pacman), Layout.parse(maze))
    if isinstance(result, Mapping) and all(_is_entry(*item) for item in result.items()):
        yield [[int(x), int(y), float(chance)] for (x, y), chance in result.items()]
    else:
        yield reprlib.repr(result)


def _is_number(value: Any) -> bool:
    """Return whether a value is a real number that is neither NaN nor absurdly large."""
    if isinstance(value, Decimal):
        value = float(value)
    is_real = isinstance(value, Real)
    return is_real and bool(abs(value) < _LARGEST)


def _is_entry(cell: object, chance: object) -> bool:
    """Return whether these are a cell and a number. As keys, (5.0, 3.0) and (5, 3) are one cell."""
    if not isinstance(cell, tuple) or len(cell) != 2:
        return False
    return all(_is_number(axis) and axis == int(axis) for axis in cell) and _is_number(chance)
