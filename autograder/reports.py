"""A report as text and as JSON."""

import textwrap
from typing import Any

from autograder.grading import Mark, Report
from autograder.questions import QUESTIONS
from ghostbusters.files import printable
from ghostbusters.submission.edition import Edition


def heading(mark: Mark) -> str:
    """Such as "q1 exact observe"."""
    return f"{mark.name} {QUESTIONS[mark.name].title}"


def feedback(mark: Mark) -> str:
    """A question's messages, safe to print."""
    return printable("\n\n".join(mark.messages))


def as_text(report: Report) -> str:
    """Each question with its feedback, and then the total."""
    lines = []
    if report.edition != Edition.name:
        lines.append(f"Graded by the rules of {report.edition}.\n")
    for mark in report.marks:
        title = f"{heading(mark):<30}{mark.score:g}/{mark.max_score:g}"
        if mark.passed and len(mark.messages) == 1:
            lines.append(f"{title}  {feedback(mark)}")
        else:
            verdict = "" if mark.passed else "  FAILED"
            lines.append(f"{title}{verdict}\n\n{textwrap.indent(feedback(mark), '    ')}\n")
    lost = ", ".join(mark.name for mark in report.marks if not mark.passed)
    total = f"Total: {report.score:g}/{report.max_score:g}"
    return "\n".join([*lines, f"{total} (lost: {lost})" if lost else total])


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
        }
        for mark in report.marks
    ]
    totals = {"score": report.score, "max_score": report.max_score}
    return {**totals, "edition": report.edition, "questions": questions}
