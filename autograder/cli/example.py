"""Write a small made-up class from Canvas, on which to try the `class` command."""

from pathlib import Path

from autograder.course.example_class import example_files
from autograder.course.new_folder import new_folder
from ghostbusters.cli.shell import Parser
from ghostbusters.files import printable


def run(argv: list[str]) -> int:
    """Write the example class into a new or empty folder, and return 0."""
    parser = Parser("autograder example", __doc__)
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    options = parser.parse_args(argv)
    with new_folder(options.folder) as draft:
        files = example_files()
        for name, content in files.items():
            (draft / name).write_bytes(content)
    print(printable(f"Wrote {options.folder}, with {', '.join(files)}."))
    print("The class has answered q1 to q3. docs/instructors.md shows how to grade it.")
    return 0
