"""The cases for `weigh_particles`. Each particle is placed so that it has errors chosen first."""

from cmath import rect
from collections.abc import Iterable
from dataclasses import dataclass
from math import tan
from random import Random
from statistics import NormalDist
from typing import Any, NamedTuple

from ghostbusters.robot import Pose, Sighting, wrap

IGNORED = 1e9
"""A noise so large that its error plays no part. The other error can then be judged alone."""


class Viewer(NamedTuple):
    """A particle, and the range and bearing that it would measure."""

    pose: Pose
    depth: float
    bearing: float


@dataclass(frozen=True)
class View:
    """One sighting, and a few particles to weigh by it."""

    scene: str
    sighting: Sighting
    viewers: list[Viewer]

    @property
    def request(self) -> dict[str, Any]:
        """The arguments for the driver."""
        landmark, *rest = self.sighting
        particles = [list(viewer.pose) for viewer in self.viewers]
        return {"particles": particles, "sighting": [list(landmark), *rest]}

    @property
    def right(self) -> list[float]:
        """The weights."""
        seen = self.sighting
        ranges = NormalDist(seen.range, seen.range_noise)
        bearings = NormalDist(seen.bearing, seen.bearing_noise)
        peak = ranges.pdf(seen.range) * bearings.pdf(seen.bearing)
        return [ranges.pdf(one.depth) * bearings.pdf(one.bearing) / peak for one in self.viewers]


def make_view(
    rng: Random,
    scene: str,
    headings: Iterable[float],
    side: int,
    misfit: float = 0,
    **noises: Any,
) -> View:
    """A landmark to the left (side 1) or the right (−1), and a particle with about each heading.

    The errors run up to two deviations, and the range's has `misfit` more. `noises` then replace
    the sighting's own.
    """

    def number(low: float, high: float) -> float:
        return round(rng.uniform(low, high), 2)

    landmark = number(-5, 5), number(-5, 5)
    seen = Sighting(
        landmark, number(3, 5), side * number(0.4, 0.55), number(0.25, 0.4), number(0.06, 0.12)
    )
    viewers = []
    for index, about in enumerate(headings):
        # The first fits best, and the others err to each side in turn.
        low, high = (0.6, 2) if index else (0.2, 0.4)
        far, aside = (rng.uniform(low, high) for _ in range(2))
        depth = seen.range + ((-1) ** (index // 2) * far + misfit) * seen.range_noise
        bearing = seen.bearing + (-1) ** index * aside * seen.bearing_noise
        facing = round(wrap(about + rng.uniform(-0.05, 0.05)), 2)
        place = complex(*landmark) - complex(depth, depth * tan(bearing)) * rect(1, facing)
        viewers.append(Viewer(Pose(place.real, place.imag, facing), depth, bearing))
    return View(scene, seen._replace(**noises), viewers)
