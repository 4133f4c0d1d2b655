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
from ghostbusters.cli.shell import Parser, check_distinct, commands_help, note, one_of, output_file
from ghostbusters.cli.viewer import GameViewer
from ghostbusters.display.film import Film
from ghostbusters.display.keys import keyboard
from ghostbusters.display.page import game_page
from ghostbusters.display.style import is_screen, is_terminal
from ghostbusters.errors import InputError
from ghostbusters.files import write_atomically
from ghostbusters.game.engine import Game
from ghostbusters.game.ghosts import GhostAgent, make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.recording_file import save_recordings
from ghostbusters.game.sensor import STANDARD_SENSOR
from ghostbusters.game.variants import Variant, VariantGhost, VariantSensor
from ghostbusters.submission.loader import plug_in

_OTHER_COMMANDS = {
    "lesson": "lesson [NAME]",
    "replay": "replay FILE",
    "sample": "sample sensor|ghost",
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
    variant = _variant_to_play(options)
    sensor = VariantSensor(variant) if variant else STANDARD_SENSOR
    ghosts = _real_ghosts(layout, variant, options)
    players = Players(options)
    assumed_ghosts = players.assumed_ghosts([ghost.kind for ghost in ghosts], layout, variant)
    players.warn_of_unsuitable_flags(ghosts)

    (inference,) = options.inference
    particles = options.particles[0] if options.particles and inference in PARTICLE_KINDS else None
    model = players.model_for(variant) or "calibrated"
    by_keyboard = options.pacman == "keyboard"
    caption = f"{options.pacman} Pacman, {ghosts[0].kind} ghosts, inference {inference}"
    if variant:
        caption = f"variant {variant.name}, {caption}"
    viewer = GameViewer(options, options.numGames, caption, HELP if by_keyboard else "")
    film = Film(layout, range(len(ghosts))) if options.html else None
    games_to_save: list[Game] = []
    try:
        with ExitStack() as stack:
            keys: Iterator[str] = stack.enter_context(keyboard()) if by_keyboard else iter(())
            stack.enter_context(viewer)
            stack.enter_context(players.guarded(layout))
            for number in range(options.numGames):
                seed = f"{options.seed}/{number}"
                game = Game(layout, ghosts, seed=seed, model=model, sensor=sensor)
                tracker = players.tracker(inference, assumed_ghosts, number, particles)
                agent = players.agent(options.pacman, number, keys)
                if options.record:
                    games_to_save.append(game)
                frames = hunt(game, agent, tracker, options.max_turns)
                if film and number == 0:
                    frames = film.record(inference, frames, tracker=tracker)
                viewer.watch({inference: frames}, {inference: particles})
                if by_keyboard and not game.won:  # The player has quit, or has run out of turns.
                    break
    finally:  # An interrupted run still saves what was played.
        if games_to_save:
            save_recordings(options.record, [game.recording() for game in games_to_save])
        if film and film.steps:
            subtitle = f"{caption}, seed {options.seed}"
            write_atomically(
                options.html, game_page(film, subtitle, show_ghosts=options.showGhosts)
            )
    viewer.print_results()
    players.warn_of_unused_scheme()
    return 0


def _variant_to_play(options: Namespace) -> Variant | None:
    """Return the variant that `--variant` names, or a handout's own once its models pass.

    Without `--variant`, a flag that chooses the ghosts, the model or the code gives the standard
    game.
    """
    if options.variant is not None:
        return flags.chosen_variant(options.variant)
    if options.ghosts or options.model or options.student_code:
        return None
    variant = flags.chosen_variant(None)
    if variant and not plug_in().models_pass():
        note(
            "note: this is the standard game. Once m1 and m2 pass, you play your course's variant."
        )
        return None
    return variant


def _real_ghosts(layout: Layout, variant: Variant | None, options: Namespace) -> list[GhostAgent]:
    """Return the ghosts that `--ghosts` names, or else the variant's, or else random ones."""
    count = flags.ghost_count(layout, options)
    if variant and not options.ghosts:
        return [VariantGhost(index, variant, layout) for index in range(1, count + 1)]
    return make_ghosts([options.ghosts or "random"] * count)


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
    parser.set_defaults(ghosts=None)  # The default depends on the variant.
    flags.add_variant(parser, "play with the sensor and the ghosts that this name gives")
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
