"""Make fresh mazes and games from a secret seed, for --suite."""

from pathlib import Path

from autograder.cli.options import add_packs
from autograder.course.new_folder import new_folder
from autograder.grader.suite import KEY, Suite
from autograder.packs.tracking.authoring.generate import generate
from ghostbusters.cli.shell import Parser, note
from ghostbusters.files import printable

_SHORTEST_SAFE_SEED = 12


def run(argv: list[str]) -> int:
    """Write a whole suite into a new or empty folder, and return 0."""
    parser = Parser("autograder suite", __doc__)
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    parser.add_argument("--seed", required=True, metavar="S", help="any secret text or number")
    add_packs(parser)
    options = parser.parse_args(argv)
    with new_folder(options.folder) as draft:
        suite = Suite.of(generate(options.seed))
        for pack in options.packs:
            suite = suite.including(pack)
        suite = suite.with_variant(options.variant)
        suite.save(draft)
    print(printable(f"Wrote {options.folder}. Its suite.json sets the points and visibility."))
    for name in suite.key_files():
        print(printable(f"The answers to its variant are in {options.folder / KEY / name}."))
    if len(options.seed) < _SHORTEST_SAFE_SEED:
        note("note: a seed this short can be guessed. For a real course, use a long random one.")
    return 0
