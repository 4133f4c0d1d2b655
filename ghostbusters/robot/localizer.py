"""Monte Carlo localization from an unknown start, with a way back for a filter that is lost.

A sighting that the cloud cannot explain means that the camera misread, or that the cloud is in
the wrong place. One sighting cannot tell which. So it starts a rival cloud, and the sightings
that follow decide between the two.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import log
from random import Random

from ghostbusters.robot.cloud import OUTLIER, Cloud
from ghostbusters.robot.model_pair import Models
from ghostbusters.robot.pose import Pose, mean_pose
from ghostbusters.robot.readings import Sighting
from ghostbusters.robot.region import Region
from ghostbusters.robot.steps import LogStep

PARTICLES = 200
MISFIT = 5 * OUTLIER
"""A cloud that foresaw a sighting less well than this does not explain it."""
CONVINCING = 10.0
"""The lead that a rival needs. One sighting can give at most ln(1 / OUTLIER) = 6.9."""
HANDICAP = 0.5
"""What each sighting takes off that lead, so that a rival which is no better soon goes."""


@dataclass(frozen=True)
class PoseEstimate:
    """The belief after one step."""

    step: LogStep
    particles: list[Pose]
    weights: list[float]
    misfits: int
    """How many of the step's sightings the cloud did not explain."""
    recovered: bool
    """Whether a rival took over in this step."""

    @cached_property
    def pose(self) -> Pose:
        """The cloud's mean."""
        return mean_pose(self.particles, self.weights)

    @cached_property
    def region(self) -> Region:
        """The cloud's 95% region."""
        return Region.of(self.particles, self.weights, self.pose)


class Rival(Cloud):
    """A second cloud. Its `lead` is the log of how much better it has foreseen the sightings."""

    def __init__(self, sighting: Sighting, n: int, models: Models, rng: Random) -> None:
        super().__init__(sighting, n, models, rng)
        self.lead = 0.0
        self._explained = {sighting.landmark}

    def beats(self, sighting: Sighting, fit_to_beat: float) -> bool:
        """Take in a sighting, and say whether this cloud should now take over."""
        fit = self.weigh(sighting)
        self.lead = min(CONVINCING, self.lead + log(fit / fit_to_beat) - HANDICAP)
        if fit >= MISFIT:
            self._explained.add(sighting.landmark)
        # A barcode can be misread for many frames on end, so one landmark never convinces.
        return self.lead == CONVINCING and len(self._explained) > 1


def localize(
    steps: Iterable[LogStep], models: Models, rng: Random, particles: int = PARTICLES
) -> Iterator[PoseEstimate]:
    """An estimate for each step from the first sighting on. No earlier cloud is kept."""
    if particles < 1:
        raise ValueError(f"particles is {particles}, and a particle filter needs at least one")
    cloud: Cloud | None = None
    rival: Rival | None = None
    for step in steps:
        misfits, recovered = 0, False
        for one in filter(None, [cloud, rival]):
            one.move(step.move)
        for sighting in step.sightings:
            if cloud is None:
                cloud = Cloud(sighting, particles, models, rng)
                continue
            fit = cloud.weigh(sighting)
            misfits += fit < MISFIT
            if rival and rival.beats(sighting, fit):
                cloud, rival, recovered = rival, None, True
            elif rival is None or rival.lead < 0:
                rival = Rival(sighting, particles, models, rng) if fit < MISFIT else None
        if cloud:
            yield PoseEstimate(step, cloud.particles, cloud.weights, misfits, recovered)
