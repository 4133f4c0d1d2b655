"""A belief about a robot's pose, as weighted particles."""

from cmath import rect
from math import cos, pi, tau
from random import Random

from ghostbusters.resampling import effective_sample_size, systematic
from ghostbusters.robot.model_pair import Models
from ghostbusters.robot.pose import Pose
from ghostbusters.robot.readings import Move, Sighting

OUTLIER = 0.001
"""What every particle gets on top of its weight, since the camera may have misread a barcode."""
RING = 8
"""A ring is far larger than a settled cloud, so it starts with so many times the particles."""


class Cloud:
    """It starts from one sighting, as a ring of poses around that landmark. Weights sum to 1.

    Each resampling keeps three particles in four, until n are left.
    """

    def __init__(self, sighting: Sighting, n: int, models: Models, rng: Random) -> None:
        self._fewest, self._models, self._rng = n, models, rng
        n, offset = RING * n, rng.random()
        self.particles = [self._seeing(sighting, tau * (k + offset) / n - pi) for k in range(n)]
        self.weights = [1 / n] * n

    def move(self, move: Move) -> None:
        """Resample if few particles hold most of the weight, and then move them all."""
        n = len(self.particles)
        if effective_sample_size(self.weights) < n / 2:
            n = max(self._fewest, n * 3 // 4)
            chosen = systematic(self.weights, n, self._rng)
            self.particles = list(map(self.particles.__getitem__, chosen))
            self.weights = [1 / n] * n
        self.particles = self._models.move(self.particles, move, self._rng)

    def weigh(self, sighting: Sighting) -> float:
        """Take in a sighting. The result is how well the cloud foresaw it, from about 0 to 1."""
        fits = self._models.weigh(self.particles, sighting)
        weights = [old * (fit + OUTLIER) for old, fit in zip(self.weights, fits, strict=True)]
        total = sum(weights)
        self.weights = [weight / total for weight in weights]
        return total

    def _seeing(self, sighting: Sighting, heading: float) -> Pose:
        """A pose with this heading, from which the landmark could have looked as it did."""
        depth = self._rng.gauss(sighting.range, sighting.range_noise)
        direction = self._rng.gauss(heading + sighting.bearing, sighting.bearing_noise)
        place = complex(*sighting.landmark) - rect(depth / cos(sighting.bearing), direction)
        return Pose(place.real, place.imag, heading)
