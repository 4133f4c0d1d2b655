"""Making the text of the assignment from assignment.md and each question's own section.

assignment.md serves both the README and the notebook. `$questions` stands in it twice, and so cuts
it into the opening, the help with failures, and the closing. The help comes after the first
question that students can check.

There and in a question's text, the lines from `<!-- if WORDS -->` to `<!-- end -->` are kept only
if all the words are true of the handout. Such passages cannot be nested. The words are:

    files, notebook  which of the two forms is being made
    filters          the handout has one of the seven tracking questions
    checks           students can check at least one question themselves
    q1, b2, ...      the handout has that question

In a notebook, a block that is fenced as `python run` becomes a cell to run.

tests/autograder/course/test_tutorial.py computes every number in the text.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from string import Template
from typing import NamedTuple

from autograder.core.question import Question
from autograder.course.handouts.plan import HandoutPlan
from ghostbusters.lessons import Lesson

_CONDITIONAL_PASSAGE = re.compile(
    r"<!-- if (?P<words>[\w ]+) -->\n(?P<passage>.*?)<!-- end -->\n*", re.DOTALL
)
_POINTS_IN_HEADING = re.compile(r"\s*\([\d.]+ points?\)\s*$")
_GRADING_COMMAND = re.compile(r"^python -m autograder .*\n", re.MULTILINE)


class SharedText(NamedTuple):
    """The parts of the assignment's text that belong to no single question."""

    opening: str
    help_with_failures: str
    closing: str


def make_readme(plan: HandoutPlan, remark: str = "") -> str:
    """Return the README of a handout. A `remark` is put just before its first section."""
    opening, help_with_failures, closing = shared_text(plan, in_notebook=False)
    if remark:
        opening = opening.replace("\n## ", f"\n{remark}\n\n## ", 1)
    sections = []
    for question in plan.questions:
        sections.append(question_section(question, plan))
        if question in plan.checkable[:1]:
            sections.append(help_with_failures)
        for lesson in plan.lessons_after(question):
            sections.append(
                f"{lesson_introduction(lesson)}\n"
                "Add `--html lesson.html` to get its pictures as a web page too.\n\n"
                f"```sh\npython -m ghostbusters lesson {lesson.name}\n```"
            )
    return "\n\n".join([opening, *sections, closing]) + "\n"


def shared_text(plan: HandoutPlan, in_notebook: bool) -> SharedText:
    """Return assignment.md, filled in for this handout's README or for its notebook."""
    template = Path(__file__).with_name("assignment.md").read_text("utf-8")
    text = Template(_choose_passages(template, plan, in_notebook)).safe_substitute(
        total=f"{plan.assignment.points:g}",
        first=(plan.checkable or plan.graded)[0].name,
        table=_table_of_files(plan),
        credit=_credit_rule(plan),
    )
    return SharedText(*(part.strip() for part in text.split("$questions")))


def question_section(question: Question, plan: HandoutPlan, in_notebook: bool = False) -> str:
    """Return a question's own text, with the points and the rules that this course gives it."""
    text = _choose_passages(question.text or "", plan, in_notebook).strip()
    if not text.startswith("#"):
        text = f"## {question.name}: {question.title}\n\n{text}"
    heading, _, body = text.partition("\n")
    if setting := plan.assignment.settings.get(question.name):
        worth = "1 point" if setting.points == 1 else f"{setting.points:g} points"
    else:
        worth = "not graded"
    if question not in plan.checkable:
        body = _GRADING_COMMAND.sub("", body).replace("```sh\n```", "")
    heading = f"{_POINTS_IN_HEADING.sub('', heading)} ({worth})"
    return "\n\n".join([heading, *_course_rules(question, plan), body.strip("\n")]).strip()


def lesson_introduction(lesson: Lesson) -> str:
    """Return the heading and the sentences that come before a lesson's command."""
    return (
        f"## Lesson: {lesson.asks}\n\n"
        f"Once {lesson.after} passes, run this experiment on your code. "
        "It asks you for a guess first, and costs no marks."
    )


def _choose_passages(text: str, plan: HandoutPlan, in_notebook: bool) -> str:
    """Return the text with only those conditional passages that apply to this handout."""
    true_words = {question.name for question in plan.questions}
    true_words.add("notebook" if in_notebook else "files")
    if any(plan.assignment.pack_of(question).name == "tracking" for question in plan.questions):
        true_words.add("filters")
    if plan.checkable:
        true_words.add("checks")

    def keep_if_true(match: re.Match[str]) -> str:
        return f"{match['passage']}\n" if true_words.issuperset(match["words"].split()) else ""

    return _CONDITIONAL_PASSAGE.sub(keep_if_true, text)


def _course_rules(question: Question, plan: HandoutPlan) -> Iterator[str]:
    """Yield a paragraph for each way in which this course treats the question specially."""
    if later := plan.ungraded.get(question.name):
        yield f"This earns no points, but you need it to watch {', '.join(later)} play."
    if question.name in plan.given:
        yield "This one is written for you. Read it, as the later questions build on it."
    if question.name in plan.private and question in plan.graded:
        yield "This question is checked after you hand in. You cannot check it with the autograder."
    setting = plan.assignment.settings.get(question.name)
    for criterion in question.criteria:
        if setting and criterion.name in setting.waive:
            yield (
                f"Your course waives the criterion `{criterion.name}` ({criterion.promise}). "
                "If that is wrong, you get a note and lose no points."
            )


def _credit_rule(plan: HandoutPlan) -> str:
    """Return the sentences that say which questions give partial credit."""
    settings = plan.assignment.settings
    partial = [name for name, setting in settings.items() if setting.credit == "partial"]
    rule = "partial credit: an equal share of the points for each criterion that is right."
    if not partial:
        return "A question gives all of its points or none."
    if len(partial) == len(settings):
        return f"Each question gives {rule}"
    return f"For {', '.join(partial)} there is {rule} Any other question gives all or nothing."


def _table_of_files(plan: HandoutPlan) -> str:
    """Return a Markdown table of the files to hand in, with their questions and points."""
    questions_by_file = defaultdict(list)
    for question in plan.graded:
        questions_by_file[question.answer_file].append(question)
    settings = plan.assignment.settings
    lines = ["| file | questions | points |", "|---|---|---|"]
    for file, questions in questions_by_file.items():
        titles = ", ".join(f"{question.name} {question.title}" for question in questions)
        points = " + ".join(f"{settings[question.name].points:g}" for question in questions)
        lines.append(f"| `{file}` | {titles} | {points} |")
    return "\n".join(lines)
