"""What a robot tells its filter, in metres and radians. Each noise is a standard deviation."""

from typing import NamedTuple


class Move(NamedTuple):
    """What the odometry says of one short drive, in the robot's own frame as the drive began."""

    forward: float
    left: float
    turn: float
    """Anticlockwise."""
    position_noise: float
    heading_noise: float


class Sighting(NamedTuple):
    """What the camera says of one landmark."""

    landmark: tuple[float, float]
    """Its (x, y) on the map."""
    range: float
    """Its depth: how far ahead of the robot it is, along the camera's axis."""
    bearing: float
    """The angle to it, anticlockwise from the robot's heading."""
    range_noise: float
    bearing_noise: float
