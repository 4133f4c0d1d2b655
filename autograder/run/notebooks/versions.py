"""The versions of an answer in a notebook, and the statements that make each. Nothing is run here.

An answer means whatever its names held when the student checked it, so each `check` of the answer
can give another version. Notebooks also have scratch cells that raise, wait for input or never end.
A version therefore keeps only the statements above its check that bind or change a name which the
answer reads, and in turn the statements that those need.

These are the minimal versions. Python can also change a name in ways that the text does not show.
So the list ends with whole versions, which run every statement above a check, as a kernel would.

For example, this notebook has two minimal versions of `f`. The first is lines 1 and 2, as they were
when `f` was checked. The second adds line 5, as at the notebook's end. Neither runs line 4.

    1  SIZE = 10
    2  def f(): return SIZE
    3  check(f)
    4  input("Go on?")
    5  SIZE = 0

The grader tries the versions in turn, and the best mark counts.
"""

import ast
import builtins
from collections.abc import Iterator
from types import CodeType
from typing import NamedTuple

from autograder.run.notebooks.statements import ANY_NAME, Statement

# Each version costs one more grading of the question, so their number is limited.
_MAX_CHECKS = 20
_MAX_MINIMAL_VERSIONS = 6
_MAX_WHOLE_VERSIONS = 3
_DISPLAY_FUNCTIONS = {"check", "watch", "lesson"}
_PROCESS_ENDING_FUNCTIONS = {"_exit", "abort", "kill", "killpg"}
_HARMLESS_BUILTINS = frozenset(vars(builtins)).difference(
    ("exec", "eval", "globals", "locals", "vars", "open", "__import__")
)
"""All the built-ins but those that run code, open files or give access to the notebook's names."""


class Version(NamedTuple):
    """The statements to run for one version of an answer."""

    needed: tuple[Statement, ...]
    """The statements that the answer is seen to need, in their order."""
    whole: tuple[Statement, ...] = ()
    """For a version that also runs the other statements, all of them in their order."""


