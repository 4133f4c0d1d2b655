"""The entry point of `python -m autograder`. If no command is named, one submission is graded."""

import gc
from collections.abc import Sequence

from ghostbusters.cli.shell import dispatch

COMMANDS = {
    "handout": "handout",
    "class": "classroom",
    "gradescope": "gradescope",
    "suite": "suite",
    "example": "example",
}
"""For each command, the name of its module in this package."""


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, or this process's own if none is given, and return its exit status."""
    if argv is None:
        gc.set_threshold(50_000)  # Judging makes a great many small objects, and hardly any cycles.
    return dispatch("autograder.cli", COMMANDS, "grade", argv)
