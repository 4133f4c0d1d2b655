"""Models of the common mistakes in r1 and r2. Each computes the result that its mistake would give.

A model is listed with the id of its cause, and one cause may have several models. `explain`
compares the models with the student's results.
"""

from cmath import rect
from collections.abc import Callable, Iterator
from math import atan, cos, degrees, exp, pi, radians, sin, sqrt, tan, tau
from statistics import NormalDist
from typing import NamedTuple

from autograder.packs.robot.scenes import Particle, WeighScene
from ghostbusters.robot import Move, Pose, Sighting, wrap

# r1: the step and the turn


def wrong_places(start: Pose, move: Move) -> list[tuple[str, complex]]:
    """Return the place, as x + y·i, to which each mistake would move a particle with no noise."""
    # `rect(length, angle)` is a vector, and multiplying by `rect(1, angle)` rotates by that angle.
    here = complex(start.x, start.y)
    heading = start.heading
    ahead = rect(move.forward, heading)
    aside = rect(move.left, heading + pi / 2)

    def step_along(angle: float) -> complex:
        return here + complex(move.forward, move.left) * rect(1, angle)

    return [
        ("world-frame", step_along(0)),
        ("turned-before-step", step_along(heading + move.turn)),
        ("turned-before-step", step_along(heading + move.turn / 2)),
        ("step-along-turn", step_along(move.turn)),
        ("sin-cos-swapped", step_along(pi / 2 - heading)),
        ("degrees-for-radians", step_along(radians(heading))),
        ("degrees-for-radians", step_along(degrees(heading))),
        ("rotation-sign", step_along(-heading)),
        ("rotation-sign", here + ahead - aside),
        # The sideways step has the wrong sign in y alone, or in x alone.
        ("rotation-sign", here + ahead + aside.conjugate()),
        ("rotation-sign", here + ahead - aside.conjugate()),
        ("left-ignored", here + ahead),
        ("step-ignored", here),
        ("position-overwritten", ahead + aside),
    ]


def wrong_directions(start: Pose, move: Move) -> list[tuple[str, float]]:
    """Return the heading that each mistake would give a particle, apart from whole turns."""
    total = start.heading + move.turn
    return [
        ("turn-ignored", start.heading),
        ("turn-subtracted", start.heading - move.turn),
        ("heading-overwritten", move.turn),
        ("degrees-for-radians", start.heading + radians(move.turn)),
        ("degrees-for-radians", start.heading + degrees(move.turn)),
        ("degrees-for-radians", radians(total)),
        ("degrees-for-radians", degrees(total)),
        ("degrees-for-radians", degrees(wrap(total))),
        ("wrapped-by-pi", total % pi),
        ("heading-clamped", max(-pi, min(pi, total))),
    ]


def wrong_wrappings(start: Pose, move: Move) -> list[tuple[str, float]]:
    """Return the exact heading of each mistake that gets the direction right, but not its range."""
    total = start.heading + move.turn
    return [("angle-not-wrapped", total), ("wrapped-from-zero", total % tau)]


# r1: the noise

Standardize = Callable[[float, float, float], float]
"""Turns a mistake's noise into a standard Gaussian. It takes the noise, the right standard
deviation of that part of the pose, and the move's other standard deviation."""


def _uniform_to_gaussian(share: float) -> float:
    """Return the standard Gaussian that has this share of the distribution below it."""
    if 0 < share < 1:
        return NormalDist().inv_cdf(share)
    return 9.0  # A uniform draw cannot be here, so it gets a score that no Gaussian would have.


WRONG_NOISES: list[tuple[str, Standardize]] = [
    ("variance-for-deviation", lambda noise, deviation, other: noise / deviation**2),
    ("variance-for-deviation", lambda noise, deviation, other: noise / sqrt(deviation)),
    ("noises-swapped", lambda noise, deviation, other: noise / other),
    ("degrees-for-radians", lambda noise, deviation, other: noise / radians(deviation)),
    ("deviation-ignored", lambda noise, deviation, other: noise),
    # The draw is uniform from −σ to σ, from −σ/2 to σ/2, or from 0 to σ.
    ("noise-not-gaussian", lambda noise, size, _: _uniform_to_gaussian((noise / size + 1) / 2)),
    ("noise-not-gaussian", lambda noise, size, _: _uniform_to_gaussian(noise / size + 1 / 2)),
    ("noise-not-gaussian", lambda noise, size, _: _uniform_to_gaussian(noise / size)),
]


