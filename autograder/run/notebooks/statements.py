"""A notebook as a list of statements, each with the names that it binds, reads and changes.

For example, `table[key] = size = len(cells)` binds `size`, changes `table`, and reads `table`,
`key`, `len` and `cells`. Nothing is run here, so these sets hold only what the text of the code
shows.
"""

import __future__

import ast
import dis
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from types import CodeType

from autograder.run.notebooks.magics import body_of, parse_body
from autograder.run.notebooks.reading import Write, named_cells, writes
from ghostbusters.submission.imports import global_names

ANY_NAME = "*"
"""What a statement binds if its text does not show which names it binds, as with `import *`."""

_BINDING_OPERATIONS = ("STORE_NAME", "STORE_GLOBAL", "DELETE_NAME", "DELETE_GLOBAL")
_SHELL_METHODS_THAT_BIND = {"run_file", "forget_names"}
"""The methods of `loading.StandInShell` that can bind or delete any name."""
_IMPORT = re.compile(r"^(?:from \S+ )?import (?:\([^)]*\)|.*)", re.MULTILINE)
_BOUND_NAME = re.compile(
    r"^(?:(?:class|def)[ \t]+(\w+)|(?:from .*)?import .*?(\w+)$|(\w+) *=)", re.MULTILINE
)


@dataclass(eq=False)
class Statement:
    """One top-level statement, or one whole cell that writes a file or has a syntax error."""

    place: str
    """The name of its cell in a traceback."""
    source: str
    """The code of its whole cell."""
    code: CodeType | SyntaxError | Write
    """What running it means: compiled code to execute, an error to raise, or a file to write."""
    node: ast.stmt = field(default_factory=ast.Pass)
    binds: set[str] = field(default_factory=set)
    """The global names that it assigns or deletes."""
    reads: set[str] = field(default_factory=set)
    """The global names that it reads, also inside the functions that it defines."""
    changes: set[str] = field(default_factory=set)
    """The names whose objects it alters, as `table[key] = 1` and `table.clear()` do."""

    @property
    def is_definition(self) -> bool:
        """Whether it is a `def`, a `class` or an import."""
        return isinstance(self.node, ast.FunctionDef | ast.ClassDef | ast.Import | ast.ImportFrom)

    @property
    def imports_library(self) -> bool:
        """Whether it imports from `ghostbusters`, which must not replace a student's own class."""
        node = self.node
        return isinstance(node, ast.ImportFrom) and str(node.module).startswith("ghostbusters")

    def extends(self, name: str) -> bool:
        """Return whether it is `class Name(Name)`, which adds methods to the class above it."""
        if isinstance(self.node, ast.ClassDef):
            return self.node.name == name and name in map(ast.unparse, self.node.bases)
        heading = rf"(?m)^class\s+{name}\s*\(\s*{name}\s*\)"
        return isinstance(self.code, SyntaxError) and bool(re.search(heading, self.source))


def statements_of(file: str, files: Mapping[str, str]) -> list[Statement]:
    """Return all the statements of a notebook or an export, from top to bottom."""
    flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    if "from __future__ import annotations" in files[file]:  # It applies to later cells too.
        flags |= __future__.annotations.compiler_flag
    write_by_cell = {write.cell: write for write in writes(file, files)}
    statements = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for index, (place, code) in enumerate(named_cells(file, files[file])):
            if index in write_by_cell:  # Any later import may depend on the file that it writes.
                statements.append(Statement(place, code, write_by_cell[index], binds={ANY_NAME}))
            elif isinstance(body := body_of(code), str):
                statements += _cell_statements(body, place, flags)
    finder = _ChangeFinder(statements)
    for statement in statements:
        statement.changes = finder.changed_by(statement.node)
    return statements


def _cell_statements(source: str, place: str, flags: int) -> list[Statement]:
    """Return a cell's statements.

    A cell with a syntax error is one statement, which seems to bind the names that the cell would.
    Its imports follow as statements of their own, because another question's cell may need them.
    """
    statements = []
    try:
        nodes = parse_body(source, place).body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        names = {"".join(groups) for groups in _BOUND_NAME.findall(source)}
        statements.append(Statement(place, source, _as_syntax_error(error, place), binds=names))
        nodes = _readable_imports(source)
    for node in _with_imports_split(nodes):
        _pretend_to_be_main(node)
        statements.append(_compile_statement(source, node, place, flags))
    return statements


def _as_syntax_error(error: Exception, place: str) -> SyntaxError:
    syntax_error = error if isinstance(error, SyntaxError) else SyntaxError(str(error))
    syntax_error.filename = place
    syntax_error.lineno = syntax_error.lineno or 1
    return syntax_error


