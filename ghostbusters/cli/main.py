"""Choosing the command. With no command's name, Pacman hunts."""

from collections.abc import Sequence

from ghostbusters.cli.shell import dispatch

COMMANDS = {name: name for name in ("lesson", "replay", "compare", "lab")}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit status."""
    return dispatch("ghostbusters.cli", COMMANDS, "play", argv)
