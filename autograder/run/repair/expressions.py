"""The edits within one line."""

import ast
from collections.abc import Iterator
from itertools import combinations
from math import inf
from typing import Any

from autograder.run.repair.function import Edit, Function, around, like
from autograder.run.repair.kinds import Kind

Changes = Iterator[tuple[Kind, ast.AST]]

OPERATORS: dict[type, list[type]] = {
    ast.Add: [ast.Mult, ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add, ast.Div],
    ast.Div: [ast.Mult, ast.FloorDiv],
    ast.FloorDiv: [ast.Mod, ast.Div],
    ast.Mod: [ast.FloorDiv],
    ast.BitOr: [ast.BitAnd, ast.Sub],
    ast.BitAnd: [ast.BitOr, ast.Sub],
    ast.BitXor: [ast.BitOr, ast.Sub],
}
_COMPARISONS: list[set[type]] = [
    {ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq},
    {ast.Is, ast.IsNot, ast.Eq, ast.NotEq},
    {ast.In, ast.NotIn},
]
_ALIKE = [
    ("min", "max"),
    ("any", "all"),
    ("sum", "max"),
    ("append", "extend"),
    ("add", "update"),
    ("remove", "discard"),
    ("union", "intersection", "difference"),
    ("keys", "values", "items"),
    ("sample", "argMax"),
    ("width", "height"),
    ("legalPositions", "allPositions"),
    ("conditionedVariables", "unconditionedVariables", "variablesSet"),
]
_METHODS = {"sample", "total", "argMax", "normalize", "items", "keys", "values", "copy"}
_WRAPPERS = {"set", "sorted", "reversed", "round", "int", "abs", "min", "max", "normalize", "list"}


def expression_edits(function: Function, any_variable: bool) -> Iterator[Edit]:
    """With `any_variable`, a name may give way to one whose value was of another kind."""
    for statement in ast.walk(function.tree):
        if isinstance(statement, ast.stmt) and function.ran(statement):
            if isinstance(statement, ast.FunctionDef | ast.Raise):
                continue
            for parent, node in _within(statement):
                whole = [*_of_a_test(parent, node), *_of_a_bound(parent, node), *_by_form(node)]
                names = [*_of_a_name(node), *_of_a_variable(parent, node, function, any_variable)]
                for kind, new in (*whole, *names, *_of_a_use(parent, node, function)):
                    yield Edit(kind, node.lineno, node, new, node)


def _within(parent: ast.AST) -> Iterator[tuple[ast.AST, ast.expr]]:
    """Each expression with its parent, but for those of inner statements."""
    for node in ast.iter_child_nodes(parent):
        if isinstance(node, ast.expr):
            yield parent, node
        if not isinstance(node, ast.stmt | ast.JoinedStr):
            yield from _within(node)


def _of_a_test(parent: ast.AST, node: ast.expr) -> Changes:
    tests = [getattr(parent, "test", None), *getattr(parent, "ifs", ())]
    if node not in tests and not isinstance(parent, ast.BoolOp):
        return
    if node in tests and not isinstance(parent, ast.While) and not isinstance(node, ast.UnaryOp):
        for value in True, False:
            yield Kind.NEEDLESS_TEST, ast.Constant(value)
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not):
        yield Kind.WRONG_TEST, node.operand
        yield Kind.WRONG_TEST, ast.Compare(node.operand, [ast.Is()], [ast.Constant(None)])
    elif not isinstance(node, ast.Compare):
        yield Kind.WRONG_TEST, ast.UnaryOp(ast.Not(), node)
        yield Kind.WRONG_TEST, ast.Compare(node, [ast.IsNot()], [ast.Constant(None)])


def _of_a_bound(parent: ast.AST, node: ast.expr) -> Changes:
    """An index, or what a call is given where that may be a count or a ghost's number."""
    is_index = isinstance(parent, ast.Subscript) and node is parent.slice
    is_last = isinstance(parent, ast.Call) and [node] == parent.args[-1:]
    if (is_index or is_last) and not isinstance(node, ast.Constant | ast.Slice | ast.Starred):
        for operator in ast.Add(), ast.Sub():
            yield Kind.OFF_BY_ONE, ast.BinOp(node, operator, ast.Constant(1))


def _of_a_use(parent: ast.AST, node: ast.expr, function: Function) -> Changes:
    """What is stored or looped over may lack a call, a conversion or a factor."""
    is_given = node is getattr(parent, "slice", None) or (
        isinstance(parent, ast.Call) and node in parent.args
    )
    if isinstance(node, ast.Constant) and is_given:
        for name in _numbers(function):
            yield Kind.FIXED_INDEX, ast.Name(name)
    method = node.attr if isinstance(node, ast.Attribute) else ""
    if (method.startswith("get") or method in _METHODS) and node != getattr(parent, "func", None):
        yield Kind.NOT_CALLED, ast.Call(node, [], [])
    if node is getattr(parent, "iter", None):
        yield Kind.WRONG_CONTAINER, around("{}.items()", node)
    is_appended = getattr(getattr(parent, "func", None), "attr", "") == "append"
    is_stored = isinstance(parent, ast.Assign | ast.AugAssign | ast.Return) and node is parent.value
    if is_stored or (is_appended and node in getattr(parent, "args", ())):
        if isinstance(node, ast.Name | ast.ListComp | ast.GeneratorExp):
            for template in "tuple({})", "list({})":
                yield Kind.WRONG_CONTAINER, around(template, node)
        if isinstance(getattr(parent, "target", None) or _first_target(parent), ast.Subscript):
            yield from ((Kind.FACTOR_MISSING, product) for product in products(node, function))


