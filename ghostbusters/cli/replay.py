"""Run any filter over recorded games."""

from argparse import Namespace
from collections import deque
from collections.abc import Iterator
from pathlib import Path

from ghostbusters.agents.hunt import Frame, replay
from ghostbusters.cli import options as shared
from ghostbusters.cli.audience import Audience
from ghostbusters.cli.players import Players
from ghostbusters.cli.shell import Parser, check_distinct, note, whole_number
from ghostbusters.display.film import Film
from ghostbusters.display.page import game_page
from ghostbusters.errors import InputError
from ghostbusters.files import write_atomically
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.recording import Recording
from ghostbusters.game.recording_file import load_recordings


def run(argv: list[str]) -> int:
    """Replay the file that the flags name."""
    options = _parser().parse_args(argv)
    check_distinct(options.file, options.html)
    games, players = _games(options), Players(options)
    kinds = list(dict.fromkeys(options.inference))
    first_number, first = games[0]
    players.advise(make_ghosts(first.ghosts))
    if len(kinds) > 1 and not options.html:
        note(f"note: this shows only {kinds[0]}. To see filters side by side, add --html FILE.")

    def frames(kind: str, number: int, recording: Recording) -> Iterator[Frame]:
        assumed = make_ghosts([options.ghosts or ghost for ghost in recording.ghosts])
        return replay(
            recording,
            players.tracker(kind, assumed, number, *options.particles or ()),
            players.model,
        )

    def filmed(film: Film, kind: str) -> Iterator[Frame]:
        exact = frames("exact", first_number, first) if kind not in ("exact", "none") else None
        return film.shoot(kind, frames(kind, first_number, first), exact)

    film = Film(first.layout, range(len(first.ghosts))) if options.html else None
    audience = Audience(options, len(games), f"replay, inference {kinds[0]}")
    with audience, players.blamed(*(recording.layout for _, recording in games)):
        audience.watch(filmed(film, kinds[0]) if film else frames(kinds[0], first_number, first))
        for number, recording in games[1:]:
            audience.watch(frames(kinds[0], number, recording))
        if film:
            for kind in kinds[1:]:
                deque(filmed(film, kind), maxlen=0)
            ghosts = ", ".join(dict.fromkeys(first.ghosts))
            subtitle = f"{options.file.name}, game {first_number + 1}: {ghosts} ghosts"
            write_atomically(options.html, game_page(film, subtitle))
    audience.report()
    players.report_unused_scheme()
    return 0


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
    shared.add_viewing_options(parser)
    return parser
