"""Measure how well each filter tracks the ghosts, and at what cost."""

import json
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from ghostbusters.cli import options as flags
from ghostbusters.cli.shell import Parser, whole_number
from ghostbusters.display.plotting import check_plottable, new_figure, save_figure
from ghostbusters.display.screen import Progress
from ghostbusters.experiments import convergence
from ghostbusters.experiments.convergence import Contest, Contestant, Filters, Ghosts, Measurement
from ghostbusters.files import printable
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout

_DEFAULT_COUNTS = [30, 100, 300, 1000, 3000]
_DEFAULT_SURPRISE_COUNT = 600
_MARKERS = "os^vD"


class _Comparison(NamedTuple):
    """The games to play, the filters that count as right, and the filters to measure."""

    layout: Layout
    ghosts: Ghosts
    baseline: Filters
    contestants: list[Contestant]


def run(argv: list[str]) -> int:
    """Print three tables, and return the exit status.

    The first compares resampling schemes, the second compares joint with independent filters, and
    the third compares all the filters as ghosts are added.
    """
    options = _parser().parse_args(argv)
    if options.plot:
        check_plottable(options.plot)
    layout = Layout.load(options.layout or "smallHunt")
    ghosts = flags.choose_ghosts(layout, options)
    counts = sorted(set(options.particles or _DEFAULT_COUNTS))
    # Joint particles do well enough in a small maze, so by default the third table has a large one.
    surprise_layout = Layout.load(options.layout or "bigHunt")
    surprise_count = max(options.particles or [_DEFAULT_SURPRISE_COUNT])

    comparisons = [
        _Comparison(layout, ghosts, convergence.exact, convergence.every_scheme(counts)),
        # Only an exact joint filter is right for dispersing ghosts, and it needs a tiny maze.
        _Comparison(
            Layout.load("crowd"),
            make_ghosts(["dispersing"] * 2),
            convergence.exact_joint,
            convergence.joint_and_independent(counts),
        ),
    ]
    for ghost_count in range(1, len(ghosts) + 1):
        dispersing_ghosts = make_ghosts(["dispersing"] * ghost_count)
        contestants = convergence.every_filter(surprise_count)
        comparisons.append(
            _Comparison(surprise_layout, dispersing_ghosts, convergence.exact, contestants)
        )
    schemes, dispersing, *surprise_rows = _measure(comparisons, options)
    by_ghosts = [measurement for row in surprise_rows for measurement in row]

    if options.plot:
        _write_plot(options.plot, schemes, dispersing, by_ghosts)
    if options.json:
        document = {
            "schemes": schemes,
            "dispersing": dispersing,
            "seed": options.seed,
            "by_ghosts": by_ghosts,
        }
        print(json.dumps(document, default=asdict))
        return 0
    print(printable(f"{layout.name}, {options.ghosts} ghosts: distance from exact inference"))
    print(_error_table(schemes, counts))
    print("crowd, 2 dispersing ghosts: distance from exact joint inference")
    print(_error_table(dispersing, counts))
    name = printable(surprise_layout.name)
    print(f"{name}, dispersing ghosts, {surprise_count:,} particles: surprise")
    print(_surprise_table(surprise_rows))
    print(
        "Distance is total variation, and surprise is -ln of the belief in the true cell.\n"
        "Each is a mean, and lower is better. In brackets are milliseconds a turn.\n"
        f"{options.numGames} games of at most {options.max_turns} turns, seed {options.seed}."
    )
    return 0


def _measure(comparisons: Sequence[_Comparison], options: Namespace) -> list[list[Measurement]]:
    """Return one list for each comparison, with a measurement for each of its contestants."""
    total = sum(len(comparison.contestants) for comparison in comparisons)
    results = []
    with Progress(total, "filters", options.quiet) as progress:
        for layout, ghosts, baseline, contestants in comparisons:
            contest = Contest(
                layout, ghosts, baseline, options.numGames, options.max_turns, options.seed
            )
            measurements = []
            for contestant in contestants:
                measurements.append(contest.measure(contestant))
                progress.advance()
            results.append(measurements)
    return results


def _by_filter(measurements: Sequence[Measurement]) -> dict[str, list[Measurement]]:
    groups: dict[str, list[Measurement]] = {}
    for measurement in measurements:
        groups.setdefault(measurement.filter, []).append(measurement)
    return groups


