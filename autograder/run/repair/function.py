"""One function of a student's, as the grader sees it, and an edit of it."""

import ast
import copy
from typing import Any, NamedTuple, TypeVar

from autograder.run.repair.kinds import Kind

Node = TypeVar("Node", bound=ast.AST)
_MOST_QUOTED = 90


class Edit(NamedTuple):
    """The node `new` takes the place of `old`."""

    kind: Kind
    line: int
    old: ast.AST
    new: ast.AST
    part: ast.AST | None = None
    """What to look at, if that is less than the line."""


def like(node: Node, **fields: object) -> Node:
    """A copy of a node, with other values in some fields."""
    other = copy.copy(node)
    vars(other).update(fields)
    return other


def around(template: str, value: ast.expr) -> ast.expr:
    """An expression such as "list({})", with this one in it."""
    return ast.parse(template.format(f"({ast.unparse(value)})"), mode="eval").body


class Function:
    """What `driver.trace` says of a function. Its tree has the lines of its file."""

    def __init__(
        self,
        file: str,
        first_line: int,
        source: str,
        ran: list[int],
        shapes: dict[str, str],
        last: int,
    ) -> None:
        self._file, self._lines = file, dict(enumerate(source.split("\n"), start=first_line))
        self._ran = set(ran)
        self.last = last
        """The line that the wrong call ran last, if that is in this function, or else 0."""
        self.shapes = shapes
        """The kind of value that each variable held, or "" where that cannot be told."""
        is_indented = source[:1].isspace()
        top: Any = ast.parse("if True:\n" * is_indented + source.expandtabs()).body[0]
        self.tree: ast.FunctionDef = top.body[0] if is_indented else top
        ast.increment_lineno(self.tree, first_line - 1 - is_indented)
        self.tree.decorator_list, self.name = [], self.tree.name
        for node in ast.walk(self.tree):
            if isinstance(node, ast.Expr) and _is_for_people(node.value):
                node.value = ast.copy_location(ast.Constant(None), node)
        self.source, self._root = ast.unparse(self.tree), [self.tree]
        self._homes: dict[ast.AST, tuple[Any, Any]] = {self.tree: (self._root, 0)}
        for node in ast.walk(self.tree):
            for field, value in ast.iter_fields(node):
                if isinstance(value, list):
                    self._homes |= {one: (value, k) for k, one in enumerate(value)}
                elif isinstance(value, ast.AST):
                    self._homes[value] = vars(node), field

    def ran(self, statement: ast.stmt) -> bool:
        """Whether the wrong call came to a statement."""
        lines = range(statement.lineno, (statement.end_lineno or 0) + 1)
        return not self._ran.isdisjoint(lines)

    def edited(self, edit: Edit) -> str:
        """The function's text with one edit."""
        holder, key = self._homes[edit.old]
        holder[key] = edit.new
        try:
            return ast.unparse(self._root[0])
        finally:
            holder[key] = edit.old

    def sums_behind(self, line: int) -> list[int]:
        """The earlier lines that work out, as a sum, a term of a sum on this line."""
        sums = [
            node
            for node in ast.walk(self.tree)
            if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
        ]
        terms = [term for one in sums if one.lineno == line for term in (one.left, one.right)]
        names = {term.id for term in terms if isinstance(term, ast.Name)}
        return [
            node.lineno
            for node in ast.walk(self.tree)
            if isinstance(node, ast.Assign) and node.lineno < line and node.value in sums
            if ast.unparse(node.targets[0]) in names
        ]

    def place(self, line: int) -> str:
        """Such as "exact.py, line 12"."""
        return f"{self._file}, line {line}"

    def code_at(self, line: int) -> str:
        """As the student wrote it."""
        return self._lines.get(line, "").strip()

    def quote(self, line: int) -> str:
        """A place, with the code that stands there."""
        code = self.code_at(line)
        cut = code if len(code) <= _MOST_QUOTED else f"{code[:_MOST_QUOTED]}..."
        return f"{self.place(line)}: `{cut}`"


def _is_for_people(value: ast.expr) -> bool:
    """A docstring or a print, which hundreds of trials can do without."""
    is_print = isinstance(value, ast.Call) and getattr(value.func, "id", "") == "print"
    return is_print or isinstance(value, ast.Constant)
