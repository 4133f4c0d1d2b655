"""From a log's raw numbers to moves and sightings, with how far each can be trusted.

These are all the numbers that were fitted to real robots. docs/robot.md says how each was found.
"""

from math import copysign, sqrt

from ghostbusters.robot.log import RawSighting
from ghostbusters.robot.readings import Move, Sighting

# The "odometry" holds the speeds that were ordered, and the wheels do not quite obey.
LAG = 0.25
"""Seconds from an order to its effect."""
SLOWING = 0.08
"""The forward speed that is lost in a turn, in m/s for each rad/s."""
FASTEST_TURN = 0.6
"""In rad/s, whatever the order."""
RANGE_SCALE = 1.04
"""The camera's range, divided by the true depth."""

# Independent errors add in variance, so the noise of a move grows as a square root.
POSITION_NOISE = 0.015
"""Metres, after one second."""
HEADING_NOISE = 0.02
"""Radians, after one second."""
TURN_NOISE = 0.15
"""Radians, after a turn of one radian."""

# Several times the camera's real scatter. It repeats its errors from one frame to the next, and
# a filter that took each frame for fresh evidence would grow far too sure.
RANGE_NOISE = 0.08
"""As a share of the range."""
BEARING_NOISE = 0.03
"""Radians."""


def speeds(forward: float, turning: float) -> tuple[float, float]:
    """The forward and turning speeds that a robot reaches, when these are ordered."""
    rate = min(abs(turning), FASTEST_TURN)
    return copysign(max(0, abs(forward) - SLOWING * rate), forward), copysign(rate, turning)


def as_move(path: complex, turn: float, seconds: float, turned: float) -> Move:
    """A drive to forward + left·i. In `turned`, turns to the left and the right do not cancel."""
    heading_noise = sqrt(HEADING_NOISE**2 * seconds + TURN_NOISE**2 * turned)
    return Move(path.real, path.imag, turn, POSITION_NOISE * sqrt(seconds), heading_noise)


def as_sighting(measurement: RawSighting) -> Sighting:
    """A measurement with its range corrected."""
    _, landmark, reported, bearing = measurement
    depth = reported / RANGE_SCALE
    return Sighting(landmark, depth, bearing, RANGE_NOISE * depth, BEARING_NOISE)
