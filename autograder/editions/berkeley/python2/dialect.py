"""Reading a file in either Python, and telling whether it was surely written for Python 2.

Where the two differ silently, as in `7 / 2`, only such a file gets Python 2's meaning.
"""

import ast
import warnings
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import PurePosixPath

from autograder.editions.berkeley.python2.syntax import translate
from ghostbusters.submission.importer import module_name

_HANDED_IN = ("inference", "bustersAgents")
_ALWAYS_IMPORTED = ("util", "game", "busters", *_HANDED_IN)
"""If one of these needs Python 2, then so did its neighbours. Others may be left over in a port."""
_OLD_NAMES = {"xrange", "iteritems", "iterkeys", "itervalues", "has_key", "maxint", "izip"}
_NEW_NODES = (ast.JoinedStr, ast.AnnAssign, ast.NamedExpr, ast.Nonlocal, ast.YieldFrom, ast.Match)


def parse(source: str, file: str) -> ast.Module:
    """The syntax tree of a file in Python 2 or 3."""
    tree = _tree(source)
    # Python 3 reads `print >>log, x` and `print ("%d") % x`, but could not run them.
    if tree and not any(map(_is_print_statement, ast.walk(tree))):
        return tree
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return ast.parse(translate(source), file)


def is_python_3(file: str, files: Mapping[str, str]) -> bool:
    """Whether the file's syntax shows it, and its handed-in neighbours have nothing against it."""
    if _version(files[file]) != 3:
        return False
    neighbours = _neighbours(file, files)
    texts = [files[file], *(neighbours.get(name, "") for name in _HANDED_IN)]
    return not any(_version(text) == 2 or _has_old_names(text) for text in texts)


def is_python_2(file: str, files: Mapping[str, str]) -> bool:
    """Whether the file's syntax shows it, or else its neighbours', or else the names in use."""
    neighbours = _neighbours(file, files)
    if version := _version(files[file]):
        return version == 2
    if versions := {_version(text) for text in neighbours.values()} - {None}:
        return versions == {2}
    # The original game.py needs Python 2, so here is a port, where old names may lie unused.
    return "game" not in neighbours and any(
        map(_has_old_names, {files[file], *neighbours.values()})
    )


def _neighbours(file: str, files: Mapping[str, str]) -> dict[str, str]:
    folder = PurePosixPath(file).parent
    return {
        module_name(name): text
        for name, text in files.items()
        if PurePosixPath(name).parent == folder and module_name(name) in _ALWAYS_IMPORTED
    }


def has_future(tree: ast.Module, feature: str) -> bool:
    """Whether a file has `from __future__ import feature`."""
    return any(
        alias.name == feature
        for node in tree.body
        if isinstance(node, ast.ImportFrom) and node.module == "__future__"
        for alias in node.names
    )


def _tree(source: str) -> ast.Module | None:
    with warnings.catch_warnings(), suppress(SyntaxError, ValueError):
        warnings.simplefilter("ignore")
        return ast.parse(source)
    return None


def _is_print_statement(node: ast.AST) -> bool:
    match node:
        case ast.BinOp(left=ast.Name("print") | ast.Call(func=ast.Name("print"))):
            return True
        case ast.Attribute(value=ast.Call(func=ast.Name("print"))):
            return True
        case ast.Subscript(value=ast.Name("print") | ast.Call(func=ast.Name("print"))):
            return True
    return False


@lru_cache(maxsize=32)
def _version(source: str) -> int | None:
    """The only Python that can read this, if just one can."""
    modern = _tree(source)
    tree = modern or _tree(translate(source))
    if tree is None:
        return None
    if any(map(_is_new, ast.walk(tree))):
        return 3
    return None if modern else 2


def _is_new(node: ast.AST) -> bool:
    match node:
        case ast.arg(annotation=ast.expr()) | ast.FunctionDef(returns=ast.expr()):
            return True
        case ast.List(elts=items) | ast.Tuple(elts=items):
            return any(isinstance(item, ast.Starred) for item in items)
        case ast.Call(ast.Name("super"), []) | ast.Attribute(ast.Name("random"), "choices"):
            return True
    return isinstance(node, _NEW_NODES)


@lru_cache(maxsize=32)
def _has_old_names(source: str) -> bool:
    nodes = list(ast.walk(_tree(source) or ast.Pass()))
    used = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    names = [node for node in nodes if isinstance(node, ast.Name)]
    defined = {node.id for node in names if isinstance(node.ctx, ast.Store)}
    return not _OLD_NAMES.isdisjoint((used | {node.id for node in names}) - defined)
