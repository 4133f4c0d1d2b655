"""Appeals, penalties and extra credit, which the instructor gives with `class --adjust`.

`AdjustmentSheet` reads the instructor's file, and `adjust` applies one student's rows to their
marks. Stored results hold only the grader's marks, and every run adjusts those afresh. That is why
a second run applies each row once, and why deleting a row takes it back.
"""

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from autograder.course.downloads.entries import Entry, Team
from autograder.course.sheets.spreadsheet import (
    Cells,
    Spreadsheet,
    format_score,
    id_key,
    parse_number,
    text_cell,
    text_key,
)
from ghostbusters import InputError
from ghostbusters.documents import Field
from ghostbusters.files import read_text, write_atomically

COLUMNS = ("student", "question", "points", "reason")
HISTORY_FORMAT = "ghostbusters-adjustment-history"
HISTORY_VERSION = 1

_POINTS = re.compile(r"'?(?P<sign>[-+−–]?) ?(?P<size>[\d.,][^ %]*) ?(?P<percent>%?)")
_MOST_ERRORS_SHOWN = 20


@dataclass(frozen=True)
class Adjustment:
    """A new mark for one question or, if `question` is empty, a change to the total."""

    question: str
    points: float
    reason: str = ""
    is_percentage: bool = False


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


@dataclass(frozen=True)
class AdjustmentSheet:
    """The content of the instructor's file of adjustments."""

    by_student: dict[str, list[Adjustment]] = field(default_factory=dict)
    """Each student's adjustments, under the `label` of their entry."""
    notes: list[str] = field(default_factory=list)
    """Remarks for the instructor on how the file was understood."""

    @classmethod
    def read(
        cls, path: Path, entries: Sequence[Entry], maxima: Mapping[str, float]
    ) -> "AdjustmentSheet":
        """Return the adjustments in a file. `maxima` has the points of each question.

        The file is refused, with a list of its bad lines, unless every row names exactly one
        student of this class and a possible mark.
        """
        table = _read_table(path)
        columns = [table.columns_titled(title)[0] for title in COLUMNS]
        sheet = cls()
        if table.encoding == "cp1252":
            sheet.notes.append(
                f"{path} is not in Unicode, and is read as Windows-1252. If its reasons come out "
                'wrong, save it as "CSV UTF-8".'
            )
        students = _StudentIndex(entries)
        first_lines: dict[tuple[str, str], int] = {}
        errors = []
        for line, cells in zip(table.line_numbers, table.rows, strict=True):
            student, question, points, reason = (cells[column].strip() for column in columns)
            try:
                label = students.find(student).label
                adjustment = _parse_adjustment(question, points, reason, maxima)
                first_line = first_lines.setdefault((label, adjustment.question), line)
                if adjustment.question and first_line != line:
                    raise InputError(
                        f"line {first_line} sets {adjustment.question} for {label} too. Keep one."
                    )
            except InputError as error:
                errors.append(f"{path}, line {line}: {error}")
                continue
            sheet.by_student.setdefault(label, []).append(adjustment)
            if not adjustment.question and adjustment.points > 0 and "+" not in text_key(points):
                # The instructor may mean a new total. It cannot be refused, as a spreadsheet
                # saves +1 as 1.
                sheet.notes.append(f"{path}, line {line}: {points} is added to the total.")
        if len(errors) > _MOST_ERRORS_SHOWN:
            errors[_MOST_ERRORS_SHOWN:] = [f"And {len(errors) - _MOST_ERRORS_SHOWN} more."]
        if errors:
            raise InputError("\n".join(errors))
        return sheet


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