def _error_table(measurements: Sequence[Measurement], counts: Sequence[int]) -> str:
    """Return a table with a row for each particle count, and a line for each other filter."""
    entries = {
        (result.filter, result.particles): f"{result.error:.4f} ({result.milliseconds:.1f})"
        for result in measurements
    }
    names = list(_by_filter([result for result in measurements if result.particles]))
    lines = [_table_row("particles", names)]
    for count in counts:
        lines.append(_table_row(f"{count:,}", [entries[name, count] for name in names]))
    lines += [f"{name}: {entry}" for (name, count), entry in entries.items() if count is None]
    return "\n".join(lines) + "\n"


def _surprise_table(rows: Sequence[Sequence[Measurement]]) -> str:
    """Return a table with a row for each number of ghosts, and a column for each filter."""
    lines = [_table_row("ghosts", [result.filter for result in rows[0]])]
    for row in rows:
        entries = [f"{result.surprise:.2f} ({result.milliseconds:.1f})" for result in row]
        lines.append(_table_row(str(row[0].ghosts), entries))
    return "\n".join(lines) + "\n"


def _table_row(label: str, entries: Sequence[str]) -> str:
    return label.rjust(9) + "".join(entry.rjust(17) for entry in entries)


def _write_plot(
    path: Path,
    schemes: Sequence[Measurement],
    dispersing: Sequence[Measurement],
    by_ghosts: Sequence[Measurement],
) -> None:
    """Write a plot of error and cost by the particle count, and of surprise by the ghost count."""
    figure, (error_panel, cost_panel, joint_panel, surprise_panel) = new_figure(2, 2, (11, 8))
    _plot_by_particles(error_panel, schemes, "error")
    error_panel.set(title="Error", ylabel="distance from exact")
    _plot_by_particles(cost_panel, schemes, "milliseconds")
    cost_panel.set(title="Cost", ylabel="milliseconds a turn")
    _plot_by_particles(joint_panel, dispersing, "error")
    joint_panel.set(title="Two dispersing ghosts", ylabel="distance from exact joint")
    _plot_surprise(surprise_panel, by_ghosts)
    save_figure(figure, path)


def _plot_by_particles(axes: Any, measurements: Sequence[Measurement], field: str) -> None:
    """Plot one field against the particle count. A filter without particles is a level line."""
    dashes = iter(["--", ":"])
    for (name, results), marker in zip(_by_filter(measurements).items(), _MARKERS, strict=False):
        values = [getattr(result, field) for result in results]
        if results[0].particles:
            axes.loglog([result.particles for result in results], values, marker + "-", label=name)
        elif values[0] > 0:  # A logarithmic axis has no place for 0.
            axes.axhline(values[0], color="grey", linestyle=next(dashes, "-."), label=name)
    axes.set(xlabel="particles")
    axes.legend()


def _plot_surprise(axes: Any, measurements: Sequence[Measurement]) -> None:
    for (name, results), marker in zip(_by_filter(measurements).items(), _MARKERS, strict=False):
        particles = results[0].particles
        axes.plot(
            [result.ghosts for result in results],
            [result.surprise for result in results],
            marker + "-",
            label=f"{name}, {particles:,} particles" if particles else name,
        )
    axes.set(title="More dispersing ghosts", xlabel="ghosts")
    axes.set(ylabel="surprise: −ln belief in the true cell")
    axes.xaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)
    axes.legend()


def _parser() -> Parser:
    parser = Parser("ghostbusters compare", __doc__)
    flags.add_game_options(parser, layout="smallHunt, and bigHunt for surprise", games=6, turns=40)
    parser.set_defaults(layout=None)  # The text above is only for --help.
    parser.add_argument(
        "--particles",
        type=whole_number(1, 1_000_000),
        nargs="+",
        metavar="N",
        help=f"the particle counts to try (default {' '.join(map(str, _DEFAULT_COUNTS))}). "
        f"The table of surprise uses the largest (default {_DEFAULT_SURPRISE_COUNT})",
    )
    parser.add_argument("-q", "--quiet", action="store_true", help="show no progress bar")
    flags.add_seed(parser)
    flags.add_json(parser)
    flags.add_plot(parser)
    return parser
