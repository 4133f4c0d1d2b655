"""A class's results as a spreadsheet."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from autograder.core.failure import Cause
from autograder.course.downloads.roster import Details
from autograder.course.grades.adjustments.changes import Adjusted
from autograder.course.sheets.spelling import as_cell, figure
from ghostbusters.documents import Field

_FIRST_COLUMNS = [f"q{number}" for number in range(1, 8)]
"""These keep their places in grades.csv, whichever questions count."""

_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d")


@dataclass(frozen=True)
class Row:
    """What is kept in memory of one student."""

    student: str
    scores: dict[str, float]
    """Empty if there is no mark, and then `status` says why."""
    failed: list[str]
    causes: dict[str, Cause]
    """The first of each question."""
    status: str
    reused: bool
    details: Details = field(default_factory=Details)
    absent: tuple[str, ...] = ()
    """The questions for which the submission has no class."""
    mishaps: tuple[str, ...] = ()
    """The questions that had no result to judge."""
    further_causes: dict[str, list[Cause]] = field(default_factory=dict)
    """Those that a question's report names besides its first."""
    code: str = ""
    """A hash of what was handed in."""
    adjusted: Adjusted | None = None
    outdated: tuple[str, ...] = ()
    """The questions whose adjustments were made for other code."""
    unmarked: tuple[str, ...] = ()
    """The questions whose own pack failed. Their scores of 0 are no marks."""

    @classmethod
    def read(cls, student: str, result: Field, reused: bool) -> "Row":
        """From a report in the form that `--json` prints."""
        marks = {mark["name"].text(): mark for mark in result["questions"].entries()}

        def texts(key: str) -> dict[str, str]:
            return {
                name: mark[key].text() for name, mark in marks.items() if mark.get(key, None).value
            }

        mishaps: dict[str, list[str]] = {}
        for name, mishap in texts("mishap").items():
            mishaps.setdefault(mishap[:300], []).append(name)
        status = " | ".join(f"{', '.join(names)}: {text}" for text, names in mishaps.items())
        scores = {name: mark["score"].number(0, 1_000) for name, mark in marks.items()}
        unmarked = tuple(texts("pack_error"))
        failed = [k for k, mark in marks.items() if not (mark["passed"].flag() or k in unmarked)]
        causes = {name: _cause(marks[name]) for name in texts("misconception")}
        further = {name: _further_causes(marks[name], first) for name, first in causes.items()}
        return cls(
            student,
            scores,
            failed,
            causes,
            status or "ok",
            reused,
            absent=tuple(name.text() for name in _any_entries(result, "absent")),
            mishaps=tuple(texts("mishap")),
            further_causes=further,
            code=result.get("code", "").text(),
            unmarked=unmarked,
        )

    @property
    def label(self) -> str:
        """The name with the id."""
        return self.details.label(self.student)

    @property
    def total(self) -> float:
        """The sum of the grader's scores."""
        return round(sum(self.scores.values()), 9)

    @property
    def marks(self) -> dict[str, float]:
        """The scores that count, after any adjustments. An adjustment can mark an unmarked one."""
        if not self.adjusted:
            return {name: x for name, x in self.scores.items() if name not in self.unmarked}
        unmarked = {*self.unmarked} - {one.question for one, _ in self.adjusted.told}
        return {name: x for name, x in self.adjusted.scores.items() if name not in unmarked}

    @property
    def final(self) -> float | None:
        """The total that counts, or None unless every question has a mark."""
        if not self.scores or len(self.marks) < len(self.scores):
            return None
        return self.adjusted.total if self.adjusted else self.total

    @property
    def has_code(self) -> bool:
        """Whether there was something to run for any question."""
        return len(self.absent) < len(self.scores)


def _cause(owner: Field) -> Cause:
    """Older results have the sentence alone."""
    sentence, cause_id = owner["misconception"].text(), owner.get("cause", None)
    return Cause(cause_id.text(), sentence) if cause_id.value else Cause.of_sentence(sentence)


def _further_causes(mark: Field, first: Cause) -> list[Cause]:
    criteria = _any_entries(mark, "criteria")
    told = [_cause(one) for one in criteria if one.get("misconception", None).value]
    return list({cause.id: cause for cause in told if cause.id != first.id}.values())


def _any_entries(owner: Field, key: str) -> list[Field]:
    """A list that may be empty, and that older results lack."""
    return owner[key].entries() if owner.get(key, None).value else []


def grades_csv(rows: Sequence[Row], is_adjusted: bool = False) -> bytes:
    """grades.csv. Its byte-order mark is what makes a spreadsheet read accents correctly."""
    file = io.StringIO()
    writer = csv.writer(file)
    further = [name for name in counted(rows) if name not in _FIRST_COLUMNS]
    details = ["id", "late", "submitted", "note"]
    last = ["unadjusted", "adjustments"] * is_adjusted
    writer.writerow(["student", *_FIRST_COLUMNS, "total", "status", *details, *further, *last])
    for row in sorted(rows, key=lambda row: (row.student.casefold(), row.details.id)):
        scores = row.marks
        writer.writerow(
            [
                as_cell(row.student),
                *(figure(scores.get(name)) for name in _FIRST_COLUMNS),
                figure(row.final),
                as_cell(row.status),
                *_detail_cells(row.details),
                *(figure(scores.get(name)) for name in further),
                *(_adjustment_cells(row) if is_adjusted else ()),
            ]
        )
    return file.getvalue().encode("utf-8-sig")


def nobody_has(rows: Sequence[Row]) -> list[str]:
    """The questions whose class is in no submission, of those that have any class at all."""
    tried = [row for row in rows if row.has_code]
    return [name for name in counted(tried) if all(name in row.absent for row in tried)]


def counted(rows: Sequence[Row]) -> list[str]:
    """The questions that have marks."""
    return list(next((row.scores for row in rows if row.scores), ()))


def _detail_cells(details: Details) -> list[str]:
    late = {None: "", True: "yes", False: "no"}[details.late]
    is_time = _ISO_TIME.fullmatch(details.submitted)
    submitted = details.submitted if is_time else as_cell(details.submitted)
    return [as_cell(details.id), late, submitted, as_cell(details.note)]


def _adjustment_cells(row: Row) -> list[str]:
    told = [sentence for _, sentence in row.adjusted.told] if row.adjusted else []
    told += [f"the code has changed since {name} was adjusted" for name in row.outdated]
    return [
        figure(row.total if row.scores and not row.unmarked else None),
        as_cell(" | ".join(told)),
    ]
