"""The test cases of r1 and r2, each with its right answer.

Each case is built backwards from its answer, with complex numbers for the geometry. So this module
shares no formula with the reference answers, and does not give them away in a handout.

The numbers come from the suite's random generator. The order of the draws must not change, or a
stored suite would get other cases.
"""

from cmath import rect
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import pi, tan
from random import Random
from statistics import NormalDist
from typing import NamedTuple

from ghostbusters.robot import Move, Pose, Sighting, wrap


def _draw(rng: Random, low: float, high: float) -> float:
    """Return a random number with two decimal places, which is easy to read in a report."""
    return round(rng.uniform(low, high), 2)


# r1: moving


@dataclass(frozen=True)
class MoveScene:
    """One move of a few particles."""

    name: str
    move: Move
    starts: list[Pose]
    ends: list[Pose]
    """Where the particles end if there is no noise."""
    seed: int
    """The seed of the generator that the student's function is given."""
    copies: int = 1
    """How many copies of each particle a call has."""
    calls: int = 1
    """How many times the function is called."""
    near_pi: bool = False
    """Whether the noise alone carries some headings across ±π."""

    @property
    def is_noisy(self) -> bool:
        """Whether the move has noise."""
        return self.move.position_noise > 0

    def without_noise(self, calls: int = 1) -> "MoveScene":
        """Return the same scene with no noise, and with one copy of each particle."""
        move = self.move._replace(position_noise=0.0, heading_noise=0.0)
        return replace(self, move=move, copies=1, calls=calls)


def move_scenes(rng: Random) -> Iterator[MoveScene]:
    """Yield the scenes of r1, the simplest first."""
    standstill = Move(forward=0.0, left=0.0, turn=0.0, position_noise=0.0, heading_noise=0.0)
    move = standstill._replace(forward=_draw(rng, 1, 2))
    yield _move_scene(rng, "straight ahead", move, _headings_all_round(rng))
    move = standstill._replace(left=_draw(rng, 1, 2))
    yield _move_scene(rng, "sideways", move, _headings_all_round(rng))
    move = standstill._replace(turn=_draw(rng, 0.5, 1))
    yield _move_scene(rng, "on the spot", move, _headings_all_round(rng))
    move = _curve(rng, position_noise=0.0, heading_noise=0.0)
    yield _move_scene(rng, "left turn", move, _headings_all_round(rng))
    ahead = _curve(rng, position_noise=0.0, heading_noise=0.0)
    move = standstill._replace(forward=-ahead.forward, left=-ahead.left, turn=-ahead.turn)
    yield _move_scene(rng, "reversing", move, _headings_all_round(rng))

    # Each noise is far from the other one, and from its own square and square root. So code that
    # uses one of those in its place cannot pass.
    small = 0.04, 0.08
    large = 0.2, 0.3
    move = _curve(rng, position_noise=_draw(rng, *small), heading_noise=_draw(rng, *large))
    scene = _move_scene(rng, "copies", move, end_headings=[_draw(rng, 1.5, 1.6)])
    yield replace(scene, copies=3000)
    headings = [_draw(rng, 1.1, 2.7) for _ in range(5)]
    move = _curve(rng, position_noise=_draw(rng, *large), heading_noise=_draw(rng, *small))
    yield replace(_move_scene(rng, "cloud", move, headings), copies=600)
    move = _curve(rng, position_noise=_draw(rng, *large), heading_noise=_draw(rng, *small))
    scene = _move_scene(rng, "one particle", move, end_headings=[_draw(rng, 1.1, 2)])
    yield replace(scene, calls=400)
    move = standstill._replace(position_noise=_draw(rng, *small), heading_noise=_draw(rng, *large))
    facing_west = _move_scene(rng, "facing west", move, end_headings=[pi - 0.05, 0.05 - pi])
    yield replace(facing_west, copies=250, near_pi=True)


def _curve(rng: Random, position_noise: float, heading_noise: float) -> Move:
    """Return a move that goes forward and to the left, and turns left."""
    forward = _draw(rng, 1, 2)
    left = _draw(rng, 0.3, 0.8)
    turn = _draw(rng, 0.5, 1)
    return Move(forward, left, turn, position_noise, heading_noise)


def _headings_all_round(rng: Random) -> list[float]:
    """Return a heading in each quadrant, and then one on each side of ±π."""
    return [
        _draw(rng, 0.2, 0.6),
        _draw(rng, 1.8, 2.2),
        -_draw(rng, 1.0, 1.4),
        -_draw(rng, 2.4, 2.7),
        _draw(rng, 2.95, 3.1),
        -_draw(rng, 2.95, 3.1),
    ]


def _move_scene(rng: Random, name: str, move: Move, end_headings: list[float]) -> MoveScene:
    """Return a scene whose particles end at random places, with these headings."""
    ends = [Pose(_draw(rng, -5, 5), _draw(rng, -5, 5), heading) for heading in end_headings]
    starts = [_start_of(end, move) for end in ends]
    return MoveScene(name, move, starts, ends, seed=rng.getrandbits(48))


def _start_of(end: Pose, move: Move) -> Pose:
    """Return the pose from which this move leads to `end`."""
    heading = wrap(end.heading - move.turn)
    place = complex(end.x, end.y) - complex(move.forward, move.left) * rect(1, heading)
    return Pose(place.real, place.imag, heading)


# r2: weighing

IGNORED = 1e9
"""A noise so large that its error plays no part. The other error can then be judged alone."""

