"""Redrawing a terminal in place, and giving it back as it was found."""

import shutil
import sys
import time
from collections.abc import Iterator, Sequence
from typing import TextIO, TypeVar

from ghostbusters.display.style import is_screen, switch_on_escape_codes

Item = TypeVar("Item")

# Switch to the spare screen, hide the cursor, and clip long lines instead of wrapping them.
_ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l"
_LEAVE = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l"


class Screen:
    """A context in which `show` replaces the picture. The last one stays when it ends."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._lines: Sequence[str] = ()
        self._size = self.size()

    @staticmethod
    def size() -> tuple[int, int]:
        """The window's columns and rows, as of now."""
        columns, rows = shutil.get_terminal_size()
        return columns or 80, rows or 24

    def __enter__(self) -> "Screen":
        switch_on_escape_codes()
        self._write(_ENTER)
        return self

    def __exit__(self, *exception: object) -> None:
        self._write(_LEAVE + "".join(line + "\n" for line in self._lines))

    def show(self, lines: Sequence[str]) -> None:
        """Overwrite just the lines that changed, in one write, so that nothing flickers."""
        shown = self._lines if self.size() == self._size else ()
        self._size = self.size()
        changes = [
            f"\x1b[{row + 1};1H{line}\x1b[K"
            for row, line in enumerate(lines[: self._size[1]])
            if row >= len(shown) or line != shown[row]
        ]
        if len(lines) < self._size[1]:
            changes.append(f"\x1b[{len(lines) + 1};1H\x1b[J")
        self._lines = lines
        self._write("".join(changes))

    def _write(self, text: str) -> None:
        self._stream.write(text)
        self._stream.flush()


class Progress:
    """A context with a one-line progress bar, which only a terminal gets to see.

    If `logged`, a file or a pipe gets a plain line at every tenth of the way instead.
    """

    def __init__(self, total: int, noun: str, quiet: bool = False, logged: bool = False) -> None:
        self._logged = logged and not is_screen(sys.stderr)
        self._total, self._noun = total, noun
        self._visible = not quiet and is_screen(sys.stderr)
        self._done = 0
        self._drawn_at = 0.0

    def __enter__(self) -> "Progress":
        if self._visible:
            switch_on_escape_codes()
        self._draw()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._visible:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    def advance(self) -> None:
        """One more is done."""
        self._done += 1
        if self._logged and 10 * self._done % self._total < 10:
            print(f"{self._done}/{self._total} {self._noun}", file=sys.stderr, flush=True)
        if self._done == self._total or time.monotonic() - self._drawn_at > 0.05:
            self._draw()

    def say(self, text: str) -> None:
        """Print a line above the bar."""
        self.__exit__()
        print(text, file=sys.stderr, flush=True)
        self._draw()

    def _draw(self) -> None:
        if self._visible:
            bar = "#" * (30 * self._done // max(1, self._total))
            line = f"\r[{bar:.<30}] {self._done}/{self._total} {self._noun}"
            print(line, end="", file=sys.stderr, flush=True)
            self._drawn_at = time.monotonic()


def counted(items: Sequence[Item], noun: str) -> Iterator[Item]:
    """The items, under a progress bar."""
    with Progress(len(items), noun) as progress:
        for item in items:
            yield item
            progress.advance()


def counted_in_a_cell(output: TextIO, items: Sequence[Item], noun: str) -> Iterator[Item]:
    """The same for a notebook, which is no terminal but does overwrite a line."""
    width, drawn_at = len(f"{len(items)}/{len(items)} {noun}"), -1.0
    try:
        for done, item in enumerate(items):
            if time.monotonic() - drawn_at > 0.25:
                print(f"\r{done}/{len(items)} {noun}", end="", file=output, flush=True)
                drawn_at = time.monotonic()
            yield item
    finally:
        print("\r" + " " * width, end="\r", file=output, flush=True)
