"""summary.md: how the class did, as notes for the next lecture."""

from collections import Counter
from collections.abc import Sequence

from autograder.course.gradebook import Row, counted
from autograder.questions import QUESTIONS

_NO_RESULT = "(No cause: the code crashed, hung or was missing.)"
_NO_CAUSE = "(No cause was recognised.)"


def summary(rows: Sequence[Row]) -> str:
    """It quotes no student and names none, so it can go on a slide."""
    marked = [row for row in rows if row.scores]
    mean = sum(row.total for row in marked) / max(1, len(marked))
    facts = [
        f"Students: {len(rows)}. Mean total: {mean:.1f}.",
        f"With a crash, a time-out or missing code: {sum(row.status != 'ok' for row in marked)}.",
    ]
    if len(marked) < len(rows):
        facts.append(f"With no mark, and not counted: {len(rows) - len(marked)}.")
    if any(row.adjusted for row in rows):
        facts.append("These are the grader's marks, before any adjustment.")
    lines = ["# Class summary", "", " ".join(facts), ""]
    lines += ["| question | passed | failed |", "|---|---|---|"]
    for name in counted(rows):
        failed = sum(name in row.failed for row in marked)
        passed = f"{len(marked) - failed} of {len(marked)}"
        lines.append(f"| {name} {QUESTIONS[name].title} | {passed} | {failed} |")
    return "\n".join([*lines, "", "## Commonest misconceptions", "", *_causes(marked), ""])


def _causes(rows: Sequence[Row]) -> list[str]:
    """Each failure counts once, under its first cause, so that a question's rows add up."""
    first: Counter[tuple[str, str]] = Counter()
    further: Counter[tuple[str, str]] = Counter()
    for row in rows:
        for name in row.failed:
            otherwise = _NO_RESULT if name in row.mishaps else _NO_CAUSE
            first[name, row.misconceptions.get(name, otherwise)] += 1
            further.update((name, cause) for cause in row.further_causes.get(name, ()))
    if not first:
        return ["Nobody failed a question."]
    lines = [
        "Each failure is in one row, by its first cause. The last column counts the students who",
        "were told this after another cause.",
        "",
        "| students | question | what they were told | as a further cause |",
        "|---|---|---|---|",
    ]

    def order(pair: tuple[str, str]) -> tuple[bool, int, tuple[str, str]]:
        return pair[1] in (_NO_RESULT, _NO_CAUSE), -first[pair] - further[pair], pair

    for name, cause in sorted(first + further, key=order):
        text = " ".join(cause.split()).replace("|", "\\|")
        lines.append(f"| {first[name, cause]} | {name} | {text} | {further[name, cause] or ''} |")
    return lines
