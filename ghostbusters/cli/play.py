"""Watch Pacman hunt invisible ghosts, using only noisy readings of their distances."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack

from ghostbusters.agents.hunt import MAX_TURNS, hunt
from ghostbusters.agents.keyboard import HELP
from ghostbusters.answers import in_handout
from ghostbusters.cli import options as flags
from ghostbusters.cli.players import PARTICLE_KINDS, Players
from ghostbusters.cli.shell import Parser, check_distinct, commands_help, one_of, output_file
from ghostbusters.cli.viewer import GameViewer
from ghostbusters.display.film import Film
from ghostbusters.display.keys import keyboard
from ghostbusters.display.page import game_page
from ghostbusters.display.style import is_screen, is_terminal
from ghostbusters.errors import InputError
from ghostbusters.files import write_atomically
from ghostbusters.game.engine import Game
from ghostbusters.game.layout import Layout
from ghostbusters.game.recording_file import save_recordings

_OTHER_COMMANDS = {
    "lesson": "lesson [NAME]",
    "replay": "replay FILE",
    "compare": "compare",
    "lab": "lab NAME",
}
_agent_kind = one_of(
    ["greedy", "planner", "keyboard", "random"],
    aliases={"GreedyBustersAgent": "greedy", "BustersKeyboardAgent": "keyboard"},
)


def run(argv: list[str]) -> int:
    """Play the games that the flags ask for, and return the exit status."""
    options = _parser().parse_args(argv)
    _check_options(options)
    layout = Layout.load(options.layout)
    ghosts = flags.choose_ghosts(layout, options)
    players = Players(options)
    players.warn_of_unsuitable_flags(ghosts)

    (inference,) = options.inference
    particles = options.particles[0] if options.particles and inference in PARTICLE_KINDS else None
    model = players.model or "calibrated"
    by_keyboard = options.pacman == "keyboard"
    caption = f"{options.pacman} Pacman, {options.ghosts} ghosts, inference {inference}"
    viewer = GameViewer(options, options.numGames, caption, HELP if by_keyboard else "")
    film = Film(layout, range(len(ghosts))) if options.html else None
    games_to_save: list[Game] = []
    try:
        with ExitStack() as stack:
            keys: Iterator[str] = stack.enter_context(keyboard()) if by_keyboard else iter(())
            stack.enter_context(viewer)
            stack.enter_context(players.guarded(layout))
            for number in range(options.numGames):
                game = Game(layout, ghosts, seed=f"{options.seed}/{number}", model=model)
                tracker = players.tracker(inference, ghosts, number, particles)
                agent = players.agent(options.pacman, number, keys)
                if options.record:
                    games_to_save.append(game)
                frames = hunt(game, agent, tracker, options.max_turns)
                if film and number == 0:
                    frames = film.record(inference, frames)
                viewer.watch({inference: frames}, {inference: particles})
                if by_keyboard and not game.won:  # The player has quit, or has run out of turns.
                    break
    finally:  # An interrupted run still saves what was played.
        if games_to_save:
            save_recordings(options.record, [game.recording() for game in games_to_save])
        if film and film.steps:
            write_atomically(options.html, game_page(film, f"{caption}, seed {options.seed}"))
    viewer.print_results()
    players.warn_of_unused_scheme()
    return 0


def _check_options(options: Namespace) -> None:
    """Raise `InputError` if the flags cannot work together, or cannot work in this window."""
    check_distinct(options.record, options.html, Layout.find(options.layout))
    if options.inference == ["none"] and options.pacman in ("greedy", "planner"):
        raise InputError(
            f"the {options.pacman} agent needs beliefs. "
            "With --inference none, use --pacman keyboard or --pacman random."
        )
    if options.pacman == "keyboard" and not (is_terminal(sys.stdin) and is_screen(sys.stdout)):
        raise InputError(
            "--pacman keyboard needs a terminal for both input and output. IDLE, a notebook and an "
            "editor's output window are not terminals. Run the command in Terminal, PowerShell or "
            "Command Prompt, with no pipe or redirection."
        )


def _parser() -> Parser:
    epilog = commands_help("Other commands", "ghostbusters.cli", _OTHER_COMMANDS)
    parser = Parser("ghostbusters", __doc__, epilog)
    flags.add_game_options(parser, layout="oneHunt", games=1, turns=MAX_TURNS)
    agents = "greedy (default)" if in_handout() else "greedy (default), planner"
    parser.add_argument(
        "-p",
        "--pacman",
        type=_agent_kind,
        default="greedy",
        metavar="KIND",
        help=f"who steers Pacman: {agents}, keyboard or random",
    )
    flags.add_filter_options(parser, several=False)
    flags.add_viewing_options(parser)
    parser.add_argument(
        "--record", type=output_file, metavar="FILE", help="save the games, for `replay`"
    )
    return parser
