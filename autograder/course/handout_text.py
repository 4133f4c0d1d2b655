"""The assignment's text: assignment.md, with each question's own section put in.

There, what stands between `<!-- files -->` and `<!-- notebook -->` is for the README alone, and
what follows up to `<!-- end -->` is for the notebook alone.
"""

import re
from collections.abc import Sequence
from pathlib import Path
from string import Template

from autograder.core.question import Question
from ghostbusters.answers import reference_file

_EITHER = re.compile(r"<!-- files -->\n(.*?)<!-- notebook -->\n(.*?)<!-- end -->\n", re.DOTALL)


def answer_file(question: Question) -> str:
    """The name of the file in which a student answers."""
    return reference_file(question.class_name).name


def opening_and_close(questions: Sequence[Question], in_notebook: bool) -> tuple[str, str]:
    """The text before the questions, and the text after them."""
    source = Path(__file__).with_name("assignment.md").read_text("utf-8")
    text = Template(_EITHER.sub(r"\2" if in_notebook else r"\1", source)).safe_substitute(
        total=sum(question.points for question in questions), table=_table(questions)
    )
    opening, _, close = text.partition("$questions")
    return opening.strip(), close.strip()


def readme(questions: Sequence[Question], remark: str = "") -> str:
    """The assignment for those who work in files. A remark goes before the first section."""
    opening, close = opening_and_close(questions, in_notebook=False)
    opening = opening.replace("\n## ", f"\n{remark}\n\n## ", 1) if remark else opening
    return "\n\n".join([opening, *(question.text.strip() for question in questions), close]) + "\n"


def _table(questions: Sequence[Question]) -> str:
    rows = ["| file | questions | points |", "|---|---|---|"]
    for file in dict.fromkeys(map(answer_file, questions)):
        here = [question for question in questions if answer_file(question) == file]
        titles = ", ".join(f"{question.name} {question.title}" for question in here)
        rows.append(f"| `{file}` | {titles} | {' + '.join(str(one.points) for one in here)} |")
    return "\n".join(rows)
