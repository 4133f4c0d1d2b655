"""Run any filter over recorded games, or several side by side."""

import random
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from ghostbusters.agents.hunt import Frame, replay
from ghostbusters.cli import options as shared
from ghostbusters.cli.audience import Audience
from ghostbusters.cli.players import WITH_PARTICLES, Players
from ghostbusters.cli.shell import Parser, check_distinct, whole_number
from ghostbusters.display.film import Film
from ghostbusters.display.page import game_page
from ghostbusters.errors import InputError
from ghostbusters.files import write_atomically
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.recording import Recording
from ghostbusters.game.recording_file import load_recordings


def run(argv: list[str]) -> int:
    """Replay the file that the flags name."""
    options = _parser().parse_args(_with_lone_count_joined(argv))
    several_counts = len(options.particles or ()) > 1
    options.inference = options.inference or ["particle" if several_counts else "exact"]
    check_distinct(options.file, options.html)
    games, players, filters = _games(options), Players(options), _filters(options)
    first_number, first = games[0]
    players.advise(make_ghosts(first.ghosts))

    def frames(kind: str, count: int | None, number: int, game: Recording) -> Iterator[Frame]:
        assumed = make_ghosts([options.ghosts or ghost for ghost in game.ghosts])
        tracker = players.tracker(kind, assumed, number, count)
        return _with_own_draws(replay(game, tracker, players.model), random.getstate())

    film = Film(first.layout, range(len(first.ghosts))) if options.html else None
    kinds = ", ".join(dict.fromkeys(options.inference))
    audience = Audience(options, len(games), f"replay, inference {kinds}")
    with audience, players.blamed(*(recording.layout for _, recording in games)):
        for number, game in games:
            shown = {}
            for name, (kind, count) in filters.items():
                shown[name] = frames(kind, count, number, game)
                if film and number == first_number:
                    measured = kind not in ("exact", "none")
                    exact = frames("exact", None, number, game) if measured else None
                    shown[name] = film.shoot(name, shown[name], exact)
            audience.watch(shown, {name: count for name, (_, count) in filters.items()})
        if film:
            ghosts = ", ".join(dict.fromkeys(first.ghosts))
            subtitle = f"{options.file.name}, game {first_number + 1}: {ghosts} ghosts"
            write_atomically(options.html, game_page(film, subtitle))
    audience.report()
    players.report_unused_scheme()
    return 0


def _filters(options: Namespace) -> dict[str, tuple[str, int | None]]:
    """By name, each kind of filter at each number of particles that applies to it."""
    return {
        kind if count is None else f"{kind} ({count:,})": (kind, count)
        for kind in options.inference
        for count in (kind in WITH_PARTICLES and options.particles) or [None]
    }


def _with_own_draws(frames: Iterator[Frame], draws: tuple[object, ...]) -> Iterator[Frame]:
    """Filters share the `random` module. This gives each the draws that it would have alone."""
    random.setstate(draws)
    for frame in frames:
        draws = random.getstate()
        yield frame
        random.setstate(draws)


def _with_lone_count_joined(argv: list[str]) -> list[str]:
    """In `--particles 30 game.json` the file is no count, so the flag is given that one alone."""
    words = list(argv)
    for k in reversed(range(len(words) - 2)):
        if words[k] == "--particles" and not words[k + 2].isdecimal():
            words[k : k + 2] = [f"--particles={words[k + 1]}"]
    return words


def _games(options: Namespace) -> list[tuple[int, Recording]]:
    """The games to replay, each with its place in the file."""
    games = list(enumerate(load_recordings(options.file)))
    if (options.game or 1) > len(games):
        raise InputError(f"{options.file}: --game is {options.game}, of only {len(games)}.")
    return [games[options.game - 1]] if options.game else games


def _parser() -> Parser:
    parser = Parser("ghostbusters replay", __doc__)
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a recording made with --record")
    add(
        "-g",
        "--ghosts",
        type=shared.ghost_kind,
        metavar="KIND",
        help="what the filter takes the ghosts for (default: what they were)",
    )
    add("--game", type=whole_number(1, 10**9), metavar="N", help="only the file's Nth game")
    shared.add_filter_options(parser, several=True)
    parser.set_defaults(inference=None)
    shared.add_viewing_options(parser)
    return parser
