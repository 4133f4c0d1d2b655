"""The flags that several commands have in common."""

import argparse
import random

from ghostbusters.answers import in_handout
from ghostbusters.cli.shell import Parser, one_of, output_file, real_number, whole_number
from ghostbusters.errors import InputError
from ghostbusters.game.ghosts import GHOST_KINDS, GhostAgent, make_ghosts
from ghostbusters.game.layout import Layout, built_in_names
from ghostbusters.game.models import MODELS
from ghostbusters.game.variants import Variant
from ghostbusters.inference.base import MAX_PARTICLES
from ghostbusters.resampling import SCHEMES
from ghostbusters.submission.loader import handout_variant

FIXED_SEED = 0

# These argument types also accept the names of classes, as the assignment's own flags do.
inference_kind = one_of(
    ["exact", "particle", "joint", "factored", "none"],
    aliases={
        "ExactInference": "exact",
        "ParticleFilter": "particle",
        "JointParticleFilter": "joint",
        "MarginalInference": "joint",
        "FactoredFilter": "factored",
    },
)
ghost_kind = one_of(
    GHOST_KINDS, aliases={ghost_class.__name__: kind for kind, ghost_class in GHOST_KINDS.items()}
)
particle_count = whole_number(1, MAX_PARTICLES)


def add_seed(parser: Parser) -> None:
    """Add `--seed` and `-f`. The default seed is random, so a command should print it."""
    parser.add_argument(
        "--seed",
        type=whole_number(-(10**30), 10**30),
        default=random.SystemRandom().randrange(1_000_000),
        metavar="S",
        help="use this random seed, to repeat a run exactly",
    )
    parser.add_argument(
        "-f",
        "--fixRandomSeed",
        dest="seed",
        action="store_const",
        const=FIXED_SEED,
        help=f"the same as --seed {FIXED_SEED}",
    )


def add_game_options(parser: Parser, layout: str, games: int, turns: int) -> None:
    """Add the flags that choose which games to play, with the given defaults."""
    count = whole_number(1, 1_000_000)
    parser.add_argument(
        "-l",
        "--layout",
        default=layout,
        metavar="NAME|FILE",
        help=f"a maze file, or one of {', '.join(built_in_names())} (default {layout})",
    )
    parser.add_argument(
        "-g",
        "--ghosts",
        type=ghost_kind,
        default="random",
        metavar="KIND",
        help=f"how the ghosts move: {', '.join(GHOST_KINDS)} (default random)",
    )
    parser.add_argument(
        "-k", "--numghosts", type=count, metavar="K", help="use only the maze's first K ghosts"
    )
    parser.add_argument(
        "-n",
        "--numGames",
        type=count,
        default=games,
        metavar="N",
        help=f"play N games (default {games})",
    )
    parser.add_argument(
        "--max-turns",
        type=count,
        default=turns,
        metavar="T",
        help=f"end a game after T turns (default {turns})",
    )


def choose_ghosts(layout: Layout, options: argparse.Namespace) -> list[GhostAgent]:
    """Return the ghosts that `--ghosts` and `--numghosts` ask for."""
    return make_ghosts([options.ghosts] * ghost_count(layout, options))


def ghost_count(layout: Layout, options: argparse.Namespace) -> int:
    """Return how many ghosts `--numghosts` asks for, which by default is all of the maze's."""
    count = options.numghosts or len(layout.ghosts)
    if count > len(layout.ghosts):
        raise InputError(
            f"--numghosts is {count}, but {layout.name} has room for only {len(layout.ghosts)}."
        )
    return count


def add_variant(parser: Parser, effect: str) -> None:
    """Add `--variant`. `effect` is the help text."""
    parser.add_argument("--variant", metavar="NAME", help=effect)


def chosen_variant(name: str | None) -> Variant | None:
    """Return a handout's own variant, or else the named one. Refuse a name that contradicts it."""
    variant = handout_variant()
    if name is None:
        return variant
    if variant:
        variant.check_name(name, "this handout")
        return variant
    if in_handout():
        raise InputError("--variant needs the questions m1 and m2, which this handout lacks.")
    return Variant.named(name)


