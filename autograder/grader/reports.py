"""The report on one submission, and its forms as text and as JSON."""

import re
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
    """Return the verdicts: on one line for a pass, and otherwise each beside its requirement."""
    if mark.unwritten:
        return ""
    if mark.passed:
        return ", ".join(f"{criterion.name}: {criterion.verdict}" for criterion in mark.criteria)
    width = max((len(criterion.name) for criterion in mark.criteria), default=0)
    lines = []
    for criterion in mark.criteria:
        verdict = "WRONG" if criterion.verdict == "wrong" else criterion.verdict
        lines.append(f"{verdict:<9}{criterion.name:<{width}}  {criterion.promise}")
    return "\n".join(lines)


def paragraphs(mark: Mark) -> list[str]:
    """Return all that is said about one question, with any control characters made harmless."""
    return [printable(text) for text in (checklist(mark), *mark.messages) if text]


def feedback(mark: Mark) -> str:
    """Return a question's verdicts and messages as one text that is safe to print."""
    return "\n\n".join(paragraphs(mark))


def as_text(report: Report, total: bool = True) -> str:
    """Return each question with its feedback, followed by the total unless that is declined."""
    parts = []
    if report.edition != Rules.name:
        parts.append(f"Graded by the rules of {report.edition}.\n")
    width = max([_MIN_HEADING_WIDTH, *(len(heading(mark)) for mark in report.marks)])
    parts += [_mark_as_text(mark, width) for mark in report.marks]
    if total:
        parts.append(total_line(report, report.score))
    return "\n".join(parts)


def total_line(report: Report, score: float) -> str:
    """Return the last line of a report. `score` differs from the report's own if it is adjusted."""
    line = f"Total: {score:g}/{report.max_score:g}"
    if lost := [mark.name for mark in report.marks if not (mark.passed or mark.pack_error)]:
        line += f" (lost: {', '.join(lost)})"
    if unmarked := [mark.name for mark in report.marks if mark.pack_error]:
        line += f" (no mark: {', '.join(unmarked)})"
    return line


def _mark_as_text(mark: Mark, heading_width: int) -> str:
    title = f"{heading(mark):<{heading_width}} {points_of(mark)}"
    if mark.pack_error:
        return f"{title}\n\n    {printable(mark.pack_error)}\n"
    if mark.unwritten:
        return f"{title}  not written yet ({printable(_where_to_write(mark))})"
    if mark.passed and len(mark.messages) == 1:
        return f"{title}  {printable(mark.messages[0])}\n    {checklist(mark)}".rstrip()
    if not mark.passed:
        title += "  FAILED"
    return f"{title}\n\n{textwrap.indent(feedback(mark), '    ')}\n"


def _where_to_write(mark: Mark) -> str:
    """Return the message of an unwritten answer, after its file and line if they are known."""
    places = re.findall(r'File "(.*)", (line \d+)', "".join(mark.messages[:1]))
    if not places:
        return mark.mishap or ""
    file, line = places[-1]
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
