"""Measure how well each filter tracks the ghosts, and at what cost."""

import json
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict

from ghostbusters.cli import options as shared
from ghostbusters.cli.shell import Parser, whole_number
from ghostbusters.display import plots
from ghostbusters.display.screen import Progress
from ghostbusters.experiments import convergence
from ghostbusters.experiments.convergence import Contest, Contestant, Filters, Ghosts, Measurement
from ghostbusters.files import printable
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout

_Part = tuple[Layout, Ghosts, Filters, list[Contestant]]
"""Where and against whom to play, the yardstick, and who is measured."""


def run(argv: list[str]) -> int:
    """Print three tables: resampling schemes, joint against independent, and ever more ghosts."""
    options = _parser().parse_args(argv)
    if options.plot:
        plots.check_plottable(options.plot)
    layout = Layout.load(options.layout or "smallHunt")
    counts = sorted(set(options.particles or [30, 100, 300, 1000, 3000]))
    # Joint particles hold their own on a small maze, so by default the last table has a big one.
    arena, most = Layout.load(options.layout or "bigHunt"), max(options.particles or [600])
    ghosts = shared.choose_ghosts(layout, options)
    # An exact joint filter is the only fair yardstick for dispersing ghosts, and needs few states.
    crowd, pair = Layout.load("crowd"), make_ghosts(["dispersing"] * 2)
    every_filter = convergence.each_filter(most)
    parts: list[_Part] = [
        (layout, ghosts, convergence.exact, convergence.each_scheme(counts)),
        (crowd, pair, convergence.exact_joint, convergence.joint_and_independent(counts)),
    ]
    for count in range(1, len(ghosts) + 1):
        parts.append((arena, make_ghosts(["dispersing"] * count), convergence.exact, every_filter))
    schemes, dispersing, *rest = _measure(parts, options)
    by_ghosts = [row for rows in rest for row in rows]
    if options.json:
        result = {"schemes": schemes, "dispersing": dispersing, "seed": options.seed}
        print(json.dumps({**result, "by_ghosts": by_ghosts}, default=asdict))
    else:
        print(printable(f"{layout.name}, {options.ghosts} ghosts: distance from exact inference"))
        print(_table(schemes, counts))
        print("crowd, 2 dispersing ghosts: distance from exact joint inference")
        print(_table(dispersing, counts))
        print(printable(f"{arena.name}, dispersing ghosts, {most:,} particles: surprise"))
        print(_surprises(rest))
        print(
            "Distance is total variation, and surprise is -ln of the belief in the true cell.\n"
            "Each is a mean, and lower is better. In brackets are milliseconds a turn.\n"
            f"{options.numGames} games of at most {options.max_turns} turns, seed {options.seed}."
        )
    if options.plot:
        plots.plot_comparison(options.plot, schemes, dispersing, by_ghosts)
    return 0


def _measure(parts: Sequence[_Part], options: Namespace) -> list[list[Measurement]]:
    results: list[list[Measurement]] = []
    with Progress(sum(len(part[-1]) for part in parts), "filters", options.quiet) as progress:
        for layout, ghosts, yardstick, field in parts:
            games, turns = options.numGames, options.max_turns
            contest = Contest(layout, ghosts, yardstick, games, turns, options.seed)
            results.append([])
            for contestant in field:
                results[-1].append(contest.measure(contestant))
                progress.advance()
    return results


def _surprises(groups: Sequence[Sequence[Measurement]]) -> str:
    lines = ["   ghosts" + "".join(f"{row.filter:>17}" for row in groups[0])]
    for rows in groups:
        entries = [f"{row.surprise:.2f} ({row.milliseconds:.1f})" for row in rows]
        lines.append(f"{rows[0].ghosts:>9}" + "".join(f"{entry:>17}" for entry in entries))
    return "\n".join(lines) + "\n"


def _table(rows: Sequence[Measurement], counts: Sequence[int]) -> str:
    entries = {(r.filter, r.particles): f"{r.error:.4f} ({r.milliseconds:.1f})" for r in rows}
    names = list(dict.fromkeys(row.filter for row in rows if row.particles))
    lines = ["particles" + "".join(f"{name:>17}" for name in names)]
    lines += [f"{n:>9,}" + "".join(f"{entries[name, n]:>17}" for name in names) for n in counts]
    lines += [f"{name}: {entry}" for (name, n), entry in entries.items() if n is None]
    return "\n".join(lines) + "\n"


def _parser() -> Parser:
    parser = Parser("ghostbusters compare", __doc__)
    shared.add_game_options(parser, layout="smallHunt, and bigHunt for surprise", games=6, turns=40)
    parser.set_defaults(layout=None)
    parser.add_argument(
        "--particles",
        type=whole_number(1, 1_000_000),
        nargs="+",
        metavar="N",
        help="the particle counts to try (default 30 100 300 1000 3000). "
        "The table of surprise uses the largest (default 600)",
    )
    parser.add_argument("-q", "--quiet", action="store_true", help="show no progress")
    shared.add_seed(parser)
    shared.add_result_options(parser)
    return parser
