"""A robot's run as a plot: its track on the map, and its error over time."""

from math import nan
from pathlib import Path

from ghostbusters.display.plotting import new_figure, save_figure
from ghostbusters.picture import GHOST_COLOURS
from ghostbusters.robot.frames import RunFrames

_ESTIMATE, _REGION, _LANDMARK, _RECOVERY = GHOST_COLOURS[:4]


def plot_robot(path: Path, title: str, frames: RunFrames) -> None:
    """Where the truth is unknown, its line and the error's have a gap."""
    figure, (room, errors) = new_figure(1, 2, (12, 5.5))
    kept = frames.kept
    minutes = [frame.seconds / 60 for frame in kept]
    reach = [frame.region.axes()[0] for frame in kept]
    errors.fill_between(minutes, reach, color=_REGION, alpha=0.35, label="reach of the 95% region")
    if any(frame.truth for frame in kept):
        places = [frame.truth[:2] if frame.truth else (nan, nan) for frame in kept]
        room.plot(*zip(*places, strict=True), color="black", linewidth=1, label="truth")
        known = [nan if frame.error is None else frame.error for frame in kept]
        errors.plot(minutes, known, color=_ESTIMATE, linewidth=1, label="position error")
    xs, ys, _ = zip(*(frame.estimate for frame in kept), strict=True)
    room.plot(xs, ys, ".", color=_ESTIMATE, markersize=2.5, label="estimate")
    landmarks = zip(*frames.landmarks.values(), strict=True)
    room.plot(*landmarks, "^", color=_LANDMARK, label="landmarks")
    room.set(xlabel="x (m)", ylabel="y (m)")
    room.set_aspect("equal", adjustable="datalim")
    if recoveries := [frame.seconds / 60 for frame in kept if frame.recovered]:
        errors.vlines(recoveries, 0.005, 10, _RECOVERY, "dashed", linewidth=1, label="recovery")
    errors.set(xlabel="minutes", ylabel="metres", ylim=(0.005, 10), yscale="log")
    errors.yaxis.set_major_formatter("{x:g}")
    figure.legend(loc="outside lower center", ncols=6)
    figure.suptitle(title, parse_math=False)
    save_figure(figure, path)
