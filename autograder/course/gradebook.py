"""A class's results as a spreadsheet, and as notes for the next lecture."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from autograder.course.roster import Details
from autograder.grader.old_questions import QUESTIONS
from ghostbusters.documents import Field
from ghostbusters.files import printable

_FIRST_COLUMNS = [f"q{number}" for number in range(1, 8)]
"""These keep their places in grades.csv, whichever questions count."""

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_NUMBER_OR_DATE = re.compile(r"[\d\s.,:/eE%+-]*\d[\d\s.,:/%+-]*|true|false", re.IGNORECASE)
_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d")
_PLAIN_INTEGER = re.compile(r"[1-9]\d{0,10}")


@dataclass(frozen=True)
class Row:
    """What is kept in memory of one student."""

    student: str
    scores: dict[str, float]
    """Empty if there is no mark, and then `status` says why."""
    failed: list[str]
    misconceptions: dict[str, str]
    status: str
    reused: bool
    details: Details = field(default_factory=Details)
    absent: tuple[str, ...] = ()
    """The questions for which the submission has no class."""

    @classmethod
    def read(cls, student: str, result: Field, reused: bool) -> "Row":
        """From a report in the form that `--json` prints."""
        marks = {mark["name"].choice(QUESTIONS): mark for mark in result["questions"].entries()}

        def texts(key: str) -> dict[str, str]:
            return {name: mark[key].text() for name, mark in marks.items() if mark[key].value}

        mishaps: dict[str, list[str]] = {}
        for name, mishap in texts("mishap").items():
            mishaps.setdefault(mishap[:300], []).append(name)
        status = " | ".join(f"{', '.join(names)}: {text}" for text, names in mishaps.items())
        scores = {name: mark["score"].number(0, 1_000) for name, mark in marks.items()}
        failed = [name for name, mark in marks.items() if not mark["passed"].flag()]
        lacking = result.get("absent", [])
        absent = tuple(name.text() for name in lacking.entries()) if lacking.value else ()
        causes = texts("misconception")
        return cls(student, scores, failed, causes, status or "ok", reused, absent=absent)

    @property
    def total(self) -> float:
        """The sum of the scores."""
        return round(sum(self.scores.values()), 9)

    @property
    def has_code(self) -> bool:
        """Whether there was something to run for any question."""
        return len(self.absent) < len(self.scores)


def grades_csv(rows: Sequence[Row]) -> bytes:
    """grades.csv. Its byte-order mark is what makes a spreadsheet read accents correctly."""
    file = io.StringIO()
    writer = csv.writer(file)
    further = [name for name in _counted(rows) if name not in _FIRST_COLUMNS]
    details = ["id", "late", "submitted", "note"]
    writer.writerow(["student", *_FIRST_COLUMNS, "total", "status", *details, *further])
    for row in sorted(rows, key=lambda row: (row.student.casefold(), row.details.id)):
        writer.writerow(
            [
                _as_text(row.student),
                *(figure(row.scores.get(name)) for name in _FIRST_COLUMNS),
                figure(row.total if row.scores else None),
                _as_text(row.status),
                *_detail_cells(row.details),
                *(figure(row.scores.get(name)) for name in further),
            ]
        )
    return file.getvalue().encode("utf-8-sig")


def figure(score: float | None) -> str:
    """A score as a cell."""
    return "" if score is None else f"{score:g}"


def summary(rows: Sequence[Row]) -> str:
    """summary.md. It quotes no student and names none, so it can go on a slide."""
    marked = [row for row in rows if row.scores]
    mean = sum(row.total for row in marked) / max(1, len(marked))
    lines = [
        "# Class summary",
        "",
        f"Students: {len(rows)}. Mean total: {mean:.1f}. "
        f"With a crash, a time-out or missing code: {sum(row.status != 'ok' for row in marked)}."
        + f" With no mark, and not counted: {len(rows) - len(marked)}."
        * (marked != list(rows)),
        "",
        "| question | passed |",
        "|---|---|",
    ]
    for name in _counted(rows):
        passed = sum(name not in row.failed for row in marked)
        lines.append(f"| {name} {QUESTIONS[name].title} | {passed} of {len(marked)} |")
    counts = Counter(pair for row in rows for pair in row.misconceptions.items())
    lines += ["", "## Commonest misconceptions", ""]
    if not counts:
        return "\n".join([*lines, "None was recognised.", ""])
    lines += ["| students | question | what they were told |", "|---|---|---|"]
    for (name, sentence), count in sorted(counts.items(), key=lambda pair: (-pair[1], pair[0])):
        lines.append(f"| {count} | {name} | {sentence} |")
    return "\n".join([*lines, ""])


def nobody_has(rows: Sequence[Row]) -> list[str]:
    """The questions whose class is in no submission, of those that have any class at all."""
    tried = [row for row in rows if row.has_code]
    return [name for name in _counted(tried) if all(name in row.absent for row in tried)]


def _counted(rows: Sequence[Row]) -> list[str]:
    return list(next((row.scores for row in rows if row.scores), ()))


def _detail_cells(details: Details) -> list[str]:
    late = {None: "", True: "yes", False: "no"}[details.late]
    is_time = _ISO_TIME.fullmatch(details.submitted)
    submitted = details.submitted if is_time else _as_text(details.submitted)
    return [_as_text(details.id), late, submitted, _as_text(details.note)]


def _as_text(value: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running `=…` or turning 007 into 7."""
    text = printable(value).replace("\n", " ")
    changes = _NUMBER_OR_DATE.fullmatch(text) and not _PLAIN_INTEGER.fullmatch(text)
    # Some spreadsheets also start a new cell at a semicolon.
    text = re.sub(r";(?=[\s\"]*[=+\-@])", ";'", text)
    return f"'{text}" if changes or _FORMULA.match(text) else text
