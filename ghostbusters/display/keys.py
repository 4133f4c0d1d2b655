"""Reading single keys from a terminal."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_ARROWS = {"A": "up", "B": "down", "C": "right", "D": "left"}
_WINDOWS_ARROWS = {"H": "up", "P": "down", "M": "right", "K": "left"}
_KEY = re.compile(r"\x1b[\[O][\d;]*(.)|(\x1b(?:[\[O][\d;]*)?\Z)|(.)", re.DOTALL)


def split_keys(typed: str) -> tuple[list[str], str]:
    """The keys in some input, and an escape sequence at its end that is not complete yet."""
    matches = _KEY.findall(typed)
    keys = [_ARROWS.get(final, key.lower()) for final, rest, key in matches if not rest]
    return keys, "".join(rest for _, rest, _ in matches)


if sys.platform == "win32":
    import msvcrt

    @contextmanager
    def keyboard() -> Iterator[Iterator[str]]:
        """A context that gives the keys as they are pressed."""

        def keys() -> Iterator[str]:
            while (key := msvcrt.getwch()) != "\x03":
                yield _WINDOWS_ARROWS.get(msvcrt.getwch(), "") if key in "\0\xe0" else key.lower()
            raise KeyboardInterrupt

        yield keys()

else:
    import termios
    import tty

    @contextmanager
    def keyboard() -> Iterator[Iterator[str]]:
        """A context that gives the keys as they are pressed, and then restores the terminal."""
        terminal = sys.stdin.fileno()

        def keys() -> Iterator[str]:
            rest = ""
            while typed := os.read(terminal, 64):
                pressed, rest = split_keys(rest + typed.decode("latin-1"))
                yield from pressed

        settings = termios.tcgetattr(terminal)
        try:
            tty.setcbreak(terminal, termios.TCSANOW)
            yield keys()
        finally:
            termios.tcsetattr(terminal, termios.TCSAFLUSH, settings)
