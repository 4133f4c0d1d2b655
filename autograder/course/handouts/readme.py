"""The assignment's text: assignment.md, with each question's own section put in.

There, what stands between `<!-- files -->` and `<!-- notebook -->` is for the README alone, and
what follows up to `<!-- end -->` is for the notebook alone.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from string import Template

from autograder.core.question import Question
from autograder.course.handouts.plan import HandoutPlan
from ghostbusters.lessons.parts import Lesson

_EITHER = re.compile(r"<!-- files -->\n(.*?)<!-- notebook -->\n(.*?)<!-- end -->\n", re.DOTALL)
_POINTS = re.compile(r"\s*\([\d.]+ points?\)\s*$")
_GRADING = re.compile(r"^python -m autograder .*\n", re.MULTILINE)


def opening_and_close(plan: HandoutPlan, in_notebook: bool) -> tuple[str, str]:
    """The text before the questions, and the text after them."""
    source = Path(__file__).with_name("assignment.md").read_text("utf-8")
    text = Template(_EITHER.sub(r"\2" if in_notebook else r"\1", source)).safe_substitute(
        total=f"{plan.assignment.points:g}",
        first=plan.graded[0].name,
        table=_table(plan),
        credit=_credit(plan),
    )
    opening, _, close = text.partition("$questions")
    return opening.strip(), close.strip()


def readme(plan: HandoutPlan, remark: str = "") -> str:
    """The assignment for those who work in files. A remark goes before the first section."""
    opening, close = opening_and_close(plan, in_notebook=False)
    opening = opening.replace("\n## ", f"\n{remark}\n\n## ", 1) if remark else opening
    sections = []
    for question in plan.questions:
        sections.append(section(question, plan))
        for lesson in plan.lessons_after(question):
            sections.append(
                f"{offer(lesson)} Add `--html lesson.html` to get its pictures as a web page too."
                f"\n\n```sh\npython -m ghostbusters lesson {lesson.name}\n```"
            )
    return "\n\n".join([opening, *sections, close]) + "\n"


def section(question: Question, plan: HandoutPlan) -> str:
    """A question's own text, with the points and the rules that this course gives it."""
    text = (question.text or "").strip()
    if not text.startswith("#"):
        text = f"## {question.name}: {question.title}\n\n{text}"
    heading, _, body = text.partition("\n")
    if setting := plan.assignment.settings.get(question.name):
        worth = f"{setting.points:g} point{'s' * (setting.points != 1)}"
    else:
        worth, body = "not graded", _GRADING.sub("", body).replace("```sh\n```", "")
    parts = f"{_POINTS.sub('', heading)} ({worth})", *_rules(question, plan), body.strip("\n")
    return "\n\n".join(parts).strip()


def offer(lesson: Lesson) -> str:
    """The words before a lesson's command."""
    return (
        f"### Lesson: {lesson.asks}\n\n"
        f"Once {lesson.after} passes, make a guess, and let your own code settle it. "
        "This costs no marks."
    )


def _rules(question: Question, plan: HandoutPlan) -> Iterator[str]:
    if others := plan.ungraded.get(question.name):
        yield f"This earns no points, but you need it to watch {', '.join(others)} play."
    if question.name in plan.given:
        yield "This one is written for you. Read it, as the later questions build on it."
    setting = plan.assignment.settings.get(question.name)
    for criterion in question.criteria:
        if setting and criterion.name in setting.waive:
            yield (
                f"Your course waives the criterion `{criterion.name}` ({criterion.promise}). "
                "If that is wrong, you get a note and lose no points."
            )


def _credit(plan: HandoutPlan) -> str:
    settings = plan.assignment.settings
    partial = [name for name, setting in settings.items() if setting.credit == "partial"]
    share = "partial credit: an equal share of the points for each criterion that is right."
    if not partial:
        return "A question gives all of its points or none."
    if len(partial) == len(settings):
        return f"Each question gives {share}"
    return f"For {', '.join(partial)} there is {share} Any other question gives all or nothing."


def _table(plan: HandoutPlan) -> str:
    rows, settings = ["| file | questions | points |", "|---|---|---|"], plan.assignment.settings
    for file in dict.fromkeys(question.answer_file for question in plan.graded):
        here = [question for question in plan.graded if question.answer_file == file]
        titles = ", ".join(f"{question.name} {question.title}" for question in here)
        points = " + ".join(f"{settings[question.name].points:g}" for question in here)
        rows.append(f"| `{file}` | {titles} | {points} |")
    return "\n".join(rows)
