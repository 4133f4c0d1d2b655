"""Finding the students and the marks in Canvas's gradebook export or Moodle's worksheet.

`read_gradebook` turns either file into a `Gradebook`. The formats are known from the platforms'
source: Canvas's `lib/gradebook_importer.rb` and Moodle's `mod/assign/feedback/offline/`.
"""

import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from pathlib import Path
from typing import NewType

from autograder.course.sheets.spreadsheet import Cells, Spreadsheet, id_key, parse_number, text_key
from ghostbusters import InputError

PersonId = NewType("PersonId", str)
"""The id of a Canvas user or of a Moodle participant."""

_EXTERNAL_ID_TITLES = ("sis user id", "sis login id", "id number", "username", "email address")
_ASSIGNMENT_TITLE = re.compile(r"(?P<title>.*?) ?\((?P<id>\d+)\)")


@dataclass(frozen=True)
class Timing:
    """What Moodle's worksheet says about when one student handed in."""

    submitted: str
    """The time as it is written, or empty if the worksheet has none."""
    delay: timedelta | None
    """How late Moodle says that was, after its own extensions. It is None unless in English."""
    has_extension: bool


@dataclass(frozen=True, eq=False)
class GradebookRow:
    """One student's row of a gradebook."""

    name: str
    id: PersonId
    """This is empty if the row has no id, as with a row of totals that somebody added."""
    cells: Cells
    why_closed: str = ""
    """The reason why this row may not be given a mark. It is empty for an ordinary row."""
    identifier: str = ""
    """Moodle's anonymous name for the student, such as "Participant 4"."""
    has_no_work: bool = False
    is_draft: bool = False
    timing: Timing | None = None

    @property
    def label(self) -> str:
        """The student's name and id, for messages."""
        return f"{self.name} ({self.id or 'no id'})"


@dataclass(frozen=True)
class Gradebook:
    """An instructor's gradebook, as a platform exported it."""

    platform: str
    table: Spreadsheet
    students: list[GradebookRow]
    mark_column: int
    import_columns: list[int]
    """The columns of a file to import, in order. Of these, only `mark_column` is written."""
    maximum: str
    """The highest mark of `mark_column` as it is written, or empty if the export has none."""
    enforces_maximum: bool = False
    """Whether the platform's importer skips a mark above the maximum."""
    group_columns: tuple[int, ...] = ()
    """The columns that could hold the name of each student's team."""
    has_group_heading: bool = False
    """Whether a column is headed "Group", which only an assignment for teams has."""
    comment_column: int | None = None
    """The column of Moodle's feedback comments, if the worksheet has one and is in English."""

    @property
    def external_id_columns(self) -> list[int]:
        """The columns that hold an id from outside the platform, such as a student number."""
        return self.table.columns_titled(*_EXTERNAL_ID_TITLES)

    def rows_with_id(self, person: str) -> list[GradebookRow]:
        """Return the rows that have this id. There are several only if the file was edited."""
        return self._rows_by_id.get(id_key(person), []) if person else []

    @cached_property
    def _rows_by_id(self) -> dict[str, list[GradebookRow]]:
        rows = defaultdict(list)
        for row in self.students:
            rows[id_key(row.id)].append(row)
        return rows


def read_gradebook(path: Path, column_name: str | None = None) -> Gradebook:
    """Return the gradebook in a file. `column_name` chooses the column for the marks."""
    if table := Spreadsheet.read(path, _is_canvas_header):
        gradebook = _read_canvas(table, path, column_name)
    elif table := Spreadsheet.read(path, _is_moodle_header):
        gradebook = _read_moodle(table, path, column_name)
    else:
        raise InputError(
            f"{path}: this is neither Canvas's gradebook export, with the columns Student and "
            "ID, nor Moodle's grading worksheet, with Identifier and Grade."
        )
    if not gradebook.students:
        raise InputError(f"{path}: there is no student in this file.")
    return gradebook


def _choose_column(header: Cells, candidates: list[int], name: str | None, path: Path) -> int:
    """Return the only candidate that `name` fits, by its whole heading, its title or its id."""

    def names_of(column: int) -> tuple[str, ...]:
        heading = text_key(header[column])
        match = _ASSIGNMENT_TITLE.fullmatch(heading)
        return (heading, match["title"], match["id"]) if match else (heading,)

    fitting = candidates
    if name is not None:
        fitting = [column for column in candidates if text_key(name) in names_of(column)]
    if len(fitting) == 1:
        return fitting[0]
    problem = (
        "several columns could take the marks" if fitting else f'no column for marks is "{name}"'
    )
    choices = ", ".join(f'"{header[column].strip()}"' for column in fitting or candidates)
    raise InputError(f"{path}: {problem}. Name one with --column: {choices}.")


