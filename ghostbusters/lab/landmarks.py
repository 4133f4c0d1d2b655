"""A robot drives in a circle and measures its range to landmarks. Where is it?"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import atan2, cos, dist, pi, remainder, sin, tau
from random import Random

from ghostbusters.lab import localization as mcl
from ghostbusters.lab.localization import Control, Localizer, Pose

_CENTRE, _RADIUS, _SPEED = mcl.WORLD / 2, 3.2, 0.4


@dataclass(frozen=True)
class Fix:
    """The truth and the filter, after one step."""

    step: int
    truth: Pose
    estimate: Pose
    particles: list[Pose]
    kidnapped: bool

    @property
    def position_error(self) -> float:
        """How far the estimate is from the robot."""
        return dist(self.truth[:2], self.estimate[:2])

    @property
    def heading_error(self) -> float:
        """In radians, the short way round."""
        return abs(remainder(self.truth.heading - self.estimate.heading, tau))

    @property
    def modes(self) -> int:
        """How many separate clumps the cloud has, on a grid of unit squares."""
        counts = Counter((int(pose.x), int(pose.y)) for pose in self.particles)
        dense = {square for square, count in counts.items() if count >= len(self.particles) / 70}
        clumps = 0
        while dense:
            clumps, clump = clumps + 1, [dense.pop()]
            for x, y in clump:
                touching = dense.intersection(product((x - 1, x, x + 1), (y - 1, y, y + 1)))
                dense -= touching
                clump += touching
        return clumps


def run(
    steps: int,
    rng: Random,
    *,
    particles: int = 1000,
    sensor: str = "all",
    motion: str = "robot",
    kidnap: bool = False,
) -> Iterator[Fix]:
    """With `kidnap`, the robot is carried across the world halfway through, and is not told."""
    move, sense = mcl.MOTIONS[motion], mcl.SENSORS[sensor]
    # The filter has its own generator, so the robot's path does not depend on the particles.
    localizer = Localizer(particles, move, sense, Random(rng.random()))
    robot = _on_the_circle(rng.uniform(-pi, pi))
    for step in range(steps):
        if step:
            control = _steer(robot, motion)
            robot = mcl.jitter(move(robot, control), [mcl.MOTION_NOISE] * 3, rng)
            localizer.predict(control)
        if kidnapped := kidnap and step == steps // 2:
            robot = _on_the_circle(_bearing(robot) + pi + rng.uniform(-1, 1))
        localizer.observe([rng.gauss(true, mcl.RANGE_NOISE) for true in sense(robot)])
        yield Fix(step, robot, localizer.estimate, localizer.particles, kidnapped)


def _bearing(pose: Pose) -> float:
    return atan2(pose.y - _CENTRE, pose.x - _CENTRE)


def _on_the_circle(angle: float) -> Pose:
    heading = remainder(angle + pi / 2, tau)
    return Pose(_CENTRE + _RADIUS * cos(angle), _CENTRE + _RADIUS * sin(angle), heading)


def _steer(robot: Pose, motion: str) -> Control:
    """A driver who can see the robot aims it a little farther round the circle."""
    goal = _on_the_circle(_bearing(robot) + 0.5)
    turn = remainder(atan2(goal.y - robot.y, goal.x - robot.x) - robot.heading, tau)
    facing = 0 if motion == "robot" else robot.heading
    return _SPEED * cos(facing), _SPEED * sin(facing), turn
