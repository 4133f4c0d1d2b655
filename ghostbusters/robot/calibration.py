"""Turns a log's raw numbers into moves and sightings, each with its noise.

Every constant that is fitted to real robots is in this module, and is the same for all robots.

`LAG`, `SLOWING` and `RANGE_SCALE` are measured against the ground truth of MRCLAM data set 6, in
the way that each one's docstring describes. `python -m benchmarks.robot --only constants` repeats
those measurements. The noise constants are round numbers, chosen from a few candidates by the
filter's error and coverage on the same data set. Coverage is how often the robot really was in
the region where the filter was 95% sure to find it. docs/robot.md describes the data sets.
"""

from math import copysign, sqrt

from ghostbusters.robot.log import RawSighting
from ghostbusters.robot.model_pair import Move, Sighting

# A log's "odometry" holds the speeds that were commanded, which the wheels do not quite follow.
LAG = 0.25
"""The seconds from a command to its effect.

It is the delay that best explains the true turn in each second: 0.2 to 0.3 s, by robot.
"""
SLOWING = 0.08
"""The forward speed that is lost in a turn, in m/s for each rad/s.

It is a least-squares fit to the true advance in each second: 0.06 to 0.08, by robot.
"""
FASTEST_TURN = 0.6
"""The highest turning speed in rad/s, whatever the command.

Data set 6 never commands more than 0.57. In data set 9, commands of 0.9 and 1.0 rad/s move the
landmarks' bearings at only about 0.55 rad/s, and commands of 0.7 move them at 0.65.
"""
RANGE_SCALE = 1.04
"""The camera's range divided by the true depth. The median ratio is 1.03 to 1.05, by robot."""

# Independent errors add in variance, so the noise of a move grows as a square root.
POSITION_NOISE = 0.015
"""The standard deviation of the position after one second, in metres."""
HEADING_NOISE = 0.02
"""The standard deviation of the heading after one second, in radians."""
TURN_NOISE = 0.15
"""The further standard deviation of the heading after a turn of one radian, in radians."""

# The camera's real scatter is only 1 to 2% of the range, and 0.01 rad. But it repeats much the
# same error in frame after frame, and each robot's camera has a bias of its own. A filter treats
# each frame as independent evidence, so with the real scatter it would become far too certain.
RANGE_NOISE = 0.08
"""The standard deviation of a range, as a share of that range."""
BEARING_NOISE = 0.03
"""The standard deviation of a bearing, in radians."""


def actual_speeds(forward: float, turning: float) -> tuple[float, float]:
    """Return the forward and turning speeds that a robot reaches when these are commanded."""
    turning_rate = min(abs(turning), FASTEST_TURN)
    forward_rate = max(0, abs(forward) - SLOWING * turning_rate)
    return copysign(forward_rate, forward), copysign(turning_rate, turning)


def as_move(displacement: complex, turn: float, seconds: float, total_turning: float) -> Move:
    """Return a drive as a `Move` with its noise.

    `displacement` is forward + left·i. `turn` is the net change of heading, whereas in
    `total_turning`, turns to the left and to the right do not cancel.
    """
    position_noise = POSITION_NOISE * sqrt(seconds)
    heading_noise = sqrt(HEADING_NOISE**2 * seconds + TURN_NOISE**2 * total_turning)
    return Move(displacement.real, displacement.imag, turn, position_noise, heading_noise)


def as_sighting(raw: RawSighting) -> Sighting:
    """Return a row of the camera's log as a `Sighting`, with its range corrected."""
    depth = raw.range / RANGE_SCALE
    return Sighting(raw.landmark, depth, raw.bearing, RANGE_NOISE * depth, BEARING_NOISE)
