"""The report on one submission, and its forms as text and as JSON."""

import re
import shutil
import textwrap
from dataclasses import dataclass
from typing import Any

from autograder.core.marks import CriterionResult, Mark
from autograder.core.question import MAX_POINTS
from autograder.core.rules import Rules
from autograder.grader.assignment import Assignment
from ghostbusters.documents import Field
from ghostbusters.files import printable

_MIN_HEADING_WIDTH = 29
_MIN_WIDTH, _MAX_WIDTH = 40, 100
_INDENT = "    "


@dataclass(frozen=True)
class Report:
    """The marks of one submission."""

    marks: list[Mark]
    edition: str = Rules.name
    """The name of the edition by whose rules the submission was graded."""

    @property
    def score(self) -> float:
        """The sum of the marks."""
        return round(sum(mark.score for mark in self.marks), 9)

    @property
    def max_score(self) -> float:
        """The most that the graded questions could give."""
        return round(sum(mark.max_score for mark in self.marks), 9)

    @classmethod
    def refused(cls, suite: Assignment, reason: str) -> "Report":
        """Return a report of zeros, for a submission that could not be read for this reason."""
        return cls([refusal(suite, name, reason) for name in suite.settings])


def refusal(assignment: Assignment, name: str, reason: str) -> Mark:
    """Return a mark of zero, for a question whose answer could not be run for this reason."""
    return Mark(
        name=name,
        passed=False,
        max_score=assignment.settings[name].points,
        messages=[reason],
        mishap=reason,
        title=assignment.questions[name].title,
    )


def heading(mark: Mark) -> str:
    """Return a heading such as "q1 exact observe", with the number in the student's handout."""
    if not mark.number:
        return f"{mark.name} {mark.title}"
    noun = "questions" if "," in mark.number else "question"
    return f"{mark.name} {mark.title} (your {noun} {mark.number})"


def points_of(mark: Mark) -> str:
    """Return the score in a form such as "2/3"."""
    return "NO MARK" if mark.pack_error else f"{mark.score:g}/{mark.max_score:g}"


def checklist(mark: Mark) -> str:
    """Return the verdicts on one line. Each wrong criterion comes first, with its requirement."""
    if mark.unwritten:
        return ""
    if mark.passed:
        return ", ".join(f"{criterion.name}: {criterion.verdict}" for criterion in mark.criteria)
    sentences = [
        f"WRONG: {criterion.name} ({criterion.promise})."
        for criterion in mark.criteria
        if criterion.verdict == "wrong"
    ]
    for verdict, title in ("right", "Right"), ("note", "With a note"), ("untried", "Untried"):
        if names := [criterion.name for criterion in mark.criteria if criterion.verdict == verdict]:
            sentences.append(f"{title}: {', '.join(names)}.")
    return " ".join(sentences)


def paragraphs(mark: Mark) -> list[str]:
    """Return all that is said about one question, with any control characters made harmless."""
    return [printable(text) for text in (*mark.messages, checklist(mark)) if text]


def feedback(mark: Mark) -> str:
    """Return a question's verdicts and messages as one text that is safe to print."""
    return "\n\n".join(paragraphs(mark))


def as_text(report: Report, total: bool = True, width: int | None = None) -> str:
    """Return each question with its feedback, and then the total unless `total` is False.

    If a `width` is given, sentences are wrapped to that many columns.
    """
    parts = []
    if report.edition != Rules.name:
        parts.append(f"Graded by the rules of {report.edition}.\n")
    heading_width = max([_MIN_HEADING_WIDTH, *(len(heading(mark)) for mark in report.marks)])
    parts += [_mark_as_text(mark, heading_width, width) for mark in report.marks]
    if total:
        parts.append(total_line(report, report.score))
    return "\n".join(parts)


def terminal_width() -> int | None:
    """Return the width to wrap a report to, or None if the output does not go to a terminal."""
    columns = shutil.get_terminal_size(fallback=(0, 0)).columns
    return max(_MIN_WIDTH, min(columns, _MAX_WIDTH)) if columns else None


def total_line(report: Report, score: float) -> str:
    """Return the last line of a report. `score` differs from the report's own if it is adjusted."""
    line = f"Total: {score:g}/{report.max_score:g}"
    if lost := [mark.name for mark in report.marks if not (mark.passed or mark.pack_error)]:
        line += f" (lost: {', '.join(lost)})"
    if unmarked := [mark.name for mark in report.marks if mark.pack_error]:
        line += f" (no mark: {', '.join(unmarked)})"
    return line


