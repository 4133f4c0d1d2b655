"""Changing the syntax tree of one of Berkeley's files, so that Python 3 runs it as it was meant.

Each public function changes a tree in place. New nodes take the line numbers of the nodes that they
replace. Names such as `_method_` are defined in `runtime`.
"""

import ast
import builtins
import sys
from collections.abc import Iterator
from typing import Any

from autograder.editions.berkeley.python2.runtime import OLD_METHODS, VIEW_METHODS
from autograder.editions.berkeley.python2.syntax import tuple_in_parameter


def _parse_statement(source: str, place: ast.AST) -> Any:
    """Return the tree of one statement, with the line number of the node `place`."""
    statement = ast.parse(source).body[0]
    for node in ast.walk(statement):
        ast.copy_location(node, place)
    return statement


# Operations.

_COMPARISONS = {ast.Lt: "_lt_", ast.LtE: "_le_", ast.Gt: "_gt_", ast.GtE: "_ge_"}
_CONSUMERS = {"sum", "sorted", "list", "len", "max", "min"}
"""Functions that read a dict's view at once, so that it need not be copied into a list first."""


def use_python_2_operations(tree: ast.Module) -> None:
    """Make division, comparisons, methods and tuple parameters work as they do in Python 2."""
    has_true_division = any(
        alias.name == "division"
        for statement in tree.body
        if isinstance(statement, ast.ImportFrom) and statement.module == "__future__"
        for alias in statement.names
    )
    _Python2Operations(has_true_division).visit(tree)


def _call(name: str, *arguments: ast.expr) -> ast.expr:
    call = ast.Call(ast.Name(name, ast.Load()), list(arguments), [])
    return ast.copy_location(call, arguments[0])


class _Python2Operations(ast.NodeTransformer):
    def __init__(self, has_true_division: bool) -> None:
        self._has_true_division = has_true_division

    def visit_Call(self, node: ast.Call) -> ast.AST:
        """Leave a call such as `sum(table.values())` as it is, for speed."""
        match node:
            case ast.Call(ast.Name(function), [ast.Call(ast.Attribute() as method, [], [])], []):
                if function in _CONSUMERS and method.attr in VIEW_METHODS:
                    method.value = self.visit(method.value)
                    return node
        return self.generic_visit(node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        """Turn `table.has_key` into `_method_(table, "has_key")`."""
        self.generic_visit(node)
        if node.attr in OLD_METHODS and isinstance(node.ctx, ast.Load):
            return _call("_method_", node.value, ast.Constant(node.attr))
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        """Turn `a / b` into `a / _divisor_(b)`."""
        self.generic_visit(node)
        if isinstance(node.op, ast.Div) and not self._has_true_division:
            node.right = _call("_divisor_", node.right)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        """Turn `a /= b` into `a /= _divisor_(b)`."""
        self.generic_visit(node)
        if isinstance(node.op, ast.Div) and not self._has_true_division:
            node.value = _call("_divisor_", node.value)
        return node

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        """Turn `a < b` into `_lt_(a, b)`, and wrap each operand of a chain in `_ordered_`."""
        self.generic_visit(node)
        if not all(type(operator) in _COMPARISONS for operator in node.ops):
            return node
        if len(node.ops) == 1:
            return _call(_COMPARISONS[type(node.ops[0])], node.left, node.comparators[0])
        node.left = _call("_ordered_", node.left)
        node.comparators = [_call("_ordered_", operand) for operand in node.comparators]
        return node

    def visit_Lambda(self, node: ast.Lambda) -> ast.AST:
        """Turn `lambda (x, y): body` into `lambda pair: [body for (x, y) in [pair]][0]`."""
        self.generic_visit(node)
        for name, target in _tuple_parameters(node.args):
            subscript = _parse_statement(f"[... for {target} in [{name}]][0]", node).value
            comprehension = subscript.value
            comprehension.elt = node.body
            node.body = subscript
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        """Unpack tuple parameters, and replace `import *`, which Python 3 refuses in a function."""
        self.generic_visit(node)
        body = [
            _parse_statement(f"{target} = {name}", node)
            for name, target in _tuple_parameters(node.args)
        ]
        for statement in node.body:
            if isinstance(statement, ast.ImportFrom) and statement.names[0].name == "*":
                body.append(_parse_statement(f"_import_all_({statement.module!r})", statement))
            else:
                body.append(statement)
        node.body = body
        return node


def _tuple_parameters(parameters: ast.arguments) -> Iterator[tuple[str, str]]:
    """Yield the name of each parameter that stands for a tuple, with that tuple's text."""
    for parameter in parameters.args:
        if target := tuple_in_parameter(parameter.arg):
            yield parameter.arg, target


# Scopes.

_SCOPES = (ast.FunctionDef, ast.ClassDef, ast.Lambda, ast.GeneratorExp, ast.SetComp, ast.DictComp)
"""The nodes that have a scope of their own in both Pythons."""


def loosen_scopes(tree: ast.Module, is_surely_python_2: bool) -> None:
    """Let a list comprehension's variable outlive it, and let `global` come after a name's use.

    In Python 2, `x` is 2 after `[x for x in (1, 2)]`, and we say that the variable leaks. The name
    in `except Error as name` outlives its handler too. In a file that may be for Python 3, a
    comprehension's variable leaks only if its name would otherwise be undefined.
    """
    global_names = {*vars(builtins), *_bound_names(tree)}
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    for scope in [tree, *functions]:
        leaking = _free_names(scope)
        if not is_surely_python_2:
            leaking -= global_names | _bound_names(scope)
        # Python forbids `:=` in what a comprehension loops over, so nothing leaks from there.
        for node in list(_descendants(scope, *_SCOPES, ast.comprehension)):
            if isinstance(node, ast.ListComp):
                for loop in node.generators:
                    _leak_variables(loop, leaking)
        for node in list(_descendants(scope, *_SCOPES)):
            if isinstance(node, ast.ExceptHandler) and node.name:
                # Python 3 deletes the exception's name after the handler, so it is copied.
                node.body.insert(0, _parse_statement(f"{node.name} = _caught_", node))
                node.name = "_caught_"
    for function in functions:
        _hoist_globals(function)


def _descendants(node: ast.AST, *opaque: type) -> Iterator[ast.AST]:
    """Yield the nodes below this one, without looking inside nodes of the `opaque` classes."""
    for child in ast.iter_child_nodes(node):
        yield child
        if not isinstance(child, opaque):
            yield from _descendants(child, *opaque)


def _bound_names(scope: ast.AST) -> set[str]:
    """Return the names that a scope defines in Python 3."""
    names = set()
    for node in _descendants(scope, *_SCOPES, ast.ListComp):
        match node:
            case ast.Name(name, ast.Store()) | ast.arg(name):
                names.add(name)
            case ast.FunctionDef(name) | ast.ClassDef(name):
                names.add(name)
            case ast.alias(name, alias):
                names.add(alias or name)
    return names


def _free_names(node: ast.AST) -> set[str]:
    """Return the names that are read anywhere but in a list comprehension that loops over them."""
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, ast.Load) else set()
    names = set().union(*map(_free_names, ast.iter_child_nodes(node)))
    if isinstance(node, ast.ListComp):
        names -= {variable.id for loop in node.generators for variable in _loop_variables(loop)}
        names |= _free_names(node.generators[0].iter)
    return names


