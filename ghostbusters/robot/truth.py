"""Where a robot really was, according to motion capture. Only scoring and drawing may use it."""

from bisect import bisect_left

from ghostbusters.robot.dataset import DataSet
from ghostbusters.robot.log import TimeSeries
from ghostbusters.robot.pose import Pose, wrap

LONGEST_GAP = 1.0
"""Within a gap of more than this many seconds between two rows, the true pose is unknown."""


class Truth:
    """A robot's true path. It is false, like an empty list, if the data set does not have one."""

    def __init__(self, data: DataSet, robot: int) -> None:
        table = data.robot_table(robot, "Groundtruth")
        columns = ("time", "x", "y", "heading")
        self._rows = TimeSeries(data, table, columns) if table in data else None

    def __bool__(self) -> bool:
        return bool(self._rows)

    def at(self, time: float) -> Pose | None:
        """Return the pose at a time, interpolated between two rows, or None if it is unknown."""
        rows = self._rows
        if not rows or not rows.times[0] <= time <= rows.times[-1]:
            return None
        index = bisect_left(rows.times, time)
        end_time, end = _row_at(rows, index)
        if end_time == time:
            return end
        start_time, start = _row_at(rows, index - 1)
        if end_time - start_time > LONGEST_GAP:
            return None
        share = (time - start_time) / (end_time - start_time)
        return Pose(
            start.x + share * (end.x - start.x),
            start.y + share * (end.y - start.y),
            wrap(start.heading + share * wrap(end.heading - start.heading)),
        )


def _row_at(rows: TimeSeries, index: int) -> tuple[float, Pose]:
    time, x, y, heading = (column[index] for column in rows.columns)
    return time, Pose(x, y, heading)
