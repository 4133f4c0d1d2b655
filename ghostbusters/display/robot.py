"""Showing how a real robot was localized: as a summary, a CSV track, a web page or a plot."""

import json
from collections.abc import Iterable, Sequence
from html import escape
from math import nan
from pathlib import Path
from string import Template
from typing import Any

from ghostbusters.display.page import read_assets
from ghostbusters.display.plotting import new_figure, save_figure
from ghostbusters.picture import GHOST_COLOURS
from ghostbusters.robot.frames import RunFrame, RunFrames
from ghostbusters.robot.localizer import PoseEstimate
from ghostbusters.robot.score import Summary

TRACK_HEADER = "time,x,y,heading\n"

_MOST_RECOVERIES_LISTED = 5
_ESTIMATE_COLOUR = GHOST_COLOURS[0]
_REGION_COLOUR = GHOST_COLOURS[1]
_LANDMARK_COLOUR = GHOST_COLOURS[2]
_RECOVERY_COLOUR = GHOST_COLOURS[3]
_PLOTTED_METRES = (0.005, 10)
"""The range of the error plot's vertical axis."""


def track_row(estimate: PoseEstimate) -> str:
    """Return an estimate as one line of CSV. The time keeps every digit that the log gave it."""
    x, y, heading = estimate.pose
    return f"{estimate.step.time!r},{x:.4f},{y:.4f},{heading:.4f}\n"


def summary_rows(summary: Summary) -> list[tuple[str, str]]:
    """Return the summary as rows, each with a label and its text."""
    skipped = summary.skipped
    skipped_text = (
        f"{skipped['robots']:,} of other robots, {skipped['unknown']:,} of unknown barcodes"
    )
    if skipped["impossible"]:
        skipped_text += f", {skipped['impossible']:,} not ahead of the camera"
    rows = [
        ("sightings", f"{summary.sightings:,} of landmarks, in {_clock(summary.seconds)} minutes"),
        ("skipped", skipped_text),
        ("unexplained", f"{summary.misfits:,} ({summary.misfits / summary.sightings:.1%})"),
        ("recoveries", _describe_recoveries(summary.recoveries)),
    ]
    if summary.estimate:
        x, y, heading = summary.estimate
        rows.append(("last seen", f"x {x:.2f} m, y {y:.2f} m, heading {heading:.2f} rad"))
    return rows + _accuracy_rows(summary)


def _accuracy_rows(summary: Summary) -> list[tuple[str, str]]:
    if not summary.has_truth:
        return [("error", "unknown: the data set has no ground truth for this robot")]
    if not summary.scored:
        return [("error", "unknown: no sighting after the first minute has a ground truth")]
    return [
        ("scored", f"at {summary.scored:,} times with a sighting, after the first minute"),
        ("error", f"median {summary.median_error:.3f} m, 95% within {summary.p95_error:.3f} m"),
        ("heading", f"median error {summary.median_heading_error:.3f} rad"),
        ("coverage", f"the truth lay in the cloud's 95% region at {summary.coverage:.1%} of them"),
    ]


def _describe_recoveries(times: list[float]) -> str:
    if not times:
        return "none"
    listed = [_clock(time) for time in times[:_MOST_RECOVERIES_LISTED]]
    if len(times) > len(listed):
        listed.append("...")
    return f"{len(times):,}, at {', '.join(listed)}"


def _clock(seconds: float) -> str:
    """Return a duration in minutes and seconds, such as "2:05"."""
    minutes, rest = divmod(int(seconds), 60)
    return f"{minutes}:{rest:02}"


def robot_page(
    title: str, subtitle: str, summary: Sequence[tuple[str, str]], frames: RunFrames
) -> str:
    """Return a self-contained page that plays the run. `summary` comes from `summary_rows`."""
    document = {
        "landmarks": [_rounded(landmark) for landmark in frames.landmarks.values()],
        "frames": [_frame_document(frame) for frame in frames.kept],
    }
    # This page has a body of its own, and shares the <head> of a game's page.
    head, _, _ = read_assets("page.html").partition("<body>")
    return Template(head + read_assets("robot.html")).substitute(
        title=escape(title),
        subtitle=escape(subtitle),
        summary="".join(
            f"<dt>{escape(label)}</dt><dd>{escape(text)}</dd>" for label, text in summary
        ),
        styles=read_assets("page.css", "robot.css"),
        script=read_assets("common.js", "robot_drawing.js", "robot_player.js"),
        data=json.dumps(document, separators=(",", ":")),
    )


def _frame_document(frame: RunFrame) -> dict[str, object]:
    """Return a frame as the JSON that the page reads. Numbers are rounded to keep it small."""
    return {
        "seconds": round(frame.seconds, 2),
        "estimate": _rounded(frame.estimate),
        "region": _rounded(frame.region.axes()),
        "particles": [_rounded(pose[:2]) for pose in frame.particles],
        "truth": None if frame.truth is None else _rounded(frame.truth),
        "error": None if frame.error is None else round(frame.error, 3),
        "seen": [_rounded(landmark) for landmark in frame.seen],
        "recovered": frame.recovered,
    }


def _rounded(numbers: Iterable[float]) -> list[float]:
    return [round(number, 3) for number in numbers]


def plot_robot(path: Path, title: str, frames: RunFrames) -> None:
    """Write a plot of the robot's track on the map, and of the error over time.

    Where the truth is unknown, its line and the error's line have a gap.
    """
    figure, (map_panel, error_panel) = new_figure(1, 2, (12, 5.5))
    _plot_track(map_panel, frames)
    _plot_error(error_panel, frames.kept)
    figure.legend(loc="outside lower center", ncols=6)
    figure.suptitle(title, parse_math=False)
    save_figure(figure, path)


def _plot_track(axes: Any, frames: RunFrames) -> None:
    if any(frame.truth for frame in frames.kept):
        positions = [frame.truth[:2] if frame.truth else (nan, nan) for frame in frames.kept]
        axes.plot(*zip(*positions, strict=True), color="black", linewidth=1, label="truth")
    xs, ys, _ = zip(*(frame.estimate for frame in frames.kept), strict=True)
    axes.plot(xs, ys, ".", color=_ESTIMATE_COLOUR, markersize=2.5, label="estimate")
    xs, ys = zip(*frames.landmarks.values(), strict=True)
    axes.plot(xs, ys, "^", color=_LANDMARK_COLOUR, label="landmarks")
    axes.set(xlabel="x (m)", ylabel="y (m)")
    axes.set_aspect("equal", adjustable="datalim")


def _plot_error(axes: Any, frames: Sequence[RunFrame]) -> None:
    minutes = [frame.seconds / 60 for frame in frames]
    reach = [frame.region.axes()[0] for frame in frames]
    axes.fill_between(
        minutes, reach, color=_REGION_COLOUR, alpha=0.35, label="reach of the 95% region"
    )
    if any(frame.truth for frame in frames):
        errors = [nan if frame.error is None else frame.error for frame in frames]
        axes.plot(minutes, errors, color=_ESTIMATE_COLOUR, linewidth=1, label="position error")
    recoveries = [frame.seconds / 60 for frame in frames if frame.recovered]
    if recoveries:
        axes.vlines(
            recoveries, *_PLOTTED_METRES, _RECOVERY_COLOUR, "dashed", linewidth=1, label="recovery"
        )
    axes.set(xlabel="minutes", ylabel="metres", ylim=_PLOTTED_METRES, yscale="log")
    axes.yaxis.set_major_formatter("{x:g}")
