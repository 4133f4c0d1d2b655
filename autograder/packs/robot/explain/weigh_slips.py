"""The usual slips in a weight, each as the weights that it would give."""

from collections.abc import Callable, Iterator
from math import atan, cos, degrees, exp, pi, radians, sin, tan, tau
from typing import NamedTuple

from autograder.packs.robot.explain.slip import DEGREES, FULL_TURN, SWAPPED_NOISES, VARIANCE, Slip
from autograder.packs.robot.judge.views import View, Viewer
from ghostbusters.robot import Sighting, wrap

Expecting = Callable[[Viewer, Sighting], float]
"""The range or the bearing that a particle is taken to measure."""
Comparing = Callable[[float, float], float]
"""From the sighting's bearing and a particle's, to the error."""
Weighing = Callable[[float, float, float, float], float]
"""From the range's error and noise, and the bearing's error and noise, to a weight."""


def _bell(score: float) -> float:
    return exp(-score * score / 2)


def _distance(viewer: Viewer) -> float:
    return viewer.depth / cos(viewer.bearing)


def _direction(viewer: Viewer) -> float:
    """To the landmark, on the map."""
    return wrap(viewer.pose.heading + viewer.bearing)


def _along(viewer: Viewer, angle: float) -> float:
    """The part of the way to the landmark that lies in this direction."""
    return _distance(viewer) * cos(_direction(viewer) - angle)


class SensorModel(NamedTuple):
    """The steps of a weight. A slip replaces one of them."""

    depth: Expecting = lambda viewer, _: viewer.depth
    bearing: Expecting = lambda viewer, _: _direction(viewer) - viewer.pose.heading
    compare: Comparing = lambda seen, expected: wrap(seen - expected)
    weigh: Weighing = lambda r, r_noise, b, b_noise: _bell(r / r_noise) * _bell(b / b_noise)

    def weights(self, view: View) -> list[float]:
        """What it makes of a scene."""
        seen = view.sighting
        return [
            self.weigh(
                seen.range - self.depth(viewer, seen),
                seen.range_noise,
                self.compare(seen.bearing, self.bearing(viewer, seen)),
                seen.bearing_noise,
            )
            for viewer in view.viewers
        ]


_DISTANCE = Slip(
    "range-as-distance",
    "The range is compared with the distance to the landmark. The camera measures the depth: the "
    "part of that distance that lies along the heading.",
    "hypot dist sqrt",
)
_SEEN_BEARING = Slip(
    "depth-by-seen-bearing",
    "The depth is worked out with the sighting's bearing. Use the particle's own heading.",
    "cos",
)
_WORLD_FRAME = Slip(
    "world-frame",
    "The particle's heading is left out. The camera measures in the robot's own frame, and not "
    "along the map's axes.",
    "atan2",
)
_REVERSED = Slip(
    "arrow-reversed",
    "(dx, dy) leads from the landmark to the particle. Take landmark − particle.",
    "landmark",
)
_SINE = Slip("sin-cos-swapped", "sin and cos are in each other's places.", "cos sin")
_SIGN = Slip("rotation-sign", "A term that has sin or cos has the wrong sign.", "cos sin")
_ATAN2 = Slip("atan2-swapped", "atan2 is given (dx, dy). It takes dy first.", "atan2")
_ATAN = Slip("atan-for-atan2", "atan(dy / dx) cannot tell east from west. Use atan2.", "atan")
_ADDED = Slip("heading-added", "The heading is added to the direction. Subtract it.", "atan2")
_MIRRORED = Slip("bearing-mirrored", "The bearing has the wrong sign: left is positive.", "atan2")
_UNWRAPPED = Slip(
    "angle-not-wrapped",
    "The bearing error is not wrapped, so an error of almost 2π counts as huge. It is almost none.",
    "atan2",
)
_SUM = Slip("sum-for-product", "The two Gaussians are added. Independent chances multiply.", "exp")
_ONE_SQUARE = Slip("errors-added", "The errors are added before they are squared. Square each.")
_NO_HALF = Slip("half-missing", "The exponent lacks its factor of ½.", "exp")
_NO_MINUS = Slip("minus-missing", "The exponent is positive, so a worse fit weighs more.", "exp")
_NO_SQUARE = Slip("square-missing", "The error in the exponent is not squared.", "exp")
_NO_NOISE = Slip("deviation-ignored", "An error is not divided by its noise.", "exp")
_EXPONENT = Slip("exp-missing", "The exponent itself is returned. The weight is its exp.")
_IGNORED = Slip("error-ignored", "One of the two errors has no effect on the weight.")

