"""Running files that were written for Python 2, or for any Python 3, with their own line numbers.

This module has the importer, and decides which Python a file was written for. The importer then
works in three steps. `syntax` respells what Python 3 cannot parse. `rewrite` changes the syntax
tree wherever the two Pythons give the same code different meanings. `runtime` has the built-in
names that the rewritten code runs with.

A file may be surely Python 2, surely Python 3, or possibly either. Where the two differ silently,
as in `7 / 2`, only a file that is surely Python 2 gets Python 2's meaning.
"""

import __future__

import ast
import re
import warnings
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from importlib.util import module_from_spec
from pathlib import Path, PurePosixPath
from types import CodeType, ModuleType

from autograder.editions.berkeley.python2 import rewrite, runtime, syntax
from autograder.editions.berkeley.python2.runtime import Quotient
from autograder.run.edition import SubmissionImporter
from ghostbusters.errors import InputError
from ghostbusters.submission.importer import module_name
from ghostbusters.submission.imports import FailedImports

__all__ = ["Python2Importer", "Quotient"]

_ANSWER_MODULES = ("inference", "bustersAgents")
_ALWAYS_IMPORTED = ("util", "game", "busters", *_ANSWER_MODULES)
"""The modules that show which Python a folder is for. Others may be left over after a port."""
_PYTHON_2_NAMES = {"xrange", "iteritems", "iterkeys", "itervalues", "has_key", "maxint", "izip"}


class _FailedImports(FailedImports):
    """The failed imports of Berkeley's files, with no note about those that the handout wrote.

    The note advises deleting the import. But inference.py needs these modules in the student's own
    course, even if they were not handed in or are unfinished.
    """

    _HANDOUT_IMPORT = re.compile(r"`(from|import) (factorOperations|solutions)\b")

    @property
    def notes(self) -> list[str]:
        return [note for note in super().notes if not self._HANDOUT_IMPORT.search(note)]


class Python2Importer(SubmissionImporter):
    """An importer for Berkeley's files, which may be written in Python 2 or in Python 3."""

    def __init__(self, files: Mapping[str, str], root: Path | None = None) -> None:
        super().__init__(files, root)
        self.failed_imports = _FailedImports(lenient=True)

    def compile(self, file: str) -> CodeType:
        try:
            tree = _parse(self.files[file], file)
        except SyntaxError as error:
            raise InputError(
                f"{file}, line {error.lineno}: neither Python 2 nor 3 can read this: {error.msg}."
            ) from error
        rewrite.loosen_scopes(tree, _is_surely_python_2(file, self.files))
        if not _is_surely_python_3(file, self.files):  # Python 2's operations are slower.
            rewrite.use_python_2_operations(tree)
        rewrite.use_course_modules(tree)
        self.failed_imports.guard(tree, file)
        ast.fix_missing_locations(tree)
        # Annotations are not evaluated, since they may name classes that the stand-ins lack.
        flags = __future__.annotations.compiler_flag
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Old code often has `is 0`, for example.
            code: CodeType = compile(tree, file, "exec", flags, dont_inherit=True)
        return code

    def exec_module(self, module: ModuleType) -> None:
        file = module.__spec__.origin if module.__spec__ else None
        if file and file in self.files and _is_surely_python_2(file, self.files):
            built_ins = runtime.PYTHON_2_BUILTINS
        else:
            built_ins = runtime.EITHER_PYTHON_BUILTINS
        vars(module)["__builtins__"] = dict(built_ins)
        super().exec_module(module)

    def run_apart(self, file: str) -> ModuleType:
        """Run a file, and return it as a module that no import statement can reach."""
        module = module_from_spec(self._spec(module_name(file), file))
        self.exec_module(module)
        return module


def _parse(source: str, file: str) -> ast.Module:
    """Return the syntax tree of a file in either Python, or raise SyntaxError."""
    tree = _try_to_parse(source)
    if tree and not any(map(_is_print_statement, ast.walk(tree))):
        return tree
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return ast.parse(syntax.translate(source), file)


