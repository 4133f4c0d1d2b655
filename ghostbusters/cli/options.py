"""The flags that playing, replaying and comparing have in common."""

import argparse
import random

from ghostbusters.answers import in_handout
from ghostbusters.cli.shell import Parser, one_of, output_file, real_number, whole_number
from ghostbusters.errors import InputError
from ghostbusters.game.ghosts import GHOST_KINDS, GhostAgent, make_ghosts
from ghostbusters.game.layout import Layout, built_in_names
from ghostbusters.game.models import MODELS
from ghostbusters.inference.base import MAX_PARTICLES
from ghostbusters.resampling import SCHEMES

FIXED_SEED = 0

inference_kind = one_of(
    ["exact", "particle", "joint", "factored", "none"],
    {
        "ExactInference": "exact",
        "ParticleFilter": "particle",
        "JointParticleFilter": "joint",
        "MarginalInference": "joint",
        "FactoredFilter": "factored",
    },
)
ghost_kind = one_of(GHOST_KINDS, {ghost.__name__: kind for kind, ghost in GHOST_KINDS.items()})
particle_count = whole_number(1, MAX_PARTICLES)


def add_seed(parser: Parser) -> None:
    """`--seed` and `-f`. Without them the seed is fresh, and reported so a run can be repeated."""
    add = parser.add_argument
    fresh = random.SystemRandom().randrange(1_000_000)
    seed = whole_number(-(10**30), 10**30)
    add("--seed", type=seed, default=fresh, metavar="S", help="repeat a run exactly")
    add(
        "-f",
        "--fixRandomSeed",
        dest="seed",
        action="store_const",
        const=FIXED_SEED,
        help=f"the same as --seed {FIXED_SEED}",
    )


def add_game_options(parser: Parser, layout: str, games: int, turns: int) -> None:
    """Which games to play."""
    add, count = parser.add_argument, whole_number(1, 1_000_000)
    mazes = f"a maze file, or {', '.join(built_in_names())} (default {layout})"
    kinds = f"{', '.join(GHOST_KINDS)} (default random)"
    add("-l", "--layout", default=layout, metavar="NAME|FILE", help=mazes)
    add("-g", "--ghosts", type=ghost_kind, default="random", metavar="KIND", help=kinds)
    add("-k", "--numghosts", type=count, metavar="K", help="use only the maze's first K ghosts")
    add("-n", "--numGames", type=count, default=games, metavar="N", help="play N games")
    limit = f"end a game after T turns (default {turns})"
    add("--max-turns", type=count, default=turns, metavar="T", help=limit)


def choose_ghosts(layout: Layout, options: argparse.Namespace) -> list[GhostAgent]:
    """The ghosts that `--ghosts` and `--numghosts` ask for."""
    count = options.numghosts or len(layout.ghosts)
    if count > len(layout.ghosts):
        raise InputError(
            f"--numghosts is {count}, and {layout.name} has a place for only {len(layout.ghosts)}."
        )
    return make_ghosts([options.ghosts] * count)


def add_result_options(parser: Parser) -> None:
    """`--json` and `--plot`."""
    add = parser.add_argument
    add("--json", action="store_true", help="print the results as one JSON object")
    add("--plot", type=output_file, metavar="FILE", help="write a plot too (needs matplotlib)")


def add_filter_options(parser: Parser, several: bool) -> None:
    """Which filter, what it assumes, and whose code it is."""
    add = parser.add_argument
    add(
        "--inference",
        type=inference_kind,
        nargs="+" if several else 1,
        default=["exact"],
        metavar="KIND",
        help=f"exact (default), particle, joint{'' if in_handout() else ', factored'} or none"
        + "; several stand side by side" * several,
    )
    add(
        "--particles",
        type=particle_count,
        nargs="+" if several else 1,
        metavar="N",
        help="how many particles (default 300, or 600 for the joint filter)"
        + "; several stand side by side" * several,
    )
    add(
        "--resampling",
        type=one_of(SCHEMES),
        metavar="SCHEME",
        help=f"{', '.join(SCHEMES)} (default systematic)",
    )
    add("--model", type=one_of(MODELS), help="what the filter assumes: calibrated or classic")
    add(
        "-a",
        "--agentArgs",
        action=_AgentArguments,
        metavar="inference=CLASS",
        help="the assignment's spelling of --inference",
    )
    add(
        "--skip",
        type=one_of(["elapse", "observe"]),
        metavar="STEP",
        help="leave out elapse or observe, to see what the other does alone",
    )
    add("--student-code", metavar="PATH", help="use the classes in this folder, file or zip")
    add_seed(parser)


def add_pace(parser: Parser, seconds: float) -> None:
    """`--frameTime`."""
    parser.add_argument(
        "-t",
        "--frameTime",
        type=real_number(0, 3600),
        default=seconds,
        metavar="S",
        help=f"seconds between frames (default {seconds})",
    )


def add_viewing_options(parser: Parser) -> None:
    """What is shown, and where."""
    add = parser.add_argument
    add("-s", "--showGhosts", action="store_true", help="draw the ghosts where they really are")
    add_pace(parser, 0.15)
    add("-q", "--quiet", "--no-graphics", action="store_true", help="print only the summary")
    add("--json", action="store_true", help="print the results as one JSON object")
    add("--html", type=output_file, metavar="FILE", help="write the first game as a web page")


class _AgentArguments(argparse.Action):
    """`-a inference=ParticleFilter,numParticles=500`."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        for setting in str(values).split(","):
            key, _, value = setting.partition("=")
            try:
                if one_of(["inference", "numParticles"])(key) == "inference":
                    namespace.inference = [inference_kind(value)]
                else:
                    namespace.particles = [particle_count(value)]
            except argparse.ArgumentTypeError as error:
                raise argparse.ArgumentError(self, str(error)) from None
