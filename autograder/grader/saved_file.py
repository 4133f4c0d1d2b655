"""Warnings that the file which a student hands in may not get the mark that `check` has given.

`check` grades what the kernel holds, but the grader later reads the saved file. The two differ
if a cell was deleted, edited or run out of order, or if a file changed after it was imported.
This module compares the kernel's functions with the file's. It runs none of the student's code.
"""

import ast
import builtins
import inspect
import os
import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib.machinery import SourceFileLoader
from pathlib import Path
from posixpath import normpath
from types import FunctionType, ModuleType
from typing import Any

from autograder.core.marks import Mark
from autograder.grader.cells import (
    fingerprint,
    functions_of,
    functions_used_by,
    is_from_a_cell,
    kernel,
    nested_code,
    packages_used_by,
)
from autograder.grader.hand_in import missing_package_warnings
from autograder.run.collect import collect
from autograder.run.file_kinds import is_notebook, text_cell_hint
from autograder.run.notebooks.reading import cells, text_of, writes
from autograder.run.notebooks.statements import Statement, statements_of
from autograder.run.notebooks.versions import Version, lowest_definition, needed_for, versions
from ghostbusters.answers import PACKAGE, in_handout
from ghostbusters.errors import InputError
from ghostbusters.submission.importer import module_name
from ghostbusters.submission.imports import global_names

_HISTORY = "kernel history.ipynb"
"""The name of an imaginary notebook whose cells are those that the kernel has run, in order."""
_MAX_HISTORY_CELLS = 200
_NAMES_THAT_START_PROCESSES = {"subprocess", "Pool", "Process", "ProcessPoolExecutor", "popen"}
_NAMES_ONLY_IN_A_KERNEL = {"In", "Out", "_", "__", "___", "input"}
"""IPython's names for earlier cells and their results, and `input`, which needs a keyboard."""
_LOWEST_COUNTS = (
    "When you are graded, the lowest {name} in the notebook counts. Rename or delete a trial."
)

_passed_answers: dict[str, tuple[str, object]] = {}
"""For the name of each answer that has passed: its question, and the object that passed."""


def stale_import_warnings(answer: object) -> Iterator[str]:
    """Yield a warning for each imported file behind an answer that was edited after its import."""
    parts = answer.__mro__ if isinstance(answer, type) else (answer,)
    for part in parts:
        module = sys.modules.get(getattr(part, "__module__", ""))
        if module and not is_from_a_cell(part) and _was_edited(module, part):
            yield (
                f"what you checked is older than {Path(str(module.__file__)).name}, which has "
                "changed since it was imported. Restart the kernel, and then check again."
            )
            return


def _was_edited(module: ModuleType, part: object) -> bool:
    """Return whether some loaded function differs from its code in the file as it is now.

    The functions are those of the module and of `part`, which is the answer or a base class of it.
    """
    file = str(getattr(module, "__file__", ""))
    # Another loader, such as pytest's, may have compiled the file in a way of its own.
    is_ordinary = type(getattr(module, "__loader__", None)) is SourceFileLoader
    if not is_ordinary or Path(file).is_relative_to(PACKAGE):
        return False
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # The student saw any warnings at the import.
            compiled = compile(Path(file).read_bytes(), file, "exec", dont_inherit=True)
            saved = set(nested_code(compiled))
    except OSError:
        return False
    except (SyntaxError, ValueError):
        return True  # It could be imported once, so it has changed.
    values = [part, *vars(part).values(), *vars(module).values()]
    functions = [inspect.unwrap(value) for value in values if isinstance(value, FunctionType)]
    loaded = [getattr(function, "__code__", None) for function in functions]
    return any(code and code.co_filename == file and code not in saved for code in loaded)


def saved_file_warnings(name: str, answer: object, mark: Mark) -> Iterator[str]:
    """Yield the reasons why the saved notebook may not get this mark.

    `name` is the name of the class or function that the grader will look for.
    """
    earns_marks = mark.passed or mark.score > 0
    if earns_marks and not _has_the_name(name, answer):
        yield (
            f"when you are graded, the code that is named {name} counts, and what you checked is "
            f"something else. Give it that name, and check {name} itself."
        )
        return
    if not is_from_a_cell(answer):
        return
    # The cells that have run are treated as a notebook, so that the grader's code can read them.
    history = {_HISTORY: text_of(_cells_run())}
    # A file that a cell writes, as `%%writefile` does, need not be handed in.
    written_by_cells = {write.file for write in writes(_HISTORY, history)}
    saved = _saved_notebook(history[_HISTORY], name)
    if mark.unwritten and (hint := text_cell_hint(saved, name)):
        yield hint
    if earns_marks:
        needed = _statements_behind(name, statements_of(_HISTORY, history))
        yield from _kernel_only_warnings(needed)
        for file in _files_named_in(needed):
            if normpath(file) not in written_by_cells:
                yield f"your answer may need the file {file}. If it does, hand that in too."
        if saved:
            yield from _unsaved_code_warnings(name, answer, saved)
    if in_handout():
        own_modules = set(map(module_name, written_by_cells))
        for package in sorted(packages_used_by(answer) - own_modules):
            yield from missing_package_warnings("your answer", package)


