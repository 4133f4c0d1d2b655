"""How well a filter did, at the times when it saw a landmark."""

from array import array
from dataclasses import dataclass
from math import dist
from statistics import median

from ghostbusters.robot.localizer import PoseEstimate
from ghostbusters.robot.log import Log
from ghostbusters.robot.pose import Pose, wrap
from ghostbusters.robot.truth import Truth

SETTLING = 60.0
"""The seconds at the start of a log that are not scored."""


@dataclass(frozen=True)
class Summary:
    """One run. The last four figures are None if no time could be scored."""

    seconds: float
    sightings: int
    skipped: dict[str, int]
    misfits: int
    recoveries: list[float]
    """When a rival cloud took over, in seconds from the start."""
    estimate: Pose | None
    """At the last sighting."""
    has_truth: bool
    scored: int
    median_error: float | None = None
    p95_error: float | None = None
    median_heading_error: float | None = None
    coverage: float | None = None
    """The share of the scored times at which the truth lay in the cloud's 95% region."""


class Score:
    """Gathers a summary, one estimate at a time."""

    def __init__(self, log: Log, truth: Truth) -> None:
        self._log, self._truth = log, truth
        self._errors, self._heading_errors = array("d"), array("d")
        self._covered = self._misfits = 0
        self._recoveries: list[float] = []
        self._last: PoseEstimate | None = None

    def add(self, estimate: PoseEstimate) -> None:
        """Count an estimate. One from a step with no sighting counts for nothing."""
        if not estimate.step.sightings:
            return
        elapsed = estimate.step.time - self._log.start
        self._last = estimate
        self._misfits += estimate.misfits
        if estimate.recovered:
            self._recoveries.append(round(elapsed, 3))
        if elapsed > SETTLING and (true := self._truth.at(estimate.step.time)):
            self._errors.append(dist(true[:2], estimate.pose[:2]))
            self._heading_errors.append(abs(wrap(true.heading - estimate.pose.heading)))
            self._covered += estimate.region.holds(true)

    def summary(self) -> Summary:
        """The run so far."""
        errors = sorted(self._errors)
        accuracy = errors and [
            median(errors),
            errors[int(0.95 * len(errors))],
            median(self._heading_errors),
            self._covered / len(errors),
        ]
        return Summary(
            round(self._log.measurements[-1].time - self._log.start, 3),
            len(self._log.measurements),
            self._log.skipped,
            self._misfits,
            self._recoveries,
            self._last.pose if self._last else None,
            bool(self._truth),
            len(errors),
            *accuracy,
        )
