"""Draw samples from a variant's real sensor or ghost, and show them beside its model."""

import textwrap

from ghostbusters.cli import options as flags
from ghostbusters.cli.players import StudentCode
from ghostbusters.cli.shell import Parser, one_of, whole_number
from ghostbusters.display.samples import sample_ghost, sample_sensor
from ghostbusters.errors import InputError
from ghostbusters.game.layout import Layout
from ghostbusters.game.variant_rules import Situation


def run(argv: list[str]) -> int:
    """Print the rules and a table of samples, and return the exit status."""
    options = _parser().parse_args(argv)
    variant = flags.chosen_variant(options.variant)
    if variant is None:
        raise InputError("say which variant to sample, as in --variant fall-2027.")
    situation = None
    if options.layout:
        layout = Layout.load(options.layout)
        situation = Situation(layout.ghosts[0], layout.pacman, layout)
    code = StudentCode(options.student_code)
    models = code.models(variant)
    rules = variant.sensor_rules if options.what == "sensor" else variant.ghost_rules
    for number, rule in enumerate(rules, start=1):
        print(textwrap.fill(f"{number}. {rule}", 79, subsequent_indent="   "))
    print()
    with code.guarded():
        if options.what == "sensor":
            function = models.sensor_function
            sample_sensor(function, options.distance, seed=options.seed, variant=variant)
        else:
            sample_ghost(models.ghost_function, situation, seed=options.seed, variant=variant)
    print(f"(seed {options.seed})")
    return 0


def _parser() -> Parser:
    parser = Parser("ghostbusters sample", __doc__)
    parser.add_argument("what", type=one_of(["sensor", "ghost"]), help="sensor or ghost")
    parser.add_argument(
        "--distance",
        type=whole_number(0, 200),
        default=6,
        metavar="D",
        help="for the sensor, the ghost's true distance (default 6)",
    )
    parser.add_argument(
        "-l",
        "--layout",
        metavar="NAME|FILE",
        help="for the ghost, use this maze with its Pacman and first ghost (default: a random one)",
    )
    flags.add_variant(parser, "the variant to sample; a handout knows its own")
    flags.add_student_code(parser, "the two functions")
    flags.add_seed(parser)
    return parser
