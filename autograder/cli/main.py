"""Choosing the command. With no command's name, one submission is graded."""

from collections.abc import Sequence

from ghostbusters.cli.shell import dispatch

COMMANDS = {
    "handout": "handout",
    "class": "classroom",
    "gradescope": "gradescope",
    "suite": "suite",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit status."""
    return dispatch("autograder.cli", COMMANDS, "grade", argv)
