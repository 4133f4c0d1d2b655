"""Measures how well a filter did, at the times when the robot saw a landmark."""

from array import array
from dataclasses import dataclass, replace
from statistics import median

from ghostbusters.robot.localizer import PoseEstimate
from ghostbusters.robot.log import Log
from ghostbusters.robot.pose import Pose, distance_between, wrap
from ghostbusters.robot.truth import Truth

SETTLING_SECONDS = 60.0
"""The beginning of a log is not scored, because the filter does not know where the robot starts."""


@dataclass(frozen=True)
class Summary:
    """The figures of one run, which docs/robot.md describes. The field names are JSON keys.

    The last four fields are None if no time could be scored.
    """

    seconds: float
    sightings: int
    skipped: dict[str, int]
    misfits: int
    recoveries: list[float]
    """The times at which a rival cloud took over, in seconds from the start."""
    estimate: Pose | None
    """The estimated pose at the last sighting."""
    has_truth: bool
    scored: int
    """The number of times at which the estimate was compared with the truth."""
    median_error: float | None = None
    p95_error: float | None = None
    median_heading_error: float | None = None
    coverage: float | None = None
    """The share of the scored times at which the truth lay in the cloud's 95% region."""


class Score:
    """Builds the summary of a run, from one estimate at a time."""

    def __init__(self, log: Log, truth: Truth) -> None:
        self._log = log
        self._truth = truth
        self._position_errors = array("d")
        self._heading_errors = array("d")
        self._times_covered = 0
        self._misfits = 0
        self._recoveries: list[float] = []
        self._last_estimate: PoseEstimate | None = None

    def add(self, estimate: PoseEstimate) -> None:
        """Count an estimate, unless its step has no sighting."""
        if not estimate.step.sightings:
            return
        elapsed = estimate.step.time - self._log.start
        self._last_estimate = estimate
        self._misfits += estimate.misfits
        if estimate.recovered:
            self._recoveries.append(round(elapsed, 3))
        true_pose = self._truth.at(estimate.step.time)
        if true_pose and elapsed > SETTLING_SECONDS:
            self._position_errors.append(distance_between(true_pose, estimate.pose))
            self._heading_errors.append(abs(wrap(true_pose.heading - estimate.pose.heading)))
            if estimate.region.holds(true_pose):
                self._times_covered += 1

    def summary(self) -> Summary:
        """Return the summary of the estimates so far."""
        errors = sorted(self._position_errors)
        summary = Summary(
            seconds=round(self._log.measurements[-1].time - self._log.start, 3),
            sightings=len(self._log.measurements),
            skipped=self._log.skipped,
            misfits=self._misfits,
            recoveries=self._recoveries,
            estimate=self._last_estimate.pose if self._last_estimate else None,
            has_truth=bool(self._truth),
            scored=len(errors),
        )
        if not errors:
            return summary
        return replace(
            summary,
            median_error=median(errors),
            p95_error=errors[int(0.95 * len(errors))],
            median_heading_error=median(self._heading_errors),
            coverage=self._times_covered / len(errors),
        )
