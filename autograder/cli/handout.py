"""Write the folder that students get: the game, the grader, the text and the unfinished files."""

from pathlib import Path

from autograder.cli.options import add_groups
from autograder.course.handout import write_handout
from ghostbusters.cli.shell import Parser
from ghostbusters.files import printable
from autograder.run.notebooks.reading import HANDOUT_NOTEBOOK


def run(argv: list[str]) -> int:
    """Write a handout into a new folder."""
    parser = Parser("autograder handout", __doc__)
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    parser.add_argument(
        "--notebook", action="store_true", help="add the assignment as a notebook, with its zip"
    )
    add_groups(parser)
    options = parser.parse_args(argv)
    write_handout(options.folder, options.groups, options.notebook)
    start = f"README.md or {HANDOUT_NOTEBOOK}" if options.notebook else "README.md"
    print(printable(f"Wrote {options.folder}. Students begin with its {start}."))
    return 0
