"""Which of a notebook's statements an answer needs. Nothing is run here.

A notebook is a workbench: beside the answers lie trials that raise, wait for input or never end.
So only the statements that make or change a name which the answer reads are kept, and in turn
those that they need.
"""

import __future__

import ast
import dis
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from types import CodeType

from autograder.run.notebooks.magics import parse_cell
from autograder.run.notebooks.reading import cells

_DEFINITIONS = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)
_READS = ("LOAD_NAME", "LOAD_GLOBAL", "LOAD_FROM_DICT_OR_GLOBALS")
_IMPORT = re.compile(r"^(?:from \S+ )?import (?:\([^)]*\)|.*)", re.M)
_MADE = re.compile(r"^(?:(?:class|def)[ \t]+(\w+)|(?:from .*)?import .*?(\w+)$|(\w+) *=)", re.M)


@dataclass(eq=False)
class Statement:
    """One top-level statement, or one whole cell that Python cannot read."""

    place: str
    source: str
    """Its cell's code."""
    code: CodeType | SyntaxError
    node: ast.stmt = field(default_factory=ast.Pass)
    binds: set[str] = field(default_factory=set)
    reads: set[str] = field(default_factory=set)
    changes: set[str] = field(default_factory=set)
    """The names whose objects it alters, as `table[key] = 1` and `table.clear()` do."""


def cell_name(file: str, number: int) -> str:
    """What tracebacks call a cell."""
    return f"{file}, cell {number}"


def statements_of(file: str, text: str) -> list[Statement]:
    """All of a notebook's statements, from top to bottom."""
    lazy = "from __future__ import annotations" in text  # In a kernel it holds for later cells too.
    flags = __future__.annotations.compiler_flag if lazy else 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        steps = [
            step
            for number, code in cells(text).items()
            for step in _cell_statements(code, cell_name(file, number), flags)
        ]
    functions = {step.node.name: step for step in steps if isinstance(step.node, ast.FunctionDef)}
    modules = {name for step in steps if isinstance(step.node, ast.Import) for name in step.binds}
    for step in steps:
        step.changes = _changes(step, functions, modules)
    return steps


def needed_for(name: str, steps: list[Statement]) -> list[Statement]:
    """The steps that make this name what it is at the end of the notebook, in their order."""
    useful = list(_without_trials(name, steps))
    names, kept = {name, "*"}, set[Statement]()
    while more := {step for step in useful if names & (step.binds | step.changes)} - kept:
        kept |= more
        names.update(*(step.reads for step in more))
    return [step for step in useful if step in kept]


def global_names(code: CodeType) -> set[str]:
    """The global names that some code reads, also in the functions within it."""
    inner = (global_names(one) for one in code.co_consts if isinstance(one, CodeType))
    return _names(code, _READS).union(*inner)


def _without_trials(name: str, steps: list[Statement]) -> Iterator[Statement]:
    """Leave out what only tries the answer, and variables that reuse a helper's name."""
    defined: set[str] = set()
    bound: set[str] = set()
    users = {name}
    for step in steps:
        if isinstance(step.node, _DEFINITIONS):
            defined |= step.binds
            users |= step.binds if users & step.reads else set()
        elif name in bound and name not in step.binds | step.changes:
            is_trial = users & step.reads and (step.binds & bound or step.changes)
            if is_trial or (step.binds & defined) - step.reads:
                continue
        bound |= step.binds
        yield step


def _cell_statements(source: str, name: str, flags: int) -> list[Statement]:
    broken = []
    try:
        statements = parse_cell(source, name).body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        fault = error if isinstance(error, SyntaxError) else SyntaxError(str(error))
        fault.filename, fault.lineno = name, fault.lineno or 1
        made = {"".join(names) for names in _MADE.findall(source)}
        broken, statements = [Statement(name, source, fault, binds=made)], _readable_imports(source)
    nodes = (node for whole in statements for node in _split(whole))
    return broken + [_statement(source, node, name, flags) for node in nodes]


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
    except SyntaxError as error:  # Such as `return` outside a function.
        return Statement(name, source, error, node, {getattr(node, "name", "")})
    binds = _names(code, ("STORE_NAME", "STORE_GLOBAL"))
    if any(isinstance(part, ast.alias) and part.name == "*" for part in ast.walk(node)):
        binds.add("*")
    return Statement(name, source, code, node, binds, global_names(code))


def _names(code: CodeType, operations: tuple[str, ...]) -> set[str]:
    return {one.argval for one in dis.get_instructions(code) if one.opname in operations}


def _changes(step: Statement, functions: dict[str, Statement], modules: set[str]) -> set[str]:
    """What running a step alters, by itself or through the notebook's functions that it calls."""
    node = step.node
    run_now = node.decorator_list if isinstance(node, ast.FunctionDef | ast.ClassDef) else [node]
    changed = _altered(run_now, modules)
    called: set[str] = set()
    for call in (part for one in run_now for part in ast.walk(one) if isinstance(part, ast.Call)):
        if function := functions.get(_root(call.func)):
            called |= function.binds
            parameters = {one.arg for one in ast.walk(function.node) if isinstance(one, ast.arg)}
            if parameters & _altered([function.node], modules):
                changed |= set(map(_root, call.args))
    while (
        more := {name for one in called for name in functions[one].reads & functions.keys()}
        - called
    ):
        called |= more
    for function in (functions[name] for name in called):
        declared = (one.names for one in ast.walk(function.node) if isinstance(one, ast.Global))
        changed.update(_altered([function.node], modules) & function.reads, *declared)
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
