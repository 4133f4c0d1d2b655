"""Warnings about code that works on the student's computer, and would not where it is graded."""

import ast
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress

from autograder.run.blanks import is_complete
from autograder.run.file_kinds import has_cells, is_data, is_notebook, named_in, unreadable_reason
from autograder.run.submission import Submission
from ghostbusters.answers import ALL_MODULES
from ghostbusters.errors import InputError
from ghostbusters.submission.importer import module_name

PlacedCode = list[tuple[str, ast.AST]]
"""Pieces of code, each with the name of the file or the cell that it is in."""

_CATCH_IMPORT_ERRORS = ("ImportError", "ModuleNotFoundError", "Exception")


def hand_in_warnings(submission: Submission, answers: Iterable[str] = ALL_MODULES) -> list[str]:
    """Return what the student should know before handing this in, one warning for each matter.

    `answers` holds the names of the classes and functions that will be graded.
    """
    warnings = [reason for reason in map(unreadable_reason, submission.files.values()) if reason]
    warnings += submission.hints
    warnings += [
        f"{file} has the name of a standard module, which other programs that you run here "
        "would lose. Rename it. If your answers use it, hand it in too."
        for file in submission.files
        if module_name(file) in sys.stdlib_module_names and file.endswith(".py")
    ]
    for name in answers:
        with suppress(InputError):  # The report itself says if an answer cannot be found.
            file = submission.locate(name)
            warnings += _duplicate_warnings(submission, name, file)
            warnings += _dependency_warnings(submission, name, file, visited={file})
    return list(dict.fromkeys(warnings))


def missing_package_warnings(place: str, package: str) -> Iterator[str]:
    """Yield a warning if the grading machine may lack a package that is needed at this place."""
    if package not in sys.stdlib_module_names and package not in ("ghostbusters", "autograder"):
        yield (
            f"{place} needs {package}, which may be missing where you are graded. "
            "Import only ghostbusters, Python's standard library and the files that you hand in."
        )


def _duplicate_warnings(submission: Submission, name: str, graded_file: str) -> Iterator[str]:
    """Yield a warning for each other file that has a finished answer of this name."""
    for file in submission.files:
        could_be_graded = file in submission.candidates or is_notebook(file)
        if file != graded_file and could_be_graded and is_complete(submission.code(file), name):
            yield (
                f"{name} is in both {graded_file} and {file}. Only the one in {graded_file} counts."
            )


def _dependency_warnings(
    submission: Submission, name: str, file: str, visited: set[str]
) -> Iterator[str]:
    """Yield warnings about the data files and modules that a file needs, and that those need.

    `name` is the answer's class or function. `visited` holds the chain of files that led to this
    one, which keeps a circular import from being followed for ever.
    """
    if has_cells(file, submission.files[file]):
        statements, written_by_cells = _read_notebook(submission, name, file)
    else:
        statements, written_by_cells = _read_module(submission, file), set()

    code = "\n".join(ast.unparse(statement) for _, statement in statements)
    for data_file in named_in(code, submission.files):
        if is_data(submission.files[data_file]) and data_file not in written_by_cells:
            yield f"{file} reads {data_file}. Hand that in too."

    own_modules = _own_modules(submission)
    for place, statement in statements:
        for line, package in _required_imports(statement):
            where = f"{place}, line {line},"
            helper = own_modules.get(package)
            if helper is None or package in (*sys.stdlib_module_names, "autograder"):
                yield from missing_package_warnings(where, package)
            elif helper not in visited:
                # The candidates are the answer files, which are handed in together. A notebook
                # is usually handed in by itself.
                is_handed_in = helper in submission.candidates and not is_notebook(file)
                if helper not in written_by_cells and not is_handed_in:
                    yield f"{where} needs {helper}. Hand that in too, or move its code into {file}."
                yield from _dependency_warnings(submission, name, helper, visited | {helper})


def _own_modules(submission: Submission) -> dict[str, str]:
    """Return the student's Python files, by the names under which they can be imported."""
    files = [file for file in submission.files if file.endswith(".py")]
    # A folder can be imported as a package. One of its files then stands for it.
    by_folder = {file.partition("/")[0]: file for file in files if "/" in file}
    # If two files have one name, the one with the shorter path comes last, and so is kept.
    by_name = {module_name(file): file for file in sorted(files, key=len, reverse=True)}
    return by_folder | by_name


def _read_module(submission: Submission, file: str) -> PlacedCode:
    try:
        return [(file, ast.parse(submission.files[file]))]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []


def _read_notebook(submission: Submission, name: str, file: str) -> tuple[PlacedCode, set[str]]:
    """Return the statements that run when an answer is loaded, and the files that cells write."""
    # Most students have no notebook, so this code is loaded only here.
    from autograder.run.notebooks.reading import writes
    from autograder.run.notebooks.statements import statements_of
    from autograder.run.notebooks.versions import versions

    likeliest = versions(name, statements_of(file, submission.files))[0]
    statements: PlacedCode = [(statement.place, statement.node) for statement in likeliest.needed]
    return statements, {write.file for write in writes(file, submission.files)}


def _required_imports(node: ast.AST) -> Iterator[tuple[int, str]]:
    """Yield the line and the package of each import, unless it is optional or never runs."""
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Import):
        for alias in node.names:
            yield node.lineno, alias.name.partition(".")[0]
    elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
        yield node.lineno, node.module.partition(".")[0]
    elif isinstance(node, ast.Try) and any(map(_catches_import_errors, node.handlers)):
        children = [*node.handlers, *node.finalbody]  # The imports under `try` are optional.
    elif isinstance(node, ast.If) and _is_false_when_graded(ast.unparse(node.test)):
        children = [*node.orelse]
    for child in children:
        if not isinstance(child, ast.expr):
            yield from _required_imports(child)


def _catches_import_errors(handler: ast.ExceptHandler) -> bool:
    if handler.type is None:
        return True
    return any(name in ast.unparse(handler.type) for name in _CATCH_IMPORT_ERRORS)


def _is_false_when_graded(condition: str) -> bool:
    return condition == "__name__ == '__main__'" or condition.endswith("TYPE_CHECKING")
