"""Python 2's looser scopes: names outlive a comprehension or `except`, and `global` may be late."""

import ast
import builtins
from collections.abc import Iterator
from typing import Any

from autograder.editions.berkeley.python2.rewrite import snippet

_SCOPES = (ast.FunctionDef, ast.ClassDef, ast.Lambda, ast.GeneratorExp, ast.SetComp, ast.DictComp)


def loosen(tree: ast.Module, surely_python_2: bool) -> None:
    """In a file that may be for Python 3, a name leaks only where it would else be undefined."""
    outer = {*vars(builtins), *_bound(tree)}
    for scope in [tree, *(node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))]:
        kept = set() if surely_python_2 else outer | _bound(scope)
        wanted = _free(scope) - kept
        for comprehension in list(_list_comprehensions(scope)):
            for loop in comprehension.generators:
                _leak(loop, wanted)
        for handler in list(_within(scope, *_SCOPES)):
            if isinstance(handler, ast.ExceptHandler) and handler.name:
                handler.body.insert(0, snippet(f"{handler.name} = _caught_", handler))
                handler.name = "_caught_"
        if isinstance(scope, ast.FunctionDef):
            _raise_globals(scope)


def _within(node: ast.AST, *closed: type) -> Iterator[ast.AST]:
    """The nodes below this one, but none below a node of the closed kinds."""
    for child in ast.iter_child_nodes(node):
        yield child
        if not isinstance(child, closed):
            yield from _within(child, *closed)


def _bound(scope: ast.AST) -> set[str]:
    """The names that a scope defines in Python 3."""
    names = set()
    for node in _within(scope, *_SCOPES, ast.ListComp):
        match node:
            case ast.Name(name, ast.Store()) | ast.arg(name):
                names.add(name)
            case ast.FunctionDef(name) | ast.ClassDef(name):
                names.add(name)
            case ast.alias(name, other):
                names.add(other or name)
    return names


def _free(node: ast.AST) -> set[str]:
    """The names that are read outside the list comprehensions that loop over them."""
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, ast.Load) else set()
    names = set().union(*map(_free, ast.iter_child_nodes(node)))
    if isinstance(node, ast.ListComp):
        names -= {name.id for loop in node.generators for name in _targets(loop)}
        names |= _free(node.generators[0].iter)
    return names


def _targets(loop: ast.comprehension) -> list[ast.Name]:
    names = [node for node in ast.walk(loop.target) if isinstance(node, ast.Name)]
    return [name for name in names if isinstance(name.ctx, ast.Store)]


def _list_comprehensions(scope: ast.AST) -> Iterator[ast.ListComp]:
    """Those of a scope in which `:=` is allowed: not the ones that another loops over."""
    for node in _within(scope, *_SCOPES, ast.comprehension):
        if isinstance(node, ast.ListComp):
            yield node


def _leak(loop: ast.comprehension, wanted: set[str]) -> None:
    """`for x in xs` becomes `for _x_ in xs if [x := _x_]`, which sets x in the scope outside."""
    for name in _targets(loop):
        if name.id in wanted:
            loop.ifs.insert(0, snippet(f"[{name.id} := _each_{name.id}]", name).value)
            name.id = f"_each_{name.id}"


def _raise_globals(function: ast.FunctionDef) -> None:
    found: list[Any] = [n for n in _within(function, *_SCOPES) if isinstance(n, ast.Global)]
    for statement in found:
        function.body.insert(0, snippet(f"global {', '.join(statement.names)}", statement))
        statement.names = ["_declared_above_"]
