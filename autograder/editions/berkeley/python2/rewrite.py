"""Changing a syntax tree, so that its operations call on `runtime` for Python 2's meaning."""

import ast
from typing import Any

from autograder.editions.berkeley.python2.runtime import METHODS, VIEWS
from autograder.editions.berkeley.python2.syntax import TUPLE_PARAMETER

_ORDERINGS = {ast.Lt: "_lt_", ast.LtE: "_le_", ast.Gt: "_gt_", ast.GtE: "_ge_"}
_READERS = {"sum", "sorted", "list", "len", "max", "min"}
"""These read a view at once, so it need not be copied into Python 2's list first."""


def snippet(text: str, place: ast.AST) -> Any:
    """A statement that claims to be on the line of another node."""
    statement = ast.parse(text).body[0]
    for node in ast.walk(statement):
        ast.copy_location(node, place)
    return statement


def _call(name: str, *arguments: ast.expr) -> ast.expr:
    return ast.copy_location(ast.Call(ast.Name(name, ast.Load()), [*arguments], []), arguments[0])


class Rewriter(ast.NodeTransformer):
    """With `divides`, `/` is rewritten too."""

    def __init__(self, divides: bool) -> None:
        self._divides = divides

    def visit_Call(self, node: ast.Call) -> ast.AST:
        match node:
            case ast.Call(ast.Name(reader), [ast.Call(ast.Attribute() as view, [], [])], []):
                if reader in _READERS and view.attr in VIEWS:
                    view.value = self.visit(view.value)
                    return node
        return self.generic_visit(node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        self.generic_visit(node)
        if node.attr in METHODS and isinstance(node.ctx, ast.Load):
            return _call("_method_", node.value, ast.Constant(node.attr))
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        node.right = self._operand(node.op, node.right)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        node.value = self._operand(node.op, node.value)
        return node

    def _operand(self, operator: ast.operator, right: ast.expr) -> ast.expr:
        is_division = self._divides and isinstance(operator, ast.Div)
        return _call("_divisor_", right) if is_division else right

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        self.generic_visit(node)
        if not all(type(operator) in _ORDERINGS for operator in node.ops):
            return node
        if len(node.ops) == 1:
            return _call(_ORDERINGS[type(node.ops[0])], node.left, *node.comparators)
        node.left, *node.comparators = (
            _call("_ordered_", operand) for operand in (node.left, *node.comparators)
        )
        return node

    def visit_Lambda(self, node: ast.Lambda) -> ast.AST:
        self.generic_visit(node)
        for name, target in _tuple_parameters(node.args):
            unpacking = snippet(f"[... for {target} in [{name}]][0]", node).value
            unpacking.value.elt, node.body = node.body, unpacking
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        self.generic_visit(node)
        node.body[:0] = [
            snippet(f"{target} = {name}", node) for name, target in _tuple_parameters(node.args)
        ]
        node.body = [_without_star(statement) for statement in node.body]
        return node


def _tuple_parameters(parameters: ast.arguments) -> list[tuple[str, str]]:
    return [
        (one.arg, bytes.fromhex(one.arg.removeprefix(TUPLE_PARAMETER)).decode())
        for one in parameters.args
        if one.arg.startswith(TUPLE_PARAMETER)
    ]


def _without_star(statement: ast.stmt) -> Any:
    match statement:
        case ast.ImportFrom(module=module, names=[ast.alias("*")]):
            return snippet(f"_import_all_({module!r})", statement)
    return statement
