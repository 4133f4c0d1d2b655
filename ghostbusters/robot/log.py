"""All that one robot knows: the map, its odometry and its sightings. Its true path is not here.

The format is that of the UTIAS Multi-Robot Cooperative Localization and Mapping data sets.
"""

from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import pi
from typing import NamedTuple

from ghostbusters.errors import InputError
from ghostbusters.robot.dataset import DataSet

ROBOTS = range(1, 6)
"""The subjects that are robots."""

_NEAREST = 0.001

Place = tuple[float, float]


class Series:
    """Rows of numbers in order of time. Kept by columns, they take 8 bytes a number."""

    def __init__(self, data: DataSet, name: str, columns: Sequence[str]) -> None:
        numbers = array("d")
        for _, row in data.rows(name, columns):
            numbers.extend(row)
        self.columns = [numbers[k :: len(columns)] for k in range(len(columns))]
        # Rows of one time are sorted too, so that the file's order never matters.
        if any(later < earlier for earlier, later in pairwise(self)):
            self.columns = [array("d", column) for column in zip(*sorted(self), strict=True)]

    @property
    def times(self) -> Sequence[float]:
        """The first column."""
        return self.columns[0]

    def __iter__(self) -> Iterator[tuple[float, ...]]:
        return zip(*self.columns, strict=True)

    def __len__(self) -> int:
        return len(self.times)


class RawSighting(NamedTuple):
    """A landmark's range and bearing, as the camera gave them."""

    time: float
    landmark: Place
    range: float
    bearing: float


@dataclass(frozen=True)
class Log:
    """The odometry's rows are (time, forward speed, turning speed)."""

    landmarks: dict[int, Place]
    odometry: Series
    measurements: list[RawSighting]
    skipped: dict[str, int]
    """How many sightings were of other `robots`, of `unknown` barcodes, or `impossible`."""

    @property
    def start(self) -> float:
        """The time of the first row."""
        return min(self.odometry.times[0], self.measurements[0].time)


def read_log(data: DataSet, robot: int) -> Log:
    """One robot's log. It has some odometry, and at least one sighting of a landmark."""
    odometry_file, measurement_file = f"Robot{robot}_Odometry.dat", f"Robot{robot}_Measurement.dat"
    present = [str(other) for other in ROBOTS if f"Robot{other}_Odometry.dat" in data]
    if present and odometry_file not in data:
        raise InputError(
            f"{data.place(odometry_file)}: this file is missing. "
            f"Get the whole data set, or choose a robot that is here: {', '.join(present)}."
        )
    subjects, landmarks = _subjects(data), _landmarks(data)
    odometry = Series(data, odometry_file, ("time", "forward speed", "turning speed"))
    if not odometry:
        raise InputError(f"{data.place(odometry_file)}: there are no rows. Choose another robot.")
    measurements = []
    skipped = Counter(robots=0, unknown=0, impossible=0)
    columns = ("time", "barcode", "range", "bearing")
    for time, barcode, depth, bearing in Series(data, measurement_file, columns):
        subject = subjects.get(barcode)
        if subject not in landmarks:
            skipped["robots" if subject in ROBOTS else "unknown"] += 1
        elif depth < _NEAREST or abs(bearing) >= pi / 2:  # A camera sees only what is ahead.
            skipped["impossible"] += 1
        else:
            measurements.append(RawSighting(time, landmarks[subject], depth, bearing))
    if not measurements:
        raise InputError(
            f"{data.place(measurement_file)}: none of its {skipped.total():,} rows is a usable "
            "sighting of a landmark. Are Barcodes.dat and Landmark_Groundtruth.dat from this set?"
        )
    return Log(landmarks, odometry, measurements, dict(skipped))


def _subjects(data: DataSet) -> dict[float, int]:
    """Who wears each barcode."""
    name = "Barcodes.dat"
    subjects: dict[float, int] = {}
    for line, (number, barcode) in data.rows(name, ("subject", "barcode")):
        subject = _subject(number, data.place(name, line))
        if subjects.setdefault(barcode, subject) != subject:
            raise InputError(
                f"{data.place(name, line)}: barcode {barcode:g} is on subject {subjects[barcode]} "
                "already. Keep the row that is right."
            )
    return subjects


def _landmarks(data: DataSet) -> dict[int, Place]:
    name = "Landmark_Groundtruth.dat"
    landmarks: dict[int, Place] = {}
    columns = ("subject", "x", "y", "deviation of x", "deviation of y")
    for line, (number, x, y, _, _) in data.rows(name, columns):
        subject = _subject(number, data.place(name, line))
        if landmarks.setdefault(subject, (x, y)) != (x, y):
            raise InputError(
                f"{data.place(name, line)}: landmark {subject} has another place already. "
                "Keep the row that is right."
            )
    return dict(sorted(landmarks.items()))


def _subject(number: float, place: str) -> int:
    if not number.is_integer():
        raise InputError(f"{place}: the subject is {number:g}, and must be a whole number.")
    return int(number)
