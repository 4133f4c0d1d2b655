"""The driver for r1 and r2. It runs beside the student's code, and knows no right answer.

The judge asks for `move` and `weigh` by name. Each call of the student's function gives a dict in
one of three forms:

- `{"not_a_list": text}` if it returned something else. The text is the `repr` of that.
- `{"bad_item": text}` if an item is not a pose, or not a weight.
- `{"items": [...], "not_a_tuple": text}` otherwise. The text is empty unless a pose is held in a
  list or an array, whose numbers can still be judged.
"""

import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from numbers import Real
from random import Random
from typing import Any

from autograder.run.host import Host
from ghostbusters.robot import Move, Pose, Sighting

_LARGEST = 1e300
"""With a larger number than this, the judge's own arithmetic could overflow."""


def move(
    host: Host, particles: list[Any], move: list[float], seed: int, copies: int, calls: int
) -> Iterator[object]:
    """Yield the result of each of `calls` calls, on the particles repeated `copies` times."""
    host.seeding.begin(f"move {seed}")
    rng = Random(seed)
    for _ in range(calls):
        poses = [Pose(*particle) for particle in particles] * copies
        yield _result_to_json(host.code(poses, Move(*move), rng), _read_pose)


def weigh(host: Host, particles: list[Any], sighting: list[Any]) -> Iterator[object]:
    """Yield the weights that the student's function gives to these particles."""
    host.seeding.begin(f"weigh {sighting}")
    poses = [Pose(*particle) for particle in particles]
    landmark, *measurements = sighting
    weights = host.code(poses, Sighting(tuple(landmark), *measurements))
    yield _result_to_json(weights, _read_number)


def _result_to_json(result: Any, read_item: Callable[[Any], object]) -> dict[str, Any]:
    """Return one of the three forms above. `read_item` returns None for an unusable item."""
    if not _is_ordered_collection(result):
        return {"not_a_list": reprlib.repr(result)}
    originals = list(result)
    items = [read_item(original) for original in originals]
    if None in items:
        return {"bad_item": reprlib.repr(originals[items.index(None)])}
    # A pose should be a tuple, and a weight a number. The first item that is neither is reported.
    other_types = (item for item in originals if not isinstance(item, tuple | float | Real))
    return {"items": items, "not_a_tuple": next(map(reprlib.repr, other_types), "")}


def _is_ordered_collection(value: object) -> bool:
    """Return whether a value can stand for a list, as a tuple, a generator or an array can."""
    if isinstance(value, str | bytes | Mapping | Set):
        return False
    is_scalar_array = getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar_array


def _read_pose(item: Any) -> list[float | None] | None:
    """Return the three numbers of a pose, or None if the item is not three finite numbers."""
    if not (isinstance(item, tuple) or _is_ordered_collection(item)):  # The first test is quick.
        return None
    numbers = [_read_number(part) for part in item]
    return numbers if len(numbers) == 3 and None not in numbers else None


def _read_number(item: Any) -> float | None:
    """Return an item as a float, or None if it is not a finite real number."""
    if not isinstance(item, (float, Real)):
        return None
    try:
        number = float(item)
    except OverflowError:
        return None
    return number if abs(number) < _LARGEST else None
