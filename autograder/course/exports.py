"""Where the students and the marks are in Canvas's gradebook export and Moodle's worksheet."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from autograder.course.table import Cells, Table
from ghostbusters import InputError

_ASSIGNMENT = re.compile(r"(?P<title>.*?) ?\((?P<id>\d+)\)")
_PARTICIPANT = re.compile(r"[^\W\d_][^\d,;\t|]*(?P<id>\d+)")
_OTHER_IDS = ("sis user id", "sis login id", "id number", "username", "email address")


@dataclass(frozen=True)
class Line:
    """One student's row of an export."""

    name: str
    id: str
    """Empty if the row has none, as with a total that somebody added."""
    cells: Cells


@dataclass(frozen=True)
class Export:
    """An instructor's gradebook, as a platform wrote it."""

    platform: str
    table: Table
    lines: list[Line]
    column: int
    """Where the marks go."""
    out_of: str
    """The most that this column can give, as written, if the export says."""

    @classmethod
    def read(cls, path: Path, column: str | None = None) -> "Export":
        """The export in a file. `column` names the one for the marks, if that is not plain."""
        if table := Table.read(path, _is_canvas):
            export = _canvas(table, path, column)
        elif table := Table.read(path, _is_moodle):
            export = _moodle(table, path, column)
        else:
            raise InputError(
                f"{path}: this is neither Canvas's gradebook export, with the columns Student and "
                "ID, nor Moodle's grading worksheet, with Identifier and Grade."
            )
        if not export.lines:
            raise InputError(f"{path}: there is no student in this file.")
        return export

    @property
    def other_ids(self) -> list[int]:
        """The columns that hold an id from outside the platform, such as a student number."""
        return [i for i, title in enumerate(self.table.header) if tidy(title) in _OTHER_IDS]


def tidy(text: str) -> str:
    """Text to compare, in which case and spacing do not matter."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _find(header: Cells, *titles: str) -> int | None:
    return next((i for i, title in enumerate(header) if tidy(title) in titles), None)


def _is_canvas(header: Cells, _: Cells) -> bool:
    return None not in (_find(header, "id"), _find(header, "student", "lastname"))


def _canvas(table: Table, path: Path, wanted: str | None) -> Export:
    header = table.header
    number = _find(header, "id") or 0
    names = [i for i, one in enumerate(header) if tidy(one) in ("student", "lastname", "firstname")]
    points = next(
        (row for row in table.rows if "points possible" in tidy(row[names[0]])), [""] * len(header)
    )
    assignments = [
        i
        for i, title in enumerate(header)
        if _ASSIGNMENT.fullmatch(tidy(title)) and "read only" not in tidy(points[i])
    ]
    if not assignments:
        raise InputError(
            f'{path}: no column is an assignment\'s, such as "Ghostbusters (123)". '
            "Publish the assignment in Canvas, and export again."
        )
    column = _choose(header, assignments, wanted, path)
    lines = [
        Line(", ".join(row[i].strip() for i in names if row[i]), row[number].strip(), row)
        for row in table.rows
        if row is not points
    ]
    # Under the header, a row with no student may say how each column is posted.
    students = [line for line in lines if line.name or line.id]
    return Export("Canvas", table, students, column, points[column])


def _is_moodle(header: Cells, first: Cells) -> bool:
    """In any language, the first column is the word for a participant, and a number."""
    if _find(header, "identifier") is not None:
        return True
    is_full = len(header) > 4 and all(cell.strip() for cell in header[:5])
    return is_full and bool(first and _PARTICIPANT.fullmatch(first[0].strip()))


def _moodle(table: Table, path: Path, wanted: str | None) -> Export:
    header = table.header
    number = _find(header, "identifier") or 0
    name = _find(header, "full name")
    grade, most = _find(header, "grade"), _find(header, "maximum grade")
    others = [i for i in range(len(header)) if i != number]
    column = _choose(header, others if wanted or grade is None else [grade], wanted, path)
    if name is None:  # Blind marking gives no names. In another language they come second.
        name = 1 if grade is None else number
    lines = []
    for row in table.rows:
        found = _PARTICIPANT.fullmatch(tidy(row[number]))
        lines.append(Line((row[name] or row[number]).strip(), found["id"] if found else "", row))
    out_of = next((line.cells[most] for line in lines if line.id and most is not None), "")
    return Export("Moodle", table, lines, column, out_of)


def _choose(header: Cells, columns: list[int], wanted: str | None, path: Path) -> int:
    """The one column that `wanted` names, by its whole heading, its title or its number."""

    def names(title: str) -> tuple[str, ...]:
        found = _ASSIGNMENT.fullmatch(title)
        return (title, found["title"], found["id"]) if found else (title,)

    fitting = [i for i in columns if wanted is None or tidy(wanted) in names(tidy(header[i]))]
    if len(fitting) == 1:
        return fitting[0]
    problem = (
        "several columns could take the marks" if fitting else f'no column for marks is "{wanted}"'
    )
    choices = ", ".join(f'"{header[i].strip()}"' for i in fitting or columns)
    raise InputError(f"{path}: {problem}. Name one with --column: {choices}.")