# r2: the weights


class Error(NamedTuple):
    """The error of a range or of a bearing, with the standard deviation of that measurement."""

    size: float
    noise: float

    @property
    def score(self) -> float:
        """The error in standard deviations."""
        return self.size / self.noise


Predict = Callable[[Particle, Sighting], float]
"""Gives the range or the bearing that a particle is taken to measure."""
Compare = Callable[[float, float], float]
"""Gives the bearing error, from the sighting's bearing and the particle's."""
Weigh = Callable[[Error, Error], float]
"""Gives the weight, from the error `r` of the range and the error `b` of the bearing."""


def _bell(score: float) -> float:
    """Return the Gaussian curve whose peak is 1."""
    return exp(-score * score / 2)


def _distance(particle: Particle) -> float:
    """Return the distance from a particle to the landmark."""
    return particle.depth / cos(particle.bearing)


def _direction(particle: Particle) -> float:
    """Return the direction from a particle to the landmark, on the map."""
    return wrap(particle.pose.heading + particle.bearing)


def _depth_along(particle: Particle, heading: float) -> float:
    """Return the depth that the landmark would have if the particle had another heading."""
    return _distance(particle) * cos(_direction(particle) - heading)


class SensorModel(NamedTuple):
    """The four steps of computing a weight. Each is right unless a mistake replaces it."""

    depth: Predict = lambda particle, _: particle.depth
    bearing: Predict = lambda particle, _: _direction(particle) - particle.pose.heading
    compare: Compare = lambda seen, predicted: wrap(seen - predicted)
    weigh: Weigh = lambda r, b: _bell(r.score) * _bell(b.score)

    def weights(self, scene: WeighScene) -> list[float]:
        """Return the weight that this model gives to each of a scene's particles."""
        sighting = scene.sighting
        weights = []
        for particle in scene.particles:
            range_error = sighting.range - self.depth(particle, sighting)
            bearing_error = self.compare(sighting.bearing, self.bearing(particle, sighting))
            weights.append(
                self.weigh(
                    Error(range_error, sighting.range_noise),
                    Error(bearing_error, sighting.bearing_noise),
                )
            )
        return weights


