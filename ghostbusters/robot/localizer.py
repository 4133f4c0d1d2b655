"""Monte Carlo localization from an unknown start, with recovery for a filter that is lost.

The belief is a `Cloud` of weighted poses. A sighting that the cloud cannot explain means either
that the camera misread a barcode, or that the cloud is in the wrong place. One sighting cannot
tell which. So it starts a second cloud, the `Rival`, and the sightings that follow decide between
the two. A particle's fit is the sensor model's weight for it, which is 1 if it would see exactly
what the camera saw. Start reading at `localize`.
"""

from cmath import rect
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import cos, log, pi, tau
from random import Random

from ghostbusters.resampling import effective_sample_size, systematic
from ghostbusters.robot.model_pair import Models, Move, Sighting
from ghostbusters.robot.pose import Pose, Region, mean_pose
from ghostbusters.robot.steps import LogStep

PARTICLES = 200
"""The default number of particles."""
RING_FACTOR = 8
"""A new cloud is a large ring, so it starts with this many times the usual number of particles."""
OUTLIER_WEIGHT = 0.001
"""This is added to each particle's fit, because the camera may have misread a barcode."""
MISFIT = 5 * OUTLIER_WEIGHT
"""A cloud whose average fit to a sighting is below this does not explain the sighting."""
WINNING_LEAD = 10.0
"""The lead with which a rival takes over. One sighting adds at most −ln(OUTLIER_WEIGHT) = 6.9."""
HANDICAP = 0.5
"""Each sighting takes this off a rival's lead, so that a rival which is no better is dropped."""


@dataclass(frozen=True)
class PoseEstimate:
    """The filter's belief after one step."""

    step: LogStep
    particles: list[Pose]
    weights: list[float]
    misfits: int
    """The number of the step's sightings that the cloud did not explain."""
    recovered: bool
    """Whether a rival took over in this step."""

    @cached_property
    def pose(self) -> Pose:
        """Return the weighted mean of the particles."""
        return mean_pose(self.particles, self.weights)

    @cached_property
    def region(self) -> Region:
        """Return the region in which the filter is 95% sure that the robot is."""
        return Region.of(self.particles, self.weights, self.pose)


def localize(
    steps: Iterable[LogStep], models: Models, rng: Random, particles: int = PARTICLES
) -> Iterator[PoseEstimate]:
    """Yield an estimate for each step, from the first sighting on.

    Earlier estimates are not kept, so the filter's memory does not grow with the log.
    """
    if particles < 1:
        raise ValueError(f"particles is {particles}, and a particle filter needs at least one")
    cloud: Cloud | None = None
    rival: Rival | None = None
    for step in steps:
        if cloud:
            cloud.move(step.move)
        if rival:
            rival.move(step.move)
        misfits = 0
        recovered = False
        for sighting in step.sightings:
            if cloud is None:
                cloud = Cloud(sighting, particles, models, rng)
                continue
            fit = cloud.weigh(sighting)
            if fit < MISFIT:
                misfits += 1
            if rival and rival.compete(sighting, fit):
                cloud = rival
                rival = None
                recovered = True
            elif rival is None or rival.lead < 0:
                # Any rival has fallen behind and is dropped. A misfit starts a new one.
                rival = Rival(sighting, particles, models, rng) if fit < MISFIT else None
        if cloud:
            yield PoseEstimate(step, cloud.particles, cloud.weights, misfits, recovered)


class Cloud:
    """A belief about the robot's pose, as particles with weights that sum to 1.

    One sighting says how far away a landmark is, but not from which side it was seen. So a new
    cloud is a ring of poses around that landmark. Each resampling keeps three particles in four,
    until `n` are left.
    """

    def __init__(self, sighting: Sighting, n: int, models: Models, rng: Random) -> None:
        self._final_size = n
        self._models = models
        self._rng = rng
        size = RING_FACTOR * n
        offset = rng.random()
        # The headings are evenly spaced from −π to π, and each gives one place on the ring.
        headings = (tau * (k + offset) / size - pi for k in range(size))
        self.particles = [self._pose_that_sees(sighting, heading) for heading in headings]
        self.weights = [1 / size] * size

    def move(self, move: Move) -> None:
        """Resample if a few particles hold most of the weight, and then move every particle."""
        if effective_sample_size(self.weights) < len(self.particles) / 2:
            size = max(self._final_size, len(self.particles) * 3 // 4)
            self.particles = [self.particles[k] for k in systematic(self.weights, size, self._rng)]
            self.weights = [1 / size] * size
        self.particles = self._models.move(self.particles, move, self._rng)

    def weigh(self, sighting: Sighting) -> float:
        """Update the weights for a sighting, and return the cloud's average fit, about 0 to 1."""
        fits = self._models.weigh(self.particles, sighting)
        weights = [
            weight * (fit + OUTLIER_WEIGHT) for weight, fit in zip(self.weights, fits, strict=True)
        ]
        total = sum(weights)
        self.weights = [weight / total for weight in weights]
        return total

    def _pose_that_sees(self, sighting: Sighting, heading: float) -> Pose:
        """Return a random pose with this heading, from which the sighting could have been made."""
        depth = self._rng.gauss(sighting.range, sighting.range_noise)
        direction = self._rng.gauss(heading + sighting.bearing, sighting.bearing_noise)
        distance = depth / cos(sighting.bearing)
        position = complex(*sighting.landmark) - rect(distance, direction)
        return Pose(position.real, position.imag, heading)


class Rival(Cloud):
    """A second cloud, which replaces the first if it predicts the sightings much better."""

    def __init__(self, sighting: Sighting, n: int, models: Models, rng: Random) -> None:
        super().__init__(sighting, n, models, rng)
        self.lead = 0.0
        """The log of the two clouds' likelihood ratio so far, less the handicaps."""
        self._explained_landmarks = {sighting.landmark}

    def compete(self, sighting: Sighting, fit_to_beat: float) -> bool:
        """Weigh the particles for a sighting, and return whether this cloud should take over.

        `fit_to_beat` is the first cloud's average fit to the same sighting.
        """
        fit = self.weigh(sighting)
        self.lead = min(WINNING_LEAD, self.lead + log(fit / fit_to_beat) - HANDICAP)
        if fit >= MISFIT:
            self._explained_landmarks.add(sighting.landmark)
        # A barcode can be misread for many frames in a row, so one landmark is never enough.
        return self.lead == WINNING_LEAD and len(self._explained_landmarks) > 1
