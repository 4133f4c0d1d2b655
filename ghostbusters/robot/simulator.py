"""Writes a made-up data set, in the format of the real ones.

The robot drives a figure of eight. Its camera goes blind for a while, and later the robot is
kidnapped: it jumps to another part of its path. The path is a formula, from which the odometry
and the sightings are worked out. Positions and velocities are complex numbers, x + y·i.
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
"""The camera sees nothing between these two times, in seconds from the start."""
KIDNAP = 160.0
"""The time of the kidnapping, in seconds from the start."""

_LAP_SECONDS = 150.0
_ODOMETRY_INTERVAL = 0.1
_CAMERA_INTERVAL = 0.25
_WIDEST_BEARING = 0.55
_DETECTION_CHANCE = 0.5
_MISREAD_CHANCE = 0.005
# These are the standard deviations of the noise in the tables that are written.
_FORWARD_NOISE = 0.03  # In m/s.
_TURNING_NOISE = 0.06  # In rad/s.
_RANGE_NOISE = 0.02  # As a share of the range.
_BEARING_NOISE = 0.015  # In radians.
_SUBJECTS = range(1, 21)
"""The numbers of everything that wears a barcode: first the robots, and then the landmarks."""
_LANDMARKS = _SUBJECTS[len(ROBOTS) :]

Row = tuple[float, ...]


def write_data_set(folder: Path, robot: int, rng: Random, seconds: float = 240.0) -> None:
    """Write the five tables of one robot's drive into a folder."""
    barcodes = dict(zip(_SUBJECTS, rng.sample(range(1, 100), len(_SUBJECTS)), strict=True))
    landmarks = {}
    for subject in _LANDMARKS:  # They stand in a rough ellipse around the path.
        angle = tau * (subject + rng.uniform(-0.3, 0.3)) / len(_LANDMARKS)
        landmarks[subject] = complex(4.5 * cos(angle), 3.2 * sin(angle))
    drive = _Drive(head_start=_LAP_SECONDS * (rng.random() + robot / len(ROBOTS)))

    blind_from, blind_until = BLIND
    tables: dict[str, Iterable[Row]] = {
        "Barcodes": barcodes.items(),
        "Landmark_Groundtruth": [  # The two zeros are the standard deviations of x and y.
            (subject, position.real, position.imag, 0, 0) for subject, position in landmarks.items()
        ],
        f"Robot{robot}_Groundtruth": [
            drive.truth_row(time) for time in _times(seconds, _ODOMETRY_INTERVAL / 2)
        ],
        f"Robot{robot}_Odometry": [
            drive.odometry_row(time, rng) for time in _times(seconds, _ODOMETRY_INTERVAL)
        ],
        f"Robot{robot}_Measurement": [
            (time, barcodes[subject], depth, bearing)
            for time in _times(seconds, _CAMERA_INTERVAL)
            if not blind_from < time < blind_until
            for subject, depth, bearing in drive.sightings(time, landmarks, rng)
        ],
    }
    for name, rows in tables.items():
        lines = ("\t".join(str(round(number, 4)) for number in row) + "\n" for row in rows)
        write_atomically(folder / f"{name}.dat", "# Simulated by Ghostbusters\n" + "".join(lines))


class _Drive:
    """A drive that begins `head_start` seconds into a lap."""

    def __init__(self, head_start: float) -> None:
        self._head_start = head_start

    def truth_row(self, time: float) -> Row:
        """Return the time, and the robot's true pose at that time."""
        position, velocity = _figure_of_eight(self._lap_time(time))
        return time, position.real, position.imag, phase(velocity)

    def odometry_row(self, time: float, rng: Random) -> Row:
        """Return the time, and the noisy forward and turning speeds that are commanded then.

        Like a real robot, this one obeys late and slows down in turns.
        """
        lap_time = self._lap_time(time + LAG)
        _, velocity = _figure_of_eight(lap_time)
        _, next_velocity = _figure_of_eight(lap_time + _ODOMETRY_INTERVAL)
        turning = phase(next_velocity / velocity) / _ODOMETRY_INTERVAL
        forward = abs(velocity) + SLOWING * abs(turning)
        return time, rng.gauss(forward, _FORWARD_NOISE), rng.gauss(turning, _TURNING_NOISE)

    def sightings(
        self, time: float, landmarks: dict[int, complex], rng: Random
    ) -> Iterator[tuple[int, float, float]]:
        """Yield the subject, the range and the bearing of each landmark that the camera detects."""
        position, velocity = _figure_of_eight(self._lap_time(time))
        for subject, landmark in landmarks.items():
            # In the robot's frame, the real part is ahead and the imaginary part is to the left.
            offset = (landmark - position) * rect(1, -phase(velocity))
            if abs(phase(offset)) < _WIDEST_BEARING and rng.random() < _DETECTION_CHANCE:
                read_as = rng.choice(_SUBJECTS) if rng.random() < _MISREAD_CHANCE else subject
                depth = RANGE_SCALE * offset.real * rng.gauss(1, _RANGE_NOISE)
                yield read_as, depth, rng.gauss(phase(offset), _BEARING_NOISE)

    def _lap_time(self, time: float) -> float:
        """Return how far along its path the robot is. The kidnapping skips a third of a lap."""
        skipped = _LAP_SECONDS / 3 if time >= KIDNAP else 0
        return self._head_start + time + skipped


def _figure_of_eight(lap_time: float) -> tuple[complex, complex]:
    """Return the position and the velocity at a time within a lap."""
    rate = tau / _LAP_SECONDS
    angle = rate * lap_time
    half_width, half_height = 2.6, 1.2
    position = complex(half_width * sin(angle), half_height * sin(2 * angle))
    velocity = rate * complex(half_width * cos(angle), 2 * half_height * cos(2 * angle))
    return position, velocity


def _times(seconds: float, interval: float) -> Iterator[float]:
    """Return the times from 0 to `seconds` inclusive, at regular intervals."""
    return (k * interval for k in range(round(seconds / interval) + 1))
