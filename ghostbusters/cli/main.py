"""The entry point of `python -m ghostbusters`. Without a command's name, it plays a game."""

from collections.abc import Sequence

from ghostbusters.cli.shell import dispatch

COMMANDS = {
    "lesson": "lesson",
    "replay": "replay",
    "compare": "compare",
    "lab": "lab",
    "sample": "sample",
}
"""The module in this package that runs each command."""


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit status."""
    return dispatch("ghostbusters.cli", COMMANDS, default="play", argv=argv)
