"""Appeals, penalties, extra credit and extensions from the file of `class --adjust`.

`AdjustmentSheet` reads the instructor's file, and `adjust` applies one student's rows to their
marks. Stored results hold only the grader's marks, and every run adjusts those afresh. That is why
a second run applies each row once, and why deleting a row takes it back.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from autograder.course.downloads.entries import Entry
from autograder.course.grades.deadlines import Deadline
from autograder.course.grades.student_names import (
    AmbiguousName,
    Named,
    StudentIndex,
    with_members_apart,
)
from autograder.course.sheets.gradebook import Gradebook
from autograder.course.sheets.spreadsheet import (
    Cells,
    Spreadsheet,
    format_score,
    parse_number,
    text_key,
)
from ghostbusters import InputError
from ghostbusters.documents import Field
from ghostbusters.files import read_text, write_atomically

COLUMNS = ("student", "question", "points", "reason")
HISTORY_FORMAT = "ghostbusters-adjustment-history"
HISTORY_VERSION = 1

_POINTS = re.compile(r"'?(?P<sign>[-+−–]?) ?(?P<size>[\d.,][^ %]*) ?(?P<percent>%?)")
_DAYS = re.compile(r"'?\+?(?P<count>[\d.,]+)(?: ?days?)?")
_MOST_DAYS = 366
_MOST_ERRORS_SHOWN = 20

# A row that has one of these in place of a question is about lateness.
_EXTENSION = "extension"
_DAYS_LATE = "days late"


@dataclass(frozen=True)
class Adjustment:
    """A new mark for one question or, if `question` is empty, a change to the total."""

    question: str
    points: float
    reason: str = ""
    is_percentage: bool = False


@dataclass(frozen=True)
class LatenessRow:
    """An extension, by some days or to a new due date, or else how late a submission was."""

    extra_days: float = 0
    new_due: Deadline | None = None
    days_late: float | None = None

    @property
    def is_extension(self) -> bool:
        """Whether the row gives the student more time."""
        return bool(self.extra_days or self.new_due)


class AppliedAdjustment(NamedTuple):
    """An adjustment that took effect, with a sentence such as "q1 from 0 to 3: appeal"."""

    adjustment: Adjustment
    description: str


@dataclass(frozen=True)
class AdjustedMarks:
    """One student's marks after their adjustments."""

    scores: dict[str, float]
    total: float
    applied: list[AppliedAdjustment]

    @property
    def descriptions(self) -> list[str]:
        """A sentence for each adjustment that took effect."""
        return [change.description for change in self.applied]


def adjust(scores: Mapping[str, float], adjustments: Sequence[Adjustment]) -> AdjustedMarks:
    """Return the marks after these adjustments, ignoring any for a question not in `scores`.

    A percentage is a share of the sum of the questions, so the order of the rows does not matter.

    >>> rows = [Adjustment("", -10, "late", is_percentage=True), Adjustment("q1", 3, "appeal")]
    >>> adjust({"q1": 0, "q2": 4}, rows).descriptions
    ['q1 from 0 to 3: appeal', 'the total by -10%, from 7 to 6.3: late']
    """
    new_scores = dict(scores)
    applied = []
    for adjustment in adjustments:
        question = adjustment.question
        if question in new_scores:
            applied.append(_describe(adjustment, new_scores[question], adjustment.points))
            new_scores[question] = adjustment.points

    earned = total = round(sum(new_scores.values()), 9)
    changes_to_total = [adjustment for adjustment in adjustments if not adjustment.question]
    # Gains come first, so that a total which has stopped at 0 does not rise again.
    for adjustment in sorted(changes_to_total, key=lambda change: change.points < 0):
        points = adjustment.points
        if adjustment.is_percentage:
            points = round(earned * points / 100, 2)
        new_total = max(0, round(total + points, 9))
        applied.append(_describe(adjustment, total, new_total))
        total = new_total
    return AdjustedMarks(new_scores, total, applied)


def _describe(adjustment: Adjustment, before: float, after: float) -> AppliedAdjustment:
    unit = "%" if adjustment.is_percentage else ""
    subject = adjustment.question or f"the total by {adjustment.points:+g}{unit},"
    description = f"{subject} from {format_score(before)} to {format_score(after)}"
    if adjustment.reason:
        description += f": {adjustment.reason}"
    return AppliedAdjustment(adjustment, description)


