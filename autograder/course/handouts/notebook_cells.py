"""Making the assignment as one notebook, from the README's text and the handout's answer files."""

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
from autograder.course.handouts.readme import lesson_introduction, question_section, shared_text
from ghostbusters.cli.players import FILTER_CLASSES

NotebookCell = dict[str, Any]

_SHELL_BLOCK = re.compile(r"^```sh\n(.*?)^```\n?", re.MULTILINE | re.DOTALL)
_RUNNABLE_BLOCK = re.compile(r"^```python run\n(.*?)^```\n?", re.MULTILINE | re.DOTALL)
_IN_A_FILE = re.compile(r"\bIn\s`\w+\.py`,\s(?P<next_letter>.)")
_GAME_FLAGS = re.compile(r"^python -m ghostbusters (.*)", re.MULTILINE)
_COLLAPSED = {"jupyter": {"source_hidden": True}}
_METADATA = {
    "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
    "language_info": {"name": "python"},  # This lets JupyterLite choose a kernel without asking.
}


def make_notebook(plan: HandoutPlan, answer_files: Mapping[str, str]) -> str:
    """Return the notebook's JSON. `answer_files` has the source of each unfinished file."""
    opening, help_with_failures, closing = shared_text(plan, in_notebook=True)
    title, *opening_sections = re.split(r"^(?=## )", opening, flags=re.MULTILINE)
    cells = [_text_cell(title), {**_code_cell(first_cell_source()), "metadata": _COLLAPSED}]
    for section in opening_sections:
        cells += _text_and_code_cells(section)
    for question in plan.questions:
        cells += _question_cells(question, plan, answer_files[question.answer_file])
        if question in plan.checkable[:1]:
            cells.append(_text_cell(help_with_failures))
        for lesson in plan.lessons_after(question):
            cells.append(_text_cell(lesson_introduction(lesson)))
            cells.append(_code_cell(f'lesson("{lesson.name}", {", ".join(lesson.classes)})'))
    cells += [_text_cell("## Your total"), _code_cell(_code_for_total(plan)), _text_cell(closing)]
    numbered = [{"id": f"cell-{number}", **cell} for number, cell in enumerate(cells, start=1)]
    notebook = {"cells": numbered, "metadata": _METADATA, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def first_cell_source() -> str:
    """Return the code that finds the game and the grader, and imports what a notebook uses."""
    return Path(__file__).with_name("notebook_start.txt").read_text("utf-8")


def _text_and_code_cells(markdown: str) -> Iterator[NotebookCell]:
    """Yield a code cell for each block fenced as `python run`, and text cells for the rest."""
    for position, part in enumerate(_RUNNABLE_BLOCK.split(markdown)):
        is_code = position % 2 == 1
        if part.strip():
            yield _code_cell(part) if is_code else _text_cell(part)


def _question_cells(question: Question, plan: HandoutPlan, source: str) -> Iterator[NotebookCell]:
    """Yield a question's text, its cell to fill in, its check and its games."""
    # The split alternates: text, the commands of an `sh` block, text, commands, and so on.
    introduction, *blocks_and_text = _SHELL_BLOCK.split(_notebook_text(question, plan))
    yield from _text_and_code_cells(introduction)
    if code := _code_to_fill_in(question, plan.questions, source):
        yield _code_cell(code)
    if question in plan.checkable:
        yield _code_cell(_check_call(question))
    for commands, text_after in zip(blocks_and_text[::2], blocks_and_text[1::2], strict=True):
        yield from _text_and_code_cells(text_after)
        for flags in _GAME_FLAGS.findall(commands):
            yield _code_cell(_watch_call(flags))


def _notebook_text(question: Question, plan: HandoutPlan) -> str:
    """Return a question's section, reworded so that it mentions no files and no flags."""
    text = question_section(question, plan, in_notebook=True)
    text = text.replace("`-s` shows", "“Reveal the truth” shows")
    # "In `exact.py`, write" becomes "Write".
    text = _IN_A_FILE.sub(lambda match: match["next_letter"].upper(), text)
    for other in question, *plan.questions:
        text = text.replace(f"`{other.answer_file}`", f"`{other.class_name}`")
    return text


def _code_to_fill_in(question: Question, questions: Sequence[Question], source: str) -> str:
    """Return a question's part of its answer file.

    The first question of a file gets the whole file without the later questions' functions. A
    later question gets only its own functions, in a subclass if they are methods of the same class.
    """
    first, *later = (other for other in questions if other.answer == question.answer)
    if question is first:
        for other in later:
            for function in _unfinished_functions(other, source):
                source = source.replace(f"\n{function}", "")
        return re.sub(r'\A""".*?"""', "", source, flags=re.DOTALL)
    functions = "\n".join(_unfinished_functions(question, source))
    if question.class_name != first.class_name or not functions:
        return functions
    return (
        f"# This adds to your class from {first.name}. After running that cell, run this again.\n"
        f"class {first.class_name}({first.class_name}):\n{functions}"
    )


def _unfinished_functions(question: Question, source: str) -> list[str]:
    """Return the source of each function that holds this question's placeholder."""
    lines = source.splitlines(keepends=True)
    functions = [
        "".join(lines[node.lineno - 1 : node.end_lineno])
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.FunctionDef)
    ]
    return [function for function in functions if placeholder(question.name) in function]


def _check_call(question: Question) -> str:
    return f'check("{question.name}", {question.class_name})'


def _watch_call(flags: str) -> str:
    """Return the call of `watch` that plays the same game as these command-line flags.

    >>> _watch_call("--inference particle -l oneHunt")
    'watch(ParticleFilter, GreedyBustersAgent, layout="oneHunt")'
    """
    parser = argparse.ArgumentParser()
    for spellings in "-l --layout", "-g --ghosts", "-p --pacman", "--inference", "--skip":
        parser.add_argument(*spellings.split())
    for flag in "--particles", "--max-turns", "--seed":
        parser.add_argument(flag, type=int)
    known_options, _ = parser.parse_known_args(shlex.split(flags, comments=True))
    options = vars(known_options)
    arguments = [FILTER_CLASSES[options.pop("inference") or "exact"]]
    if options.pop("pacman") != "random":
        arguments.append("GreedyBustersAgent")
    arguments += [f"{name}={json.dumps(value)}" for name, value in options.items() if value]
    return f"watch({', '.join(arguments)})"


def _code_for_total(plan: HandoutPlan) -> str:
    """Return the code of the last cell, which checks every question and prints the total."""
    checks = "".join(f"    {_check_call(question)},\n" for question in plan.checkable)
    points = sum(plan.assignment.settings[question.name].points for question in plan.checkable)
    return (
        f"results = [\n{checks}]\n"
        'print(*(result.headline for result in results), sep="\\n")\n'
        'print(f"Total: {sum(result.score for result in results):g}'
        f'/{points:g}")'
    )


def _text_cell(source: str) -> NotebookCell:
    lines = source.strip().splitlines(keepends=True)
    return {"cell_type": "markdown", "metadata": {}, "source": lines}


def _code_cell(source: str) -> NotebookCell:
    return {**_text_cell(source), "cell_type": "code", "execution_count": None, "outputs": []}
