"""The two functions that a filter is handed, and a guard for those that a student wrote."""

from collections.abc import Callable, Iterable, Sequence
from math import isfinite
from numbers import Real
from random import Random
from reprlib import repr as brief
from typing import Any, NamedTuple

from ghostbusters.errors import InputError
from ghostbusters.robot.pose import Pose
from ghostbusters.robot.readings import Move, Sighting

_ROUND_OFF = 1e-9


class Models(NamedTuple):
    """A `move_particles` and a `weigh_particles`."""

    move: Callable[[Sequence[Pose], Move, Random], list[Pose]]
    weigh: Callable[[Sequence[Pose], Sighting], list[float]]


def checked(models: Models) -> Models:
    """The same models, except that a result which no filter could use is an `InputError`."""

    def move(particles: Sequence[Pose], move: Move, rng: Random) -> list[Pose]:
        result = models.move(list(particles), move, rng)
        return list(map(_pose, _one_each("move_particles", result, len(particles))))

    def weigh(particles: Sequence[Pose], sighting: Sighting) -> list[float]:
        result = models.weigh(list(particles), sighting)
        return list(map(_weight, _one_each("weigh_particles", result, len(particles))))

    return Models(move, weigh)


def _one_each(function: str, result: object, n: int) -> list[Any]:
    if not isinstance(result, Iterable):
        raise InputError(f"{function} returned {brief(result)}, and must return a list.")
    items = list(result)
    if len(items) != n:
        raise InputError(
            f"{function} returned {len(items):,} items for {n:,} particles. Return one for each."
        )
    return items


def _pose(item: Any) -> Pose:
    try:
        pose = item if isinstance(item, Pose) else Pose(*item)
        if isfinite(sum(pose)):
            return pose
    except TypeError:
        pass
    raise InputError(
        f"move_particles gave the particle {brief(item)}. "
        "Each must be a Pose(x, y, heading) of finite numbers."
    )


def _weight(item: Any) -> float:
    if isinstance(item, (float, Real)) and 0 <= float(item) <= 1 + _ROUND_OFF:
        return float(item)
    raise InputError(
        f"weigh_particles gave the weight {brief(item)}. "
        "Each must be a number from 0 to 1, where 1 is a perfect fit."
    )