def watch_for_redefinition(question: str, name: str, answer: object) -> None:
    """Make the kernel print a warning under any later cell that replaces this passed answer."""
    shell = kernel()
    if not shell or shell.user_ns.get(name) is not answer:
        return
    if _warn_of_redefinitions not in shell.events.callbacks["post_run_cell"]:
        shell.events.register("post_run_cell", _warn_of_redefinitions)
    _passed_answers[name] = question, answer


def _warn_of_redefinitions(cell_result: Any) -> None:
    """Print a warning for each passed answer that the cell which has just run has replaced.

    There is none if the cell was only run again, or if it only adds to the answer.
    """
    *earlier_cells, this_cell = _cells_run() or [""]
    for name, (question, answer) in list(_passed_answers.items()):
        current = kernel().user_ns.get(name)
        if current is answer or not callable(current):
            continue
        del _passed_answers[name]
        was_run_before = this_cell in earlier_cells
        extends_it = re.search(rf"\bclass\s+{name}\s*\(\s*{name}\s*\)", this_cell)
        keeps_its_code = _fingerprints(functions_of(answer)) <= _fingerprints(functions_of(current))
        if not (was_run_before or extends_it or keeps_its_code):
            print(
                f"Warning: {name} has changed since it passed {question}, so check it again. "
                + _LOWEST_COUNTS.format(name=name)
            )


def _has_the_name(name: str, answer: object) -> bool:
    """Return whether the checked object is what the grader will find under this name."""
    named = vars(sys.modules["__main__"]).get(name)
    if is_from_a_cell(named) and is_from_a_cell(answer):
        return named is answer  # An older definition has the same `__name__`, and does not count.
    return named is answer or getattr(answer, "__name__", name) == name


def _cells_run() -> list[str]:
    """Return the text of the latest cells that this kernel has run, as they were typed."""
    history = getattr(kernel(), "history_manager", None)
    return list(getattr(history, "input_hist_raw", ()))[-_MAX_HISTORY_CELLS:]


def _saved_notebook(history: str, name: str) -> dict[str, str]:
    """Return this notebook's file as {name: text}, or {} if no file has the answer's latest cell.

    `history` is the text of the cells that have run. If several files have the answer's latest
    cell, the file that shares most cells with the history is chosen.
    """
    cells_run = list(cells(history).values())
    if not cells_run:
        return {}
    defining = [cell for cell in cells_run if re.search(rf"\b(class|def)\s+{name}\b", cell)]
    latest_cell = (defining or cells_run)[-1]
    best: dict[str, str] = {}
    most_shared = 0
    for path in _notebook_paths():
        with suppress(InputError):
            files, _ = collect(path)
            for file, text in files.items():
                saved_cells = set(cells(text).values())
                shared = len(saved_cells.intersection(cells_run))
                if latest_cell in saved_cells and shared > most_shared:
                    best, most_shared = {file: text}, shared
    return best


def _notebook_paths() -> list[Path]:
    """Return the notebook that VS Code or Jupyter says is running, or else all in this folder."""
    stated = kernel().user_ns.get("__vsc_ipynb_file__") or os.environ.get("JPY_SESSION_NAME", "")
    with suppress(OSError):
        for path in Path(stated), Path(Path(stated).name):
            if is_notebook(path.name) and path.is_file():
                return [path]
        return sorted(Path.cwd().glob("*.ipynb"))
    return []


def _unsaved_code_warnings(name: str, answer: object, files: dict[str, str]) -> Iterator[str]:
    """Yield a warning for each part of the answer that the grader would not get from the file."""
    [file] = files
    statements = statements_of(file, files)
    lowest = lowest_definition(name, statements)
    if lowest and _is_overridden(answer, name, lowest, statements):
        yield f"{lowest.place}, defines {name} too. {_LOWEST_COUNTS.format(name=name)}"
        return
    functions = functions_used_by(answer)
    # The grader tries each version of the answer, so only the closest one matters.
    candidates = [_names_missing_from(version, functions) for version in versions(name, statements)]
    for missing in min(candidates, key=len):
        yield text_cell_hint(files, missing) or (
            f"your answer uses {missing}, which {file}, as it was last saved, has in another "
            "version or not at all. Was its cell deleted or changed? "
            "Save, then Restart and Run All."
        )


