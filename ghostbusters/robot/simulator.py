"""A made-up data set, in the format of the real ones.

The robot drives a figure of eight. Its camera goes blind for a while, and later it is kidnapped.
The path is a formula, and the odometry and the sightings are worked out from it. A place is a
complex number, x + y·i.
"""

from cmath import phase, rect
from collections.abc import Iterable, Iterator
from math import cos, sin, tau
from pathlib import Path
from random import Random

from ghostbusters.files import write_atomically
from ghostbusters.robot.calibration import LAG, RANGE_SCALE, SLOWING
from ghostbusters.robot.log import ROBOTS

BLIND = (90.0, 120.0)
KIDNAP = 160.0
"""When these happen, in seconds from the start."""

_LAP = 150.0
_HALF_VIEW = 0.55
_TICK = 0.1
_FRAME = 0.25
_DETECTED, _MISREAD = 0.5, 0.005
_SUBJECTS = range(1, 21)

Row = tuple[float, ...]


def write_data_set(folder: Path, robot: int, rng: Random, seconds: float = 240.0) -> None:
    """Write the five tables of one robot's drive into a folder."""
    barcodes = dict(zip(_SUBJECTS, rng.sample(range(1, 100), len(_SUBJECTS)), strict=True))
    landmarks = {}
    for subject in _SUBJECTS[len(ROBOTS) :]:
        angle = tau * (subject + rng.uniform(-0.3, 0.3)) / (len(_SUBJECTS) - len(ROBOTS))
        landmarks[subject] = complex(4.5 * cos(angle), 3.2 * sin(angle))
    drive = _Drive(_LAP * (rng.random() + robot / len(ROBOTS)))
    tables: dict[str, Iterable[Row]] = {
        "Barcodes": barcodes.items(),
        "Landmark_Groundtruth": [(one, z.real, z.imag, 0, 0) for one, z in landmarks.items()],
        f"Robot{robot}_Groundtruth": map(drive.truth, _times(seconds, _TICK / 2)),
        f"Robot{robot}_Odometry": (drive.order(time, rng) for time in _times(seconds, _TICK)),
        f"Robot{robot}_Measurement": (
            (time, barcodes[subject], depth, bearing)
            for time in _times(seconds, _FRAME)
            if not BLIND[0] < time < BLIND[1]
            for subject, depth, bearing in drive.view(time, landmarks, rng)
        ),
    }
    for name, rows in tables.items():
        lines = ("\t".join(str(round(number, 4)) for number in row) + "\n" for row in rows)
        write_atomically(folder / f"{name}.dat", "# Simulated by Ghostbusters\n" + "".join(lines))


class _Drive:
    """A drive that starts so many seconds into a lap."""

    def __init__(self, head_start: float) -> None:
        self._head_start = head_start

    def truth(self, time: float) -> Row:
        """A row of the ground truth."""
        place, velocity = _figure_of_eight(self._along(time))
        return time, place.real, place.imag, phase(velocity)

    def order(self, time: float, rng: Random) -> Row:
        """A row of odometry. Like a real robot, this one obeys late, and slows down in turns."""
        along = self._along(time + LAG)
        (_, before), (_, after) = _figure_of_eight(along), _figure_of_eight(along + _TICK)
        turning = phase(after / before) / _TICK
        forward = abs(before) + SLOWING * abs(turning)
        return time, rng.gauss(forward, 0.03), rng.gauss(turning, 0.06)

    def view(
        self, time: float, landmarks: dict[int, complex], rng: Random
    ) -> Iterator[tuple[int, float, float]]:
        """The subject, range and bearing of each landmark that the camera picks out."""
        place, velocity = _figure_of_eight(self._along(time))
        for subject, landmark in landmarks.items():
            seen = (landmark - place) * rect(1, -phase(velocity))
            if abs(phase(seen)) < _HALF_VIEW and rng.random() < _DETECTED:
                read_as = rng.choice(_SUBJECTS) if rng.random() < _MISREAD else subject
                depth = RANGE_SCALE * seen.real * rng.gauss(1, 0.02)
                yield read_as, depth, rng.gauss(phase(seen), 0.015)

    def _along(self, time: float) -> float:
        return self._head_start + time + (_LAP / 3 if time >= KIDNAP else 0)


def _figure_of_eight(seconds: float) -> tuple[complex, complex]:
    """The place and the velocity, so many seconds into a lap."""
    rate = tau / _LAP
    angle = rate * seconds
    place = complex(2.6 * sin(angle), 1.2 * sin(2 * angle))
    return place, rate * complex(2.6 * cos(angle), 2.4 * cos(2 * angle))


def _times(seconds: float, interval: float) -> Iterator[float]:
    return (k * interval for k in range(round(seconds / interval) + 1))
