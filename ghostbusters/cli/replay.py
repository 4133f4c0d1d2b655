"""Run any filter over recorded games."""

from pathlib import Path

from ghostbusters.agents.hunt import replay
from ghostbusters.cli import options as shared
from ghostbusters.cli.audience import Audience
from ghostbusters.cli.players import Players
from ghostbusters.cli.shell import Parser, check_distinct, whole_number
from ghostbusters.errors import InputError
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.recording_file import load_recordings


def run(argv: list[str]) -> int:
    """Replay the file that the flags name."""
    options = _parser().parse_args(argv)
    check_distinct(options.file, options.html)
    games = list(enumerate(load_recordings(options.file)))
    if options.game:
        if options.game > len(games):
            raise InputError(f"{options.file}: --game is {options.game}, of only {len(games)}.")
        games = [games[options.game - 1]]
    players = Players(options)
    players.advise(make_ghosts(games[0][1].ghosts))
    inference = options.inference[0]
    with (
        Audience(options, len(games), f"replay, inference {inference}") as audience,
        players.blamed(),
    ):
        for number, recording in games:
            assumed = [options.ghosts or kind for kind in recording.ghosts]
            tracker = players.tracker(inference, make_ghosts(assumed), number)
            audience.watch(replay(recording, tracker, players.model))
    audience.report()
    return 0


def _parser() -> Parser:
    parser = Parser("ghostbusters replay", __doc__)
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a recording made with --record")
    add(
        "--inference",
        type=shared.inference_kind,
        nargs="+",
        default=["exact"],
        metavar="KIND",
        help="exact (default), particle, joint or none; several stand side by side with --html",
    )
    add(
        "-g",
        "--ghosts",
        type=shared.ghost_kind,
        metavar="KIND",
        help="what the filter takes the ghosts for (default: what they were)",
    )
    add("--game", type=whole_number(1, 10**9), metavar="N", help="only the file's Nth game")
    shared.add_filter_options(parser)
    shared.add_viewing_options(parser)
    return parser
