"""Monte Carlo localization: a particle filter over a robot's continuous pose.

Each step is predict, weigh, resample, roughen, and costs O(particles × landmarks).
"""

from collections.abc import Callable, Sequence
from math import cos, dist, exp, log, pi, sin
from random import Random

from ghostbusters.resampling import systematic
from ghostbusters.robot.pose import Pose as Pose
from ghostbusters.robot.pose import mean_pose as mean_pose
from ghostbusters.robot.pose import wrap

WORLD = 10.0
LANDMARKS = ((2.0, 2.0), (8.0, 2.0), (5.0, 8.0))
MOTION_NOISE = 0.1
RANGE_NOISE = 0.5
ROUGHNESS = 0.2
LOST = 6.0
"""Readings that fit worse than exp(−LOST) of a perfect fit suggest that the robot is elsewhere."""

Control = tuple[float, float, float]
Motion = Callable[[Pose, Control], Pose]
Sensor = Callable[[Pose], list[float]]


def in_world_frame(pose: Pose, control: Control) -> Pose:
    """Move by (dx, dy, dθ). The heading affects nothing, so no reading can reveal it."""
    dx, dy, turn = control
    return Pose(pose.x + dx, pose.y + dy, pose.heading + turn)


def in_robot_frame(pose: Pose, control: Control) -> Pose:
    """Move by (forward, left, dθ). A wrong heading soon means a wrong place."""
    forward, left, turn = control
    x, y, heading = pose
    c, s = cos(heading), sin(heading)
    return Pose(x + (forward * c - left * s), y + (forward * s + left * c), heading + turn)


def all_ranges(pose: Pose) -> list[float]:
    """The distance to each landmark."""
    place = pose[:2]
    return [dist(place, landmark) for landmark in LANDMARKS]


def nearest_range(pose: Pose) -> list[float]:
    """The distance to the nearest landmark, with no word of which one that is."""
    return [min(all_ranges(pose))]


MOTIONS: dict[str, Motion] = {"robot": in_robot_frame, "world": in_world_frame}
SENSORS: dict[str, Sensor] = {"all": all_ranges, "nearest": nearest_range}


def random_pose(rng: Random) -> Pose:
    """Anywhere, facing any way."""
    return Pose(rng.uniform(0, WORLD), rng.uniform(0, WORLD), rng.uniform(-pi, pi))


def jitter(pose: Pose, spreads: Sequence[float], rng: Random) -> Pose:
    """The pose with Gaussian noise on each coordinate, kept inside the world."""
    x, y, heading = map(rng.gauss, pose, spreads)
    if not (0 <= x <= WORLD and 0 <= y <= WORLD):
        x, y = min(WORLD, max(0, x)), min(WORLD, max(0, y))
    return Pose(x, y, wrap(heading))


class Localizer:
    """A cloud of poses, uniform at first. `estimate` is its weighted mean at the last reading."""

    def __init__(self, n: int, motion: Motion, sensor: Sensor, rng: Random) -> None:
        if n < 1:
            raise ValueError(f"n is {n}, and a particle filter needs at least one particle")
        self.motion, self.sensor, self.rng = motion, sensor, rng
        self.particles = [random_pose(rng) for _ in range(n)]
        self.estimate = mean_pose(self.particles, [1] * n)

    def predict(self, control: Control) -> None:
        """Each particle makes the move, with noise of its own."""
        noise = [MOTION_NOISE] * 3
        self.particles = [jitter(self.motion(p, control), noise, self.rng) for p in self.particles]

    def observe(self, ranges: Sequence[float]) -> None:
        """Weigh, estimate, resample and roughen."""
        n, candidates = len(self.particles), self.particles
        weights, fit = self._weigh(candidates, ranges)
        if fit < -LOST:
            # No particle may be near the truth. Let fresh ones compete with the old.
            candidates = candidates + [random_pose(self.rng) for _ in range(n)]
            weights, _ = self._weigh(candidates, ranges)
        self.estimate = mean_pose(candidates, weights)
        self.particles = self._roughen([candidates[k] for k in systematic(weights, n, self.rng)])

    def _weigh(self, poses: list[Pose], ranges: Sequence[float]) -> tuple[list[float], float]:
        """Weights ∝ P(ranges | pose), and the log of the mean fit.

        The best log weight is subtracted before exp, so the weights cannot all underflow to 0.
        """
        logs = [-((dist(ranges, self.sensor(pose)) / RANGE_NOISE) ** 2) / 2 for pose in poses]
        best = max(logs)
        weights = [exp(value - best) for value in logs]
        return weights, best + log(sum(weights) / len(weights))

    def _roughen(self, poses: list[Pose]) -> list[Pose]:
        """Part the copies that resampling made: σ = ROUGHNESS × the cloud's extent × n^(−1/3)."""
        turns = [wrap(pose.heading - self.estimate.heading) for pose in poses]
        axes = [pose.x for pose in poses], [pose.y for pose in poses], turns
        spreads = [ROUGHNESS * (max(axis) - min(axis)) * len(poses) ** (-1 / 3) for axis in axes]
        return [jitter(pose, spreads, self.rng) for pose in poses]
