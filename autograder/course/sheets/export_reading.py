"""Where the students and the marks are in Canvas's gradebook export and Moodle's worksheet."""

import re
from pathlib import Path

from autograder.course.sheets.exports import Export, Line, PersonId
from autograder.course.sheets.spelling import number, tidy
from autograder.course.sheets.spreadsheet import Cells, Spreadsheet
from ghostbusters import InputError

_ASSIGNMENT = re.compile(r"(?P<title>.*?) ?\((?P<id>\d+)\)")
_PARTICIPANT = re.compile(r"[^\W\d_][^\d,;\t|]*(?P<id>\d+)")
_CANVAS_KEEPS = {"ex": "excused", "n/a": "N/A in Canvas, whose import would skip it"}

# A worksheet is in the instructor's language.
_NO = (
    "no",
    "nein",
    "non",
    "nee",
    "não",
    "nej",
    "nei",
    "ei",
    "nie",
    "ne",
    "нет",
    "いいえ",
    "否",
    "لا",
)
_DRAFT = re.compile(
    r"(?:draft|entwurf|brouillon|borrador|kladwerk|bozza|rascunho|下書き|草稿|مسودة) ?\("
)


def read_export(path: Path, column: str | None = None) -> Export:
    """The export in a file. `column` names the one for the marks, if that is not plain."""
    if table := Spreadsheet.read(path, _is_canvas):
        export = _canvas(table, path, column)
    elif table := Spreadsheet.read(path, _is_moodle):
        export = _moodle(table, path, column)
    else:
        raise InputError(
            f"{path}: this is neither Canvas's gradebook export, with the columns Student and "
            "ID, nor Moodle's grading worksheet, with Identifier and Grade."
        )
    if not export.lines:
        raise InputError(f"{path}: there is no student in this file.")
    return export


def _find(header: Cells, *titles: str) -> int | None:
    return next((i for i, title in enumerate(header) if tidy(title) in titles), None)


def _is_canvas(header: Cells, _: Cells) -> bool:
    return None not in (_find(header, "id"), _find(header, "student", "lastname"))


def _canvas(table: Spreadsheet, path: Path, wanted: str | None) -> Export:
    header = table.header
    user = _find(header, "id") or 0
    names = [i for i, one in enumerate(header) if tidy(one) in ("student", "lastname", "firstname")]

    def is_points(row: Cells) -> bool:
        is_marked = not row[user].strip() and any("read only" in tidy(cell) for cell in row)
        return is_marked or "points possible" in tidy(row[names[0]])

    points = next(filter(is_points, table.rows), [""] * len(header))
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
        Line(
            ", ".join(row[i].strip() for i in names if row[i]),
            PersonId(row[user].strip()),
            row,
            _CANVAS_KEEPS.get(tidy(row[column]), ""),
        )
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


def _moodle(table: Spreadsheet, path: Path, wanted: str | None) -> Export:
    """In English the columns are found by their headings, and else by Moodle's order of them.

    That is: identifier, name, other ids, status, group, marker, grade, maximum or scale, the state
    of the marking, and whether the grade can be changed. A worksheet has only some.
    """
    header, first = table.header, _find(table.header, "identifier") or 0
    grade = _find(header, "grade")
    others = [i for i in range(len(header)) if i != first]
    column = _choose(header, others if wanted or grade is None else [grade], wanted, path)

    def places(title: str, usual: range) -> list[int]:
        found = _find(header, title)
        if found is None and grade is None:
            return [i for i in usual if 0 < i < len(header)]
        return [] if found is None else [found]

    names, statuses = places("full name", range(1, 2)), places("status", range(1, column))
    changeable = places("grade can be changed", range(column + 2, column + 4))
    lines = []
    for row in table.rows:
        found = _PARTICIPANT.fullmatch(tidy(row[first]))
        status = tidy(row[statuses[0]]) if statuses and grade is not None else ""
        is_locked = any(tidy(row[i]) in _NO for i in changeable)
        line = Line(
            next((row[i] for i in names if row[i]), row[first]).strip(),
            PersonId(found["id"] if found else ""),
            row,
            closed="locked in Moodle, whose import would skip it" * is_locked,
            identifier=row[first].strip(),
            has_no_work=status.startswith("no submission"),
            is_draft=any(_DRAFT.match(tidy(row[i])) for i in statuses),
            is_late=bool(re.search(r"\blate\b", status)) if status else None,
        )
        lines.append(line)
    maxima = places("maximum grade", range(column + 1, column + 2))
    most = [line.cells[i].strip() for line in lines for i in maxima if line.id]
    if _find(header, "scale") is not None or any(len(cell.splitlines()) > 1 for cell in most):
        raise InputError(
            f"{path}: this assignment is graded on a scale, and Moodle's import would skip every "
            "number. Set its grade's type to Point, and download the worksheet again."
        )
    groups = tuple(places("group", range(max(2, column - 2), column)))
    out_of = next((cell for cell in most if number(cell) is not None), "")
    return Export(
        "Moodle", table, lines, column, out_of, True, groups, _find(header, "group") is not None
    )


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
