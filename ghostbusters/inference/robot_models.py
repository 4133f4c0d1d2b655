"""The motion model and the sensor model of a particle filter that locates a robot.

Lengths are in metres and angles in radians. `wrap(angle)` returns the same direction as an angle
from −π to π.
"""

from collections.abc import Sequence

# BEGIN ANSWER SUPPORT
from math import atan2, cos, exp, sin

# END ANSWER
from random import Random

from ghostbusters.robot import Move, Pose, Sighting, wrap


def move_particles(particles: Sequence[Pose], move: Move, rng: Random) -> list[Pose]:
    """Return a list with the new `Pose` of each particle (x, y, θ), in the same order.

        x' = x + forward · cos θ − left · sin θ + ε₁
        y' = y + forward · sin θ + left · cos θ + ε₂
        θ' = wrap(θ + turn + ε₃)

    In every call, each particle draws its own three noise terms ε. They are independent Gaussians
    with mean 0, as from `rng.gauss`. The standard deviation is `move.position_noise` for ε₁ and ε₂,
    and `move.heading_noise` for ε₃. Either may be 0.
    """
    # BEGIN ANSWER r1
    forward, left, turn, position_noise, heading_noise = move
    return [
        Pose(
            x + forward * cos(heading) - left * sin(heading) + rng.gauss(0, position_noise),
            y + forward * sin(heading) + left * cos(heading) + rng.gauss(0, position_noise),
            wrap(heading + turn + rng.gauss(0, heading_noise)),
        )
        for x, y, heading in particles
    ]
    # END ANSWER


def weigh_particles(particles: Sequence[Pose], sighting: Sighting) -> list[float]:
    """Return how well each particle (x, y, θ) explains the sighting, in the same order.

    Let (dx, dy) be the vector from the particle to `sighting.landmark`. The camera's range is not
    the length of that vector. It is the depth: the vector's component along the heading.

        range error   = sighting.range − (dx · cos θ + dy · sin θ)
        bearing error = wrap(sighting.bearing − (atan2(dy, dx) − θ))
        weight        = exp(−½ (range error / range_noise)² − ½ (bearing error / bearing_noise)²)

    A perfect fit has weight 1. Do not normalize or scale the weights, even if all of them are 0,
    because the filter needs to see when no particle fits.
    """
    # BEGIN ANSWER r2
    (landmark_x, landmark_y), depth, bearing, range_noise, bearing_noise = sighting
    weights = []
    for x, y, heading in particles:
        dx, dy = landmark_x - x, landmark_y - y
        range_error = depth - (dx * cos(heading) + dy * sin(heading))
        bearing_error = wrap(bearing - (atan2(dy, dx) - heading))
        squared_error = (range_error / range_noise) ** 2 + (bearing_error / bearing_noise) ** 2
        weights.append(exp(-squared_error / 2))
    return weights
    # END ANSWER