def _readable_imports(source: str) -> list[ast.stmt]:
    """Return the imports in a cell that cannot be parsed as a whole."""
    imports = []
    for match in _IMPORT.finditer(source):
        blank_lines = "\n" * source.count("\n", 0, match.start())
        with suppress(SyntaxError, ValueError):
            imports += ast.parse(blank_lines + match[0]).body
    return imports


def _with_imports_split(nodes: Iterable[ast.stmt]) -> Iterator[ast.stmt]:
    """Yield one import for each name, so that a missing package costs only the code using it."""
    for node in nodes:
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield ast.copy_location(ast.Import([alias]), node)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                yield ast.copy_location(ast.ImportFrom(node.module, [alias], node.level), node)
        else:
            yield node


def _pretend_to_be_main(node: ast.stmt) -> None:
    """Rewrite `if __name__ == ...` to behave as in a kernel, where `__name__` is "__main__".

    The variable itself must keep the module's name, by which `pickle` finds the classes.
    """
    match node:
        case ast.If(test=ast.Compare(left=ast.Name(id="__name__") as left) as test):
            test.left = ast.copy_location(ast.Constant("__main__"), left)


def _compile_statement(source: str, node: ast.stmt, place: str, flags: int) -> Statement:
    try:
        code = compile(ast.Module([node], []), place, "exec", flags, dont_inherit=True)
    except (SyntaxError, RecursionError) as error:  # An example is `return` outside a function.
        name = getattr(node, "name", "")
        return Statement(place, source, _as_syntax_error(error, place), binds={name})
    instructions = dis.get_instructions(code)
    binds = {step.argval for step in instructions if step.opname in _BINDING_OPERATIONS}
    has_star = any(isinstance(part, ast.alias) and part.name == "*" for part in ast.walk(node))
    if has_star or _SHELL_METHODS_THAT_BIND.intersection(code.co_names):
        binds.add(ANY_NAME)
    return Statement(place, source, code, node, binds=binds, reads=global_names(code))


class _ChangeFinder:
    """Finds the names whose objects a statement alters, given all the notebook's statements."""

    def __init__(self, statements: list[Statement]) -> None:
        self._functions: dict[str, Statement] = {}
        self._modules: set[str] = set()
        for statement in statements:
            if isinstance(statement.node, ast.FunctionDef):
                self._functions[statement.node.name] = statement
            elif isinstance(statement.node, ast.Import):
                self._modules |= statement.binds

    def changed_by(self, node: ast.stmt) -> set[str]:
        """Return the names that a statement alters, itself or through the notebook's functions.

        For example, `fill(table)` alters `table` if `fill` alters any of its parameters. It also
        alters every global that `fill`, or a function that `fill` uses, alters or declares.
        """
        # Defining a function or a class calls its decorators, but none of its functions.
        is_definition = isinstance(node, ast.FunctionDef | ast.ClassDef)
        executed: list[ast.AST] = getattr(node, "decorator_list", []) if is_definition else [node]
        changed = self._altered_directly(executed)
        called = []
        for call in _walk(executed):
            if isinstance(call, ast.Call) and _root_name(call.func) in self._functions:
                name = _root_name(call.func)
                called.append(name)
                if self._alters_a_parameter(self._functions[name].node):
                    changed.update(map(_root_name, call.args))
        for name in called:  # The list grows, because one function can call another.
            function = self._functions[name]
            called += (function.reads & self._functions.keys()) - set(called)
            changed |= self._altered_directly([function.node]) & function.reads
            for part in ast.walk(function.node):
                if isinstance(part, ast.Global):
                    changed.update(part.names)
        return changed - {""}  # `_root_name` gives "" for an expression that has no name.

    def _alters_a_parameter(self, function: ast.stmt) -> bool:
        parameters = {part.arg for part in ast.walk(function) if isinstance(part, ast.arg)}
        return bool(parameters & self._altered_directly([function]))

    def _altered_directly(self, nodes: Iterable[ast.AST]) -> set[str]:
        """Return each name `a` that is used as in `a.b = 1`, `a[b] = 1` or `a.clear()`.

        A method call counts only if its result is discarded, and if `a` is not a module.
        """
        names = set()
        for node in _walk(nodes):
            match node:
                case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
                    names.add(_root_name(node))
                case ast.Call(func=ast.Name(id="setattr"), args=[target, *_]):
                    names.add(_root_name(target))
                case ast.Expr(value=ast.Call(func=ast.Attribute() as method)):
                    names |= {_root_name(method)} - self._modules
        return names


def _walk(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    for node in nodes:
        yield from ast.walk(node)


def _root_name(node: ast.AST) -> str:
    """Return the `a` of an expression such as `a.b[c]`, or "" if it does not start with a name."""
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""
