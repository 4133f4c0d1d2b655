"""Where a filter believes the robot to be, with a chance of 95%."""

from collections.abc import Sequence
from math import atan2, hypot, log, sqrt
from typing import NamedTuple

from ghostbusters.robot.pose import Pose

_LIMIT = -2 * log(1 - 0.95)
"""A Gaussian in the plane has 95% of its mass within √5.99 standard deviations of its mean."""


class Region(NamedTuple):
    """The ellipse that holds 95% of a Gaussian with this mean and covariance."""

    x: float
    y: float
    xx: float
    xy: float
    yy: float

    @classmethod
    def of(cls, poses: Sequence[Pose], weights: Sequence[float], mean: Pose) -> "Region":
        """The region of a cloud, whose weights sum to 1."""
        x, y, _ = mean
        xx = xy = yy = 0.0
        for (own_x, own_y, _), weight in zip(poses, weights, strict=True):
            dx, dy = own_x - x, own_y - y
            xx += weight * dx * dx
            xy += weight * dx * dy
            yy += weight * dy * dy
        return cls(x, y, xx, xy, yy)

    def holds(self, pose: Pose) -> bool:
        """Whether a pose's place is inside."""
        dx, dy = pose.x - self.x, pose.y - self.y
        determinant = self.xx * self.yy - self.xy**2
        spread = self.yy * dx * dx - 2 * self.xy * dx * dy + self.xx * dy * dy
        return determinant > 0 and spread <= _LIMIT * determinant

    def axes(self) -> tuple[float, float, float]:
        """The long and the short half-axis, and the direction of the long one."""
        middle, half_gap = (self.xx + self.yy) / 2, hypot((self.xx - self.yy) / 2, self.xy)
        long, short = (sqrt(_LIMIT * max(0, middle + gap)) for gap in (half_gap, -half_gap))
        return long, short, atan2(2 * self.xy, self.xx - self.yy) / 2
