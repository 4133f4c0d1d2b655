"""The marks of a class, with one row for each student, and grades.csv, which lists them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from autograder.core.failure import Cause
from autograder.course.downloads.entries import Details
from autograder.course.grades.adjustments import AdjustedMarks
from autograder.course.sheets.spreadsheet import Cells, csv_bytes, format_score, text_cell
from ghostbusters.documents import Field

_FIXED_QUESTIONS = [f"q{number}" for number in range(1, 8)]
"""These questions keep their columns in grades.csv, whether or not they count."""
_FIRST_COLUMNS = ["student", *_FIXED_QUESTIONS, "total", "status"]

_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d")
_LONGEST_ERROR = 300


@dataclass(frozen=True)
class GradeRow:
    """The small part of one student's result that stays in memory while the class is graded."""

    student: str
    scores: dict[str, float]
    """The grader's score for each question. If there is no mark, this is empty."""
    status: str = "ok"
    """The errors that the code had, or the reason why there is no mark."""
    details: Details = field(default_factory=Details)
    reused: bool = False
    """Whether the result comes from an earlier run."""
    failed: tuple[str, ...] = ()
    """The questions that did not pass."""
    causes: dict[str, list[Cause]] = field(default_factory=dict)
    """The causes that the report names for each question, with the main cause first."""
    errors: tuple[str, ...] = ()
    """The questions for which the code gave no result to judge."""
    absent: tuple[str, ...] = ()
    """The questions whose class or function is not in the submission."""
    unmarked: tuple[str, ...] = ()
    """The questions whose own pack failed. Their scores of 0 do not count as marks."""
    code_hash: str = ""
    adjusted: AdjustedMarks | None = None
    outdated: tuple[str, ...] = ()
    """The questions whose adjustments were made for an earlier version of the code."""

    @classmethod
    def read(cls, student: str, result: Field, reused: bool) -> "GradeRow":
        """Return the row for a result in the form that `--json` prints."""
        marks = {mark["name"].text(): mark for mark in result["questions"].entries()}

        def questions_with(key: str) -> tuple[str, ...]:
            return tuple(name for name, mark in marks.items() if mark.get(key, None).value)

        errors = {name: marks[name]["mishap"].text() for name in questions_with("mishap")}
        unmarked = questions_with("pack_error")
        not_passed = [name for name, mark in marks.items() if not mark["passed"].flag()]
        return cls(
            student,
            scores={name: mark["score"].number(0, 1_000) for name, mark in marks.items()},
            status=_status(errors),
            reused=reused,
            failed=tuple(name for name in not_passed if name not in unmarked),
            causes={name: _read_causes(marks[name]) for name in questions_with("misconception")},
            errors=tuple(errors),
            absent=tuple(name.text() for name in _optional_list(result, "absent")),
            unmarked=unmarked,
            code_hash=result.get("code", "").text(),
        )

    @property
    def label(self) -> str:
        """The student's name and id, which is the `label` of their entry."""
        return self.details.label(self.student)

    @property
    def unadjusted_total(self) -> float:
        """The sum of the grader's scores."""
        return round(sum(self.scores.values()), 9)

    @property
    def final_scores(self) -> dict[str, float]:
        """The scores that count. An adjustment can give a mark to a question that had none."""
        scores = self.scores
        unmarked = set(self.unmarked)
        if self.adjusted:
            scores = self.adjusted.scores
            unmarked -= {change.adjustment.question for change in self.adjusted.applied}
        return {name: score for name, score in scores.items() if name not in unmarked}

    @property
    def final_total(self) -> float | None:
        """The total that counts, or None if any question has no mark."""
        if not self.scores or len(self.final_scores) < len(self.scores):
            return None
        return self.adjusted.total if self.adjusted else self.unadjusted_total

    @property
    def has_code(self) -> bool:
        """Whether the submission had something to run for at least one question."""
        return len(self.absent) < len(self.scores)


