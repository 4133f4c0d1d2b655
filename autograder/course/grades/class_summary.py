"""summary.md: how the class did, as notes for the next lecture."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from autograder.core.failure import Cause
from autograder.course.grades.gradebook import Row, counted
from autograder.grader.assignment import Assignment

_NO_RESULT = Cause("no-result", "(No cause: the code crashed, hung or was missing.)")
_NO_CAUSE = Cause("no-cause", "(No cause was recognised.)")


def summary(rows: Sequence[Row], assignment: Assignment) -> str:
    """It quotes no student and names none, so it can go on a slide."""
    marked = [row for row in rows if row.scores]
    mean = sum(row.total for row in marked) / max(1, len(marked))
    facts = [
        f"Students: {len(rows)}. Mean total: {mean:.1f}.",
        f"With a crash, a time-out or missing code: {sum(row.status != 'ok' for row in marked)}.",
    ]
    if len(marked) < len(rows):
        facts.append(f"With no mark, and not counted: {len(rows) - len(marked)}.")
    if unmarked := sum(bool(row.unmarked) for row in rows):
        facts.append(f"With a question that has no mark, as its pack failed: {unmarked}.")
    if any(row.adjusted for row in rows):
        facts.append("These are the grader's marks, before any adjustment.")
    lines = ["# Class summary", "", " ".join(facts), ""]
    lines += ["| question | passed | failed |", "|---|---|---|"]
    for name in counted(rows):
        failed = sum(name in row.failed for row in marked)
        judged = sum(name not in row.unmarked for row in marked)
        passed = f"{judged - failed} of {judged}"
        lines.append(f"| {name} {assignment.questions[name].title} | {passed} | {failed} |")
    return "\n".join([*lines, "", "## Commonest misconceptions", "", *_causes(marked), ""])


def _causes(rows: Sequence[Row]) -> list[str]:
    """Each failure counts once, under its first cause's id, so that a question's rows add up."""
    first: Counter[tuple[str, str]] = Counter()
    further: Counter[tuple[str, str]] = Counter()
    wordings: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for row in rows:
        for name in row.failed:
            cause = row.causes.get(name, _NO_RESULT if name in row.mishaps else _NO_CAUSE)
            others = row.further_causes.get(name, [])
            first[name, cause.id] += 1
            further.update((name, one.id) for one in others)
            for one in cause, *others:
                wordings[name, one.id][one.sentence] += 1
    if not first:
        return ["Nobody failed a question."]
    lines = [
        "Each failure is in one row, by its first cause. The last column counts the students who",
        "were told this after another cause.",
        "",
        "| students | question | what they were told | as a further cause | id |",
        "|---|---|---|---|---|",
    ]

    def order(pair: tuple[str, str]) -> tuple[bool, int, tuple[str, str]]:
        return pair[1] in (_NO_RESULT.id, _NO_CAUSE.id), -first[pair] - further[pair], pair

    for pair in sorted(first + further, key=order):
        commonest = max(sorted(wordings[pair]), key=wordings[pair].__getitem__)
        told = commonest + " (Or a variant of this.)" * (len(wordings[pair]) > 1)
        cells = first[pair], pair[0], told, further[pair] or "", pair[1]
        lines.append(f"| {' | '.join(map(_cell, cells))} |")
    return lines


def _cell(value: object) -> str:
    return " ".join(str(value).split()).replace("|", "\\|")