def _loop_variables(loop: ast.comprehension) -> list[ast.Name]:
    return [
        node
        for node in ast.walk(loop.target)
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    ]


def _leak_variables(loop: ast.comprehension, names: set[str]) -> None:
    """Turn `for x in xs` into `for _each_x in xs if [x := _each_x]`, which sets `x` outside."""
    for variable in _loop_variables(loop):
        if variable.id in names:
            renamed = f"_each_{variable.id}"
            loop.ifs.insert(0, _parse_statement(f"[{variable.id} := {renamed}]", variable).value)
            variable.id = renamed


def _hoist_globals(function: ast.FunctionDef) -> None:
    """Declare a function's global names at its top, since Python 3 refuses a `global` after a use.

    Each original statement stays, because its block may have no other. It declares an unused name.
    """
    for node in list(_descendants(function, *_SCOPES)):
        if isinstance(node, ast.Global):
            function.body.insert(0, _parse_statement(f"global {', '.join(node.names)}", node))
            node.names = ["_declared_above_"]


# The course's modules.

_COURSE_MODULES = {"util", "busters", "game", "distanceCalculator", "keyboardAgents", "inference"}


def use_course_modules(tree: ast.Module) -> None:
    """Make the file find the course's modules, even if the student has put them in a package."""
    _CourseModules().visit(tree)


class _CourseModules(ast.NodeTransformer):
    def visit_Try(self, node: ast.Try) -> ast.AST:
        """Leave a `try` as it is, since the student has said what to do if an import fails."""
        return node

    def visit_ImportFrom(self, node: ast.ImportFrom) -> Any:
        """Drop the package from an import of one of the course's modules.

        `from tracking.util import x` becomes `from util import x`. Both `from tracking import
        util` and `from . import util` become `import util`.
        """
        if node.module == "__future__":
            return node
        module = node.module
        package, _, last_part = (module or "").rpartition(".")
        if last_part in _COURSE_MODULES and package not in sys.stdlib_module_names:
            module = last_part
        statements: list[ast.stmt] = []
        for alias in node.names:
            if module is None or (alias.name in _COURSE_MODULES and module not in _COURSE_MODULES):
                statements.append(ast.Import([alias]))
            else:
                statements.append(ast.ImportFrom(module, [alias], level=0))
        return [ast.copy_location(statement, node) for statement in statements]

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        """Let `util.raiseNotDefined()` mark a blank even in a file that does not import `util`."""
        match node:
            case ast.Attribute(ast.Name("util"), "raiseNotDefined", ast.Load()):
                return ast.copy_location(ast.Name("_raise_not_defined_", ast.Load()), node)
        return self.generic_visit(node)
