"""A robot's pose, and what every filter over poses needs to know of a cloud of them."""

from collections.abc import Sequence
from math import atan2, cos, remainder, sin, tau
from operator import mul
from typing import NamedTuple


class Pose(NamedTuple):
    """A place, and a heading in radians, anticlockwise from the x axis."""

    x: float
    y: float
    heading: float


def wrap(angle: float) -> float:
    """The same direction, as an angle from −π to π.

    >>> round(wrap(6.0), 3)
    -0.283
    """
    return remainder(angle, tau)


def mean_pose(poses: Sequence[Pose], weights: Sequence[float]) -> Pose:
    """The weighted mean. Headings average as arrows: 179° and −179° give 180°, and not 0°."""
    if len(poses) != len(weights):
        raise ValueError(f"there are {len(poses)} poses and {len(weights)} weights")
    xs, ys, headings = zip(*poses, strict=True)
    total = sum(weights)
    x, y, east, north = (
        sum(map(mul, weights, values)) / total
        for values in (xs, ys, map(cos, headings), map(sin, headings))
    )
    return Pose(x, y, atan2(north, east))
