"""Measure the particle filters' error against exact inference, and their cost."""

import json
from collections.abc import Sequence
from dataclasses import asdict

from ghostbusters.cli import options as shared
from ghostbusters.cli.shell import Parser, whole_number
from ghostbusters.display import plots
from ghostbusters.display.screen import Progress
from ghostbusters.experiments import convergence
from ghostbusters.experiments.convergence import Contest, Measurement
from ghostbusters.files import printable
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout


def run(argv: list[str]) -> int:
    """Print two tables: the resampling schemes, and joint against independent filters."""
    options = _parser().parse_args(argv)
    if options.plot:
        plots.check_plottable(options.plot)
    layout, counts = Layout.load(options.layout), sorted(set(options.particles))
    # An exact joint filter is the only fair yardstick for dispersing ghosts, and needs few states.
    crowd, pair = Layout.load("crowd"), make_ghosts(["dispersing"] * 2)
    parts = [
        (layout, shared.choose_ghosts(layout, options), convergence.exact),
        (crowd, pair, convergence.exact_joint),
    ]
    fields = convergence.each_scheme(counts), convergence.joint_and_independent(counts)
    results: list[list[Measurement]] = [[], []]
    with Progress(sum(map(len, fields)), "filters", options.quiet) as progress:
        for part, field, measurements in zip(parts, fields, results, strict=True):
            contest = Contest(*part, options.numGames, options.max_turns, options.seed)
            for contestant in field:
                measurements.append(contest.measure(contestant))
                progress.advance()
    if options.json:
        schemes, dispersing = ([asdict(row) for row in rows] for rows in results)
        print(json.dumps({"schemes": schemes, "dispersing": dispersing, "seed": options.seed}))
    else:
        print(printable(f"{layout.name}, {options.ghosts} ghosts: distance from exact inference"))
        print(_table(results[0], counts))
        print("crowd, 2 dispersing ghosts: distance from exact joint inference")
        print(_table(results[1], counts))
        print(
            "Each entry is the mean total variation distance and, in brackets, milliseconds a turn."
            f"\n{options.numGames} games of at most {options.max_turns} turns, seed {options.seed}."
        )
    if options.plot:
        plots.plot_comparison(options.plot, *results)
    return 0


def _table(rows: Sequence[Measurement], counts: Sequence[int]) -> str:
    entries = {(r.filter, r.particles): f"{r.error:.4f} ({r.milliseconds:.1f})" for r in rows}
    names = list(dict.fromkeys(row.filter for row in rows if row.particles))
    lines = ["particles" + "".join(f"{name:>17}" for name in names)]
    lines += [f"{n:>9,}" + "".join(f"{entries[name, n]:>17}" for name in names) for n in counts]
    lines += [f"{name}: {entry}" for (name, n), entry in entries.items() if n is None]
    return "\n".join(lines) + "\n"


def _parser() -> Parser:
    parser = Parser("ghostbusters compare", __doc__)
    shared.add_game_options(parser, layout="smallHunt", games=6, turns=40)
    parser.add_argument(
        "--particles",
        type=whole_number(1, 1_000_000),
        nargs="+",
        default=[30, 100, 300, 1000, 3000],
        metavar="N",
        help="the particle counts to try (default 30 100 300 1000 3000)",
    )
    parser.add_argument("-q", "--quiet", action="store_true", help="show no progress")
    shared.add_seed(parser)
    shared.add_result_options(parser)
    return parser
