"""Monte Carlo localization: a particle filter over a robot's continuous pose.

Each step moves the particles, weighs them, resamples them, and roughens them by adding a little
noise. It costs O(particles × landmarks).
"""

from collections.abc import Callable, Sequence
from math import cos, dist, exp, log, pi, sin
from random import Random

from ghostbusters.resampling import systematic
from ghostbusters.robot.pose import Pose as Pose
from ghostbusters.robot.pose import mean_pose as mean_pose
from ghostbusters.robot.pose import wrap

WORLD = 10.0
"""The length of each side of the square world."""
LANDMARKS = ((2.0, 2.0), (8.0, 2.0), (5.0, 8.0))
MOTION_NOISE = 0.1
"""The standard deviation of a step's error, in each of x, y and the heading."""
RANGE_NOISE = 0.5
"""The standard deviation of a measured distance to a landmark."""
ROUGHNESS = 0.2
"""How much noise is added after resampling. See `Localizer._roughen`."""
LOST = 6.0
"""A mean fit below exp(−LOST) suggests that no particle is near the robot."""

Control = tuple[float, float, float]
"""The order for one step: two distances to move, and then an angle to turn."""
Motion = Callable[[Pose, Control], Pose]
Sensor = Callable[[Pose], list[float]]


def in_world_frame(pose: Pose, control: Control) -> Pose:
    """Return the pose moved by (dx, dy, dθ). No reading can then reveal the heading."""
    dx, dy, turn = control
    return Pose(pose.x + dx, pose.y + dy, pose.heading + turn)


def in_robot_frame(pose: Pose, control: Control) -> Pose:
    """Return the pose moved by (forward, left, dθ). A wrong heading leads to a wrong place."""
    forward, left, turn = control
    x, y, heading = pose
    c, s = cos(heading), sin(heading)
    return Pose(x + (forward * c - left * s), y + (forward * s + left * c), heading + turn)


def all_ranges(pose: Pose) -> list[float]:
    """Return the distance to each landmark."""
    place = pose[:2]
    return [dist(place, landmark) for landmark in LANDMARKS]


def nearest_range(pose: Pose) -> list[float]:
    """Return a list with only the distance to the nearest landmark, whichever that is."""
    return [min(all_ranges(pose))]


MOTIONS: dict[str, Motion] = {"robot": in_robot_frame, "world": in_world_frame}
SENSORS: dict[str, Sensor] = {"all": all_ranges, "nearest": nearest_range}


def random_pose(rng: Random) -> Pose:
    """Return a pose with a uniformly random position and heading."""
    return Pose(rng.uniform(0, WORLD), rng.uniform(0, WORLD), rng.uniform(-pi, pi))


def jitter(pose: Pose, spreads: Sequence[float], rng: Random) -> Pose:
    """Return the pose with Gaussian noise added to each coordinate, kept inside the world."""
    x, y, heading = map(rng.gauss, pose, spreads)
    if not (0 <= x <= WORLD and 0 <= y <= WORLD):
        x, y = min(WORLD, max(0, x)), min(WORLD, max(0, y))
    return Pose(x, y, wrap(heading))


class Localizer:
    """A particle filter over poses, which starts with `n` uniformly random particles.

    `estimate` is the weighted mean of the particles at the last reading.
    """

    def __init__(self, n: int, motion: Motion, sensor: Sensor, rng: Random) -> None:
        if n < 1:
            raise ValueError(f"n is {n}, and a particle filter needs at least one particle")
        self.motion = motion
        self.sensor = sensor
        self.rng = rng
        self.particles = [random_pose(rng) for _ in range(n)]
        self.estimate = mean_pose(self.particles, [1] * n)

    def predict(self, control: Control) -> None:
        """Move each particle by the control, plus its own random noise."""
        noise = [MOTION_NOISE] * 3
        self.particles = [jitter(self.motion(p, control), noise, self.rng) for p in self.particles]

    def observe(self, ranges: Sequence[float]) -> None:
        """Weigh the particles by the measured ranges, update `estimate`, resample and roughen."""
        n = len(self.particles)
        candidates = self.particles
        weights, log_fit = self._weigh(candidates, ranges)
        if log_fit < -LOST:
            # The robot seems to be lost, so let new random particles compete with the old ones.
            candidates = candidates + [random_pose(self.rng) for _ in range(n)]
            weights, _ = self._weigh(candidates, ranges)
        self.estimate = mean_pose(candidates, weights)
        self.particles = self._roughen([candidates[k] for k in systematic(weights, n, self.rng)])

    def _weigh(self, poses: list[Pose], ranges: Sequence[float]) -> tuple[list[float], float]:
        """Return weights proportional to P(ranges | pose), and the log of the poses' mean fit.

        A perfect fit is 1. The largest log weight is subtracted before taking exp, so that the
        weights cannot all underflow to 0.
        """
        # The square of `dist` is the sum of the squared errors of all the ranges.
        logs = [-((dist(ranges, self.sensor(pose)) / RANGE_NOISE) ** 2) / 2 for pose in poses]
        best = max(logs)
        weights = [exp(value - best) for value in logs]
        return weights, best + log(sum(weights) / len(weights))

    def _roughen(self, poses: list[Pose]) -> list[Pose]:
        """Return the poses with noise added, to separate the copies that resampling made.

        On each axis, the standard deviation is ROUGHNESS × the particles' extent × n^(−1/3).
        """
        turns = [wrap(pose.heading - self.estimate.heading) for pose in poses]
        axes = [pose.x for pose in poses], [pose.y for pose in poses], turns
        spreads = [ROUGHNESS * (max(axis) - min(axis)) * len(poses) ** (-1 / 3) for axis in axes]
        return [jitter(pose, spreads, self.rng) for pose in poses]