# Canvas

_CANVAS_NAME_TITLES = ("student", "lastname", "firstname")
_CANVAS_IDENTIFYING_TITLES = (
    *_CANVAS_NAME_TITLES,
    *("id", "sis user id", "sis login id", "integration id", "root account", "section"),
)
"""Canvas's importer expects these first, in this order. It writes every other column."""
_CANVAS_CLOSED_CELLS = {"ex": "excused", "n/a": "N/A in Canvas, whose import would skip it"}


def _is_canvas_header(header: Cells, _first_row: Cells) -> bool:
    titles = {text_key(title) for title in header}
    return "id" in titles and ("student" in titles or "lastname" in titles)


def _read_canvas(table: Spreadsheet, path: Path, column_name: str | None) -> Gradebook:
    id_column = table.columns_titled("id")[0]
    name_columns = table.columns_titled(*_CANVAS_NAME_TITLES)

    def is_points_row(cells: Cells) -> bool:
        if "points possible" in text_key(cells[name_columns[0]]):
            return True
        return not cells[id_column].strip() and any("read only" in text_key(cell) for cell in cells)

    points_row = next(filter(is_points_row, table.rows), [""] * len(table.header))
    assignment_columns = [
        column
        for column, title in enumerate(table.header)
        if _ASSIGNMENT_TITLE.fullmatch(text_key(title))
        and "read only" not in text_key(points_row[column])
    ]
    if not assignment_columns:
        raise InputError(
            f'{path}: no column is an assignment\'s, such as "Ghostbusters (123)". '
            "Publish the assignment in Canvas, and export again."
        )
    mark_column = _choose_column(table.header, assignment_columns, column_name, path)
    for cells in table.rows:
        # A spreadsheet may have saved 1101 as 1,101, which Canvas would take for user 1.
        cells[id_column] = id_key(cells[id_column])
    identifying_columns = [
        column for title in _CANVAS_IDENTIFYING_TITLES for column in table.columns_titled(title)
    ]
    rows = [
        GradebookRow(
            name=", ".join(cells[column].strip() for column in name_columns if cells[column]),
            id=PersonId(cells[id_column]),
            cells=cells,
            why_closed=_CANVAS_CLOSED_CELLS.get(text_key(cells[mark_column]), ""),
        )
        for cells in table.rows
        if cells is not points_row
    ]
    return Gradebook(
        "Canvas",
        table,
        # A row with neither a name nor an id says how each column's marks are posted.
        students=[row for row in rows if row.name or row.id],
        mark_column=mark_column,
        import_columns=[*identifying_columns, mark_column],
        maximum=points_row[mark_column],
    )


# Moodle. A worksheet is in the instructor's language.

_PARTICIPANT = re.compile(r"[^\W\d_][^\d,;\t|]*(?P<id>\d+)")
_WORDS_FOR_NO = re.compile("no|nein|non|nee|não|nej|nei|ei|nie|ne|нет|いいえ|否|لا")
_DRAFT_STATUS = re.compile(
    r"(?:draft|entwurf|brouillon|borrador|kladwerk|bozza|rascunho|下書き|草稿|مسودة) ?\("
)
_TIME_OR_DASH = re.compile(r"-|\D{0,30}(?:\d+\D{1,30}){3,6}\d*")
"""A cell that says when something last changed: a date and time, or a dash for never."""
_LATE_STATUS = re.compile(r"(?P<delay>(?:\d+ [a-z]+ )+)late\b")
_SECONDS_IN_UNIT = {"yea": 365 * 86_400, "day": 86_400, "hou": 3_600, "min": 60, "sec": 1}
"""Moodle's units of time by their first three letters, which a plural has too."""


def _is_moodle_header(header: Cells, first_row: Cells) -> bool:
    """Recognise a worksheet. In any language, its rows start with a word and a number."""
    if any(text_key(title) == "identifier" for title in header):
        return True
    has_five_titles = len(header) >= 5 and all(title.strip() for title in header[:5])
    return has_five_titles and bool(first_row and _PARTICIPANT.fullmatch(first_row[0].strip()))


