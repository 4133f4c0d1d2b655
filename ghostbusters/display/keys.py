"""Reading single keys from a terminal, without waiting for Enter.

A key is given as its lower-case character, or as "up", "down", "left" or "right".
"""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_ARROWS = {"A": "up", "B": "down", "C": "right", "D": "left"}
"""The arrow keys, by the last character of their escape sequences."""
_WINDOWS_ARROWS = {"H": "up", "P": "down", "M": "right", "K": "left"}
_WINDOWS_PREFIXES = "\0\xe0"
"""On Windows, a key that has no character arrives as one of these and then a code."""
_CTRL_C = "\x03"

_KEY = re.compile(
    r"""
      \x1b [\[O] [\d;]* (?P<sequence_end> . )
    | (?P<unfinished> \x1b (?: [\[O] [\d;]* )? \Z )
    | (?P<character> . )
    """,
    re.DOTALL | re.VERBOSE,
)


def split_keys(typed: str) -> tuple[list[str], str]:
    """Return the keys in some input, and any unfinished escape sequence at its end.

    The escape sequence of a key other than an arrow gives an empty string.

    >>> split_keys("W\\x1b[A\\x1b[")
    (['w', 'up'], '\\x1b[')
    """
    keys: list[str] = []
    for match in _KEY.finditer(typed):
        if match["unfinished"]:
            return keys, match["unfinished"]
        if match["character"]:
            keys.append(match["character"].lower())
        else:
            keys.append(_ARROWS.get(match["sequence_end"], ""))
    return keys, ""


if sys.platform == "win32":
    import msvcrt

    @contextmanager
    def keyboard() -> Iterator[Iterator[str]]:
        """Provide an iterator over the keys as they are pressed."""
        yield _read_keys()

    def _read_keys() -> Iterator[str]:
        while True:
            key = msvcrt.getwch()
            if key == _CTRL_C:
                raise KeyboardInterrupt
            if key in _WINDOWS_PREFIXES:
                yield _WINDOWS_ARROWS.get(msvcrt.getwch(), "")
            else:
                yield key.lower()

else:

    @contextmanager
    def keyboard() -> Iterator[Iterator[str]]:
        """Provide an iterator over the keys as they are pressed, and then restore the terminal."""
        import termios  # Python in a web browser has no terminal driver.
        import tty

        terminal = sys.stdin.fileno()
        settings = termios.tcgetattr(terminal)
        try:
            tty.setcbreak(terminal, termios.TCSANOW)
            yield _read_keys(terminal)
        finally:
            termios.tcsetattr(terminal, termios.TCSAFLUSH, settings)

    def _read_keys(terminal: int) -> Iterator[str]:
        unfinished = ""
        while typed := os.read(terminal, 64):
            keys, unfinished = split_keys(unfinished + typed.decode("latin-1"))
            yield from keys