@dataclass
class AdjustmentSheet:
    """The content of the instructor's file of adjustments, for one class."""

    entries: list[Entry]
    """The class. A team member who has a row of their own has an entry of their own too."""
    by_student: dict[str, list[Adjustment]] = field(default_factory=dict)
    """Each student's adjustments, under the `label` of their entry."""
    lateness: dict[str, LatenessRow] = field(default_factory=dict)
    """Each student's extension or days late, under the same labels."""
    notes: list[str] = field(default_factory=list)
    """Remarks for the instructor on how the file was understood."""

    @classmethod
    def read(
        cls,
        path: Path,
        entries: Sequence[Entry],
        maxima: Mapping[str, float],
        gradebook: Gradebook | None = None,
        due: Deadline | None = None,
        history: "AdjustmentHistory | None" = None,
    ) -> "AdjustmentSheet":
        """Return the adjustments in a file. `maxima` has the points of each question.

        The file is refused, with a list of its bad lines, unless every row names exactly one
        student of this class and a possible mark. `history` can settle a name that is shared.
        """
        table = _read_table(path)
        columns = [table.columns_titled(title)[0] for title in COLUMNS]
        sheet = cls(list(entries))
        if table.encoding == "cp1252":
            sheet.notes.append(
                f"{path} is not in Unicode, and is read as Windows-1252. If its reasons come out "
                'wrong, save it as "CSV UTF-8".'
            )
        students = StudentIndex(entries, gradebook)
        members: dict[str, Entry] = {}
        first_lines: dict[tuple[str, str], int] = {}
        errors = []
        for line, cells in zip(table.line_numbers, table.rows, strict=True):
            student, question, points, reason = (cells[column].strip() for column in columns)
            try:
                row = _parse_row(question, points, reason, maxima, due)
                named = _find_student(student, row, students, history)
                if not isinstance(named, Entry):
                    _check_needs_no_submission(row, named.label)
                    continue
                # A student may have many changes to the total, whose subject is empty.
                subject = row.question if isinstance(row, Adjustment) else "the lateness"
                first_line = first_lines.setdefault((named.label, subject), line)
                if subject and first_line != line:
                    raise InputError(
                        f"line {first_line} sets {subject} for {named.label} too. Keep one."
                    )
            except InputError as error:
                errors.append(f"{path}, line {line}: {error}")
                continue
            if named.team:
                members[named.label] = named
            if isinstance(row, LatenessRow):
                sheet.lateness[named.label] = row
                continue
            sheet.by_student.setdefault(named.label, []).append(row)
            if not row.question and row.points > 0 and "+" not in text_key(points):
                # The instructor may mean a new total. It cannot be refused, as a spreadsheet
                # saves +1 as 1.
                sheet.notes.append(f"{path}, line {line}: {points} is added to the total.")
        if len(errors) > _MOST_ERRORS_SHOWN:
            errors[_MOST_ERRORS_SHOWN:] = [f"And {len(errors) - _MOST_ERRORS_SHOWN} more."]
        if errors:
            raise InputError("\n".join(errors))
        sheet._set_apart(list(members.values()))
        return sheet

    def _set_apart(self, members: list[Entry]) -> None:
        """Add these team members to the class. Each gets the team's rows, unless their own win."""
        self.entries = with_members_apart(self.entries, members)
        for member in members:
            own_rows = self.by_student.get(member.label, [])
            own_questions = {row.question for row in own_rows if row.question}
            team_rows = self.by_student.get(member.team, [])
            inherited = [row for row in team_rows if row.question not in own_questions]
            self.by_student[member.label] = inherited + own_rows
            if member.team in self.lateness:
                self.lateness.setdefault(member.label, self.lateness[member.team])


def _find_student(
    text: str,
    row: Adjustment | LatenessRow,
    students: StudentIndex,
    history: "AdjustmentHistory | None",
) -> Named:
    """Return the student whom a row names.

    A shared name is accepted in one case, so that a file which has worked keeps working: only one
    of those students handed in, and an earlier run applied this same row to their submission.
    """
    try:
        return students.find(text)
    except AmbiguousName as error:
        entry = error.only_submission
        # The history has a member's rows under their team, so it proves nothing about a member.
        if not (history and entry and not entry.team and isinstance(row, Adjustment)):
            raise
        if not history.has_applied(row, entry.as_downloaded.label):
            raise
        return entry


def _check_needs_no_submission(row: Adjustment | LatenessRow, label: str) -> None:
    """Refuse a row for a student who has no submission, unless it is an extension."""
    if not (isinstance(row, LatenessRow) and row.is_extension):
        raise InputError(
            f"{label} has no submission that is known to be theirs, and so no mark to adjust. "
            "Put their work into the download, or enter their mark on the platform."
        )


def _read_table(path: Path) -> Spreadsheet:
    """Return the table in a file, which must have each of `COLUMNS` exactly once."""

    def is_header(header: Cells, _first_row: Cells) -> bool:
        return set(COLUMNS) <= {text_key(title) for title in header}

    table = Spreadsheet.read(path, is_header)
    if not table:
        raise InputError(f"{path}: the first row must name the columns {','.join(COLUMNS)}.")
    for title in COLUMNS:
        if len(table.columns_titled(title)) > 1:
            raise InputError(f'{path}: two columns are called "{title}". Rename one.')
    return table


