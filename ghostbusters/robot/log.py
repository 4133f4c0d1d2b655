"""All that one robot knows: the map, its odometry and its sightings, but not its true path.

The format is that of the UTIAS Multi-Robot Cooperative Localization and Mapping data sets. They
call each robot and each landmark a "subject", and the camera knows a subject by its barcode.
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby, pairwise
from math import pi
from operator import itemgetter
from typing import Any, NamedTuple

from ghostbusters.errors import InputError
from ghostbusters.robot.dataset import DataSet

ROBOTS = range(1, 6)
"""The subjects that are robots."""

_MIN_RANGE = 0.001
"""In metres. A range's noise is in proportion to it, so a range of 0 could not be weighed."""

Place = tuple[float, float]
"""An (x, y) on the map, in metres."""


class TimeSeries:
    """The rows of a table whose first column is a time, in ascending order.

    The rows are stored as columns, which takes only 8 bytes for each number.
    """

    def __init__(self, data: DataSet, name: str, column_names: Sequence[str]) -> None:
        width = len(column_names)
        self.columns = _as_columns((row for _, row in data.rows(name, column_names)), width)
        if not _is_sorted(self):
            self.columns = _as_columns(self._sorted_rows(), width)

    def _sorted_rows(self) -> Iterator[tuple[float, ...]]:
        """Yield the rows by time, and then by their other columns, whatever the file's order."""
        # Sorting group by group saves memory in the usual case, where the times already ascend.
        by_time = iter(self) if _is_sorted(self.times) else sorted(self)
        for _, rows_at_one_time in groupby(by_time, key=itemgetter(0)):
            yield from sorted(rows_at_one_time)

    @property
    def times(self) -> Sequence[float]:
        """Return the first column."""
        return self.columns[0]

    def __iter__(self) -> Iterator[tuple[float, ...]]:
        return zip(*self.columns, strict=True)

    def __len__(self) -> int:
        return len(self.times)


class RawSighting(NamedTuple):
    """A landmark's range and bearing, exactly as the camera reported them."""

    time: float
    landmark: Place
    range: float
    bearing: float


@dataclass(frozen=True)
class Log:
    """One robot's log."""

    landmarks: dict[int, Place]
    """The map: the place of each subject that is a landmark."""
    odometry: TimeSeries
    """Rows of time, commanded forward speed and commanded turning speed."""
    measurements: list[RawSighting]
    skipped: dict[str, int]
    """How many sightings were of other "robots", of "unknown" barcodes, or "impossible"."""

    @property
    def start(self) -> float:
        """Return the time of the first row of odometry or the first sighting."""
        return min(self.odometry.times[0], self.measurements[0].time)


def read_log(data: DataSet, robot: int) -> Log:
    """Return one robot's log. Raise `InputError` unless it has odometry and a usable sighting."""
    odometry_table = data.robot_table(robot, "Odometry")
    available = [str(other) for other in ROBOTS if data.robot_table(other, "Odometry") in data]
    # If no robot is here at all, reading the tables below gives a better message.
    if available and odometry_table not in data:
        raise InputError(
            f"{data.location(odometry_table)}: this file is missing. "
            f"Get the whole data set, or choose a robot that is here: {', '.join(available)}."
        )
    subject_of_barcode = _read_barcodes(data)
    landmarks = _read_landmarks(data)
    odometry = TimeSeries(data, odometry_table, ("time", "forward speed", "turning speed"))
    if not odometry:
        location = data.location(odometry_table)
        raise InputError(f"{location}: there are no rows. Choose another robot.")

    measurement_table = data.robot_table(robot, "Measurement")
    columns = ("time", "barcode", "range", "bearing")
    measurements = []
    skipped = {"robots": 0, "unknown": 0, "impossible": 0}
    # The log's "range" is really a depth: the distance straight ahead, along the camera's axis.
    for time, barcode, depth, bearing in TimeSeries(data, measurement_table, columns):
        subject = subject_of_barcode.get(barcode)
        if subject not in landmarks:
            skipped["robots" if subject in ROBOTS else "unknown"] += 1
        elif depth < _MIN_RANGE or abs(bearing) >= pi / 2:  # A camera sees only what is ahead.
            skipped["impossible"] += 1
        else:
            measurements.append(RawSighting(time, landmarks[subject], depth, bearing))
    if not measurements:
        raise InputError(
            f"{data.location(measurement_table)}: no row is a usable sighting of a landmark. Check "
            f"that its columns are {', '.join(columns)}, and that Barcodes.dat and "
            "Landmark_Groundtruth.dat are from the same data set."
        )
    return Log(landmarks, odometry, measurements, skipped)


def _as_columns(rows: Iterable[Sequence[float]], width: int) -> list[Sequence[float]]:
    numbers = array("d", chain.from_iterable(rows))
    return [numbers[column::width] for column in range(width)]


def _is_sorted(items: Iterable[Any]) -> bool:
    return all(earlier <= later for earlier, later in pairwise(items))


def _read_barcodes(data: DataSet) -> dict[float, int]:
    """Return the subject that wears each barcode."""
    table = "Barcodes.dat"
    subjects: dict[float, int] = {}
    for line, (number, barcode) in data.rows(table, ("subject", "barcode")):
        location = data.location(table, line)
        subject = _as_subject(number, location)
        if subjects.setdefault(barcode, subject) != subject:
            raise InputError(
                f"{location}: barcode {barcode:g} is on subject {subjects[barcode]} already. "
                "Keep only the row that is right."
            )
    return subjects


def _read_landmarks(data: DataSet) -> dict[int, Place]:
    """Return the place of each landmark, in order of subject."""
    table = "Landmark_Groundtruth.dat"
    columns = ("subject", "x", "y", "deviation of x", "deviation of y")
    landmarks: dict[int, Place] = {}
    for line, (number, x, y, _, _) in data.rows(table, columns):
        location = data.location(table, line)
        subject = _as_subject(number, location)
        if landmarks.setdefault(subject, (x, y)) != (x, y):
            raise InputError(
                f"{location}: landmark {subject} has another place already. "
                "Keep only the row that is right."
            )
    return dict(sorted(landmarks.items()))


def _as_subject(number: float, location: str) -> int:
    if not number.is_integer():
        raise InputError(f"{location}: the subject is {number:g}, and must be a whole number.")
    return int(number)
