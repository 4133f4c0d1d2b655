"""A robot's pose, and the mean and the spread of a weighted set of poses."""

from collections.abc import Iterable, Sequence
from math import atan2, cos, hypot, log, remainder, sin, sqrt, tau
from operator import mul
from typing import NamedTuple

_SQUARED_RADIUS = -2 * log(1 - 0.95)
"""A Gaussian in the plane has 95% of its mass within √5.99 standard deviations of its mean."""


class Pose(NamedTuple):
    """A position, and a heading in radians, measured anticlockwise from the x axis."""

    x: float
    y: float
    heading: float


def wrap(angle: float) -> float:
    """Return the same direction as an angle from −π to π.

    >>> round(wrap(6.0), 3)
    -0.283
    """
    return remainder(angle, tau)


def distance_between(first: Pose, second: Pose) -> float:
    """Return the distance between the positions of two poses."""
    return hypot(first.x - second.x, first.y - second.y)


def mean_pose(poses: Sequence[Pose], weights: Sequence[float]) -> Pose:
    """Return the weighted mean of some poses.

    Headings are averaged as unit vectors, so the mean of 179° and −179° is 180°, and not 0°.
    """
    if len(poses) != len(weights):
        raise ValueError(f"there are {len(poses)} poses and {len(weights)} weights")
    total = sum(weights)

    def mean(values: Iterable[float]) -> float:
        return float(sum(map(mul, weights, values)) / total)

    xs, ys, headings = zip(*poses, strict=True)
    heading = atan2(mean(map(sin, headings)), mean(map(cos, headings)))
    return Pose(mean(xs), mean(ys), heading)


class Region(NamedTuple):
    """The ellipse that holds 95% of a Gaussian with mean (x, y) and the given covariances."""

    x: float
    y: float
    xx: float
    """The variance of x."""
    xy: float
    """The covariance of x and y."""
    yy: float
    """The variance of y."""

    @classmethod
    def of(cls, poses: Sequence[Pose], weights: Sequence[float], mean: Pose) -> "Region":
        """Return the region of some poses, given their mean and weights that sum to 1."""
        mean_x, mean_y, _ = mean
        xx = xy = yy = 0.0
        for (x, y, _), weight in zip(poses, weights, strict=True):
            dx, dy = x - mean_x, y - mean_y
            xx += weight * dx * dx
            xy += weight * dx * dy
            yy += weight * dy * dy
        return cls(mean_x, mean_y, xx, xy, yy)

    def holds(self, pose: Pose) -> bool:
        """Return whether a pose's position is inside the ellipse."""
        dx, dy = pose.x - self.x, pose.y - self.y
        determinant = self.xx * self.yy - self.xy**2
        # This is the squared Mahalanobis distance, multiplied by the determinant.
        scaled_distance = self.yy * dx * dx - 2 * self.xy * dx * dy + self.xx * dy * dy
        return determinant > 0 and scaled_distance <= _SQUARED_RADIUS * determinant

    def axes(self) -> tuple[float, float, float]:
        """Return the long half-axis, the short half-axis, and the direction of the long one."""
        # The eigenvalues of the covariance matrix are middle ± half_gap.
        middle = (self.xx + self.yy) / 2
        half_gap = hypot((self.xx - self.yy) / 2, self.xy)
        long = sqrt(_SQUARED_RADIUS * (middle + half_gap))
        short = sqrt(_SQUARED_RADIUS * max(0, middle - half_gap))
        return long, short, atan2(2 * self.xy, self.xx - self.yy) / 2
