"""An example in which a robot drives in a circle, and is located by its range to landmarks."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import atan2, cos, dist, pi, remainder, sin, tau
from random import Random

from ghostbusters.lab import localization
from ghostbusters.lab.localization import Control, Localizer, Pose

_CENTRE = localization.WORLD / 2
_RADIUS = 3.2
_SPEED = 0.4
_AIM_AHEAD = 0.5
"""The robot steers toward the point that is this many radians farther round the circle."""
_DENSE_ONE_IN = 70
"""A square is part of a clump if it holds at least one particle in this many."""


@dataclass(frozen=True)
class Fix:
    """A position fix: the robot's true pose and the filter's estimate after one step."""

    step: int
    truth: Pose
    estimate: Pose
    particles: list[Pose]
    kidnapped: bool

    @property
    def position_error(self) -> float:
        """The distance between the estimate and the robot."""
        return dist(self.truth[:2], self.estimate[:2])

    @property
    def heading_error(self) -> float:
        """The angle between the estimated and the true heading, from 0 to π."""
        return abs(remainder(self.truth.heading - self.estimate.heading, tau))

    @property
    def modes(self) -> int:
        """The number of separate clumps of particles, counted on a grid of unit squares."""
        counts = Counter((int(pose.x), int(pose.y)) for pose in self.particles)
        least = len(self.particles) / _DENSE_ONE_IN
        dense = {square for square, count in counts.items() if count >= least}
        clumps = 0
        while dense:
            clumps += 1
            clump = [dense.pop()]
            for x, y in clump:  # The loop also visits the squares that it appends.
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
    """Drive the robot for `steps` steps, and yield a `Fix` after each.

    With `kidnap`, the robot is carried across the world halfway through, and the filter is not
    told.
    """
    move = localization.MOTIONS[motion]
    sense = localization.SENSORS[sensor]
    # The filter has its own generator, so the robot's path does not depend on the particles.
    localizer = Localizer(particles, move, sense, Random(rng.random()))
    robot = _on_the_circle(rng.uniform(-pi, pi))
    for step in range(steps):
        if step:
            control = _steer(robot, motion)
            robot = localization.jitter(move(robot, control), [localization.MOTION_NOISE] * 3, rng)
            localizer.predict(control)
        kidnapped = kidnap and step == steps // 2
        if kidnapped:
            robot = _on_the_circle(_bearing(robot) + pi + rng.uniform(-1, 1))
        localizer.observe([rng.gauss(true, localization.RANGE_NOISE) for true in sense(robot)])
        yield Fix(step, robot, localizer.estimate, localizer.particles, kidnapped)


def _bearing(pose: Pose) -> float:
    """Return the angle of a pose around the centre of the world."""
    return atan2(pose.y - _CENTRE, pose.x - _CENTRE)


def _on_the_circle(angle: float) -> Pose:
    """Return the pose on the circle at this angle, facing anticlockwise."""
    heading = remainder(angle + pi / 2, tau)
    return Pose(_CENTRE + _RADIUS * cos(angle), _CENTRE + _RADIUS * sin(angle), heading)


def _steer(robot: Pose, motion: str) -> Control:
    """Return the control that aims the robot a little farther round the circle."""
    goal = _on_the_circle(_bearing(robot) + _AIM_AHEAD)
    turn = remainder(atan2(goal.y - robot.y, goal.x - robot.x) - robot.heading, tau)
    # The step is straight ahead, which in the robot's own frame is the direction 0.
    facing = 0 if motion == "robot" else robot.heading
    return _SPEED * cos(facing), _SPEED * sin(facing), turn
