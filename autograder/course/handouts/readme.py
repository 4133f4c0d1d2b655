"""Making the text of the assignment from assignment.md and each question's own section.

assignment.md serves both the README and the notebook. The text between `<!-- files -->` and
`<!-- notebook -->` is for the README alone, and the text from there to `<!-- end -->` is for the
notebook alone. `$questions` stands where the questions' sections go.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from string import Template

from autograder.core.question import Question
from autograder.course.handouts.plan import HandoutPlan
from ghostbusters.lessons import Lesson

_ALTERNATIVES = re.compile(
    r"<!-- files -->\n(?P<files>.*?)<!-- notebook -->\n(?P<notebook>.*?)<!-- end -->\n", re.DOTALL
)
_POINTS_IN_HEADING = re.compile(r"\s*\([\d.]+ points?\)\s*$")
_GRADING_COMMAND = re.compile(r"^python -m autograder .*\n", re.MULTILINE)


def make_readme(plan: HandoutPlan, remark: str = "") -> str:
    """Return the README of a handout. A `remark` is put just before its first section."""
    opening, closing = opening_and_closing(plan, in_notebook=False)
    if remark:
        opening = opening.replace("\n## ", f"\n{remark}\n\n## ", 1)
    sections = []
    for question in plan.questions:
        sections.append(question_section(question, plan))
        for lesson in plan.lessons_after(question):
            sections.append(
                f"{lesson_introduction(lesson)} "
                "Add `--html lesson.html` to get its pictures as a web page too.\n\n"
                f"```sh\npython -m ghostbusters lesson {lesson.name}\n```"
            )
    return "\n\n".join([opening, *sections, closing]) + "\n"


def opening_and_closing(plan: HandoutPlan, in_notebook: bool) -> tuple[str, str]:
    """Return the text before the questions and the text after them."""
    template = Path(__file__).with_name("assignment.md").read_text("utf-8")
    template = _ALTERNATIVES.sub(r"\g<notebook>" if in_notebook else r"\g<files>", template)
    text = Template(template).safe_substitute(
        total=f"{plan.assignment.points:g}",
        first=(plan.checkable or plan.graded)[0].name,
        table=_table_of_files(plan),
        credit=_credit_rule(plan),
    )
    opening, _, closing = text.partition("$questions")
    return opening.strip(), closing.strip()


def question_section(question: Question, plan: HandoutPlan) -> str:
    """Return a question's own text, with the points and the rules that this course gives it."""
    text = (question.text or "").strip()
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
        f"### Lesson: {lesson.asks}\n\n"
        f"Once {lesson.after} passes, make a guess, and let your own code settle it. "
        "This costs no marks."
    )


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
