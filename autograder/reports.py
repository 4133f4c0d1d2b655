"""A report as text and as JSON."""

import textwrap
from typing import Any

from autograder.marks import Mark, Report, Standing
from autograder.questions import QUESTIONS
from ghostbusters.documents import Field
from ghostbusters.files import printable
from ghostbusters.submission.edition import Edition


def heading(mark: Mark) -> str:
    """Such as "q1 exact observe", with the student's own number for it if they have another."""
    theirs = f" (your question{'s' * (',' in mark.number)} {mark.number})" if mark.number else ""
    return f"{mark.name} {QUESTIONS[mark.name].title}{theirs}"


def checklist(mark: Mark) -> str:
    """Each criterion's verdict: on one line if none is wrong, and else with what it promises."""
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
    if report.edition != Edition.name:
        lines.append(f"Graded by the rules of {report.edition}.\n")
    width = max([29, *(len(heading(mark)) for mark in report.marks)])
    for mark in report.marks:
        title = f"{heading(mark):<{width}} {mark.score:g}/{mark.max_score:g}"
        if mark.passed and len(mark.messages) == 1:
            lines.append(f"{title}  {printable(mark.messages[0])}\n    {checklist(mark)}".rstrip())
        else:
            verdict = "" if mark.passed else "  FAILED"
            lines.append(f"{title}{verdict}\n\n{textwrap.indent(feedback(mark), '    ')}\n")
    if total:
        lines.append(total_line(report, report.score))
    return "\n".join(lines)


def total_line(report: Report, score: float) -> str:
    """The last line of a report, with this total."""
    lost = ", ".join(mark.name for mark in report.marks if not mark.passed)
    return f"Total: {score:g}/{report.max_score:g}" + f" (lost: {lost})" * bool(lost)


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

    score, most = (stored[key].number(0, 1_000) for key in ("score", "max_score"))
    return Mark(
        stored["name"].choice(QUESTIONS),
        stored["passed"].flag(),
        most,
        [message.text() for message in listed("messages")],
        criteria=tuple(
            Standing(one["name"].text(), one["promise"].text(), one["verdict"].text())
            for one in listed("criteria")
        ),
        share=score / most if most else 0,
        number=stored["their_number"].text() if stored["their_number"].value else None,
    )
