"""Output that changes while the user watches: animation, progress bars and paging."""

import shutil
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TextIO, TypeVar

from ghostbusters.display.style import is_screen

Item = TypeVar("Item")

# Switch to the alternate screen, hide the cursor, and clip long lines instead of wrapping them.
_START_ANIMATION = "\x1b[?1049h\x1b[?25l\x1b[?7l"
_END_ANIMATION = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l"
_ERASE_REST_OF_LINE = "\x1b[K"
_ERASE_REST_OF_SCREEN = "\x1b[J"
_CURSOR_UP = "\x1b[A"

_BAR_WIDTH = 30
# The least time between two drawings, so that showing progress does not slow the work.
_BAR_SECONDS = 0.05
_NOTEBOOK_COUNTER_SECONDS = 0.25


def window_size() -> tuple[int, int]:
    """Return the terminal's current columns and rows, or 80 by 24 if they are unknown."""
    columns, rows = shutil.get_terminal_size()
    return columns or 80, rows or 24


class Screen:
    """A context manager that animates a stream for which `is_screen` is true.

    Each call of `show` replaces the picture. On exit the terminal is restored, and the last
    picture is printed as ordinary text, so that it stays in view.
    """

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._lines: Sequence[str] = ()
        self._size = window_size()

    def __enter__(self) -> "Screen":
        self._write(_START_ANIMATION)
        return self

    def __exit__(self, *exception: object) -> None:
        self._write(_END_ANIMATION + "".join(line + "\n" for line in self._lines))

    def show(self, lines: Sequence[str]) -> None:
        """Replace the picture. Only changed lines are sent, in one write, to avoid flicker."""
        size = window_size()
        visible = self._lines if size == self._size else ()  # A resize spoils the old picture.
        _, rows = size
        changes = [
            _move_to_row(row) + line + _ERASE_REST_OF_LINE
            for row, line in enumerate(lines[:rows])
            if row >= len(visible) or line != visible[row]
        ]
        if len(lines) < rows:
            changes.append(_move_to_row(len(lines)) + _ERASE_REST_OF_SCREEN)
        self._lines = lines
        self._size = size
        self._write("".join(changes))

    def _write(self, text: str) -> None:
        self._stream.write(text)
        self._stream.flush()


def _move_to_row(row: int) -> str:
    """Return the escape code that moves the cursor to the start of a row, counted from 0."""
    return f"\x1b[{row + 1};1H"


class Progress:
    """A context manager that shows a one-line progress bar, if stderr is a terminal.

    `noun` names what is counted, in the plural. `quiet` hides the bar. With `logged`, a file or a
    pipe gets a plain line after each tenth of the work.
    """

    def __init__(self, total: int, noun: str, quiet: bool = False, logged: bool = False) -> None:
        on_screen = is_screen(sys.stderr)
        self._shows_bar = on_screen and not quiet
        self._logs_lines = logged and not on_screen
        self._total = total
        self._noun = noun
        self._done = 0
        self._drawn_at = 0.0

    def __enter__(self) -> "Progress":
        self._draw_bar()
        return self

    def __exit__(self, *exception: object) -> None:
        self._erase_bar()

    def advance(self) -> None:
        """Count one more item as done."""
        self._done += 1
        total = max(1, self._total)
        completes_a_tenth = 10 * self._done // total > 10 * (self._done - 1) // total
        if self._logs_lines and completes_a_tenth:
            print(self._count(), file=sys.stderr, flush=True)
        if self._done == self._total or time.monotonic() - self._drawn_at > _BAR_SECONDS:
            self._draw_bar()

    def say(self, text: str) -> None:
        """Print a line above the bar."""
        self._erase_bar()
        print(text, file=sys.stderr, flush=True)
        self._draw_bar()

    def _count(self) -> str:
        return f"{self._done}/{self._total} {self._noun}"

    def _draw_bar(self) -> None:
        if self._shows_bar:
            filled = _BAR_WIDTH * self._done // max(1, self._total)
            bar = ("#" * filled).ljust(_BAR_WIDTH, ".")
            print(f"\r[{bar}] {self._count()}", end="", file=sys.stderr, flush=True)
            self._drawn_at = time.monotonic()

    def _erase_bar(self) -> None:
        if self._shows_bar:
            print("\r" + _ERASE_REST_OF_LINE, end="", file=sys.stderr, flush=True)


def with_progress_bar(items: Sequence[Item], noun: str) -> Iterator[Item]:
    """Yield the items, and show in a terminal how many are done."""
    with Progress(len(items), noun) as progress:
        for item in items:
            yield item
            progress.advance()


def with_notebook_counter(output: TextIO, items: Sequence[Item], noun: str) -> Iterator[Item]:
    """Yield the items, and show in a notebook's cell how many are done.

    A cell is not a terminal, but it does overwrite a line after a carriage return.
    """
    width = len(f"{len(items)}/{len(items)} {noun}")
    drawn_at = -1.0
    try:
        for done, item in enumerate(items):
            if time.monotonic() - drawn_at > _NOTEBOOK_COUNTER_SECONDS:
                print(f"\r{done}/{len(items)} {noun}", end="", file=output, flush=True)
                drawn_at = time.monotonic()
            yield item
    finally:
        print("\r" + " " * width, end="\r", file=output, flush=True)


def split_into_pages(passages: Iterable[str], rows: int) -> list[list[str]]:
    """Return the passages as pages of at most `rows` lines, with a blank line between passages.

    A passage is split only if it is taller than a whole page.
    """
    pages: list[list[str]] = []
    for passage in passages:
        lines = passage.split("\n")
        if pages and len(pages[-1]) + 1 + len(lines) <= rows:
            pages[-1] += ["", *lines]
        else:
            pages += [lines[start : start + rows] for start in range(0, len(lines), rows)]
    return pages


def print_in_pages(passages: Iterable[str]) -> None:
    """Print to a terminal, and wait for Enter before any unread text would scroll away."""
    _, rows = window_size()
    pages = split_into_pages(passages, max(5, rows - 2))  # Two rows are for a gap and the prompt.
    for number, lines in enumerate(pages[:-1], start=1):
        print(*lines, "", sep="\n")
        with suppress(EOFError):
            input(f"Press Enter for more ({number} of {len(pages)}) ")
            print(_CURSOR_UP + _ERASE_REST_OF_LINE, end="")
    print(*pages[-1], sep="\n")
