"""Where a robot really was, from motion capture. This is for scoring: no filter imports it."""

from bisect import bisect_left

from ghostbusters.robot.dataset import DataSet
from ghostbusters.robot.log import Series
from ghostbusters.robot.pose import Pose, wrap

LONGEST_GAP = 1.0
"""Seconds. Across a longer gap in the capture, the truth is unknown."""


class Truth:
    """A robot's true path. It is empty if the data set has none."""

    def __init__(self, data: DataSet, robot: int) -> None:
        name = f"Robot{robot}_Groundtruth.dat"
        self._rows = Series(data, name, ("time", "x", "y", "heading")) if name in data else None

    def __bool__(self) -> bool:
        return bool(self._rows)

    def at(self, time: float) -> Pose | None:
        """The pose at a time, on a straight line between the rows before and after it."""
        if not self._rows or not self._rows.times[0] <= time <= self._rows.times[-1]:
            return None
        k = bisect_left(self._rows.times, time)
        end, x, y, heading = (column[k] for column in self._rows.columns)
        if end == time:
            return Pose(x, y, heading)
        start, x0, y0, heading0 = (column[k - 1] for column in self._rows.columns)
        if end - start > LONGEST_GAP:
            return None
        share = (time - start) / (end - start)
        turned = share * wrap(heading - heading0)
        return Pose(x0 + share * (x - x0), y0 + share * (y - y0), wrap(heading0 + turned))
