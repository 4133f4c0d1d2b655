"""Checking the text of a maze, and converting its alternative spellings to a standard one."""

import re
from collections import Counter
from typing import NamedTuple

from ghostbusters.errors import InputError

MAX_CELLS = 250_000
MAX_GHOSTS = 1_000
WALL = "%"
GHOST_MARKS = "G123456789"

_SPELLING = str.maketrans({"#": WALL, "p": "P", "g": "G", ".": " ", "o": " ", "\xa0": " "})
_UNKNOWN = re.compile(r"[^% PG1-9]")


class _Row(NamedTuple):
    """One row of a maze, with its file and line (`where`) and the indent that was removed."""

    where: str
    cells: str
    indent: int

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.where}: {cause}")


def clean_rows(text: str, source: str) -> list[str]:
    """Return the maze's rows, top first, ending with a jail strip.

    The rows hold only `%`, `P`, ghost marks and spaces. If the text is not a valid maze, this
    raises an `InputError` that names `source`, the line and the cause.
    """
    rows = _find_rows(text, source)
    _check_size(rows)
    _check_characters(rows)
    _check_rectangle(rows)
    _check_outer_wall(rows)
    _check_players(rows)
    cells = [row.cells for row in rows]
    if not _has_jail_strip(cells):
        return cells + [WALL * len(cells[0])] * 2
    if rows[-2].cells.strip("% "):
        raise rows[-2].error(
            "nobody can start in this row: its first cell is walled in, which makes it the jail "
            "strip. Open that cell or fill it with %."
        )
    return cells


def _find_rows(text: str, source: str) -> list[_Row]:
    """Return the rows of the maze itself, without blank lines, a title or a common indent."""
    lines = enumerate(re.split(r"\r\n|\r|\n", text.lstrip("\ufeff")), start=1)
    filled = [(number, line.rstrip()) for number, line in lines if line.strip()]
    start = next((i for i, (_, line) in enumerate(filled) if not _is_title(line)), None)
    if start is None:
        raise InputError(f"{source}, line 1: there is no maze here. A maze starts with a row of %.")
    indent = min(len(line) - len(line.lstrip(" \xa0")) for _, line in filled[start:])
    return [
        _Row(f"{source}, line {number}", line[indent:].translate(_SPELLING), indent)
        for number, line in filled[start:]
    ]


def _is_title(line: str) -> bool:
    """Return whether a line above the maze is prose, rather than a top wall with a typo."""
    cells = line.strip().translate(_SPELLING)
    # A word is three or more letters or digits that are not all marks of a maze, as "PGG" is.
    has_word = any(_UNKNOWN.search(word) for word in re.findall(r"[^\W_]{3,}", line))
    looks_walled = cells[0] == cells[-1] == WALL or cells.count(WALL) > len(cells) / 2
    return has_word or not looks_walled or len(cells) < 3


def _check_size(rows: list[_Row]) -> None:
    if _has_jail_strip([row.cells for row in rows]):
        rows = rows[:-2]  # A maze of the largest size must load again once it has its strip.
    size = 0
    for row in rows:
        size += len(row.cells)
        if size > MAX_CELLS:
            raise row.error(f"here the maze passes the limit of {MAX_CELLS:,} cells.")


def _check_characters(rows: list[_Row]) -> None:
    for row in rows:
        if unknown := _UNKNOWN.search(row.cells):
            column = row.indent + unknown.start() + 1
            if unknown[0] == "\t":
                raise row.error(f"column {column} is a tab. Use one space for each floor cell.")
            raise row.error(
                f"column {column} has the unknown character {unknown[0]!r}. "
                "Use % for a wall, P for Pacman, G for a ghost and a space for floor."
            )


def _check_rectangle(rows: list[_Row]) -> None:
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    for row in rows:
        if len(row.cells) != width:
            others = "the other rows" if row is rows[0] else "the rows above"
            hint = "Is its last % missing?" if len(row.cells) < width else "Is a cell doubled?"
            raise row.error(
                f"this row has {len(row.cells)} cells and {others} have {width}. {hint}"
            )


def _check_outer_wall(rows: list[_Row]) -> None:
    for row in rows:
        last = len(row.cells) - 1
        is_top_or_bottom = row is rows[0] or row is rows[-1]
        wall_columns = range(last + 1) if is_top_or_bottom else (0, last)
        for x in wall_columns:
            if row.cells[x] != WALL:
                column = row.indent + x + 1
                raise row.error(f"the outer wall has a gap at column {column}. Close it with %.")


def _check_players(rows: list[_Row]) -> None:
    # Each list has a row once for every such mark in it, so that an error can name the line.
    pacmen = [row for row in rows for _ in range(row.cells.count("P"))]
    ghosts = [row for row in rows for mark in GHOST_MARKS for _ in range(row.cells.count(mark))]
    if not pacmen:
        raise rows[0].error("the maze that starts here has no Pacman. Put a P on a floor cell.")
    if len(pacmen) > 1:
        raise pacmen[1].error("here is a second Pacman. Keep only one P.")
    if not ghosts:
        raise rows[0].error("the maze that starts here has no ghost. Put a G on a floor cell.")
    if len(ghosts) > MAX_GHOSTS:
        raise ghosts[MAX_GHOSTS].error(f"here the maze passes the limit of {MAX_GHOSTS:,} ghosts.")


def _has_jail_strip(rows: list[str]) -> bool:
    """Return whether cell (1, 1) is floor with walls on all four sides."""
    return len(rows) >= 3 and rows[-2][:3] == "% %" and rows[-3][1:2] == WALL
