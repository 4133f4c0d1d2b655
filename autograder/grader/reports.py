"""A report as text and as JSON."""

import re
import textwrap
from typing import Any

from autograder.core.marks import CriterionResult, Mark
from autograder.core.rules import Rules
from autograder.grader.report import Report
from ghostbusters.documents import Field
from ghostbusters.files import printable


def heading(mark: Mark) -> str:
    """Such as "q1 exact observe", with the student's own number for it if they have another."""
    theirs = f" (your question{'s' * (',' in mark.number)} {mark.number})" if mark.number else ""
    return f"{mark.name} {mark.title}{theirs}"


def points_of(mark: Mark) -> str:
    """Such as "2/3"."""
    return "NO MARK" if mark.pack_error else f"{mark.score:g}/{mark.max_score:g}"


def checklist(mark: Mark) -> str:
    """Each criterion's verdict: on one line if none is wrong, and else with what it promises."""
    if mark.unwritten:
        return ""
    if mark.passed:
        return ", ".join(f"{one.name}: {one.verdict}" for one in mark.criteria)
    width = max((len(one.name) for one in mark.criteria), default=0)
    return "\n".join(
        f"{one.verdict.replace('wrong', 'WRONG'):<9}{one.name:<{width}}  {one.promise}"
        for one in mark.criteria
    )


def feedback(mark: Mark) -> str:
    """A question's criteria and messages, safe to print."""
    return printable("\n\n".join(filter(None, [checklist(mark), *mark.messages])))


def as_text(report: Report, total: bool = True) -> str:
    """Each question with its feedback, and then the total."""
    lines = []
    if report.edition != Rules.name:
        lines.append(f"Graded by the rules of {report.edition}.\n")
    width = max([29, *(len(heading(mark)) for mark in report.marks)])
    for mark in report.marks:
        title = f"{heading(mark):<{width}} {points_of(mark)}"
        if mark.pack_error:
            lines.append(f"{title}\n\n    {printable(mark.pack_error)}\n")
        elif mark.unwritten:
            lines.append(f"{title}  not written yet ({printable(_blank(mark))})")
        elif mark.passed and len(mark.messages) == 1:
            lines.append(f"{title}  {printable(mark.messages[0])}\n    {checklist(mark)}".rstrip())
        else:
            verdict = "" if mark.passed else "  FAILED"
            lines.append(f"{title}{verdict}\n\n{textwrap.indent(feedback(mark), '    ')}\n")
    if total:
        lines.append(total_line(report, report.score))
    return "\n".join(lines)


def total_line(report: Report, score: float) -> str:
    """The last line of a report, with this total."""
    lost = ", ".join(one.name for one in report.marks if not (one.passed or one.pack_error))
    unmarked = ", ".join(one.name for one in report.marks if one.pack_error)
    remarks = f" (lost: {lost})" * bool(lost) + f" (no mark: {unmarked})" * bool(unmarked)
    return f"Total: {score:g}/{report.max_score:g}{remarks}"


def as_json(report: Report) -> dict[str, Any]:
    """The object that `--json` prints."""
    questions = [
        {
            "name": mark.name,
            "score": mark.score,
            "max_score": mark.max_score,
            "passed": mark.passed,
            "messages": [printable(message) for message in mark.messages],
            "misconception": mark.misconception,
            "mishap": mark.mishap and printable(mark.mishap),
            "criteria": [criterion._asdict() for criterion in mark.criteria],
            "their_number": mark.number,
            "cause": mark.cause,
            "pack_error": mark.pack_error and printable(mark.pack_error),
            "title": mark.title,
            "unwritten": mark.unwritten,
        }
        for mark in report.marks
    ]
    totals = {"score": report.score, "max_score": report.max_score}
    return {**totals, "edition": report.edition, "questions": questions}


def from_json(stored: Field) -> Report:
    """As much of a report as `as_text` shows, from what `as_json` made."""
    return Report(list(map(_read_mark, stored["questions"].entries())), stored["edition"].text())


def _read_mark(stored: Field) -> Mark:
    def listed(key: str) -> list[Field]:
        return stored[key].entries() if stored[key].value else []

    def optional(key: str) -> str | None:
        return stored[key].text() if stored.get(key, None).value else None

    score, most = (stored[key].number(0, 1_000) for key in ("score", "max_score"))
    return Mark(
        stored["name"].text(),
        stored["passed"].flag(),
        most,
        [message.text() for message in listed("messages")],
        criteria=tuple(
            CriterionResult(one["name"].text(), one["promise"].text(), one["verdict"].text())
            for one in listed("criteria")
        ),
        share=score / most if most else 0,
        mishap=optional("mishap"),
        number=optional("their_number"),
        title=optional("title") or "",
        unwritten=stored.get("unwritten", False).flag(),
        pack_error=optional("pack_error"),
    )


def _blank(mark: Mark) -> str:
    """Where an unwritten answer raises, if it has a line, and what it says."""
    places = re.findall(r'File "(.*)", (line \d+)', "".join(mark.messages[:1]))
    return f"{', '.join(places[-1])}: {mark.mishap}" if places else mark.mishap or ""
