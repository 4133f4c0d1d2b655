"""The two models that find a robot: how it moves, and what its camera sees.

Lengths are in metres and angles in radians. `wrap(angle)` is the same direction, from −π to π.
"""

from collections.abc import Sequence

# BEGIN ANSWER SUPPORT
from math import atan2, cos, exp, sin

# END ANSWER
from random import Random

from ghostbusters.robot import Move, Pose, Sighting, wrap


def move_particles(particles: Sequence[Pose], move: Move, rng: Random) -> list[Pose]:
    """A list with a new `Pose` for each particle (x, y, θ), in the same order, after the move.

        x' = x + forward · cos θ − left · sin θ + ε₁
        y' = y + forward · sin θ + left · cos θ + ε₂
        θ' = wrap(θ + turn + ε₃)

    Each particle draws its own three ε, afresh in every call. They are independent Gaussians of
    mean 0, as from `rng.gauss`. The standard deviation of ε₁ and of ε₂ is `move.position_noise`,
    and of ε₃ `move.heading_noise`. Either may be 0.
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
    """For each particle (x, y, θ), in the same order, how well it explains the sighting.

    Let (dx, dy) lead from the particle to `sighting.landmark`. The camera's range is not the
    length of that arrow. It is its depth: the part of it that lies along the heading.

        range error   = sighting.range − (dx · cos θ + dy · sin θ)
        bearing error = wrap(sighting.bearing − (atan2(dy, dx) − θ))
        weight        = exp(−½ (range error / range_noise)² − ½ (bearing error / bearing_noise)²)

    So a perfect fit weighs 1. Do not normalize or scale the weights, even if all of them are 0:
    the filter needs to see when nothing fits.
    """
    # BEGIN ANSWER r2
    (landmark_x, landmark_y), depth, bearing, range_noise, bearing_noise = sighting
    weights = []
    for x, y, heading in particles:
        dx, dy = landmark_x - x, landmark_y - y
        range_error = depth - (dx * cos(heading) + dy * sin(heading))
        bearing_error = wrap(bearing - (atan2(dy, dx) - heading))
        misfit = (range_error / range_noise) ** 2 + (bearing_error / bearing_noise) ** 2
        weights.append(exp(-misfit / 2))
    return weights
    # END ANSWER
