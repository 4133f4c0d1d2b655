"""Where no edit mends a fault: the line at which to start reading. Each is a sentence, or empty."""

import ast
from collections.abc import Iterator, Sequence

from autograder.run.repair.function import Function

_FILLERS = {"append", "extend", "add", "update", "setProbability"}


def last_line(functions: Sequence[Function]) -> str:
    """The one at which an exception was raised."""
    return next((f"See {one.quote(one.last)}." for one in functions if one.last), "")


def near(functions: Sequence[Function], *names: str, to_use: bool = False) -> str:
    """The last line that ran with the first of these names that any has. "return" is a name too.

    With `to_use`, a line that only keeps a call's result gives way to the line that uses it.
    """
    for name in names:
        for function in functions:
            steps = _steps(function)
            if found := [step for step in steps if name in _words(step)]:
                step, kept = found[-1], _kept_call(found[-1], name) if to_use else ""
                users = (one for one in steps[steps.index(step) + 1 :] if kept in _words(one))
                return _look(function, next(users, step))
    return ""


def writer(functions: Sequence[Function], *targets: str) -> str:
    """The last line that worked out one of these variables, or filled it. Copies are followed."""
    for function in functions:
        steps, found = _steps(function), None
        wanted = set(targets)
        for step in reversed(steps):
            target, copied = _write(step)
            if target in wanted:
                found, wanted = step, {copied} if copied else set()
        if found:
            return _look(function, found)
    return ""


def _look(function: Function, step: ast.AST) -> str:
    return f"Look near {function.quote(getattr(step, 'lineno', 0))}."


def _steps(function: Function) -> list[ast.AST]:
    """The simple statements that ran, and the headings of the others, in order."""
    ran = [n for n in ast.walk(function.tree) if isinstance(n, ast.stmt) and function.ran(n)]
    steps = [getattr(one, "iter", getattr(one, "test", one)) for one in ran[1:]]
    return sorted((one for one in steps if not hasattr(one, "body")), key=lambda one: one.lineno)


def _words(step: ast.AST) -> Iterator[str]:
    for node in ast.walk(step):
        if isinstance(node, ast.Name | ast.Attribute | ast.Return):
            yield getattr(node, "id", getattr(node, "attr", "return"))


def _kept_call(step: ast.AST, name: str) -> str:
    match step:
        case ast.Assign([ast.Name(variable)], ast.Call(ast.Attribute(_, called))) if called == name:
            return variable
    return ""


def _write(step: ast.AST) -> tuple[str | None, str | None]:
    """The variable that a step writes, and the one that it is only a copy of."""
    match step:
        case ast.Assign([ast.Subscript(whole)]) | ast.AugAssign(ast.Subscript(whole)):
            return ast.unparse(whole), None
        case ast.AugAssign(target):
            return ast.unparse(target), None
        case ast.Expr(ast.Call(ast.Attribute(whole, method))) if method in _FILLERS:
            return ast.unparse(whole), None
        case ast.Assign([target], value):
            return ast.unparse(target), _copied(value)
        case ast.Return(value) if value:
            return "return", _copied(value)
    return None, None


def _copied(value: ast.expr) -> str | None:
    match value:
        case ast.Name(name) | ast.Call(ast.Name(), [ast.Name(name)], []):
            return name
    return None