def products(value: ast.expr, function: Function) -> list[ast.expr]:
    """A value times each number at hand: a variable, or the belief in a variable's cell."""
    cells = [name for name, shape in function.shapes.items() if shape == "cell"]
    beliefs = [f"self.beliefs[{cell}]" for cell in cells if "self.beliefs" in function.shapes]
    return [around(f"{{}} * {factor}", value) for factor in [*_numbers(function), *beliefs]]


def _numbers(function: Function) -> list[str]:
    shapes = function.shapes
    return [name for name in shapes if shapes[name] == "number" and name.isidentifier()]


def _first_target(statement: ast.AST) -> ast.expr | None:
    return statement.targets[0] if isinstance(statement, ast.Assign) else None


def _by_form(node: ast.expr) -> Changes:
    match node:
        case ast.BinOp(left, operator, right):
            for other in OPERATORS.get(type(operator), ()):
                if other is not ast.Mult or ast.unparse(right) != "1":  # That only drops the 1.
                    yield Kind.WRONG_OPERATOR, like(node, op=other())
            for kept, lost in (left, right), (right, left):
                is_one = isinstance(lost, ast.Constant) and repr(lost.value) == "1"
                yield Kind.OFF_BY_ONE if is_one else Kind.EXTRA_TERM, kept
            if not isinstance(operator, ast.Add | ast.Mult | ast.Pow):
                yield Kind.SWAPPED, like(node, left=right, right=left)
        case ast.BoolOp(operator, values):
            opposite = ast.Or() if isinstance(operator, ast.And) else ast.And()
            yield Kind.WRONG_TEST, like(node, op=opposite)
            for value in values:
                yield Kind.WRONG_TEST, like(node, values=[v for v in values if v is not value])
        case ast.Compare(_, [comparison], [limit]):
            yield from _of_a_comparison(node, type(comparison), limit)
        case ast.UnaryOp(ast.USub(), operand):
            yield Kind.WRONG_OPERATOR, operand
        case ast.Constant(bool(truth)):
            yield Kind.WRONG_TEST, ast.Constant(not truth)
        case ast.Constant(int(number) | float(number)):
            others = dict.fromkeys([number - 1, number + 1, 0, 1, number - 2, number + 2, inf])
            for value_ in (one for one in others if one != number):
                yield Kind.WRONG_NUMBER, ast.Constant(value_)
        case ast.Subscript(whole, ast.Slice()):
            yield Kind.ITEMS_LEFT_OUT, whole
        case ast.Tuple(parts):
            yield from ((Kind.SWAPPED, like(node, elts=other)) for other in _swaps(parts))
        case ast.Call(function, arguments, keywords):
            yield from ((Kind.SWAPPED, like(node, args=other)) for other in _swaps(arguments))
            name = getattr(function, "id", getattr(function, "attr", ""))
            if name in _WRAPPERS:
                yield from ((Kind.NEEDLESS_CALL, argument) for argument in arguments[:2])
            if name == "sum":
                product = ast.parse("__import__('math').prod", mode="eval").body
                yield Kind.WRONG_OPERATOR, like(node, func=product)
            if name == "range" and len(arguments) > 1:
                yield Kind.ITEMS_LEFT_OUT, like(node, args=arguments[1:2])
            if name == "float" and "inf" in ast.unparse(node):
                yield Kind.WRONG_NUMBER, ast.UnaryOp(ast.USub(), node)
            for keyword in keywords:
                rest = [other for other in keywords if other is not keyword]
                yield Kind.EXTRA_TERM, like(node, keywords=rest)


def _of_a_comparison(node: ast.expr, comparison: type, limit: ast.expr) -> Changes:
    others = {other for group in _COMPARISONS if comparison in group for other in group}
    for other in sorted(others - {comparison}, key=lambda one: one.__name__):
        yield Kind.WRONG_TEST, like(node, ops=[other()])
    if isinstance(limit, ast.Constant | ast.BinOp):
        for value in 0, None:
            for other in ast.Eq, ast.NotEq:
                yield Kind.WRONG_TEST, like(node, ops=[other()], comparators=[ast.Constant(value)])


def _swaps(items: list[Any]) -> Iterator[list[Any]]:
    for i, j in combinations(range(min(len(items), 4)), 2):
        other = list(items)
        other[i], other[j] = items[j], items[i]
        yield other


def _of_a_name(node: ast.expr) -> Changes:
    field = "id" if isinstance(node, ast.Name) else "attr"
    name = getattr(node, field, None)
    for other in (one for group in _ALIKE if name in group for one in group if one != name):
        yield Kind.WRONG_FUNCTION, like(node, **{field: other})


def _of_a_variable(parent: ast.AST, node: ast.expr, function: Function, any_: bool) -> Changes:
    # As the `repeat` of a product, a larger number would outgrow any memory.
    if not isinstance(node, ast.Name | ast.Attribute) or getattr(parent, "arg", "") == "repeat":
        return
    name, shapes = ast.unparse(node), function.shapes
    if name == "self" or (name not in shapes and not (any_ and _is_value(parent, node))):
        return
    for other, shape in shapes.items():
        is_alike = any_ or shapes[name] in (shape, "") or not shape
        is_known = other.replace(".", "").isidentifier() and not other.startswith(("_", "self._"))
        is_used = other in function.source or other.startswith("self.num") or "Positions" in other
        if other not in (name, "self") and is_alike and is_known and is_used:
            yield Kind.WRONG_VARIABLE, ast.parse(other, mode="eval").body


def _is_value(parent: ast.AST, node: ast.expr) -> bool:
    return isinstance(node, ast.Name) and node is not getattr(parent, "func", None)
