"""Write the folder that students get: the game, the grader, the text and four unfinished files."""

from pathlib import Path

from autograder.course.handout import write_handout
from ghostbusters.cli.shell import Parser
from ghostbusters.files import printable


def run(argv: list[str]) -> int:
    """Write a handout into a new folder."""
    parser = Parser("autograder handout", __doc__)
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    folder = parser.parse_args(argv).folder
    write_handout(folder)
    print(printable(f"Wrote {folder}. Students begin with its README.md."))
    return 0