class _StudentIndex:
    """The students of a class, under every name or id that grades.csv or a report shows."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._entries = entries
        self._by_spelling: dict[str, list[Entry]] = defaultdict(list)
        self._by_key: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            spellings = {entry.student, entry.details.id, entry.label} - {""}
            spellings |= {text_cell(spelling) for spelling in spellings}
            for spelling in spellings:
                self._by_spelling[spelling].append(entry)
            for key in {id_key(spelling) for spelling in spellings}:
                self._by_key[key].append(entry)

    def find(self, text: str) -> Entry:
        """Return the student whom a cell names. Raise `InputError` unless there is exactly one."""
        key = id_key(text)
        if not key:
            raise InputError("this row names no student.")
        # An exact spelling wins, except that 7 may be what a spreadsheet made of 007.
        is_bare_number = text == key and key.isdigit()
        if text in self._by_spelling and not is_bare_number:
            matches = self._by_spelling[text]
        else:
            matches = self._by_key.get(key, [])
        if not matches:
            raise InputError(
                f'nobody in this download has the name or id "{text}". {self._suggest(key)}'
            )
        if len(matches) > 1:
            labels = " or ".join(f'"{entry.label}"' for entry in matches)
            raise InputError(f'"{text}" could be {labels}. Write one of those.')
        self._refuse_id_of_team_and_person(key, matches[0])
        return matches[0]

    def _suggest(self, key: str) -> str:
        similar = get_close_matches(key, self._by_key, n=1)
        if not similar:
            return "Copy one from grades.csv."
        return f'Did you mean "{self._by_key[similar[0]][0].label}"?'

    def _refuse_id_of_team_and_person(self, key: str, entry: Entry) -> None:
        if not (isinstance(entry.owner, Team) and id_key(entry.owner.id) == key):
            return
        for person in (row for other in self._entries for row in other.gradebook_rows):
            if id_key(person.id) == key:
                raise InputError(
                    f"{key} is the id of a team, and also of {person.name}. An adjustment is for "
                    f'a whole team, so write its name, such as "{entry.label}".'
                )


def _parse_adjustment(
    question: str, points: str, reason: str, maxima: Mapping[str, float]
) -> Adjustment:
    """Return the adjustment in these cells. Raise `InputError` if they could mean anything else."""
    reason = " ".join(reason.split())
    match = _POINTS.fullmatch(text_key(points))
    size = parse_number(match["size"]) if match else None
    if not match or size is None:
        raise InputError(f'the points are "{points}". Write a number, such as 2.5, +1 or -10%.')
    # An unquoted decimal comma moves the decimals into the next cell.
    if re.fullmatch(r"\d+%?", reason) and match["size"].isdigit():
        raise InputError(f"the reason is {reason}. If the points are {points},{reason}, use a dot.")
    is_percentage = bool(match["percent"])

    if not text_key(question):
        if size > (100 if is_percentage else sum(maxima.values())):
            raise InputError(f"{points} is more than the whole assignment is worth.")
        change = round(size if match["sign"] in ("", "+") else -size, 2)
        return Adjustment("", change or 0, reason, is_percentage)  # `or` turns -0.0 into 0.

    name = next((name for name in maxima if text_key(name) == text_key(question)), None)
    if name is None:
        raise InputError(
            f'this suite has no question "{question}". Write one of {", ".join(maxima)}, '
            "or leave the cell empty to change the total."
        )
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
        """Record a student's adjustments, and return the questions adjusted for other code."""
        outdated = []
        for adjustment in adjustments:
            if not adjustment.question:
                continue
            # Rewording the reason makes a new key, which is how the instructor confirms a row.
            reason = text_key(adjustment.reason)
            key = digest([label, adjustment.question, adjustment.points, reason])
            if self._code_hashes.setdefault(key, code_hash) != code_hash:
                outdated.append(adjustment.question)
        return tuple(outdated)

    def save(self) -> None:
        """Write the history to its file."""
        document = {"format": HISTORY_FORMAT, "version": HISTORY_VERSION, "code": self._code_hashes}
        write_atomically(self._path, json.dumps(document, indent=1) + "\n")

    def _load(self) -> dict[str, str]:
        try:
            document = Field.parse(read_text(self._path, 100_000_000), str(self._path))
            document.check_format(HISTORY_FORMAT, HISTORY_VERSION)
            hashes = document["code"]
            keys = hashes.keys(hashes.value if isinstance(hashes.value, dict) else ())
            return {key: hashes[key].text() for key in keys}
        except InputError as error:
            raise InputError(f"{error} Deleting this file changes no mark.") from None


def digest(value: object) -> str:
    """Return a hash of any value that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
