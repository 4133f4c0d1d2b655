"""Warnings that a notebook's file will not get the mark that `check` gives in its kernel.

The grader's own choice of statements is made from the saved file, and set beside the code that
the kernel holds. Nothing is run.
"""

import ast
import builtins
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from posixpath import normpath
from types import FunctionType
from typing import Any

from autograder.grader.cells import is_from_a_cell, kernel, packages_used
from autograder.grader.compiled import functions_of, names_in, shape, shapes, shapes_in
from autograder.grader.hand_in import foreign
from autograder.run.collect import collect
from autograder.run.notebooks.reading import cells, is_notebook, text_cell_hint, text_of
from autograder.run.notebooks.statements import Statement, global_names, statements_of
from autograder.run.notebooks.versions import Version, lowest_definition, needed_for, versions
from autograder.run.notebooks.written import writes
from ghostbusters.answers import in_handout
from ghostbusters.errors import InputError
from ghostbusters.submission.importer import module_name

_HISTORY = "this session.ipynb"
_MOST_CELLS = 200
_START_PROCESSES = {"subprocess", "Pool", "Process", "ProcessPoolExecutor", "popen"}
_KERNELS_OWN = {"In", "Out", "_", "__", "___", "input"}
_LOWEST = "When you are graded, the lowest {0} in the notebook counts. Rename or delete a trial."

_passed: dict[str, tuple[str, object]] = {}
"""By its name, each answer that has passed and is unchanged, after its question."""


def differences(name: str, answer: object, earns: bool, blank: bool) -> Iterator[str]:
    """Why the file may be marked otherwise. `name` is the one that the grader looks for."""
    if earns and not _has_the_name(name, answer):
        yield (
            f"when you are graded, the code that is named {name} counts, and what you checked is "
            f"something else. Give it that name, and check {name} itself."
        )
    elif is_from_a_cell(answer):
        history = {_HISTORY: text_of(_cells_run())}
        written = {write.file for write in writes(_HISTORY, history)}
        saved = _saved_notebook(history[_HISTORY], name)
        if blank and (hint := text_cell_hint(saved, name)):
            yield hint
        if earns:
            needed = _needed_so_far(name, statements_of(_HISTORY, history))
            yield from _kernel_only(needed)
            for file in _files_named(needed):
                if normpath(file) not in written:
                    yield f"your answer may need the file {file}. If it does, hand that in too."
        if earns and saved:
            yield from _in_the_file(name, answer, saved)
        if in_handout():
            for package in sorted(packages_used(answer) - set(map(module_name, written))):
                yield from filter(None, [foreign("your answer", package)])


def watch_for_redefinition(question: str, name: str, answer: object) -> None:
    """Have the kernel warn under any later cell that replaces an answer which has passed."""
    if (shell := kernel()) and shell.user_ns.get(name) is answer:
        if _after_a_cell not in shell.events.callbacks["post_run_cell"]:
            shell.events.register("post_run_cell", _after_a_cell)
        _passed[name] = question, answer


def _after_a_cell(result: Any) -> None:
    run = _cells_run()
    for name, (question, answer) in list(_passed.items()):
        now = kernel().user_ns.get(name)
        if now is answer or not callable(now):
            continue
        del _passed[name]
        extends = rf"\bclass\s+{name}\s*\(\s*{name}\s*\)"
        is_harmless = run and (run[-1] in run[:-1] or re.search(extends, run[-1]))
        if not is_harmless and not shapes(functions_of(answer)) <= shapes(functions_of(now)):
            print(
                f"Warning: {name} has changed since it passed {question}, so check it again. "
                + _LOWEST.format(name)
            )


def _has_the_name(name: str, answer: object) -> bool:
    named = vars(sys.modules["__main__"]).get(name)
    if is_from_a_cell(named) and is_from_a_cell(answer):
        return named is answer
    return named is answer or getattr(answer, "__name__", name) == name


def _cells_run() -> list[str]:
    """The latest cells that this kernel has run, as they were typed."""
    history = getattr(kernel(), "history_manager", None)
    return list(getattr(history, "input_hist_raw", ()))[-_MOST_CELLS:]


def _saved_notebook(history: str, name: str) -> dict[str, str]:
    """This notebook's file, if it was saved since the answer's latest cell was last edited."""
    run, best, most = list(cells(history).values()), {}, 0
    defining = [code for code in run if re.search(rf"\b(class|def)\s+{name}\b", code)] or run
    for path in _notebook_paths() if defining else ():
        with suppress(InputError):
            for file, text in collect(path)[0].items():
                saved = set(cells(text).values())
                if defining[-1] in saved and (shared := len(saved.intersection(run))) > most:
                    best, most = {file: text}, shared
    return best


