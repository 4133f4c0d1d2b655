"""Which names' objects a statement alters, as far as its text shows."""

import ast
from collections.abc import Iterable, Mapping

Functions = Mapping[str, tuple[ast.FunctionDef, set[str]]]
"""A notebook's functions by name, each with the global names that it reads."""


def changes(node: ast.stmt, functions: Functions, modules: set[str]) -> set[str]:
    """What running it alters, by itself or through the notebook's functions that it calls."""
    run_now = node.decorator_list if isinstance(node, ast.FunctionDef | ast.ClassDef) else [node]
    changed = _altered(run_now, modules)
    called: list[str] = []
    for call in (part for one in run_now for part in ast.walk(one) if isinstance(part, ast.Call)):
        if (name := _root(call.func)) in functions:
            called.append(name)
            function = functions[name][0]
            parameters = {one.arg for one in ast.walk(function) if isinstance(one, ast.arg)}
            if parameters & _altered([function], modules):
                changed |= set(map(_root, call.args))
    for name in called:  # The list grows, as one function calls another.
        function, reads = functions[name]
        called += (reads & functions.keys()) - set(called)
        declared = (one.names for one in ast.walk(function) if isinstance(one, ast.Global))
        changed.update(_altered([function], modules) & reads, *declared)
    return changed - {""}


def _altered(nodes: Iterable[ast.AST], modules: set[str]) -> set[str]:
    """The names that have a part assigned, or a method called for its effect."""
    found = set()
    for node in (part for whole in nodes for part in ast.walk(whole)):
        match node:
            case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
                found.add(_root(node))
            case ast.Call(func=ast.Name(id="setattr"), args=[target, *_]):
                found.add(_root(target))
            case ast.Expr(value=ast.Call(func=ast.Attribute() as method)):
                found |= {_root(method)} - modules
    return found


def _root(node: ast.AST) -> str:
    """The `a` of `a.b[c]`."""
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""
