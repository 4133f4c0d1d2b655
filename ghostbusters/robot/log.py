"""All that one robot knows: the map, its odometry and its sightings. Its true path is not here.

The format is that of the UTIAS Multi-Robot Cooperative Localization and Mapping data sets.
"""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby, pairwise, starmap
from math import pi
from operator import itemgetter, le
from typing import Any, NamedTuple

from ghostbusters.errors import InputError
from ghostbusters.robot.dataset import DataSet

ROBOTS = range(1, 6)
"""The subjects that are robots."""

_NEAREST = 0.001

Place = tuple[float, float]


class Series:
    """Rows of numbers in order of time. Kept by columns, they take 8 bytes a number."""

    def __init__(self, data: DataSet, name: str, columns: Sequence[str]) -> None:
        self.columns = _by_columns((row for _, row in data.rows(name, columns)), len(columns))
        if not _ascends(self):
            rows = self if _ascends(self.times) else sorted(self)
            # Rows of one time are sorted too, so that the file's order never matters.
            tidy = (row for _, same in groupby(rows, itemgetter(0)) for row in sorted(same))
            self.columns = _by_columns(tidy, len(columns))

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
            f"{data.place(measurement_file)}: no row is a usable sighting of a landmark. Check "
            f"that its columns are {', '.join(columns)}, and that Barcodes.dat and "
            "Landmark_Groundtruth.dat are from the same data set."
        )
    return Log(landmarks, odometry, measurements, dict(skipped))


def _by_columns(rows: Iterable[Sequence[float]], width: int) -> list[Sequence[float]]:
    numbers = array("d", chain.from_iterable(rows))
    return [numbers[k::width] for k in range(width)]


def _ascends(items: Iterable[Any]) -> bool:
    return all(starmap(le, pairwise(items)))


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