def versions(name: str, statements: list[Statement]) -> list[Version]:
    """Return the different versions of the answer `name`, with the likeliest first."""
    definitions = [i for i, statement in enumerate(statements) if _defines(statement, name)]
    # The answer is built by the statements from index `first` to index `last`.
    first, last = (definitions[0], definitions[-1]) if definitions else (0, len(statements) - 1)
    if lowest := lowest_definition(name, statements):
        first = statements.index(lowest)

    # The likeliest checks are those below the finished answer. Then come those of its parts.
    checks = [i for i in _check_indices(name, statements) if i >= first]
    final_checks = [i for i in checks if i >= last]
    checks = final_checks + [i for i in reversed(checks) if i < last]
    del checks[_MAX_CHECKS // 2 : -_MAX_CHECKS // 2]  # Of a long list, keep only the two ends.

    # A state is the list of the statements that have run by some point in the notebook.
    states = [_state_at(i, statements) for i in checks]
    if not final_checks:
        states = [list(_without_reuse(name, statements)), *states, _state_at(last, statements)]
    states.append(statements)
    distinct = dict.fromkeys(needed_for(name, state) for state in states)
    minimal_versions = [Version(needed) for needed in distinct]

    # A whole version stops at the likeliest check, or else at the others, from the list's far end.
    ends = [checks[0], *reversed(checks)] if checks else [len(statements)]
    whole_versions = _whole_versions(name, statements, ends)
    return minimal_versions[:_MAX_MINIMAL_VERSIONS] + whole_versions[:_MAX_WHOLE_VERSIONS]


def lowest_definition(name: str, statements: list[Statement]) -> Statement | None:
    """Return the new definition that is furthest down the notebook, or None if there is none.

    Neither `class Name(Name)` nor an exact copy of the previous definition is a new definition.
    """
    lowest = None
    for statement in statements:
        if not _defines(statement, name) or isinstance(statement.code, SyntaxError):
            continue
        is_copy = lowest is not None and ast.dump(lowest.node) == ast.dump(statement.node)
        if not is_copy and not statement.extends(name):
            lowest = statement
    return lowest


def needed_for(name: str, statements: list[Statement]) -> tuple[Statement, ...]:
    """Return those of the statements that make `name` what it is after all of them have run."""
    useful = list(_without_experiments(name, statements))
    needed_names = {name, ANY_NAME}
    while True:
        needed = tuple(step for step in useful if needed_names & (step.binds | step.changes))
        names_read = set[str]().union(*(step.reads for step in needed))
        if names_read <= needed_names:
            return needed
        needed_names |= names_read


def _whole_versions(name: str, statements: list[Statement], ends: list[int]) -> list[Version]:
    """Return the distinct versions that run everything down to one of the indices in `ends`."""
    intact_builtins = _HARMLESS_BUILTINS.difference(*(step.binds for step in statements))
    distinct: dict[object, Version] = {}
    for end in ends:
        above = [step for step in statements[: end + 1] if not _is_useless(step, intact_builtins)]
        needed = needed_for(name, above)
        # Two versions count as one if they differ only in definitions that nothing needs.
        actions = tuple(step for step in above if not step.is_definition)
        distinct.setdefault((needed, actions), Version(needed, tuple(above)))
    return list(distinct.values())


def _defines(statement: Statement, name: str) -> bool:
    """Return whether a statement binds `name` to what could be an answer, unlike `name = None`."""
    if name not in statement.binds:
        return False
    match statement.node:
        case ast.Delete() | ast.For() | ast.Assign(value=ast.Constant() | ast.List() | ast.Dict()):
            return False
        case ast.Assign(value=ast.Call()) if statement.binds & statement.reads:
            return False  # `A = A()` makes an instance, and `f = wrap(f)` a wrapper.
    return not statement.imports_library


def _check_indices(name: str, statements: list[Statement]) -> Iterator[int]:
    """Yield the index of each statement that checks the answer, even through other names.

    For example, after `Mine = ExactInference`, the call `check(Mine)` checks `ExactInference`.
    """
    names_for_check = {"check"}
    names_for_answer = {name}
    for index, statement in enumerate(statements):
        # `autograder.check` and `import check as c` mention the function without reading its name.
        mentioned = set(statement.reads)
        for part in ast.walk(statement.node):
            mentioned.update(getattr(part, field, "") for field in ("attr", "name"))
        uses_check = names_for_check & mentioned
        uses_answer = names_for_answer & statement.reads
        if uses_check and uses_answer and not statement.is_definition:
            yield index
            continue
        if uses_check:
            names_for_check |= statement.binds
        if uses_answer:
            names_for_answer |= statement.binds


def _is_useless(statement: Statement, intact_builtins: frozenset[str]) -> bool:
    """Return whether a statement only displays or computes something, or ends the process.

    Examples are `check(f)`, `print(sum(range(10**12)))` and `os._exit(0)`. Such a statement cannot
    help the answer, and a time limit could not interrupt some of them. `intact_builtins` are the
    harmless built-ins that the notebook never redefines.
    """
    if statement.is_definition or not isinstance(statement.code, CodeType):
        return False
    node = statement.node
    if isinstance(node, ast.Expr | ast.Assign) and statement.reads & _DISPLAY_FUNCTIONS:
        return True
    is_call = isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
    if is_call and not statement.binds and statement.reads <= intact_builtins:
        return True
    return "os" in statement.reads and bool(_PROCESS_ENDING_FUNCTIONS & {*statement.code.co_names})


def _state_at(index: int, statements: list[Statement]) -> list[Statement]:
    """Return the statements down to `index`, and the later ones that only supply missing names.

    Cells can be run in any order, so a helper may be defined below the check that used it.
    """
    above, below = statements[: index + 1], statements[index + 1 :]
    if any(ANY_NAME in step.binds and isinstance(step.code, CodeType) for step in above):
        return above  # After `import *`, there is no telling which names are missing.
    taken = {ANY_NAME, *vars(builtins)}.union(*(step.binds for step in above))
    return above + [step for step in below if not taken & (step.binds | step.changes)]


def _without_experiments(name: str, statements: list[Statement]) -> Iterator[Statement]:
    """Yield the statements, except endless loops and those that only try out the answer.

    A statement tries out the answer if it uses the answer and overwrites or alters something else,
    as `table = f(table)` does below the answer `f`. Running it could spoil what `f` reads.
    """
    bound: set[str] = set()
    users_of_answer = {name}
    for statement in statements:
        uses_answer = users_of_answer & statement.reads
        if statement.is_definition:
            if uses_answer:
                users_of_answer |= statement.binds
        elif _is_endless(statement.node):
            continue
        elif name in bound and name not in statement.binds | statement.changes:
            overwrites_something = statement.binds & bound or statement.changes
            if overwrites_something and uses_answer:
                continue
        bound |= statement.binds
        yield statement


def _is_endless(node: ast.stmt) -> bool:
    is_while_true = isinstance(node, ast.While) and ast.unparse(node.test) in ("True", "1")
    return is_while_true and not any(isinstance(part, ast.Break) for part in ast.walk(node))


def _without_reuse(name: str, statements: list[Statement]) -> Iterator[Statement]:
    """Yield the statements, except those below the answer that overwrite a function, or `%reset`.

    A scratch cell may reuse a function's name for a variable, as in `sum = 0`. Leaving those out
    is the best guess at the answer's state when no check shows where it was finished.
    """
    functions = set(vars(builtins))
    is_below_answer = False
    for statement in statements:
        if statement.is_definition:
            functions |= statement.binds
        elif is_below_answer and not _defines(statement, name):
            resets = ANY_NAME in statement.binds and "forget_names" in ast.dump(statement.node)
            if resets or (statement.binds & functions) - statement.reads:
                continue
        is_below_answer |= name in statement.binds
        yield statement
