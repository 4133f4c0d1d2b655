"""Watch Pacman hunt invisible ghosts by their noisy distances."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack

from ghostbusters.agents.hunt import MAX_TURNS, hunt
from ghostbusters.agents.keyboard import HELP
from ghostbusters.answers import in_handout
from ghostbusters.cli import options as shared
from ghostbusters.cli.audience import Audience
from ghostbusters.cli.players import WITH_PARTICLES, Players
from ghostbusters.cli.shell import Parser, check_distinct, commands_help, one_of, output_file
from ghostbusters.display.film import Film
from ghostbusters.display.page import game_page
from ghostbusters.display.style import is_screen
from ghostbusters.errors import InputError
from ghostbusters.files import write_atomically
from ghostbusters.game.engine import Game
from ghostbusters.game.layout import Layout
from ghostbusters.game.recording_file import save_recordings

_USAGES = {
    "lesson": "lesson [NAME]",
    "replay": "replay FILE",
    "compare": "compare",
    "lab": "lab NAME",
}
_PACMEN = one_of(
    ["greedy", "planner", "keyboard", "random"],
    {"GreedyBustersAgent": "greedy", "BustersKeyboardAgent": "keyboard"},
)


def run(argv: list[str]) -> int:
    """Play the games that the flags ask for."""
    options = _parser().parse_args(argv)
    _check(options)
    layout = Layout.load(options.layout)
    ghosts, players = shared.choose_ghosts(layout, options), Players(options)
    players.advise(ghosts)
    (inference,) = options.inference
    count = options.particles[0] if options.particles and inference in WITH_PARTICLES else None
    caption = f"{options.pacman} Pacman, {options.ghosts} ghosts, inference {inference}"
    model, steered = players.model or "calibrated", options.pacman == "keyboard"
    film = Film(layout, range(len(ghosts))) if options.html else None
    recorded: list[Game] = []
    try:
        with ExitStack() as stack:
            keys = _keys(stack) if steered else iter(())
            audience = Audience(options, options.numGames, caption, HELP if steered else "")
            stack.enter_context(audience)
            stack.enter_context(players.blamed(layout))
            for number in range(options.numGames):
                game = Game(layout, ghosts, seed=f"{options.seed}/{number}", model=model)
                tracker = players.tracker(inference, ghosts, number, count)
                agent = players.agent(options.pacman, number, keys)
                recorded += [game] if options.record else []
                frames = hunt(game, agent, tracker, options.max_turns)
                frames = film.shoot(inference, frames) if film and not number else frames
                audience.watch({inference: frames}, {inference: count})
                if steered and not game.won:
                    break
    finally:  # An interrupted run keeps what was played.
        if recorded:
            save_recordings(options.record, [game.recording() for game in recorded])
        if film and film.steps:
            write_atomically(options.html, game_page(film, f"{caption}, seed {options.seed}"))
    audience.report()
    players.report_unused_scheme()
    return 0


def _check(options: Namespace) -> None:
    check_distinct(options.record, options.html, Layout.find(options.layout))
    if options.inference == ["none"] and options.pacman in ("greedy", "planner"):
        raise InputError(
            f"the {options.pacman} agent needs beliefs. "
            "With --inference none, use --pacman keyboard or --pacman random."
        )
    if options.pacman == "keyboard" and not (sys.stdin.isatty() and is_screen(sys.stdout)):
        raise InputError(
            "--pacman keyboard needs a terminal for both input and output. "
            "Run it with no pipe or redirection."
        )


def _keys(stack: ExitStack) -> Iterator[str]:
    from ghostbusters.display.keys import keyboard  # Not every system has a terminal driver.

    return stack.enter_context(keyboard())


def _parser() -> Parser:
    epilog = commands_help("Other commands", "ghostbusters.cli", _USAGES)
    parser = Parser("ghostbusters", __doc__, epilog)
    add = parser.add_argument
    shared.add_game_options(parser, layout="oneHunt", games=1, turns=MAX_TURNS)
    add(
        "-p",
        "--pacman",
        type=_PACMEN,
        default="greedy",
        metavar="KIND",
        help=f"greedy (default), {'' if in_handout() else 'planner, '}keyboard or random",
    )
    shared.add_filter_options(parser, several=False)
    shared.add_viewing_options(parser)
    add("--record", type=output_file, metavar="FILE", help="save the games for `replay`")
    return parser