def _notebook_paths() -> list[Path]:
    """The file that the editor says this is, or else all in the working folder."""
    told = kernel().user_ns.get("__vsc_ipynb_file__") or os.environ.get("JPY_SESSION_NAME", "")
    with suppress(OSError):
        for path in Path(told), Path(Path(told).name):
            if is_notebook(path.name) and path.is_file():
                return [path]
        return sorted(Path.cwd().glob("*.ipynb"))
    return []


def _in_the_file(name: str, answer: object, files: dict[str, str]) -> Iterator[str]:
    [file] = files
    steps, functions = statements_of(file, files), functions_of(answer, with_helpers=True)
    found = versions(name, steps)
    if (lowest := lowest_definition(name, steps)) and _replaces(lowest, steps, name, answer):
        yield f"{lowest.place}, defines {name} too. {_LOWEST.format(name)}"
        return
    gaps = [_gaps(version, functions) for version in found]
    for gap in min(gaps, key=len):
        yield text_cell_hint(files, gap) or (
            f"your answer uses {gap}, which {file}, as it was last saved, has in another version "
            "or not at all. Was its cell deleted or changed? Save, then Restart and Run All."
        )


def _replaces(lowest: Statement, steps: list[Statement], name: str, answer: object) -> bool:
    """Whether some of the answer's code stands only in definitions above the one that counts."""
    i = steps.index(lowest)
    above = shapes_in(step for step in steps[:i] if name in step.binds)
    return bool(shapes(functions_of(answer)) & above - shapes_in(steps[i:]))


def _gaps(version: Version, functions: list[FunctionType]) -> list[str]:
    """The names that these functions have from the kernel, and would not have from the file."""
    steps, live = version.whole or version.needed, kernel().user_ns
    if any("run_file" in names_in(step.code) for step in steps):
        return []  # Another file may define anything.
    known = shapes_in(steps)
    gaps = [one.__name__ for one in functions if shape(one.__code__) not in known]
    bound = set(vars(builtins)).union(_KERNELS_OWN, *(step.binds for step in steps))
    for step in steps:  # As in `globals()["N"] = 1`.
        if step.reads & {"globals", "exec", "vars", "setattr"}:
            bound.update(re.findall(r"\w+", step.source))
    has_star = any("import *" in step.source for step in steps)
    read = set[str]().union(
        *(global_names(one.__code__) for one in functions), *(step.reads for step in version.needed)
    )
    for name in sorted(read & live.keys() - bound):
        if is_from_a_cell(live[name]) or not (has_star or name.startswith("__")):
            gaps.append(name)
    return list(dict.fromkeys(gaps))


def _needed_so_far(name: str, run: list[Statement]) -> tuple[Statement, ...]:
    """Of the statements that the kernel has run, those that make the answer what it is now."""
    lowest = lowest_definition(name, run)
    replaced = run[: run.index(lowest)] if lowest else []
    return needed_for(name, [step for step in run if not (name in step.binds and step in replaced)])


def _files_named(needed: tuple[Statement, ...]) -> list[str]:
    """The files that lie here, and whose names stand in these statements."""
    nodes = (node for step in needed for node in ast.walk(step.node))
    texts = {str(node.value) for node in nodes if isinstance(node, ast.Constant)}
    return sorted(filter(os.path.isfile, texts))


def _kernel_only(needed: tuple[Statement, ...]) -> Iterator[str]:
    """What these statements use that only a kernel can give."""
    bound = set[str]().union(*(step.binds for step in needed))
    for i, step in enumerate(needed):
        rebound = (later.binds - later.reads for later in needed[i + 1 :])
        words, made = names_in(step.code), step.changes | step.binds.difference(*rebound)
        uses = [f"`{one}`" for one in sorted((step.reads - bound) & _KERNELS_OWN)]
        uses += ["a shell command or a magic"] * bool(words & {"output_of", "getoutput"})
        uses += ["another process"] * bool(words & _START_PROCESSES and step.reads)
        if uses and made:
            yield (
                f"your answer needs {', '.join(sorted(made))}, which depends on "
                f"{' and '.join(uses)}. Graded code cannot use that."
            )
