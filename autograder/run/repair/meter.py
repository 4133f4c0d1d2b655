"""An edit can make a loop endless, or a list grow without end. Counts stop it, and no clock."""

import ast
from typing import Any

_MOST_ITEMS = 300_000
_MOST_BITS = 10_000


class Overrun(BaseException):
    """Edited code has used up its steps. A student's `except Exception` lets this through."""


class Meter:
    """What `metered` code calls."""

    NAME = "_meter_"

    def __init__(self) -> None:
        self._taken = self._most = 0

    def restart(self, most_steps: int) -> int:
        """Allow this many more steps, and return how many have been taken in all."""
        self._most = self._taken + most_steps
        return self._taken

    def step(self) -> bool:
        """One round of a loop."""
        self._taken += 1
        if self._taken > self._most:
            raise Overrun
        return True

    def small(self, value: Any) -> Any:
        """The same value, unless it has been doubling."""
        if type(value) in (list, tuple, str) and len(value) > _MOST_ITEMS:
            raise Overrun
        if type(value) is int and value.bit_length() > _MOST_BITS:
            raise Overrun
        return value


def metered(function: Any) -> Any:
    """A function's tree, changed so that it reports to a `Meter`."""
    for node in list(ast.walk(function)):
        if isinstance(node, ast.For | ast.While):
            node.body.insert(0, ast.copy_location(ast.Expr(_call(node, "step")), node))
        elif isinstance(node, ast.comprehension):
            node.ifs.insert(0, _call(node.iter, "step"))
        elif isinstance(node, ast.AugAssign) or (
            isinstance(node, ast.Assign) and isinstance(node.value, ast.BinOp)
        ):
            node.value = _call(node, "small", node.value)
        elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "extend":
            node.args = [_call(node, "small", argument) for argument in node.args]
    return function


def _call(at: ast.AST, method: str, *arguments: ast.expr) -> ast.Call:
    meter = ast.copy_location(ast.Name(Meter.NAME, ast.Load()), at)
    function = ast.copy_location(ast.Attribute(meter, method, ast.Load()), at)
    return ast.copy_location(ast.Call(function, list(arguments), []), at)