_DEPTHS: list[tuple[Slip, Expecting]] = [
    (_DISTANCE, lambda v, _: _distance(v)),
    (_SEEN_BEARING, lambda v, seen: _distance(v) * cos(seen.bearing)),
    (_WORLD_FRAME._replace(near=""), lambda v, _: _along(v, 0)),
    (_REVERSED, lambda v, _: -v.depth),
    (_SINE, lambda v, _: _along(v, pi / 2 - v.pose.heading)),
    (_SINE, lambda v, _: _distance(v) * sin(v.bearing)),
    (_SIGN, lambda v, _: _along(v, -v.pose.heading)),
    (DEGREES, lambda v, _: _along(v, radians(v.pose.heading))),
    (DEGREES, lambda v, _: _along(v, degrees(v.pose.heading))),
]
_BEARINGS: list[tuple[Slip, Expecting]] = [
    (_WORLD_FRAME, lambda v, _: _direction(v)),
    (_REVERSED, lambda v, _: wrap(_direction(v) + pi) - v.pose.heading),
    (_ATAN2, lambda v, _: wrap(pi / 2 - _direction(v)) - v.pose.heading),
    (_ATAN, lambda v, _: atan(tan(_direction(v))) - v.pose.heading),
    (_ADDED, lambda v, _: _direction(v) + v.pose.heading),
    (_MIRRORED, lambda v, _: v.pose.heading - _direction(v)),
    (DEGREES, lambda v, _: degrees(_direction(v)) - v.pose.heading),
    (DEGREES, lambda v, _: degrees(_direction(v) - v.pose.heading)),
    (DEGREES, lambda v, _: _direction(v) - radians(v.pose.heading)),
]
_COMPARINGS: list[tuple[Slip, Comparing]] = [
    (_UNWRAPPED, lambda seen, expected: seen - expected),
    (FULL_TURN, lambda seen, expected: (seen - expected) % tau),
    (FULL_TURN, lambda seen, expected: (expected - seen) % tau),
    (FULL_TURN, lambda seen, expected: seen - expected % tau),
    (DEGREES, lambda seen, expected: wrap(radians(seen) - expected)),
    (DEGREES, lambda seen, expected: degrees(wrap(seen - expected))),
    (DEGREES, lambda seen, expected: radians(wrap(seen - expected))),
]
_WEIGHINGS: list[tuple[Slip, Weighing]] = [
    (VARIANCE._replace(near="exp"), lambda r, s, b, t: _bell(r / s**0.5) * _bell(b / t**0.5)),
    (VARIANCE._replace(near="exp"), lambda r, s, b, t: _bell(r / s**2) * _bell(b / t**2)),
    (SWAPPED_NOISES, lambda r, s, b, t: _bell(r / t) * _bell(b / s)),
    (_SUM, lambda r, s, b, t: _bell(r / s) + _bell(b / t)),
    (_SUM, lambda r, s, b, t: _bell(r / s) / s + _bell(b / t) / t),
    (_ONE_SQUARE, lambda r, s, b, t: _bell(r / s + b / t)),
    (_NO_HALF, lambda r, s, b, t: (_bell(r / s) * _bell(b / t)) ** 2),
    (_NO_MINUS, lambda r, s, b, t: exp(((r / s) ** 2 + (b / t) ** 2) / 2)),
    (_NO_SQUARE, lambda r, s, b, t: exp(-(r / s + b / t) / 2)),
    (_NO_SQUARE, lambda r, s, b, t: exp(-(abs(r / s) + abs(b / t)) / 2)),
    (_NO_NOISE, lambda r, s, b, t: _bell(r) * _bell(b)),
    (_EXPONENT, lambda r, s, b, t: -((r / s) ** 2) - (b / t) ** 2),
    (_EXPONENT, lambda r, s, b, t: (r / s) ** 2 + (b / t) ** 2),
    (_IGNORED, lambda r, s, b, t: _bell(r / s)),
    (_IGNORED, lambda r, s, b, t: _bell(b / t)),
]
_WRAPPINGS: list[Comparing] = [
    lambda seen, expected: wrap(seen - expected),
    lambda seen, expected: seen - wrap(expected),
    lambda seen, expected: seen - expected,
]
"""A wrong bearing has large errors, whose weights depend on where the student wraps."""


def models() -> Iterator[tuple[Slip, SensorModel]]:
    """Each slip, in each of its forms."""
    yield from ((slip, SensorModel(depth=depth)) for slip, depth in _DEPTHS)
    for slip, bearing in _BEARINGS:
        yield from ((slip, SensorModel(bearing=bearing, compare=one)) for one in _WRAPPINGS)
    yield from ((slip, SensorModel(compare=compare)) for slip, compare in _COMPARINGS)
    yield from ((slip, SensorModel(weigh=weigh)) for slip, weigh in _WEIGHINGS)
