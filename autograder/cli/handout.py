"""Write the folder that students get: the game, the grader, the text and the unfinished files."""

from pathlib import Path

from autograder.cli.options import add_suite, load_suite
from autograder.course.handouts.writing import write_handout
from autograder.run.file_kinds import HANDOUT_NOTEBOOK
from ghostbusters.cli.shell import Parser, note
from ghostbusters.files import printable


def run(argv: list[str]) -> int:
    """Write a whole handout into a new or empty folder, and return 0."""
    parser = Parser("autograder handout", __doc__)
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    parser.add_argument(
        "--notebook", action="store_true", help="add the assignment as a notebook, with its zip"
    )
    add_suite(parser)
    parser.add_argument(
        "--give",
        action="append",
        default=[],
        metavar="qN",
        help="hand out the answer to a question that the suite drops; repeat it for several",
    )
    options = parser.parse_args(argv)
    notes = write_handout(options.folder, load_suite(options), options.notebook, options.give)
    first_file = f"README.md or {HANDOUT_NOTEBOOK}" if options.notebook else "README.md"
    print(printable(f"Wrote {options.folder}. Students begin with its {first_file}."))
    for text in notes:
        note(f"note: {text}")
    return 0
