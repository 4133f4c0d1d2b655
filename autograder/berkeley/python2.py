"""Running Python 2 idioms, in files that Python 3 can parse.

The source is not changed. Its syntax tree is, so line numbers stay true.
"""

import ast
import builtins
import operator
import warnings
from collections.abc import Callable, ItemsView, Iterable, KeysView, ValuesView
from functools import reduce
from types import CodeType, ModuleType
from typing import Any

from ghostbusters.submission.importer import Importer

_RENAMED = {
    "iteritems": "items",
    "iterkeys": "keys",
    "itervalues": "values",
    "has_key": "__contains__",
    "maxint": "maxsize",
}


class Quotient(float):
    """`int / int`: the true quotient, which counts as the floored one where an integer is needed.

    Nothing in a file says which division its author had. `1 / n` and `range(n / k)` both work.
    """

    floored: int

    def __new__(cls, value: float, floored: int) -> "Quotient":
        quotient = super().__new__(cls, value)
        quotient.floored = floored
        return quotient

    def __getnewargs__(self) -> Any:
        return float(self), self.floored

    def __index__(self) -> int:
        return self.floored

    def _with(self, other: Any, operate: Callable[[Any, Any], Any]) -> Any:
        if not isinstance(other, int | float):
            return NotImplemented
        value = operate(float(self), float(other))
        return Quotient(value, operate(self.floored, other)) if isinstance(other, int) else value

    def __add__(self, other: Any) -> Any:
        return self._with(other, operator.add)

    def __sub__(self, other: Any) -> Any:
        return self._with(other, operator.sub)

    def __mul__(self, other: Any) -> Any:
        return self._with(other, operator.mul)

    def __rsub__(self, other: Any) -> Any:
        if isinstance(other, Quotient):
            return float(other) - float(self)
        return self._with(other, lambda mine, theirs: theirs - mine)

    __radd__, __rmul__ = __add__, __mul__


def _divide(a: Any, b: Any) -> Any:
    return Quotient(a / b, a // b) if type(a) is int and type(b) is int else a / b


class _Listed(list[Any]):
    """Python 2's list, which a port to Python 3 may still call `next` on."""

    def __next__(self) -> Any:
        return self.pop(0) if self else next(iter(()))


def _eager(function: Callable[..., Iterable[Any]]) -> Callable[..., list[Any]]:
    return lambda *arguments, **keywords: _Listed(function(*arguments, **keywords))


_BUILTINS = {
    **vars(builtins),
    **{function.__name__: _eager(function) for function in (range, map, filter, zip)},
    "xrange": range,
    "reduce": reduce,
    "long": int,
    "unicode": str,
    "raw_input": input,
    "cmp": lambda a, b: (a > b) - (a < b),
    "_divide_": _divide,
    "_listed_": lambda value: (
        list(value) if isinstance(value, KeysView | ValuesView | ItemsView) else value
    ),
}


class _Rewriter(ast.NodeTransformer):
    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        node.attr = _RENAMED.get(node.attr, node.attr)
        return self.generic_visit(node)

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        return (
            _call("_divide_", node, node.left, node.right) if isinstance(node.op, ast.Div) else node
        )

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        is_view = isinstance(node.func, ast.Attribute) and node.func.attr in (
            "keys",
            "values",
            "items",
        )
        return _call("_listed_", node, node) if is_view else node


def _call(name: str, place: ast.AST, *arguments: ast.expr) -> ast.AST:
    return ast.copy_location(ast.Call(ast.Name(name, ast.Load()), list(arguments), []), place)


class Python2Importer(Importer):
    """Loads a submission with Python 2's names, lists and division."""

    def compile(self, file: str) -> CodeType:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Such as `is 0`, which was common then.
            tree = ast.fix_missing_locations(_Rewriter().visit(ast.parse(self.files[file], file)))
            code: CodeType = compile(tree, file, "exec", dont_inherit=True)
        return code

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__builtins__"] = _BUILTINS
        super().exec_module(module)
