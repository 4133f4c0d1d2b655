"""Plots, through the optional matplotlib. Each function writes one file."""

from collections.abc import Collection, Iterator, Sequence
from math import nan
from pathlib import Path
from typing import Any

from ghostbusters.display.plotting import check_plottable as check_plottable
from ghostbusters.display.plotting import new_figure, save_figure
from ghostbusters.experiments.convergence import Measurement
from ghostbusters.lab.grid import Square, Update
from ghostbusters.lab.landmarks import Fix
from ghostbusters.lab.localization import LANDMARKS, WORLD
from ghostbusters.lab.weather import Day
from ghostbusters.picture import GHOST_COLOURS


def plot_weather(path: Path, days: Sequence[Day]) -> None:
    """P(rain) by day, filtered and smoothed."""
    figure, (axes,) = new_figure(1, 1, (7, 3.5))
    numbers = range(1, len(days) + 1)
    axes.plot(numbers, [day.filtered["rain"] for day in days], "o-", label="filtered")
    axes.plot(numbers, [day.smoothed["rain"] for day in days], "s--", label="smoothed")
    seen = [number for number in numbers if days[number - 1].seen == "umbrella"]
    axes.plot(seen, [1.04] * len(seen), "kv", label="umbrella seen")
    axes.set(xlabel="day", ylabel="P(rain)", ylim=(0, 1.08))
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.legend()
    save_figure(figure, path)


def plot_grid(path: Path, updates: Sequence[Update], squares: Collection[Square]) -> None:
    """Five of the beliefs, and the entropy of them all."""
    xs, ys = (range(max(axis) + 1 + min(axis)) for axis in zip(*squares, strict=True))
    figure, panels = new_figure(2, 3, (12, 3 + 4 * len(ys) / len(xs)))
    for axes, k in zip(panels, _spread(len(updates), 5), strict=False):
        update = updates[k]
        rows = [[update.belief[x, y] if (x, y) in squares else nan for x in xs] for y in ys]
        image = axes.imshow(rows, origin="lower", cmap="cividis", vmin=0)
        figure.colorbar(image, ax=axes, shrink=0.6)
        axes.plot(*update.truth, "o", color="white", markeredgecolor="black")
        axes.set(title=f"step {update.step}, {update.half}", xticks=[], yticks=[])
    panels[-1].plot([update.entropy for update in updates], ".-")
    panels[-1].set(xlabel="update", ylabel="entropy (bits)")
    figure.suptitle("The belief, with the truth as a white dot")
    save_figure(figure, path)


def plot_clouds(path: Path, fixes: Sequence[Fix], errors: Sequence[float]) -> None:
    """Five of the particle clouds, and the position error at every step."""
    figure, panels = new_figure(2, 3, (11, 7.4))
    for axes, fix in zip(panels, fixes, strict=False):
        xs, ys, _ = zip(*fix.particles, strict=True)
        axes.scatter(xs, ys, s=4, alpha=0.4, color=GHOST_COLOURS[5], label="particles")
        axes.plot(*zip(*LANDMARKS, strict=True), "^", color=GHOST_COLOURS[2], label="landmarks")
        axes.plot(*fix.estimate[:2], "X", color=GHOST_COLOURS[0], label="estimate")
        axes.plot(*fix.truth[:2], "ko", fillstyle="none", markersize=11, label="robot")
        title = f"step {fix.step}" + (", just kidnapped" if fix.kidnapped else "")
        axes.set(title=title, xlim=(0, WORLD), ylim=(0, WORLD), aspect="equal")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    panels[-1].plot(errors)
    panels[-1].set(xlabel="step", ylabel="position error", ylim=(0, None))
    save_figure(figure, path)


def plot_comparison(
    path: Path,
    schemes: Sequence[Measurement],
    dispersing: Sequence[Measurement],
    by_ghosts: Sequence[Measurement] = (),
) -> None:
    """Error and cost against the particle count, and surprise against the number of ghosts."""
    figure, panels = new_figure(2, 2, (11, 8)) if by_ghosts else new_figure(1, 3, (13, 4))
    for axes, rows, measure, title, label in (
        (panels[0], schemes, "error", "Error", "distance from exact"),
        (panels[1], schemes, "milliseconds", "Cost", "milliseconds a turn"),
        (panels[2], dispersing, "error", "Two dispersing ghosts", "distance from exact joint"),
    ):
        dashes = iter(["--", ":"])
        for name, marker, own in _by_filter(rows):
            points = [(row.particles, getattr(row, measure)) for row in own]
            if points[0][0]:
                axes.loglog(*zip(*points, strict=True), marker + "-", label=name)
            elif points[0][1]:
                axes.axhline(points[0][1], color="grey", linestyle=next(dashes, "-."), label=name)
        axes.set(title=title, xlabel="particles", ylabel=label)
        axes.legend()
    if by_ghosts:
        _plot_surprise(panels[3], by_ghosts)
    save_figure(figure, path)


def _plot_surprise(axes: Any, rows: Sequence[Measurement]) -> None:
    for name, marker, own in _by_filter(rows):
        label = f"{name}, {own[0].particles:,} particles" if own[0].particles else name
        axes.plot([r.ghosts for r in own], [r.surprise for r in own], marker + "-", label=label)
    axes.set(title="More dispersing ghosts", xlabel="ghosts")
    axes.set(ylabel="surprise: −ln belief in the true cell")
    axes.xaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)
    axes.legend()


def _by_filter(rows: Sequence[Measurement]) -> Iterator[tuple[str, str, list[Measurement]]]:
    """Each filter's name, a marker for it, and its rows."""
    for name, marker in zip(dict.fromkeys(row.filter for row in rows), "os^vD", strict=False):
        yield name, marker, [row for row in rows if row.filter == name]


def _spread(length: int, count: int) -> list[int]:
    """Indices from first to last, closer together at the start, where most changes."""
    return [round((length - 1) * (k / (count - 1)) ** 1.5) for k in range(count)]