def _try_to_parse(source: str) -> ast.Module | None:
    """Return the syntax tree, or None if Python 3 cannot parse the source."""
    with warnings.catch_warnings(), suppress(SyntaxError, ValueError):
        warnings.simplefilter("ignore")
        return ast.parse(source)
    return None


def _is_print_statement(node: ast.AST) -> bool:
    """Return whether this is a print statement that Python 3 can parse, but could not run.

    Examples are `print >>log, x`, `print ("%d") % x` and `print [x]`.
    """
    match node:
        case ast.BinOp(left=ast.Name("print") | ast.Call(func=ast.Name("print"))):
            return True
        case ast.Attribute(value=ast.Call(func=ast.Name("print"))):
            return True
        case ast.Subscript(value=ast.Name("print") | ast.Call(func=ast.Name("print"))):
            return True
    return False


def _is_surely_python_3(file: str, files: Mapping[str, str]) -> bool:
    """Return whether the file's syntax needs Python 3, and no answer beside it needs Python 2."""
    if _version_by_syntax(files[file]) != 3:
        return False
    neighbours = _neighbours(file, files)
    sources = [files[file], *(neighbours.get(name, "") for name in _ANSWER_MODULES)]
    return not any(
        _version_by_syntax(source) == 2 or _uses_python_2_names(source) for source in sources
    )


def _is_surely_python_2(file: str, files: Mapping[str, str]) -> bool:
    """Return whether the file is for Python 2.

    Its own syntax decides if it can, then its neighbours' syntax, and then names such as `xrange`.
    """
    if version := _version_by_syntax(files[file]):
        return version == 2
    neighbours = _neighbours(file, files)
    if versions := {_version_by_syntax(source) for source in neighbours.values()} - {None}:
        return versions == {2}
    if "game" in neighbours:
        # The original game.py needs Python 2. So this is a port, whose old names may lie unused.
        return False
    return any(map(_uses_python_2_names, {files[file], *neighbours.values()}))


def _neighbours(file: str, files: Mapping[str, str]) -> dict[str, str]:
    """Return the source of each module of `_ALWAYS_IMPORTED` that is in the file's folder."""
    folder = PurePosixPath(file).parent
    return {
        module_name(other): source
        for other, source in files.items()
        if PurePosixPath(other).parent == folder and module_name(other) in _ALWAYS_IMPORTED
    }


@lru_cache(maxsize=32)
def _version_by_syntax(source: str) -> int | None:
    """Return 2 or 3 if only that Python can read the source, and otherwise None."""
    python_3_tree = _try_to_parse(source)
    tree = python_3_tree or _try_to_parse(syntax.translate(source))
    if tree is None:
        return None
    if any(map(_needs_python_3, ast.walk(tree))):
        return 3
    return None if python_3_tree else 2


def _needs_python_3(node: ast.AST) -> bool:
    """Return whether Python 2 lacks this, as with an annotation, `[*items]` or a bare `super()`."""
    match node:
        case ast.arg(annotation=ast.expr()) | ast.FunctionDef(returns=ast.expr()):
            return True
        case ast.List(elts=items) | ast.Tuple(elts=items):
            return any(isinstance(item, ast.Starred) for item in items)
        case ast.Call(ast.Name("super"), []) | ast.Attribute(ast.Name("random"), "choices"):
            return True
    return isinstance(
        node, (ast.JoinedStr, ast.AnnAssign, ast.NamedExpr, ast.Nonlocal, ast.YieldFrom, ast.Match)
    )


@lru_cache(maxsize=32)
def _uses_python_2_names(source: str) -> bool:
    """Return whether the source uses a name that only Python 2 has, without assigning it."""
    tree = _try_to_parse(source)
    if tree is None:
        return False
    used, assigned = set(), set()
    for node in ast.walk(tree):
        match node:
            case ast.Name(name, ast.Store()):
                assigned.add(name)
            case ast.Name(name) | ast.Attribute(attr=name):
                used.add(name)
    return not _PYTHON_2_NAMES.isdisjoint(used - assigned)