_CLEAR_OF_PI = 0.3, 1.9, -0.9, -2.1, 1.0, -1.5
"""With these headings, the direction to the landmark is never near ±π."""
_ACROSS_PI = 0.3, 3.05, 2.95, 3.0, -3.05, -2.95, -3.0
"""With some of these, the heading and the direction to the landmark are on both sides of ±π."""
# The sign of the bearing of a landmark on each side of the robot.
_LEFT = 1
_RIGHT = -1


class Particle(NamedTuple):
    """A pose, with the depth and the bearing at which it would see the landmark.

    The depth is how far the landmark is ahead, along the robot's heading. That is what the robot's
    camera reports as a sighting's `range`, and it is less than the straight-line distance.
    """

    pose: Pose
    depth: float
    bearing: float


@dataclass(frozen=True)
class WeighScene:
    """One sighting, and a few particles to weigh by it."""

    name: str
    sighting: Sighting
    particles: list[Particle]

    @property
    def expected(self) -> list[float]:
        """The right weights."""
        sighting = self.sighting
        ranges = NormalDist(sighting.range, sighting.range_noise)
        bearings = NormalDist(sighting.bearing, sighting.bearing_noise)
        peak = ranges.pdf(sighting.range) * bearings.pdf(sighting.bearing)
        return [
            ranges.pdf(particle.depth) * bearings.pdf(particle.bearing) / peak
            for particle in self.particles
        ]

    def with_noise(self, **noises: float) -> "WeighScene":
        """Return the same scene with another `range_noise`, `bearing_noise` or both."""
        return replace(self, sighting=self.sighting._replace(**noises))  # type: ignore[arg-type]


class WeighTest(NamedTuple):
    """A scene, and the name of the criterion that it tests."""

    scene: WeighScene
    criterion: str
    depends_on: tuple[str, ...] = ()
    """The criteria that must be right, for the scene to say anything about its own."""


def weigh_tests(rng: Random) -> Iterator[WeighTest]:
    """Yield the scenes of r2, each after the scenes of the criteria that it depends on.

    "range" and "bearing" test each error alone. "wrap" tests bearings when the robot faces west,
    where angles jump from π to −π. "product" tests both errors together. "scale" tests that the
    weights are not rescaled, even for one particle, or when every weight underflows to 0.
    """
    sides = {"left": _LEFT, "right": _RIGHT}
    for name, side in sides.items():
        scene = _weigh_scene(rng, f"range {name}", _CLEAR_OF_PI, side)
        yield WeighTest(scene.with_noise(bearing_noise=IGNORED), "range")
        scene = _weigh_scene(rng, f"bearing {name}", _CLEAR_OF_PI, side)
        yield WeighTest(scene.with_noise(range_noise=IGNORED), "bearing")
    for name, side in sides.items():
        scene = _weigh_scene(rng, f"west {name}", _ACROSS_PI, side)
        yield WeighTest(scene.with_noise(range_noise=IGNORED), "wrap", depends_on=("bearing",))
        scene = _weigh_scene(rng, f"both {name}", _CLEAR_OF_PI, side)
        yield WeighTest(scene, "product", depends_on=("range", "bearing"))

    headings = [rng.uniform(-3, 3) for _ in range(12)]
    scene = _weigh_scene(rng, "all round", headings, rng.choice([_LEFT, _RIGHT]))
    yield WeighTest(scene, "product", depends_on=("range", "bearing", "wrap"))

    all_others = "range", "bearing", "wrap", "product"
    yield WeighTest(_weigh_scene(rng, "one particle", [1.0], _LEFT), "scale", all_others)
    # At about 45 standard deviations, a Gaussian is too small for a float, so every weight is 0.
    scene = _weigh_scene(rng, "nothing fits", _CLEAR_OF_PI, _LEFT, misfit=45)
    yield WeighTest(scene, "scale", all_others)


def _weigh_scene(
    rng: Random, name: str, headings: Iterable[float], side: int, misfit: float = 0
) -> WeighScene:
    """Return a sighting to one side, and a particle with roughly each of these headings.

    The first particle fits best. The others' errors are up to two standard deviations, and their
    signs go through all four combinations. `misfit` adds that many deviations to every range error.
    """
    landmark = _draw(rng, -5, 5), _draw(rng, -5, 5)
    sighting = Sighting(
        landmark,
        range=_draw(rng, 3, 5),
        bearing=side * _draw(rng, 0.4, 0.55),
        range_noise=_draw(rng, 0.25, 0.4),
        bearing_noise=_draw(rng, 0.06, 0.12),
    )
    particles = []
    for index, rough_heading in enumerate(headings):
        low, high = (0.2, 0.4) if index == 0 else (0.6, 2)
        depth_sign, bearing_sign = [(1, 1), (1, -1), (-1, 1), (-1, -1)][index % 4]
        depth_deviations = depth_sign * rng.uniform(low, high) + misfit
        bearing_deviations = bearing_sign * rng.uniform(low, high)
        depth = sighting.range + depth_deviations * sighting.range_noise
        bearing = sighting.bearing + bearing_deviations * sighting.bearing_noise
        heading = round(wrap(rough_heading + rng.uniform(-0.05, 0.05)), 2)
        # In the particle's own frame, the landmark is `depth` ahead and depth·tan(bearing) left.
        place = complex(*landmark) - complex(depth, depth * tan(bearing)) * rect(1, heading)
        particles.append(Particle(Pose(place.real, place.imag, heading), depth, bearing))
    return WeighScene(name, sighting, particles)
