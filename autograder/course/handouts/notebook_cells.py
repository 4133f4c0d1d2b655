"""The assignment as one notebook, made from the README's text and the handout's answer files."""

import argparse
import ast
import json
import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from autograder.core.question import Question
from autograder.course.handouts.cutting import placeholder
from autograder.course.handouts.plan import HandoutPlan
from autograder.course.handouts.readme import offer, opening_and_close, section
from ghostbusters.cli.players import FILTER_CLASSES

NotebookCell = dict[str, Any]

_COMMANDS = re.compile(r"^```sh\n(.*?)^```\n?", re.MULTILINE | re.DOTALL)
_IN_A_FILE = re.compile(r"\bIn\s`\w+\.py`,\s(.)")
_GAME = re.compile(r"^python -m ghostbusters (.*)", re.MULTILINE)
_FOLDED = {"jupyter": {"source_hidden": True}}
_METADATA = {
    "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
    "language_info": {"name": "python"},  # By this JupyterLite chooses its kernel without asking.
}


def make_notebook(plan: HandoutPlan, files: Mapping[str, str]) -> str:
    """The notebook's JSON. `files` are the unfinished answer files, by name."""
    opening, close = opening_and_close(plan, in_notebook=True)
    start = Path(__file__).with_name("notebook_start.txt").read_text("utf-8")
    title, *given = re.split(r"^(?=## )", opening, flags=re.MULTILINE)
    cells = [_text(title), {**_code(start), "metadata": _FOLDED}, *map(_text, given)]
    for question in plan.questions:
        cells += _section(question, plan, files[question.answer_file])
    cells += [_text("## Your total"), _code(_total(plan)), _text(close)]
    numbered = [{"id": f"cell-{number}", **cell} for number, cell in enumerate(cells, start=1)]
    notebook = {"cells": numbered, "metadata": _METADATA, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def _section(question: Question, plan: HandoutPlan, source: str) -> Iterator[NotebookCell]:
    """The text, the cell to fill in and its check. The text's game becomes a replay."""
    text = section(question, plan).replace("`-s` shows", "“Reveal the truth” shows")
    text = _IN_A_FILE.sub(lambda found: found[1].upper(), text)
    for other in question, *plan.questions:
        text = text.replace(f"`{other.answer_file}`", f"`{other.class_name}`")
    before, *rest = _COMMANDS.split(text)
    yield _text(before)
    if code := _to_fill_in(question, plan.questions, source):
        yield _code(code)
    if question in plan.graded:
        yield _code(f'check("{question.name}", {question.class_name})')
    for commands, after in zip(rest[::2], rest[1::2], strict=True):
        if after.strip():
            yield _text(after)
        yield from (_code(_replay(flags)) for flags in _GAME.findall(commands))
    for lesson in plan.lessons_after(question):
        yield _text(offer(lesson))
        yield _code(f'lesson("{lesson.name}", {", ".join(lesson.classes)})')


def _to_fill_in(question: Question, questions: Sequence[Question], source: str) -> str:
    """A question's part of its file. A file's first question also has all that is given."""
    first, *later = (other for other in questions if other.answer == question.answer)
    if question is first:
        for function in (one for other in later for one in _blanks(other, source)):
            source = source.replace(f"\n{function}", "")
        return re.sub(r'\A""".*?"""', "", source, flags=re.DOTALL)
    functions = "\n".join(_blanks(question, source))
    if question.class_name != first.class_name or not functions:
        return functions
    return (
        f"# This adds to your class from {first.name}. After running that cell, run this again.\n"
        f"class {first.class_name}({first.class_name}):\n{functions}"
    )


def _blanks(question: Question, source: str) -> list[str]:
    """The functions that this question leaves to be written."""
    lines = source.splitlines(keepends=True)
    functions = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef))
    texts = ("".join(lines[node.lineno - 1 : node.end_lineno]) for node in functions)
    return [text for text in texts if placeholder(question.name) in text]


def _replay(flags: str) -> str:
    """The call of `watch` that plays the same game as these flags."""
    parser = argparse.ArgumentParser()
    for names in "-l --layout", "-g --ghosts", "-p --pacman", "--inference", "--skip":
        parser.add_argument(*names.split())
    for name in "--particles", "--max-turns", "--seed":
        parser.add_argument(name, type=int)
    options = vars(parser.parse_known_args(shlex.split(flags, comments=True))[0])
    arguments = [FILTER_CLASSES[options.pop("inference") or "exact"]]
    arguments += [] if options.pop("pacman") == "random" else ["GreedyBustersAgent"]
    arguments += [f"{name}={json.dumps(value)}" for name, value in options.items() if value]
    return f"watch({', '.join(arguments)})"


def _total(plan: HandoutPlan) -> str:
    checks = "".join(f'    check("{one.name}", {one.class_name}),\n' for one in plan.graded)
    return (
        f"results = [\n{checks}]\n"
        'print(*(result.headline for result in results), sep="\\n")\n'
        'print(f"Total: {sum(result.score for result in results):g}'
        f'/{plan.assignment.points:g}")'
    )


def _text(source: str) -> NotebookCell:
    return {"cell_type": "markdown", "metadata": {}, "source": source.strip().splitlines(True)}


def _code(source: str) -> NotebookCell:
    return {**_text(source), "cell_type": "code", "execution_count": None, "outputs": []}
