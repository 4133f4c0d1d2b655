"""A robot's run as text: the summary, and the rows of its track."""

from ghostbusters.robot.localizer import PoseEstimate
from ghostbusters.robot.score import Summary

TRACK_HEADER = "time,x,y,heading\n"
_MOST_TIMES = 5


def track_row(estimate: PoseEstimate) -> str:
    """One line of CSV. The time keeps every digit that the log gave it."""
    x, y, heading = estimate.pose
    return f"{estimate.step.time!r},{x:.4f},{y:.4f},{heading:.4f}\n"


def summary_lines(summary: Summary) -> list[tuple[str, str]]:
    """Each line's label and its text."""
    skipped = summary.skipped
    lines = [
        ("sightings", f"{summary.sightings:,} of landmarks, in {_clock(summary.seconds)} minutes"),
        (
            "skipped",
            f"{skipped['robots']:,} of other robots, {skipped['unknown']:,} of unknown barcodes"
            + (
                f", {skipped['impossible']:,} not ahead of the camera" * bool(skipped["impossible"])
            ),
        ),
        ("unexplained", f"{summary.misfits:,} ({summary.misfits / summary.sightings:.1%})"),
        ("recoveries", _recoveries(summary.recoveries)),
    ]
    if summary.estimate:
        lines.append(
            ("last seen", "x {:.2f} m, y {:.2f} m, heading {:.2f} rad".format(*summary.estimate))
        )
    if not summary.has_truth:
        return [*lines, ("error", "unknown: the data set has no ground truth for this robot")]
    if not summary.scored:
        return [*lines, ("error", "unknown: no sighting after the first minute has a ground truth")]
    return [
        *lines,
        ("scored", f"at {summary.scored:,} times with a sighting, after the first minute"),
        ("error", f"median {summary.median_error:.3f} m, 95% within {summary.p95_error:.3f} m"),
        ("heading", f"median error {summary.median_heading_error:.3f} rad"),
        ("coverage", f"the truth lay in the cloud's 95% region at {summary.coverage:.1%} of them"),
    ]


def _recoveries(times: list[float]) -> str:
    if not times:
        return "none"
    more = ", ..." if len(times) > _MOST_TIMES else ""
    return f"{len(times):,}, at {', '.join(map(_clock, times[:_MOST_TIMES]))}{more}"


def _clock(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(int(seconds), 60))
