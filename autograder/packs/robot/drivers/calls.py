"""The driver for both questions, and the JSON form of what a student's function returns."""

import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from numbers import Real
from random import Random
from typing import Any

from autograder.run.host import Host
from ghostbusters.robot import Move, Pose, Sighting

_LARGEST = 1e300
"""Beyond this, the judge's own arithmetic could overflow."""


def move(
    host: Host, particles: list[Any], move: list[float], seed: int, copies: int = 1, calls: int = 1
) -> Iterator[object]:
    """Yield the result of each call. Its particles are these, over and over, `copies` times."""
    host.seeding.begin(f"move {seed}")
    rng = Random(seed)
    for _ in range(calls):
        poses = [Pose(*particle) for particle in particles] * copies
        yield _packed(host.code(poses, Move(*move), rng), _pose)


def weigh(host: Host, particles: list[Any], sighting: list[Any]) -> Iterator[object]:
    """Yield the student's weights."""
    host.seeding.begin(f"weigh {sighting}")
    poses, (landmark, *rest) = [Pose(*particle) for particle in particles], sighting
    yield _packed(host.code(poses, Sighting(tuple(landmark), *rest)), _number)


def _packed(result: object, read: Callable[[Any], object]) -> dict[str, Any]:
    """The `items`, or else the `repr` of the `whole` or of the first `item` that cannot be read."""
    if not _is_ordered(result):
        return {"whole": reprlib.repr(result)}
    given = list(result)  # type: ignore[call-overload]
    items = list(map(read, given))
    if None in items:
        return {"item": reprlib.repr(given[items.index(None)])}
    loose = (reprlib.repr(one) for one in given if not isinstance(one, tuple | float | Real))
    return {"items": items, "loose": next(loose, "")}


def _is_ordered(value: object) -> bool:
    is_scalar_array = getattr(value, "ndim", None) == 0
    is_other = isinstance(value, str | bytes | Mapping | Set) or is_scalar_array
    return isinstance(value, Iterable) and not is_other


def _pose(item: Any) -> list[float | None] | None:
    is_ordered = isinstance(item, tuple) or _is_ordered(item)
    numbers = list(map(_number, item)) if is_ordered else []
    return numbers if len(numbers) == 3 and None not in numbers else None


def _number(item: Any) -> float | None:
    try:
        is_usable = isinstance(item, (float, Real)) and abs(float(item)) < _LARGEST
    except OverflowError:
        return None
    return float(item) if is_usable else None
