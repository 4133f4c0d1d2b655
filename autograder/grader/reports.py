"""A report as text and as JSON."""

import re
import textwrap
from typing import Any

from autograder.core.marks import Mark
from autograder.core.rules import Rules
from autograder.grader.report import Report
from ghostbusters.files import printable


def heading(mark: Mark) -> str:
    """Such as "q1 exact observe", with the student's own number for it if they have another."""
    theirs = f" (your question{'s' * (',' in mark.number)} {mark.number})" if mark.number else ""
    return f"{mark.name} {mark.title}{theirs}"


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
        title = f"{heading(mark):<{width}} {mark.score:g}/{mark.max_score:g}"
        if mark.pack_error:
            lines.append(f"{heading(mark):<{width}} NO MARK\n\n    {printable(mark.pack_error)}\n")
        elif mark.unwritten:
            lines.append(f"{title}  not written yet ({printable(_blank(mark))})")
        elif mark.passed and len(mark.messages) == 1:
            lines.append(f"{title}  {printable(mark.messages[0])}\n    {checklist(mark)}".rstrip())
        else:
            verdict = "" if mark.passed else "  FAILED"
            lines.append(f"{title}{verdict}\n\n{textwrap.indent(feedback(mark), '    ')}\n")
    lost = ", ".join(mark.name for mark in report.marks if not (mark.passed or mark.pack_error))
    unmarked = ", ".join(mark.name for mark in report.marks if mark.pack_error)
    if total:
        lines.append(
            f"Total: {report.score:g}/{report.max_score:g}"
            + f" (lost: {lost})" * bool(lost)
            + f" (no mark: {unmarked})" * bool(unmarked)
        )
    return "\n".join(lines)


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
        }
        for mark in report.marks
    ]
    totals = {"score": report.score, "max_score": report.max_score}
    return {**totals, "edition": report.edition, "questions": questions}


def _blank(mark: Mark) -> str:
    """Where an unwritten answer raises, if it has a line, and what it says."""
    places = re.findall(r'File "(.*)", (line \d+)', "\n".join(mark.messages))
    return f"{', '.join(places[-1])}: {mark.mishap}" if places else mark.mishap or ""