def _read_moodle(table: Spreadsheet, path: Path, column_name: str | None) -> Gradebook:
    """Read a worksheet by its English headings, or else by Moodle's order of the columns.

    That order is: identifier, name, other ids, status, group, marker, grade, maximum or scale,
    marking state, and whether the grade can be changed. A worksheet has only some of them.
    """
    width = len(table.header)
    id_column = next(iter(table.columns_titled("identifier")), 0)
    candidates = table.columns_titled("grade")[:1]
    is_english = bool(candidates)
    if column_name or not is_english:
        candidates = [column for column in range(width) if column != id_column]
    mark_column = _choose_column(table.header, candidates, column_name, path)

    def possible_columns(title: str, usual_places: range) -> list[int]:
        titled = table.columns_titled(title)[:1]
        if titled or is_english:
            return titled
        return [column for column in usual_places if 0 < column < width]

    name_columns = possible_columns("full name", range(1, 2))
    status_columns = possible_columns("status", range(1, mark_column))
    group_columns = possible_columns("group", range(max(2, mark_column - 2), mark_column))
    maximum_columns = possible_columns("maximum grade", range(mark_column + 1, mark_column + 2))
    lock_columns = possible_columns("grade can be changed", range(mark_column + 2, mark_column + 4))
    participants = [
        cells for cells in table.rows if _PARTICIPANT.fullmatch(text_key(cells[id_column]))
    ]
    modified_columns = _last_modified_columns(table, participants, mark_column)
    submitted_columns = table.columns_titled("last modified (submission)")
    if not is_english and len(modified_columns) == 2:  # The submission's comes before the grade's.
        submitted_columns = modified_columns[:1]

    def read_student(cells: Cells) -> GradebookRow:
        participant = _PARTICIPANT.fullmatch(text_key(cells[id_column]))
        names = [cells[column] for column in name_columns if cells[column]]
        statuses = [text_key(cells[column]) for column in status_columns]
        english_status = statuses[0] if statuses and is_english else ""
        is_locked = any(_WORDS_FOR_NO.fullmatch(text_key(cells[column])) for column in lock_columns)
        has_no_work = english_status.startswith("no submission")
        submitted = cells[submitted_columns[0]].strip(" -") if submitted_columns else ""
        timing = Timing(submitted, _stated_delay(english_status), "extension" in english_status)
        return GradebookRow(
            name=(names[0] if names else cells[id_column]).strip(),
            id=PersonId(participant["id"] if participant else ""),
            cells=cells,
            why_closed="locked in Moodle, whose import would skip it" if is_locked else "",
            identifier=cells[id_column].strip(),
            has_no_work=has_no_work,
            is_draft=any(_DRAFT_STATUS.match(status) for status in statuses),
            timing=None if has_no_work else timing,
        )

    students = [read_student(cells) for cells in table.rows]
    maxima = [cells[column].strip() for cells in participants for column in maximum_columns]
    # In place of a maximum, a scale lists its grades on several lines.
    if table.columns_titled("scale") or any(len(cell.splitlines()) > 1 for cell in maxima):
        raise InputError(
            f"{path}: this assignment is graded on a scale, and Moodle's import would skip every "
            "number. Set its grade's type to Point, and download the worksheet again."
        )
    import_columns = {
        id_column,
        *name_columns,
        *table.columns_titled(*_EXTERNAL_ID_TITLES),
        mark_column,
        *modified_columns,
    }
    return Gradebook(
        "Moodle",
        table,
        students,
        mark_column,
        import_columns=sorted(import_columns),
        maximum=next((cell for cell in maxima if parse_number(cell) is not None), ""),
        enforces_maximum=True,
        group_columns=tuple(group_columns),
        has_group_heading=bool(table.columns_titled("group")),
        comment_column=next(iter(table.columns_titled("feedback comments")), None),
    )


def _stated_delay(status: str) -> timedelta | None:
    """Return the delay in an English status, or None if there is no status or it is unclear.

    Moodle gives only the two largest units, so "2 days" may leave out up to 59 minutes.

    >>> print(_stated_delay("submitted for grading - 1 day 3 hours late"))
    1 day, 3:00:00
    """
    late = _LATE_STATUS.search(status)
    if not late:
        return timedelta(0) if status and not re.search(r"\blate\b", status) else None
    parts = re.findall(r"(\d+) (\w{1,3})", late["delay"])
    if any(unit not in _SECONDS_IN_UNIT or len(count) > 4 for count, unit in parts):
        return None
    return timedelta(seconds=sum(int(count) * _SECONDS_IN_UNIT[unit] for count, unit in parts))


def _last_modified_columns(table: Spreadsheet, rows: list[Cells], mark_column: int) -> list[int]:
    """Return the columns that could say when each grade last changed.

    Moodle refuses a worksheet without that column. In another language than English it is known
    by its content, which keeps out the feedback comments that an import would overwrite.
    """
    if titled := table.columns_titled("last modified (grade)"):
        return titled
    return [
        column
        for column in range(mark_column + 1, len(table.header))
        if all(_TIME_OR_DASH.fullmatch(cells[column].strip()) for cells in rows)
    ]
