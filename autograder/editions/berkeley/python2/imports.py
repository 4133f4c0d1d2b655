"""Putting off the error of a failed import until its name is used.

Editors add imports that nothing uses, such as `from turtle import pos`. Whether one works depends
on the grader's Python and on what is installed there, and marks must not.
"""

import ast
import sys
from typing import Any, NoReturn

from autograder.editions.berkeley.python2.rewrite import parse_statement as snippet

_COURSE = {"util", "busters", "game", "distanceCalculator", "keyboardAgents", "inference"}


class _Missing:
    """What a failed import binds. Any use of it raises the import's error."""

    def __init__(self, error: BaseException) -> None:
        self._error = error

    def _fail(self, *arguments: object, **keywords: object) -> NoReturn:
        raise self._error

    __getattr__ = __call__ = __getitem__ = __iter__ = __bool__ = __float__ = __index__ = _fail
    __lt__ = __le__ = __gt__ = __ge__ = __neg__ = _fail
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _fail


def _instead_of(name: str) -> Any:
    """A failed `from numpy import random` or `from torch import max` hides no name that works."""
    frame = sys._getframe(1)
    known = {**frame.f_builtins, **frame.f_globals}
    return known.get(name, _Missing(sys.exc_info()[1] or ImportError(name)))


BUILTINS = {"_instead_of_": _instead_of}


class Forgiver(ast.NodeTransformer):
    """Puts each imported name in a `try` of its own."""

    def visit_Try(self, node: ast.Try) -> ast.AST:
        """Here the student has said what to do without the module."""
        return node

    def visit_Import(self, node: ast.Import) -> list[ast.stmt]:
        return [_attempt(ast.Import([alias]), alias, node) for alias in node.names]

    def visit_ImportFrom(self, node: ast.ImportFrom) -> Any:
        if node.module == "__future__":
            return node
        # An assignment's files lie side by side, even if a student has put them in a package.
        package, _, leaf = (node.module or "").rpartition(".")
        module = leaf if leaf in _COURSE and package not in sys.stdlib_module_names else node.module
        attempts = []
        for alias in node.names:
            is_module = module is None or (alias.name in _COURSE and module not in _COURSE)
            statement = ast.Import([alias]) if is_module else ast.ImportFrom(module, [alias], 0)
            attempts.append(_attempt(statement, alias, node))
        return attempts


def _attempt(statement: ast.stmt, alias: ast.alias, place: ast.stmt) -> ast.stmt:
    name = alias.asname or alias.name.partition(".")[0]
    fallback = "pass" if name == "*" else f"{name} = _instead_of_({name!r})"
    attempt: ast.Try = snippet(f"try: ...\nexcept Exception:\n    {fallback}", place)
    attempt.body = [ast.copy_location(statement, place)]
    return attempt
