"""The methods that the robot's particle filter is compared with.

Each one is told the starting pose, and is given the same steps as the particle filter.
"""

from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from math import atan2, cos, exp, hypot, sin
from typing import Any, NamedTuple

from ghostbusters.robot import Move, Pose, Sighting, wrap
from ghostbusters.robot.pose import Region
from ghostbusters.robot.steps import LogStep

GATE = 5.0
"""A Kalman filter drops a sighting that is more than this many standard deviations off."""


class Guess(NamedTuple):
    """The fields of a `PoseEstimate` that a `Score` reads."""

    step: LogStep
    pose: Pose
    region: Region
    misfits: int = 0
    recovered: bool = False


def dead_reckoning(steps: Iterable[LogStep], start: Pose) -> Iterator[Guess]:
    """Yield the estimates that come from adding up the moves, and ignoring the sightings."""
    x, y, heading = start
    for step in steps:
        dx, dy = _on_the_map(step.move, heading)
        x, y, heading = x + dx, y + dy, heading + step.move.turn
        yield Guess(step, Pose(x, y, heading), Region(x, y, 0, 0, 0))


def kalman(steps: Iterable[LogStep], start: Pose, depth: bool) -> Iterator[Guess]:
    """Yield the estimates of filterpy's extended Kalman filter. `depth` says what a range is."""
    np = import_module("numpy")
    ekf = import_module("filterpy.kalman").ExtendedKalmanFilter(dim_x=3, dim_z=2)
    ekf.x, ekf.P = np.array(start), np.eye(3) * 0.01**2
    for step in steps:
        move = step.move
        dx, dy = _on_the_map(move, ekf.x[2])
        moved = ekf.x + np.array([dx, dy, move.turn])
        ekf.F = np.array([[1, 0, -dy], [0, 1, dx], [0, 0, 1]])
        ekf.Q = np.diag([move.position_noise, move.position_noise, move.heading_noise]) ** 2
        ekf.predict()
        ekf.x = moved  # filterpy moves the mean linearly, which is wrong for a turning robot.
        for sighting in step.sightings:
            _update(np, ekf, sighting, depth)
        x, y, heading = ekf.x.tolist()
        (xx, xy), (_, yy) = ekf.P[:2, :2].tolist()
        yield Guess(step, Pose(x, y, heading), Region(x, y, xx, xy, yy))


def weigh_by_distance(particles: Sequence[Pose], sighting: Sighting) -> list[float]:
    """Return what `weigh_particles` would if a range were a distance, as is often assumed."""
    (landmark_x, landmark_y), distance, bearing, range_noise, bearing_noise = sighting
    weights = []
    for x, y, heading in particles:
        dx, dy = landmark_x - x, landmark_y - y
        errors = (
            (distance - hypot(dx, dy)) / range_noise,
            wrap(bearing - atan2(dy, dx) + heading) / bearing_noise,
        )
        weights.append(exp(-(hypot(*errors) ** 2) / 2))
    return weights


def _on_the_map(move: Move, heading: float) -> tuple[float, float]:
    """Return a move's displacement along the map's x and y axes."""
    c, s = cos(heading), sin(heading)
    return move.forward * c - move.left * s, move.forward * s + move.left * c


def _update(np: Any, ekf: Any, sighting: Sighting, depth: bool) -> None:
    """Update a Kalman filter with one sighting, unless the sighting is beyond the gate."""
    x, y, heading = ekf.x
    dx, dy = sighting.landmark[0] - x, sighting.landmark[1] - y
    c, s = cos(heading), sin(heading)
    distance = hypot(dx, dy)
    if depth:
        expected, slopes = dx * c + dy * s, [-c, -s, dy * c - dx * s]
    else:
        expected, slopes = distance, [-dx / distance, -dy / distance, 0]
    jacobian = np.array([slopes, [dy / distance**2, -dx / distance**2, -1]])
    noise = np.diag([sighting.range_noise, sighting.bearing_noise]) ** 2
    error = np.array([sighting.range - expected, wrap(sighting.bearing - atan2(dy, dx) + heading)])
    if error @ np.linalg.solve(jacobian @ ekf.P @ jacobian.T + noise, error) < GATE**2:
        ekf.update(error, lambda _: jacobian, lambda _: np.zeros(2), noise)
