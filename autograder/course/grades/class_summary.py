"""summary.md: how the class did, as notes for the next lecture.

The summary names no student and quotes no student's code, so it can go on a slide.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from autograder.core.failure import Cause
from autograder.course.grades.grade_table import GradeRow, graded_questions
from autograder.grader.assignment import Assignment

_NO_RESULT = Cause("no-result", "(No cause: the code crashed, hung or was missing.)")
_NO_CAUSE = Cause("no-cause", "(No cause was recognised.)")

_QuestionAndCause = tuple[str, str]
"""The name of a question and the id of a cause."""


def class_summary(rows: Sequence[GradeRow], assignment: Assignment) -> str:
    """Return the content of summary.md."""
    marked = [row for row in rows if row.scores]
    sections = [
        "# Class summary",
        _overview(rows, marked),
        _question_table(marked, assignment),
        "## Commonest misconceptions",
        _cause_table(marked),
    ]
    return "\n\n".join(sections) + "\n"


def _overview(rows: Sequence[GradeRow], marked: Sequence[GradeRow]) -> str:
    mean = sum(row.unadjusted_total for row in marked) / max(1, len(marked))
    with_errors = sum(row.status != "ok" for row in marked)
    sentences = [
        f"Students: {len(rows)}. Mean total: {mean:.1f}.",
        f"With a crash, a time-out or missing code: {with_errors}.",
    ]
    if len(marked) < len(rows):
        sentences.append(f"With no mark, and not counted: {len(rows) - len(marked)}.")
    if partly_marked := sum(bool(row.unmarked) for row in rows):
        sentences.append(f"With a question that has no mark, as its pack failed: {partly_marked}.")
    if any(row.adjusted for row in rows):
        sentences.append("These are the grader's marks, before any adjustment.")
    return " ".join(sentences)


def _question_table(rows: Sequence[GradeRow], assignment: Assignment) -> str:
    lines = ["| question | passed | failed |", "|---|---|---|"]
    for name in graded_questions(rows):
        failed = sum(name in row.failed for row in rows)
        judged = sum(name not in row.unmarked for row in rows)
        title = assignment.questions[name].title
        lines.append(f"| {name} {title} | {judged - failed} of {judged} | {failed} |")
    return "\n".join(lines)


def _cause_table(rows: Sequence[GradeRow]) -> str:
    """Return a table of the causes, with the commonest first.

    Each failed question counts once, under its main cause, so that the rows of one question add up
    to the number of students who failed it.
    """
    as_main: Counter[_QuestionAndCause] = Counter()
    as_further: Counter[_QuestionAndCause] = Counter()
    wordings: dict[_QuestionAndCause, Counter[str]] = defaultdict(Counter)
    for row in rows:
        for question in row.failed:
            placeholder = _NO_RESULT if question in row.errors else _NO_CAUSE
            causes = row.causes.get(question, [placeholder])
            as_main[question, causes[0].id] += 1
            as_further.update((question, cause.id) for cause in causes[1:])
            for cause in causes:
                wordings[question, cause.id][cause.sentence] += 1
    if not as_main:
        return "Nobody failed a question."

    def rank(key: _QuestionAndCause) -> tuple[bool, int, _QuestionAndCause]:
        is_placeholder = key[1] in (_NO_RESULT.id, _NO_CAUSE.id)
        return is_placeholder, -(as_main[key] + as_further[key]), key

    lines = [
        "Each failure is in one row, by its first cause. The last column counts the students who",
        "were told this after another cause.",
        "",
        "| students | question | what they were told | as a further cause | id |",
        "|---|---|---|---|---|",
    ]
    for key in sorted(wordings, key=rank):
        question, cause_id = key
        sentence = max(sorted(wordings[key]), key=wordings[key].__getitem__)
        if len(wordings[key]) > 1:
            sentence += " (Or a variant of this.)"
        cells = [as_main[key], question, sentence, as_further[key] or "", cause_id]
        lines.append(f"| {' | '.join(_markdown_cell(cell) for cell in cells)} |")
    return "\n".join(lines)


def _markdown_cell(value: object) -> str:
    return " ".join(str(value).split()).replace("|", "\\|")