def add_filter_options(parser: Parser, several: bool) -> None:
    """Add the flags that choose the filter, its assumptions, whose code it runs, and the seed.

    With `several`, `--inference` and `--particles` take more than one value. They always give
    lists.
    """
    kinds = "exact (default), particle, joint"
    if not in_handout():
        kinds += ", factored"
    side_by_side = "; give several to see them side by side" if several else ""
    parser.add_argument(
        "--inference",
        type=inference_kind,
        nargs="+" if several else 1,
        default=["exact"],
        metavar="KIND",
        help=f"the filter: {kinds} or none{side_by_side}",
    )
    parser.add_argument(
        "--particles",
        type=particle_count,
        nargs="+" if several else 1,
        metavar="N",
        help=f"the number of particles (default 300, or 600 for the joint filter){side_by_side}",
    )
    parser.add_argument(
        "--resampling",
        type=one_of(SCHEMES),
        metavar="SCHEME",
        help=f"how to resample particles: {', '.join(SCHEMES)} (default systematic)",
    )
    parser.add_argument(
        "--model",
        type=one_of(MODELS),
        help="the model of the sensor and ghosts that the filter assumes: calibrated or classic",
    )
    parser.add_argument(
        "-a",
        "--agentArgs",
        action=_AgentArguments,
        metavar="inference=CLASS",
        help="the assignment's spelling of --inference",
    )
    parser.add_argument(
        "--skip",
        type=one_of(["elapse", "observe"]),
        metavar="STEP",
        help="leave out the elapse or the observe step, to see what the other does alone",
    )
    add_student_code(parser)
    add_seed(parser)


def add_student_code(parser: Parser, what: str = "the classes") -> None:
    """Add `--student-code`. `what` tells the user what is taken from that code."""
    parser.add_argument(
        "--student-code", metavar="PATH", help=f"use {what} in this folder, file or zip"
    )


def add_frame_time(parser: Parser, default: float) -> None:
    """Add `--frameTime`, which sets the speed of an animation."""
    parser.add_argument(
        "-t",
        "--frameTime",
        type=real_number(0, 3600),
        default=default,
        metavar="S",
        help=f"wait S seconds between frames (default {default})",
    )


def add_quiet(parser: Parser, effect: str) -> None:
    """Add `--quiet` and its other spellings. `effect` is the help text."""
    parser.add_argument("-q", "--quiet", "--no-graphics", action="store_true", help=effect)


def add_json(parser: Parser) -> None:
    """Add `--json`."""
    parser.add_argument("--json", action="store_true", help="print the results as one JSON object")


def add_html(parser: Parser, what: str) -> None:
    """Add `--html`. `what` tells the user what the page shows."""
    parser.add_argument(
        "--html", type=output_file, metavar="FILE", help=f"also write {what} as a web page"
    )


def add_plot(parser: Parser) -> None:
    """Add `--plot`."""
    parser.add_argument(
        "--plot", type=output_file, metavar="FILE", help="also write a plot (needs matplotlib)"
    )


def add_viewing_options(parser: Parser) -> None:
    """Add the flags that choose how games are shown."""
    parser.add_argument(
        "-s", "--showGhosts", action="store_true", help="draw the ghosts where they really are"
    )
    add_frame_time(parser, default=0.15)
    add_quiet(parser, "print only the summary")
    add_json(parser)
    add_html(parser, "the first game")


class _AgentArguments(argparse.Action):
    """Reads `-a inference=ParticleFilter,numParticles=500` as `--inference` and `--particles`."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        setting_name = one_of(["inference", "numParticles"])
        for setting in str(values).split(","):
            name, _, value = setting.partition("=")
            try:
                if setting_name(name) == "inference":
                    namespace.inference = [inference_kind(value)]
                else:
                    namespace.particles = [particle_count(value)]
            except argparse.ArgumentTypeError as error:
                raise argparse.ArgumentError(self, str(error)) from None
