"""summary.md: how the class did, as notes for the next lecture.

The summary names no student and quotes no student's code, so it can go on a slide.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from autograder.core.failure import Cause
from autograder.course.grades.grade_table import GradeRow, graded_questions
from autograder.grader.assignment import Assignment
from ghostbusters.display.style import plural

_NO_RESULT = Cause("no-result", "(No cause: the code crashed, hung or was missing.)")
_NO_CAUSE = Cause("no-cause", "(No cause was recognised.)")

_MISTAKES_FOR_LECTURE = 3


def class_summary(rows: Sequence[GradeRow], assignment: Assignment) -> str:
    """Return the content of summary.md."""
    marked = [row for row in rows if row.scores]
    sections = [
        "# Class summary",
        "## Commonest mistakes",
        _commonest_mistakes(marked),
        "## Marks",
        _overview(rows, marked, assignment),
        _question_table(marked, assignment),
    ]
    if any(row.failed for row in marked):
        sections += ["## Every cause", _cause_table(marked)]
    return "\n\n".join(filter(None, sections)) + "\n"


def mean_total(rows: Sequence[GradeRow]) -> float | None:
    """Return the mean of the grader's totals, of those students who have one, or else None."""
    totals = [row.unadjusted_total for row in rows if row.scores and not row.unmarked]
    return sum(totals) / len(totals) if totals else None


def _commonest_mistakes(rows: Sequence[GradeRow]) -> str:
    """Return a numbered list. A student who made one mistake in two questions counts once."""
    students: Counter[str] = Counter()
    questions: dict[str, set[str]] = defaultdict(set)
    wordings: dict[str, Counter[str]] = defaultdict(Counter)
    for row in rows:
        own_mistakes = set()
        for question in row.failed:
            for cause in row.causes.get(question, []):
                own_mistakes.add(cause.id)
                questions[cause.id].add(question)
                wordings[cause.id][cause.sentence] += 1
        students.update(own_mistakes)
    if not students:
        anybody_failed = any(row.failed for row in rows)
        return "No cause was recognised." if anybody_failed else "Nobody failed a question."

    ranked = sorted(students, key=lambda cause_id: (-students[cause_id], cause_id))
    lines = []
    for rank, cause_id in enumerate(ranked[:_MISTAKES_FOR_LECTURE], start=1):
        how_many = plural(students[cause_id], "student")
        where = ", ".join(name for name in graded_questions(rows) if name in questions[cause_id])
        sentence = _markdown_cell(_usual_wording(wordings[cause_id]))
        lines.append(f"{rank}. {how_many}, in {where}: {sentence}")
    return "\n".join(lines)


def _overview(rows: Sequence[GradeRow], marked: Sequence[GradeRow], assignment: Assignment) -> str:
    sentences = [f"Students: {len(rows)}."]
    if (mean := mean_total(rows)) is not None:
        sentences.append(f"Mean total: {mean:.1f} of {assignment.points:g}.")
    counts = {
        "With a crash, a time-out or missing code": sum(row.status != "ok" for row in marked),
        "With no mark, and not counted": len(rows) - len(marked),
        "With no total, as a question's pack failed": sum(bool(row.unmarked) for row in rows),
    }
    sentences += [f"{title}: {count}." for title, count in counts.items() if count]
    if any(row.adjusted for row in rows):
        sentences.append("These are the grader's marks, before any adjustment or late penalty.")
    return " ".join(sentences)


def _question_table(rows: Sequence[GradeRow], assignment: Assignment) -> str:
    lines = []
    for name in graded_questions(rows):
        failed = sum(name in row.failed for row in rows)
        if judged := sum(name not in row.unmarked for row in rows):
            title = assignment.questions[name].title
            lines.append(f"| {name} {title} | {judged - failed} of {judged} | {failed} |")
    return "\n".join(["| question | passed | failed |", "|---|---|---|", *lines]) if lines else ""


def _cause_table(rows: Sequence[GradeRow]) -> str:
    """Return a table of each question's causes, with the commonest first."""
    wordings: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for row in rows:
        for question in row.failed:
            placeholder = _NO_RESULT if question in row.errors else _NO_CAUSE
            for cause in row.causes.get(question, [placeholder]):
                wordings[question, cause.id][cause.sentence] += 1

    def rank(key: tuple[str, str]) -> tuple[bool, int, tuple[str, str]]:
        _, cause_id = key
        return cause_id in (_NO_RESULT.id, _NO_CAUSE.id), -wordings[key].total(), key

    lines = [
        "A student who was told several causes is counted in each of their rows.",
        "",
        "| students | question | what they were told | id |",
        "|---|---|---|---|",
    ]
    for question, cause_id in sorted(wordings, key=rank):
        sentences = wordings[question, cause_id]
        cells = [sentences.total(), question, _usual_wording(sentences), cause_id]
        lines.append(f"| {' | '.join(_markdown_cell(cell) for cell in cells)} |")
    return "\n".join(lines)


def _usual_wording(sentences: Counter[str]) -> str:
    """Return the commonest of a cause's sentences, which differ between questions and editions."""
    sentence = max(sorted(sentences), key=sentences.__getitem__)
    return sentence if len(sentences) == 1 else f"{sentence} (Or a variant of this.)"


def _markdown_cell(value: object) -> str:
    return " ".join(str(value).split()).replace("|", "\\|")