def _mark_as_text(mark: Mark, heading_width: int, width: int | None) -> str:
    title = f"{heading(mark):<{heading_width}} {points_of(mark)}"
    if mark.pack_error:
        return f"{title}\n{_indented(printable(mark.pack_error), width)}\n"
    if mark.unwritten:
        return _beside_or_below(title, f"not written yet ({_where_to_write(mark)})", width)
    if mark.passed and len(mark.messages) == 1:
        summary = _beside_or_below(title, mark.messages[0], width)
        return f"{summary}\n{_indented(checklist(mark), width)}".rstrip()
    if not mark.passed:
        title += "  FAILED"
    return f"{title}\n{_indented(feedback(mark), width)}\n"


def _beside_or_below(title: str, text: str, width: int | None) -> str:
    """Return a title with some text on the same line if it fits there, and otherwise under it."""
    one_line = f"{title}  {printable(text)}"
    if width is None or len(one_line) <= width:
        return one_line
    return f"{title}\n{_indented(printable(text), width)}"


def _indented(text: str, width: int | None) -> str:
    """Return the text indented, with its sentences wrapped to the width if there is one."""
    lines = []
    for line in text.split("\n"):
        # Two spaces in a row mark a picture, a table, a traceback or a command, which stay whole.
        if width is None or not line or "  " in line:
            lines.append(line)
        else:
            # A cell such as (3, 4) is kept on one line: "\0" stands for its space during wrapping.
            glued = re.sub(r"(?<=\d,) (?=\d+\))", "\0", line)
            room = width - len(_INDENT)
            wrapped = textwrap.wrap(glued, room, break_long_words=False, break_on_hyphens=False)
            lines += [part.replace("\0", " ") for part in wrapped]
    return textwrap.indent("\n".join(lines), _INDENT)


def _where_to_write(mark: Mark) -> str:
    """Return the message of an unwritten answer, after its file and line if they are known."""
    places = re.findall(r'File "(.*)", (line \d+)', "".join(mark.messages[:1]))
    if not places:
        return mark.mishap or ""
    file, line = places[-1]  # A traceback ends at the line that raised the error.
    return f"{file}, {line}: {mark.mishap}"


def as_json(report: Report) -> dict[str, Any]:
    """Return the object that `--json` prints. docs/formats.md describes its keys."""
    return {
        "score": report.score,
        "max_score": report.max_score,
        "edition": report.edition,
        "questions": [_mark_as_json(mark) for mark in report.marks],
    }


def from_json(stored: Field) -> Report:
    """Return the report that `as_json` described, as far as `as_text` needs it."""
    marks = [_mark_from_json(entry) for entry in stored["questions"].entries()]
    return Report(marks, stored["edition"].text())


def _mark_as_json(mark: Mark) -> dict[str, Any]:
    return {
        "name": mark.name,
        "score": mark.score,
        "max_score": mark.max_score,
        "passed": mark.passed,
        "messages": [printable(message) for message in mark.messages],
        "misconception": mark.misconception,
        "mishap": printable(mark.mishap) if mark.mishap else None,
        "criteria": [criterion._asdict() for criterion in mark.criteria],
        "their_number": mark.number,
        "cause": mark.cause,
        "pack_error": printable(mark.pack_error) if mark.pack_error else None,
        "title": mark.title,
        "unwritten": mark.unwritten,
    }


def _mark_from_json(stored: Field) -> Mark:
    def list_at(key: str) -> list[Field]:
        return stored[key].entries() if stored[key].value else []

    def optional_text(key: str) -> str | None:
        return stored[key].text() if stored.get(key, None).value else None

    score = stored["score"].number(0, MAX_POINTS)
    max_score = stored["max_score"].number(0, MAX_POINTS)
    return Mark(
        name=stored["name"].text(),
        passed=stored["passed"].flag(),
        max_score=max_score,
        messages=[message.text() for message in list_at("messages")],
        criteria=tuple(
            CriterionResult(entry["name"].text(), entry["promise"].text(), entry["verdict"].text())
            for entry in list_at("criteria")
        ),
        share=score / max_score if max_score else 0,
        mishap=optional_text("mishap"),
        number=optional_text("their_number"),
        title=optional_text("title") or "",
        unwritten=stored.get("unwritten", False).flag(),
        pack_error=optional_text("pack_error"),
    )
