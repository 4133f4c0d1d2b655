"""Keeps enough of a run to draw it, in a size that does not depend on the log or the cloud.

A cloud is a filter's set of particles.
"""

from random import Random
from typing import NamedTuple

from ghostbusters.resampling import systematic
from ghostbusters.robot.localizer import PoseEstimate
from ghostbusters.robot.log import Log, Place
from ghostbusters.robot.pose import Pose, Region, distance_between
from ghostbusters.robot.truth import Truth

MOST_FRAMES = 1000
MOST_PARTICLES = 100
_SHORTEST_INTERVAL = 0.25
"""In seconds. A short log gets fewer frames, and not frames that are closer together."""


class RunFrame(NamedTuple):
    """One moment of a run, as it is drawn."""

    seconds: float
    """The time since the start of the log."""
    estimate: Pose
    region: Region
    particles: list[Pose]
    """A sample of the cloud, in which all particles have the same weight."""
    truth: Pose | None
    seen: list[Place]
    """The landmarks that have been seen since the previous frame."""
    recovered: bool
    """Whether a rival cloud has taken over since the previous frame."""

    @property
    def error(self) -> float | None:
        """Return the distance from the estimate to the robot, or None if that is unknown."""
        return distance_between(self.truth, self.estimate) if self.truth else None


class RunFrames:
    """Keeps a frame for the first estimate in each interval of time, and for the last estimate.

    The intervals are equal, and there are at most about `MOST_FRAMES` of them.
    """

    def __init__(self, log: Log, truth: Truth) -> None:
        self.landmarks = log.landmarks
        self.kept: list[RunFrame] = []
        self._truth = truth
        self._start_time = log.start
        self._end_time = log.measurements[-1].time
        self._interval = max(_SHORTEST_INTERVAL, (self._end_time - log.start) / MOST_FRAMES)
        self._rng = Random(0)  # This is not the filter's generator, so drawing changes no run.
        self._seen: set[Place] = set()
        self._recovered = False

    def add(self, estimate: PoseEstimate) -> None:
        """Take the run's next estimate, and keep it as a frame if one is due."""
        time = estimate.step.time
        self._seen.update(sighting.landmark for sighting in estimate.step.sightings)
        self._recovered |= estimate.recovered
        if not self._is_frame_due(time):
            return
        sample_size = min(MOST_PARTICLES, len(estimate.particles))
        indices = systematic(estimate.weights, sample_size, self._rng)
        frame = RunFrame(
            seconds=time - self._start_time,
            estimate=estimate.pose,
            region=estimate.region,
            particles=[estimate.particles[index] for index in indices],
            truth=self._truth.at(time),
            seen=sorted(self._seen),
            recovered=self._recovered,
        )
        self.kept.append(frame)
        self._seen = set()
        self._recovered = False

    def _is_frame_due(self, time: float) -> bool:
        if not self.kept or time == self._end_time:
            return True
        seconds = time - self._start_time
        return seconds // self._interval > self.kept[-1].seconds // self._interval
