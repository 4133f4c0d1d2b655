"""The two models that the filter is given, and what they are given in turn.

The motion model applies a `Move` to the particles, and the sensor model weighs them against a
`Sighting`. Lengths are in metres, angles are in radians, and each noise is a standard deviation.
"""

import reprlib
from collections.abc import Callable, Iterable, Sequence
from math import isfinite
from numbers import Real
from random import Random
from typing import Any, NamedTuple

from ghostbusters.errors import InputError
from ghostbusters.robot.pose import Pose

_ROUND_OFF = 1e-9


class Move(NamedTuple):
    """What the odometry says about one short drive, in the robot's own frame at its beginning."""

    forward: float
    left: float
    turn: float
    """The change of heading, anticlockwise."""
    position_noise: float
    heading_noise: float


class Sighting(NamedTuple):
    """What the camera says about one landmark."""

    landmark: tuple[float, float]
    """The landmark's (x, y) on the map."""
    range: float
    """The landmark's depth: how far ahead of the robot it is, along the camera's axis."""
    bearing: float
    """The angle to the landmark, anticlockwise from the robot's heading."""
    range_noise: float
    bearing_noise: float


class Models(NamedTuple):
    """A motion model such as `move_particles`, and a sensor model such as `weigh_particles`."""

    move: Callable[[Sequence[Pose], Move, Random], list[Pose]]
    weigh: Callable[[Sequence[Pose], Sighting], list[float]]


def checked(models: Models) -> Models:
    """Return a student's models, wrapped so that an unusable result raises `InputError`."""

    def move(particles: Sequence[Pose], move: Move, rng: Random) -> list[Pose]:
        result = models.move(list(particles), move, rng)
        return list(map(_checked_pose, _checked_list("move_particles", result, len(particles))))

    def weigh(particles: Sequence[Pose], sighting: Sighting) -> list[float]:
        result = models.weigh(list(particles), sighting)
        return list(map(_checked_weight, _checked_list("weigh_particles", result, len(particles))))

    return Models(move, weigh)


def _checked_list(function: str, result: object, particle_count: int) -> list[Any]:
    """Return a function's result as a list, if it has one item for each particle."""
    if not isinstance(result, Iterable):
        raise InputError(f"{function} returned {reprlib.repr(result)}, and must return a list.")
    items = list(result)
    if len(items) != particle_count:
        raise InputError(
            f"{function} returned {len(items):,} items for {particle_count:,} particles. "
            "Return one for each."
        )
    return items


def _checked_pose(item: Any) -> Pose:
    try:
        pose = item if isinstance(item, Pose) else Pose(*item)
        if isfinite(sum(pose)):
            return pose
    except TypeError:
        pass
    raise InputError(
        f"move_particles gave the particle {reprlib.repr(item)}. "
        "Each must be a Pose(x, y, heading) of finite numbers."
    )


def _checked_weight(item: Any) -> float:
    # `float` comes first only because a check against `Real` is slow.
    if isinstance(item, (float, Real)) and 0 <= float(item) <= 1 + _ROUND_OFF:
        return float(item)
    raise InputError(
        f"weigh_particles gave the weight {reprlib.repr(item)}. "
        "Each must be a number from 0 to 1, where 1 is a perfect fit."
    )
