"""Showing a long text a screenful at a time."""

from collections.abc import Iterable
from contextlib import suppress

from ghostbusters.display.screen import Screen

_ERASE_THE_LINE_ABOVE = "\x1b[A\x1b[K"


def screenfuls(passages: Iterable[str], rows: int) -> list[list[str]]:
    """Pages of at most so many lines. Only a passage that is taller than a page is split."""
    pages: list[list[str]] = []
    for passage in passages:
        lines = passage.split("\n")
        if pages and len(pages[-1]) + 1 + len(lines) <= rows:
            pages[-1] += ["", *lines]
        else:
            pages += [lines[start : start + rows] for start in range(0, len(lines), rows)]
    return pages


def page(passages: Iterable[str]) -> None:
    """Print to a terminal, and wait for Enter before anything unread would scroll away."""
    *pages, last = screenfuls(passages, max(5, Screen.size()[1] - 2))
    for number, lines in enumerate(pages, 1):
        print(*lines, "", sep="\n")
        with suppress(EOFError):
            input(f"Press Enter for more ({number} of {len(pages) + 1}) ")
            print(_ERASE_THE_LINE_ABOVE, end="")
    print(*last, sep="\n")
