"""A class's results as a spreadsheet, and as notes for the next lecture."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from autograder.questions import QUESTIONS
from ghostbusters.documents import Field
from ghostbusters.files import printable

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_NUMBER_OR_DATE = re.compile(r"[\d\s.,:/eE%+-]*\d[\d\s.,:/%+-]*|true|false", re.IGNORECASE)
_PLAIN_INTEGER = re.compile(r"[1-9]\d{0,10}")


@dataclass(frozen=True)
class Row:
    """What is kept in memory of one student."""

    student: str
    scores: dict[str, float]
    failed: list[str]
    misconceptions: dict[str, str]
    status: str
    reused: bool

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
        return cls(student, scores, failed, texts("misconception"), status or "ok", reused)

    @property
    def total(self) -> float:
        """The sum of the scores."""
        return sum(self.scores.values())


def grades_csv(rows: Sequence[Row]) -> bytes:
    """grades.csv. Its byte-order mark is what makes a spreadsheet read accents correctly."""
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(["student", *QUESTIONS, "total", "status"])
    for row in sorted(rows, key=lambda row: row.student.casefold()):
        scores = [f"{row.scores[name]:g}" if name in row.scores else "" for name in QUESTIONS]
        writer.writerow([_as_text(row.student), *scores, f"{row.total:g}", _as_text(row.status)])
    return file.getvalue().encode("utf-8-sig")


def summary(rows: Sequence[Row]) -> str:
    """summary.md. It quotes no student and names none, so it can go on a slide."""
    lines = [
        "# Class summary",
        "",
        f"Students: {len(rows)}. Mean total: {sum(row.total for row in rows) / len(rows):.1f}. "
        f"With a crash, a time-out or missing code: {sum(row.status != 'ok' for row in rows)}.",
        "",
        "| question | passed |",
        "|---|---|",
    ]
    for name in rows[0].scores:
        passed = sum(name not in row.failed for row in rows)
        lines.append(f"| {name} {QUESTIONS[name].title} | {passed} of {len(rows)} |")
    counts = Counter(pair for row in rows for pair in row.misconceptions.items())
    lines += ["", "## Commonest misconceptions", ""]
    if not counts:
        return "\n".join([*lines, "None was recognised.", ""])
    lines += ["| students | question | what they were told |", "|---|---|---|"]
    for (name, sentence), count in sorted(counts.items(), key=lambda pair: (-pair[1], pair[0])):
        lines.append(f"| {count} | {name} | {sentence} |")
    return "\n".join([*lines, ""])


def _as_text(value: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running `=…` or turning 007 into 7."""
    text = printable(value).replace("\n", " ")
    changes = _NUMBER_OR_DATE.fullmatch(text) and not _PLAIN_INTEGER.fullmatch(text)
    # Some spreadsheets also start a new cell at a semicolon.
    text = re.sub(r";(?=[\s\"]*[=+\-@])", ";'", text)
    return f"'{text}" if changes or _FORMULA.match(text) else text
