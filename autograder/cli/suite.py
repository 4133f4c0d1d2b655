"""Make fresh mazes and games from a secret seed, for --suite."""

from functools import reduce
from pathlib import Path

from autograder.cli.options import add_packs
from autograder.grader.suite import Suite
from autograder.packs.tracking.authoring.generate import generate
from ghostbusters.cli.shell import Parser, note
from ghostbusters.files import check_unused, printable


def run(argv: list[str]) -> int:
    """Write a suite into a new folder."""
    parser = Parser("autograder suite", __doc__)
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    parser.add_argument("--seed", required=True, metavar="S", help="any secret text or number")
    add_packs(parser)
    options = parser.parse_args(argv)
    check_unused(options.folder)
    reduce(Suite.including, options.packs, Suite.of(generate(options.seed))).save(options.folder)
    print(printable(f"Wrote {options.folder}. Its suite.json sets the points and visibility."))
    if len(options.seed) < 12:
        note("note: a seed this short can be guessed. For a real course, use a long random one.")
    return 0