def _status(errors: dict[str, str]) -> str:
    """Return "ok", or each distinct error message after the questions that had it."""
    questions_by_message = defaultdict(list)
    for question, message in errors.items():
        questions_by_message[message[:_LONGEST_ERROR]].append(question)
    parts = [f"{', '.join(names)}: {message}" for message, names in questions_by_message.items()]
    return " | ".join(parts) or "ok"


def _read_causes(mark: Field) -> list[Cause]:
    """Return a mark's main cause, followed by the other causes that its criteria name."""
    main_cause = _read_cause(mark)
    criteria = _optional_list(mark, "criteria")
    causes = [_read_cause(item) for item in criteria if item.get("misconception", None).value]
    others = {cause.id: cause for cause in causes if cause.id != main_cause.id}
    return [main_cause, *others.values()]


def _read_cause(record: Field) -> Cause:
    """Return the cause of a mark or a criterion. Older results have a sentence and no id."""
    sentence = record["misconception"].text()
    cause_id = record.get("cause", None)
    return Cause(cause_id.text(), sentence) if cause_id.value else Cause.of_sentence(sentence)


def _optional_list(record: Field, key: str) -> list[Field]:
    """Return the items of a list that may be empty, and that older results lack."""
    return record[key].entries() if record.get(key, None).value else []


def graded_questions(rows: Sequence[GradeRow]) -> list[str]:
    """Return the questions that were graded, or an empty list if nobody has a mark."""
    return next((list(row.scores) for row in rows if row.scores), [])


def questions_nobody_answered(rows: Sequence[GradeRow]) -> list[str]:
    """Return the questions that are absent from every submission that has any code."""
    with_code = [row for row in rows if row.has_code]
    return [
        name for name in graded_questions(with_code) if all(name in row.absent for row in with_code)
    ]


def grades_csv(rows: Sequence[GradeRow], is_adjusted: bool = False) -> bytes:
    """Return the content of grades.csv, with the students in alphabetical order."""
    other_questions = [name for name in graded_questions(rows) if name not in _FIXED_QUESTIONS]
    header = [*_FIRST_COLUMNS, "id", "late", "submitted", "note"]
    header += other_questions
    if is_adjusted:
        header += ["unadjusted", "adjustments"]
    has_lateness = any(row.details.days_late is not None for row in rows)
    if has_lateness:
        header += ["days_late", "late_by"]
    table = [header]
    for row in sorted(rows, key=lambda row: (row.student.casefold(), row.details.id)):
        scores = row.final_scores
        cells = [
            text_cell(row.student),
            *(format_score(scores.get(name)) for name in _FIXED_QUESTIONS),
            format_score(row.final_total),
            text_cell(row.status),
            *_detail_cells(row.details),
            *(format_score(scores.get(name)) for name in other_questions),
        ]
        if is_adjusted:
            cells += _adjustment_cells(row)
        if has_lateness:
            cells += [format_score(row.details.days_late), row.details.late_by]
        table.append(cells)
    # A spreadsheet needs the byte-order mark to read accents correctly.
    return csv_bytes(table, byte_order_mark=True)


def is_grades_csv(path: Path) -> bool:
    """Return whether there is a file at this path that starts as `grades_csv` makes it start."""
    if not path.is_file():
        return False
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return file.readline().startswith(",".join(_FIRST_COLUMNS))


def _detail_cells(details: Details) -> Cells:
    late = ""
    if details.late is not None:
        late = "yes" if details.late else "no"
    submitted = details.submitted
    if not _ISO_TIME.fullmatch(submitted):
        submitted = text_cell(submitted)
    return [text_cell(details.id), late, submitted, text_cell(details.note)]


def _adjustment_cells(row: GradeRow) -> Cells:
    remarks = row.adjusted.descriptions if row.adjusted else []
    remarks += [f"the code has changed since {name} was adjusted" for name in row.outdated]
    unadjusted = row.unadjusted_total if row.scores and not row.unmarked else None
    return [format_score(unadjusted), text_cell(" | ".join(remarks))]