# In these two tables, p is the particle.
_WRONG_DEPTHS: list[tuple[str, Predict]] = [
    ("range-as-distance", lambda p, _: _distance(p)),
    ("depth-by-seen-bearing", lambda p, sighting: _distance(p) * cos(sighting.bearing)),
    ("world-frame", lambda p, _: _depth_along(p, 0)),
    ("arrow-reversed", lambda p, _: -p.depth),
    ("sin-cos-swapped", lambda p, _: _depth_along(p, pi / 2 - p.pose.heading)),
    ("sin-cos-swapped", lambda p, _: _distance(p) * sin(p.bearing)),
    ("rotation-sign", lambda p, _: _depth_along(p, -p.pose.heading)),
    ("degrees-for-radians", lambda p, _: _depth_along(p, radians(p.pose.heading))),
    ("degrees-for-radians", lambda p, _: _depth_along(p, degrees(p.pose.heading))),
]
_WRONG_BEARINGS: list[tuple[str, Predict]] = [
    ("world-frame", lambda p, _: _direction(p)),
    ("arrow-reversed", lambda p, _: wrap(_direction(p) + pi) - p.pose.heading),
    ("atan2-swapped", lambda p, _: wrap(pi / 2 - _direction(p)) - p.pose.heading),
    ("atan-for-atan2", lambda p, _: atan(tan(_direction(p))) - p.pose.heading),
    ("heading-added", lambda p, _: _direction(p) + p.pose.heading),
    ("bearing-mirrored", lambda p, _: p.pose.heading - _direction(p)),
    ("degrees-for-radians", lambda p, _: degrees(_direction(p)) - p.pose.heading),
    ("degrees-for-radians", lambda p, _: degrees(_direction(p) - p.pose.heading)),
    ("degrees-for-radians", lambda p, _: _direction(p) - radians(p.pose.heading)),
]
_PLACES_TO_WRAP: list[Compare] = [
    lambda seen, predicted: wrap(seen - predicted),
    lambda seen, predicted: seen - wrap(predicted),
    lambda seen, predicted: seen - predicted,
]
"""A wrong bearing has large errors, so its weights depend on where the student wraps."""
_WRONG_COMPARISONS: list[tuple[str, Compare]] = [
    ("angle-not-wrapped", lambda seen, predicted: seen - predicted),
    ("wrapped-from-zero", lambda seen, predicted: (seen - predicted) % tau),
    ("wrapped-from-zero", lambda seen, predicted: (predicted - seen) % tau),
    ("wrapped-from-zero", lambda seen, predicted: seen - predicted % tau),
    ("degrees-for-radians", lambda seen, predicted: wrap(radians(seen) - predicted)),
    ("degrees-for-radians", lambda seen, predicted: degrees(wrap(seen - predicted))),
    ("degrees-for-radians", lambda seen, predicted: radians(wrap(seen - predicted))),
]
# In this table, r is the error of the range and b is the error of the bearing.
_WRONG_FORMULAS: list[tuple[str, Weigh]] = [
    (
        "variance-for-deviation",
        lambda r, b: _bell(r.size / sqrt(r.noise)) * _bell(b.size / sqrt(b.noise)),
    ),
    (
        "variance-for-deviation",
        lambda r, b: _bell(r.size / r.noise**2) * _bell(b.size / b.noise**2),
    ),
    ("noises-swapped", lambda r, b: _bell(r.size / b.noise) * _bell(b.size / r.noise)),
    ("deviation-ignored", lambda r, b: _bell(r.size) * _bell(b.size)),
    ("sum-for-product", lambda r, b: _bell(r.score) + _bell(b.score)),
    ("sum-for-product", lambda r, b: _bell(r.score) / r.noise + _bell(b.score) / b.noise),
    ("errors-added", lambda r, b: _bell(r.score + b.score)),
    ("half-missing", lambda r, b: exp(-(r.score**2 + b.score**2))),
    ("minus-missing", lambda r, b: exp((r.score**2 + b.score**2) / 2)),
    ("square-missing", lambda r, b: exp(-(r.score + b.score) / 2)),
    ("square-missing", lambda r, b: exp(-(abs(r.score) + abs(b.score)) / 2)),
    ("exp-missing", lambda r, b: -(r.score**2 + b.score**2)),
    ("exp-missing", lambda r, b: r.score**2 + b.score**2),
    ("error-ignored", lambda r, b: _bell(r.score)),
    ("error-ignored", lambda r, b: _bell(b.score)),
]


def wrong_sensor_models() -> Iterator[tuple[str, SensorModel]]:
    """Yield each model that has one wrong step. Its weights may be off by a common factor."""
    for cause_id, depth in _WRONG_DEPTHS:
        yield cause_id, SensorModel(depth=depth)
    for cause_id, bearing in _WRONG_BEARINGS:
        for compare in _PLACES_TO_WRAP:
            yield cause_id, SensorModel(bearing=bearing, compare=compare)
    for cause_id, compare in _WRONG_COMPARISONS:
        yield cause_id, SensorModel(compare=compare)
    for cause_id, weigh in _WRONG_FORMULAS:
        yield cause_id, SensorModel(weigh=weigh)


WRONG_DIVISORS: list[tuple[str, Callable[[WeighScene], float]]] = [
    ("weights-normalized", lambda scene: sum(scene.expected)),
    ("weights-normalized", lambda scene: max(scene.expected)),
    (
        "density-constant",
        lambda scene: tau * scene.sighting.range_noise * scene.sighting.bearing_noise,
    ),
]
"""The number by which each mistake divides the right weights."""
