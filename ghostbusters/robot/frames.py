"""Enough of a run to draw it. However long the log and large the cloud, the size is bounded."""

from math import dist
from random import Random
from typing import NamedTuple

from ghostbusters.resampling import systematic
from ghostbusters.robot.localizer import PoseEstimate
from ghostbusters.robot.log import Log, Place
from ghostbusters.robot.pose import Pose
from ghostbusters.robot.region import Region
from ghostbusters.robot.truth import Truth

MOST_FRAMES = 1000
MOST_PARTICLES = 100


class RunFrame(NamedTuple):
    """One moment. `seen` and `recovered` cover all the steps since the frame before."""

    seconds: float
    estimate: Pose
    region: Region
    particles: list[Pose]
    truth: Pose | None
    seen: list[Place]
    recovered: bool

    @property
    def error(self) -> float | None:
        """How far the estimate is from the robot, if that is known."""
        return dist(self.truth[:2], self.estimate[:2]) if self.truth else None


class RunFrames:
    """Keeps the first estimate in each of MOST_FRAMES equal spans of time, and the very last."""

    def __init__(self, log: Log, truth: Truth) -> None:
        self.landmarks = log.landmarks
        self.kept: list[RunFrame] = []
        self._truth, self._start, self._end = truth, log.start, log.measurements[-1].time
        self._span = max(0.25, (self._end - self._start) / MOST_FRAMES)
        self._rng = Random(0)  # Its own, so that drawing a run does not change it.
        self._seen: set[Place] = set()
        self._recovered = False

    def add(self, estimate: PoseEstimate) -> None:
        """Keep this estimate, if a frame is due."""
        time = estimate.step.time
        seconds = time - self._start
        self._seen.update(sighting.landmark for sighting in estimate.step.sightings)
        self._recovered |= estimate.recovered
        is_due = not self.kept or seconds // self._span > self.kept[-1].seconds // self._span
        if is_due or time == self._end:
            n = min(MOST_PARTICLES, len(estimate.particles))
            sample = map(estimate.particles.__getitem__, systematic(estimate.weights, n, self._rng))
            belief = estimate.pose, estimate.region, list(sample)
            events = sorted(self._seen), self._recovered
            self.kept.append(RunFrame(seconds, *belief, self._truth.at(time), *events))
            self._seen, self._recovered = set(), False
