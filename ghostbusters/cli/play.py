"""Watch Pacman hunt invisible ghosts by their noisy distances."""

from argparse import Namespace

from ghostbusters.agents.hunt import MAX_TURNS, hunt
from ghostbusters.cli import options as shared
from ghostbusters.cli.audience import Audience
from ghostbusters.cli.players import Players
from ghostbusters.cli.shell import Parser, check_distinct, one_of, output_file, whole_number
from ghostbusters.errors import InputError
from ghostbusters.game.engine import Game
from ghostbusters.game.ghosts import GHOST_KINDS, GhostAgent, make_ghosts
from ghostbusters.game.layout import Layout, built_in_names
from ghostbusters.game.maze_text import MAX_GHOSTS
from ghostbusters.game.recording_file import save_recordings

_PACMEN = one_of(
    ["greedy", "planner", "keyboard", "random"],
    {"GreedyBustersAgent": "greedy", "BustersKeyboardAgent": "keyboard"},
)


def run(argv: list[str]) -> int:
    """Play the games that the flags ask for."""
    options = _parser().parse_args(argv)
    check_distinct(options.record, options.html)
    layout = Layout.load(options.layout)
    ghosts = choose_ghosts(layout, options)
    (inference,) = options.inference
    if inference == "none" and options.pacman in ("greedy", "planner"):
        raise InputError(
            f"the {options.pacman} agent needs beliefs. "
            "With --inference none, use --pacman keyboard or --pacman random."
        )
    players = Players(options)
    players.advise(ghosts)
    caption = f"{options.pacman} Pacman, {options.ghosts} ghosts, inference {inference}"
    model = players.model or "calibrated"
    recorded: list[Game] = []
    try:
        with Audience(options, options.numGames, caption) as audience, players.blamed():
            for number in range(options.numGames):
                game = Game(layout, ghosts, seed=f"{options.seed}/{number}", model=model)
                tracker = players.tracker(inference, ghosts, number)
                agent = players.agent(options.pacman, number)
                if options.record:
                    recorded.append(game)
                audience.watch(hunt(game, agent, tracker, options.max_turns))
    finally:  # An interrupted run keeps what was played.
        if recorded:
            save_recordings(options.record, [game.recording() for game in recorded])
    audience.report()
    return 0


def choose_ghosts(layout: Layout, options: Namespace) -> list[GhostAgent]:
    """The ghosts that `--ghosts` and `--numghosts` ask for."""
    count = options.numghosts or len(layout.ghosts)
    if count > len(layout.ghosts):
        raise InputError(
            f"--numghosts is {count}, and {layout.name} has a place for only {len(layout.ghosts)}."
        )
    return make_ghosts([options.ghosts] * count)


def _parser() -> Parser:
    epilog = "Other commands, each with its own --help: replay FILE, compare, lab NAME."
    parser = Parser("ghostbusters", __doc__, epilog)
    add = parser.add_argument
    mazes = ", ".join(built_in_names())
    add("-l", "--layout", default="oneHunt", metavar="NAME|FILE", help=f"a maze file, or {mazes}")
    add(
        "--inference",
        type=shared.inference_kind,
        nargs=1,
        default=["exact"],
        metavar="KIND",
        help="exact (default), particle, joint or none",
    )
    add(
        "-p",
        "--pacman",
        type=_PACMEN,
        default="greedy",
        metavar="KIND",
        help="greedy (default), planner, keyboard or random",
    )
    add(
        "-g",
        "--ghosts",
        type=shared.ghost_kind,
        default="random",
        metavar="KIND",
        help=f"{', '.join(GHOST_KINDS)} (default random)",
    )
    add(
        "-k",
        "--numghosts",
        type=whole_number(1, MAX_GHOSTS),
        metavar="K",
        help="use only the maze's first K ghosts",
    )
    add(
        "-n",
        "--numGames",
        type=whole_number(1, 1_000_000),
        default=1,
        metavar="N",
        help="play N games and sum them up",
    )
    add(
        "--max-turns",
        type=whole_number(1, 1_000_000),
        default=MAX_TURNS,
        metavar="T",
        help=f"end a game after T turns (default {MAX_TURNS})",
    )
    shared.add_filter_options(parser)
    shared.add_viewing_options(parser)
    add("--record", type=output_file, metavar="FILE", help="save the games for `replay`")
    return parser