def _parse_row(
    question: str, points: str, reason: str, maxima: Mapping[str, float], due: Deadline | None
) -> Adjustment | LatenessRow:
    """Return what these cells say. Raise `InputError` if they could mean anything else."""
    name = next((name for name in maxima if text_key(name) == text_key(question)), "")
    kind = text_key(question).replace("_", " ")
    if name or not kind:
        return _parse_adjustment(name, points, reason, maxima)
    if kind not in (_EXTENSION, _DAYS_LATE):
        raise InputError(
            f'this suite has no question "{question}". Write one of {", ".join(maxima)}, '
            f'"{_EXTENSION}" or "{_DAYS_LATE}", or leave the cell empty to change the total.'
        )
    match = _DAYS.fullmatch(text_key(points))
    days = parse_number(match["count"]) if match else None
    if days is not None and days <= _MOST_DAYS:
        _refuse_split_decimal(points, reason)
        return LatenessRow(extra_days=days) if kind == _EXTENSION else LatenessRow(days_late=days)
    looks_like_date = len(re.findall(r"\d+", points)) > 1 and days is None
    if kind == _EXTENSION and looks_like_date:
        return LatenessRow(new_due=_parse_new_due(points.lstrip("'"), due))
    raise InputError(f'"{points}" is not a number of days from 0 to {_MOST_DAYS}, such as 2.')


def _parse_new_due(text: str, due: Deadline | None) -> Deadline:
    """Return the date of an extension. Unless it has a time zone, it is in that of `due`."""
    if not due:
        raise InputError("an extension to a date needs --due. Add that, or write a number of days.")
    new_due = Deadline.parse(text, due.zone)
    if new_due.zone and not due.zone:
        raise InputError(f'"{text}" has a time zone, and --due has none.')
    if new_due.last_second <= due.last_second:
        raise InputError(f'the extension to "{text}" is not later than --due.')
    return new_due


def _refuse_split_decimal(points: str, reason: str) -> None:
    """Refuse a row such as `101,q1,2,5`, in which 2,5 was probably meant as two and a half."""
    if re.fullmatch(r"\d+%?", reason) and re.fullmatch(r"[^.,]*", points):
        raise InputError(f"the reason is {reason}. If the points are {points},{reason}, use a dot.")


def _parse_adjustment(
    name: str, points: str, reason: str, maxima: Mapping[str, float]
) -> Adjustment:
    """Return the new mark for the question `name` or, if that is empty, a change to the total."""
    reason = " ".join(reason.split())
    match = _POINTS.fullmatch(text_key(points))
    size = parse_number(match["size"]) if match else None
    if not match or size is None:
        raise InputError(f'the points are "{points}". Write a number, such as 2.5, +1 or -10%.')
    _refuse_split_decimal(points, reason)
    is_percentage = bool(match["percent"])

    if not name:
        if size > (100 if is_percentage else sum(maxima.values())):
            raise InputError(f"{points} is more than the whole assignment is worth.")
        change = round(size if match["sign"] in ("", "+") else -size, 2)
        return Adjustment("", change or 0, reason, is_percentage)  # `or` turns -0.0 into 0.

    if match["sign"] or is_percentage or size > maxima[name]:
        raise InputError(
            f"the points are the new mark for {name}, from 0 to {format_score(maxima[name])}, and "
            f"not {points}. To change the total by so much, leave the question empty."
        )
    return Adjustment(name, round(size, 2), reason)


class AdjustmentHistory:
    """A record, in adjusted.json, of the code to which each adjustment was first applied.

    An appeal is about the code that the instructor read. If the student hands in again, the
    adjustment still applies, and this record lets `class` warn of that. Nothing is ever removed
    from it, so a row that is deleted and later put back is still recognised.
    """

    def __init__(self, out: Path) -> None:
        self._path = out / "adjusted.json"
        self.exists = self._path.exists()
        self._code_hashes = self._load() if self.exists else {}

    def record(
        self, label: str, code_hash: str, adjustments: Iterable[Adjustment]
    ) -> tuple[str, ...]:
        """Record a student's adjustments, and return the questions adjusted for other code.

        `label` has the download's spelling of the name, which a gradebook does not change.
        """
        outdated = []
        for adjustment in adjustments:
            if not adjustment.question:
                continue
            first_hash = self._code_hashes.setdefault(_history_key(adjustment, label), code_hash)
            if first_hash != code_hash:
                outdated.append(adjustment.question)
        return tuple(outdated)

    def has_applied(self, adjustment: Adjustment, label: str) -> bool:
        """Return whether this student has had this adjustment. Only new marks are recorded."""
        return _history_key(adjustment, label) in self._code_hashes

    def save(self) -> None:
        """Write the history to its file."""
        document = {"format": HISTORY_FORMAT, "version": HISTORY_VERSION, "code": self._code_hashes}
        write_atomically(self._path, json.dumps(document, indent=1) + "\n")

    def _load(self) -> dict[str, str]:
        try:
            document = Field.parse(read_text(self._path, 100_000_000), str(self._path))
            document.check_format(HISTORY_FORMAT, HISTORY_VERSION)
            hashes = document["code"]
            keys = hashes.keys()
            return {key: hashes[key].text() for key in keys}
        except InputError as error:
            raise InputError(f"{error} Deleting this file changes no mark.") from None


def _history_key(adjustment: Adjustment, label: str) -> str:
    """Return a row's key. Rewording its reason makes a new key, which confirms the row."""
    return digest([label, adjustment.question, adjustment.points, text_key(adjustment.reason)])


def digest(value: object) -> str:
    """Return a hash of any value that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
