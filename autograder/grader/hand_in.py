"""Warnings about code that works at home, and would not where it is graded."""

import ast
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress

from autograder.run.data_files import is_data, named_in
from autograder.run.notebooks.reading import damage, has_cells, is_notebook
from autograder.run.notebooks.statements import statements_of
from autograder.run.notebooks.versions import versions
from autograder.run.notebooks.written import writes
from autograder.run.progress import is_complete
from autograder.run.submission import Submission
from ghostbusters.answers import ALL_MODULES
from ghostbusters.errors import InputError
from ghostbusters.submission.importer import module_name

_IMPORT_ERRORS = ("ImportError", "ModuleNotFoundError", "Exception")


def hand_in_warnings(submission: Submission, answers: Iterable[str] = ALL_MODULES) -> list[str]:
    """What the student should know before they hand this in, a few sentences for each matter."""
    found = [damage(text) for text in submission.files.values() if damage(text)]
    found += [
        f"{file} has the name of a standard module, which other programs that you run here "
        "would lose. Rename it. If your answers use it, hand it in too."
        for file in submission.files
        if module_name(file) in sys.stdlib_module_names and file.endswith(".py")
    ]
    for name in answers:
        with suppress(InputError):  # The grader reports that.
            file = submission.locate(name)
            found += _rivals(submission, name, file)
            found += _needs(submission, file, name, {file})
    return list(dict.fromkeys(found))


def foreign(place: str, package: str) -> str | None:
    """The warning about a package, if graded code may not count on it."""
    if package in sys.stdlib_module_names or package in ("ghostbusters", "autograder"):
        return None
    return (
        f"{place} needs {package}, which may be missing where you are graded. "
        "Import only ghostbusters, Python's standard library and the files that you hand in."
    )


def _rivals(submission: Submission, name: str, counted: str) -> Iterator[str]:
    for file in submission.files:
        competes = file in submission.candidates or is_notebook(file)
        if file != counted and competes and is_complete(submission.code(file), name):
            yield f"{name} is in both {counted} and {file}. Only the one in {counted} counts."


def _needs(submission: Submission, file: str, name: str, seen: set[str]) -> Iterator[str]:
    """The warnings about what a file imports, and about what its helpers do."""
    modules = [one for one in submission.files if one.endswith(".py")]
    helpers = {one.partition("/")[0]: one for one in modules if "/" in one}
    helpers |= {module_name(one): one for one in sorted(modules, key=len, reverse=True)}
    text = submission.files[file]
    written = (
        {write.file for write in writes(file, submission.files)} if has_cells(file, text) else ()
    )
    statements = _statements(submission, file, name)
    code = "\n".join(ast.unparse(statement) for _, statement in statements)
    for data in named_in(code, submission.files):
        if is_data(submission.files[data]) and data not in written:
            yield f"{file} reads {data}. Hand that in too."
    for place, statement in statements:
        for line, package in _imports(statement):
            where, helper = f"{place}, line {line},", helpers.get(package)
            if helper is None or package in (*sys.stdlib_module_names, "autograder"):
                yield from filter(None, [foreign(where, package)])
            elif helper not in seen:
                is_handed_in = helper in submission.candidates and not is_notebook(file)
                if helper not in written and not is_handed_in:
                    yield f"{where} needs {helper}. Hand that in too, or move its code into {file}."
                yield from _needs(submission, helper, name, seen | {helper})


def _statements(submission: Submission, file: str, name: str) -> list[tuple[str, ast.AST]]:
    """What runs when an answer is loaded from a file, each part with the name of its place."""
    text = submission.files[file]
    if has_cells(file, text):
        likeliest = versions(name, statements_of(file, submission.files))[0]
        return [(step.place, step.node) for step in likeliest.needed]
    try:
        return [(file, ast.parse(text))]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []


def _imports(node: ast.AST) -> Iterator[tuple[int, str]]:
    """The line and the package of each import, but for those that are optional or never run."""
    parts = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Import):
        yield from ((node.lineno, alias.name.partition(".")[0]) for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
        yield node.lineno, node.module.partition(".")[0]
    elif isinstance(node, ast.Try) and any(map(_catches_import_errors, node.handlers)):
        parts = [*node.handlers, *node.finalbody]
    elif isinstance(node, ast.If) and _is_false_when_graded(ast.unparse(node.test)):
        parts = [*node.orelse]
    for part in parts:
        if not isinstance(part, ast.expr):
            yield from _imports(part)


def _catches_import_errors(handler: ast.ExceptHandler) -> bool:
    return handler.type is None or any(one in ast.unparse(handler.type) for one in _IMPORT_ERRORS)


def _is_false_when_graded(test: str) -> bool:
    return test == "__name__ == '__main__'" or test.endswith("TYPE_CHECKING")