def _is_overridden(
    answer: object, name: str, lowest: Statement, statements: list[Statement]
) -> bool:
    """Return whether some of the answer's code is only in definitions above the lowest one."""
    index = statements.index(lowest)
    above = _fingerprints_in(step for step in statements[:index] if name in step.binds)
    only_above = above - _fingerprints_in(statements[index:])
    return bool(_fingerprints(functions_of(answer)) & only_above)


def _names_missing_from(version: Version, functions: list[FunctionType]) -> list[str]:
    """Return the names of what the checked answer uses, and a version in the saved file lacks.

    `functions` holds the kernel's functions that the answer uses. One is missing if the version
    has no function with the same code. A global name is missing if only the kernel defines it.
    """
    statements = version.whole or version.needed
    if any("run_file" in _names_in(statement) for statement in statements):
        return []  # `%run` runs another file, which may define anything.
    saved = _fingerprints_in(statements)
    missing = [
        function.__name__ for function in functions if fingerprint(function.__code__) not in saved
    ]

    defined = set(vars(builtins)) | _NAMES_ONLY_IN_A_KERNEL
    for statement in statements:
        defined |= statement.binds
        if statement.reads & {"globals", "exec", "vars", "setattr"}:  # As in `globals()["N"] = 1`.
            defined.update(re.findall(r"\w+", statement.source))
    used: set[str] = set()
    for function in functions:
        used |= global_names(function.__code__)
    for statement in version.needed:
        used |= statement.reads

    in_the_kernel = kernel().user_ns
    has_star_import = any("import *" in statement.source for statement in statements)
    for name in sorted((used - defined) & in_the_kernel.keys()):
        # `import *` and Python itself define names that no statement shows. They cannot account
        # for a function or a class that a cell defined.
        may_be_defined_unseen = has_star_import or name.startswith("__")
        if is_from_a_cell(in_the_kernel[name]) or not may_be_defined_unseen:
            missing.append(name)
    return list(dict.fromkeys(missing))


def _statements_behind(name: str, history: list[Statement]) -> tuple[Statement, ...]:
    """Return those statements of the kernel's history that make the answer what it is now."""
    latest = lowest_definition(name, history)
    before_latest = history[: history.index(latest)] if latest else []
    # The latest definition replaces all that gave the name a value before it.
    in_force = [
        statement
        for statement in history
        if not (name in statement.binds and statement in before_latest)
    ]
    return needed_for(name, in_force)


def _files_named_in(statements: tuple[Statement, ...]) -> list[str]:
    """Return the constants in these statements that are the names of existing files."""
    nodes = (node for statement in statements for node in ast.walk(statement.node))
    constants = {str(node.value) for node in nodes if isinstance(node, ast.Constant)}
    return sorted(filter(os.path.isfile, constants))


def _kernel_only_warnings(needed: tuple[Statement, ...]) -> Iterator[str]:
    """Yield a warning for each needed statement that uses something which only a kernel has."""
    defined = {name for statement in needed for name in statement.binds}
    for index, statement in enumerate(needed):
        # A statement matters only if its effect lasts. After `n = input()`, a later `n = 5`
        # replaces its value, but `n = int(n)` does not.
        replaced_later = [later.binds - later.reads for later in needed[index + 1 :]]
        lasting_names = statement.changes | statement.binds.difference(*replaced_later)
        kernel_names = (statement.reads - defined) & _NAMES_ONLY_IN_A_KERNEL
        dependencies = [f"`{name}`" for name in sorted(kernel_names)]
        if _names_in(statement) & {"output_of", "getoutput"}:  # `x = !ls` becomes such a call.
            dependencies.append("a shell command or a magic")
        # A mere `import subprocess` reads no name, and starts nothing.
        if _names_in(statement) & _NAMES_THAT_START_PROCESSES and statement.reads:
            dependencies.append("another process")
        if dependencies and lasting_names:
            yield (
                f"your answer needs {', '.join(sorted(lasting_names))}, which depends on "
                f"{' and '.join(dependencies)}. Graded code cannot use that."
            )


def _fingerprints(functions: Iterable[FunctionType]) -> set[object]:
    return {fingerprint(function.__code__) for function in functions}


def _fingerprints_in(statements: Iterable[Statement]) -> set[object]:
    """Return the fingerprints of all the functions that these statements define."""
    return {fingerprint(code) for statement in statements for code in nested_code(statement.code)}


def _names_in(statement: Statement) -> set[str]:
    """Return the global names and the attributes that a statement mentions."""
    return {name for code in nested_code(statement.code) for name in code.co_names}
