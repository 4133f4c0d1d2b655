"""A notebook as a list of statements, each with the names that it makes and reads.

Nothing is run here.
"""

import __future__

import ast
import dis
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from types import CodeType

from autograder.run.notebooks.changes import changes
from autograder.run.notebooks.ipython import CHANGE_ANY_NAME
from autograder.run.notebooks.magics import body_of, parse_body
from autograder.run.notebooks.reading import sections
from autograder.run.notebooks.written import Write, writes

ANY_NAME = "*"
"""What a statement binds if its text does not show which names, as with `import *`."""

_BINDS = ("STORE_NAME", "STORE_GLOBAL", "DELETE_NAME", "DELETE_GLOBAL")
_READS = ("LOAD_NAME", "LOAD_GLOBAL", "LOAD_FROM_DICT_OR_GLOBALS")
_IMPORT = re.compile(r"^(?:from \S+ )?import (?:\([^)]*\)|.*)", re.M)
_MADE = re.compile(r"^(?:(?:class|def)[ \t]+(\w+)|(?:from .*)?import .*?(\w+)$|(\w+) *=)", re.M)


@dataclass(eq=False)
class Statement:
    """One top-level statement, or one whole cell that writes a file or cannot be read."""

    place: str
    source: str
    """Its cell's code."""
    code: CodeType | SyntaxError | Write
    node: ast.stmt = field(default_factory=ast.Pass)
    binds: set[str] = field(default_factory=set)
    reads: set[str] = field(default_factory=set)
    changes: set[str] = field(default_factory=set)
    """The names whose objects it alters, as `table[key] = 1` and `table.clear()` do."""

    @property
    def is_definition(self) -> bool:
        """Whether it is a `def`, a `class` or an import."""
        return isinstance(self.node, ast.FunctionDef | ast.ClassDef | ast.Import | ast.ImportFrom)

    @property
    def imports_ours(self) -> bool:
        """Whether it imports from the library, which must not replace a student's own class."""
        node = self.node
        return isinstance(node, ast.ImportFrom) and str(node.module).startswith("ghostbusters")

    def extends(self, name: str) -> bool:
        """Whether it is `class Name(Name)`, which adds a question's methods to the class above."""
        if isinstance(self.node, ast.ClassDef):
            return self.node.name == name and name in map(ast.unparse, self.node.bases)
        heading = rf"(?m)^class\s+{name}\s*\(\s*{name}\s*\)"
        return isinstance(self.code, SyntaxError) and bool(re.search(heading, self.source))


def statements_of(file: str, files: Mapping[str, str]) -> list[Statement]:
    """All the statements of one of these files, from top to bottom."""
    flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    if "from __future__ import annotations" in files[file]:  # It holds for later cells too.
        flags |= __future__.annotations.compiler_flag
    written = {write.cell: write for write in writes(file, files)}
    steps = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for index, (place, code) in enumerate(sections(file, files[file])):
            if index in written:
                steps.append(Statement(place, code, written[index], binds={ANY_NAME}))
            elif isinstance(body := body_of(code), str):
                steps += _cell_statements(body, place, flags)
    functions = {s.node.name: (s.node, s.reads) for s in steps if type(s.node) is ast.FunctionDef}
    modules = {name for step in steps if isinstance(step.node, ast.Import) for name in step.binds}
    for step in steps:
        step.changes = changes(step.node, functions, modules)
    return steps


def global_names(code: CodeType) -> set[str]:
    """The global names that some code reads, also in the functions within it."""
    inner = (global_names(one) for one in code.co_consts if isinstance(one, CodeType))
    return _names(code, _READS).union(*inner)


def _cell_statements(source: str, name: str, flags: int) -> list[Statement]:
    broken = []
    try:
        statements = parse_body(source, name).body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        fault = _unreadable(error, name)
        made = {"".join(names) for names in _MADE.findall(source)}
        broken, statements = [Statement(name, source, fault, binds=made)], _readable_imports(source)
    nodes = (node for whole in statements for node in _split(whole))
    return broken + [_statement(source, _as_main(node), name, flags) for node in nodes]


def _unreadable(error: Exception, name: str) -> SyntaxError:
    fault = error if isinstance(error, SyntaxError) else SyntaxError(str(error))
    fault.filename, fault.lineno = name, fault.lineno or 1
    return fault


def _readable_imports(source: str) -> list[ast.stmt]:
    """Those of a cell that Python cannot read. Another question's cell may count on them."""
    statements = []
    for found in _IMPORT.finditer(source):
        with suppress(SyntaxError, ValueError):
            statements += ast.parse("\n" * source.count("\n", 0, found.start()) + found[0]).body
    return statements


def _split(node: ast.stmt) -> Iterator[ast.stmt]:
    """One import for each name, so that a package which is absent costs only its own users."""
    if isinstance(node, ast.Import):
        yield from (ast.copy_location(ast.Import([alias]), node) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        for alias in node.names:
            yield ast.copy_location(ast.ImportFrom(node.module, [alias], node.level), node)
    else:
        yield node


def _statement(source: str, node: ast.stmt, name: str, flags: int) -> Statement:
    try:
        code = compile(ast.Module([node], []), name, "exec", flags, dont_inherit=True)
    except (SyntaxError, RecursionError) as error:  # Such as `return` outside a function.
        return Statement(name, source, _unreadable(error, name), binds={getattr(node, "name", "")})
    binds = _names(code, _BINDS)
    has_star = any(isinstance(part, ast.alias) and part.name == "*" for part in ast.walk(node))
    if has_star or CHANGE_ANY_NAME.intersection(code.co_names):
        binds.add(ANY_NAME)
    return Statement(name, source, code, node, binds, global_names(code))


def _as_main(node: ast.stmt) -> ast.stmt:
    """A kernel's `__name__` is `__main__`. Here it must stay a module's, for `pickle` to find."""
    match node:
        case ast.If(test=ast.Compare(left=ast.Name(id="__name__") as left) as test):
            test.left = ast.copy_location(ast.Constant("__main__"), left)
    return node


def _names(code: CodeType, operations: tuple[str, ...]) -> set[str]:
    return {one.argval for one in dis.get_instructions(code) if one.opname in operations}
