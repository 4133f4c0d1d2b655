"""The versions of an answer in a notebook, and which statements make each. Nothing is run here.

An answer means what its names held at the moment when it was checked, so each `check` of it can
give another version. Beside the answers lie trials that raise, wait for input or never end. So a
version keeps only the statements above its check that make or change a name which the answer
reads, and in turn those that they need. Python can also change a name in ways that no text shows,
and so the last versions run every statement, as a kernel does.
"""

import ast
import builtins
import re
from collections.abc import Iterator
from types import CodeType
from typing import NamedTuple

from autograder.run.notebooks.statements import ANY_NAME, Statement

_MOST_CHECKS = 20
_MOST_VERSIONS = 6
_MOST_WHOLE_VERSIONS = 3
_SHOWING = {"check", "watch", "lesson"}
_END_THE_PROCESS = {"_exit", "abort", "kill", "killpg"}
_HARMLESS_BUILTINS = frozenset(vars(builtins)).difference(
    ("exec", "eval", "globals", "locals", "vars", "open", "__import__")
)
_CHOICE = re.compile(r"\n# version (\d+) of (\w+)\Z")


class Version(NamedTuple):
    """What to run for an answer."""

    needed: tuple[Statement, ...]
    """The statements that it is seen to need, in their order."""
    whole: tuple[Statement, ...] = ()
    """Those among all the others, if the others are to run too."""


def versions(name: str, steps: list[Statement]) -> list[Version]:
    """The different versions of a name, the likeliest first."""
    made = [i for i, step in enumerate(steps) if name in step.binds and _defines(step)]
    start, last = (made[0], made[-1]) if made else (0, len(steps) - 1)
    if lowest := lowest_definition(name, steps):
        start = steps.index(lowest)
    checks = [i for i in _checks(name, steps) if i >= start]
    below = [i for i in checks if i >= last]
    moments = [*below, *(i for i in reversed(checks) if i < last)]
    del moments[_MOST_CHECKS // 2 : -_MOST_CHECKS // 2]
    found = [needed_for(name, _as_at(i, steps)) for i in moments]
    if not below:
        unchecked = needed_for(name, list(_without_reuse(name, steps)))
        found = [unchecked, *found, needed_for(name, _as_at(last, steps))]
    distinct = list(dict.fromkeys([*found, needed_for(name, steps)]))[:_MOST_VERSIONS]
    unchanged = _HARMLESS_BUILTINS.difference(*(step.binds for step in steps))
    whole: dict[object, Version] = {}
    for end in [*moments[:1], *reversed(moments)] or [len(steps)]:
        above = [step for step in steps[: end + 1] if not _is_of_no_use(step, unchanged)]
        needed = needed_for(name, above)
        acting = tuple(step for step in above if not step.is_definition)
        whole.setdefault((needed, acting), Version(needed, tuple(above)))
    return [*map(Version, distinct), *list(whole.values())[:_MOST_WHOLE_VERSIONS]]


def lowest_definition(name: str, steps: list[Statement]) -> Statement | None:
    """The one that counts. An extension, or a copy of a definition above it, is not a new one."""
    lowest = None
    for step in steps:
        is_readable = not isinstance(step.code, SyntaxError)
        is_new = name in step.binds and is_readable and _defines(step) and not step.extends(name)
        if is_new and not (lowest and ast.dump(lowest.node) == ast.dump(step.node)):
            lowest = step
    return lowest


def choosing(text: str, name: str, number: int) -> str:
    """A notebook's text, with a last line that tells its loader which version to make."""
    return f"{text}\n# version {number} of {name}"


def chosen(text: str, name: str) -> int | None:
    """The number that `choosing` wrote."""
    found = _CHOICE.search(text)
    return int(found[1]) if found and found[2] == name else None


def _defines(step: Statement) -> bool:
    """Whether what it binds could be an answer, unlike with `del` or `Answer = None`."""
    match step.node:
        case ast.Delete() | ast.For() | ast.Assign(value=ast.Constant() | ast.List() | ast.Dict()):
            return False
        case ast.Assign(value=ast.Call()) if step.binds & step.reads:  # An instance, or a wrapper.
            return False
    return not step.imports_ours


def _checks(name: str, steps: list[Statement]) -> Iterator[int]:
    """The statements that check this answer, by themselves or through the notebook's functions."""
    checkers, holders = {"check"}, {name}
    for i, step in enumerate(steps):
        parts = list(ast.walk(step.node))
        words = {getattr(part, field, None) for part in parts for field in ("attr", "name")}
        is_checker, is_holder = checkers & (step.reads | words), holders & step.reads
        if is_checker and is_holder and not step.is_definition:
            yield i
            continue
        checkers |= step.binds if is_checker else set()
        holders |= step.binds if is_holder else set()


def _is_of_no_use(step: Statement, unchanged: frozenset[str]) -> bool:
    """Whether it only shows something, or ends the process. No alarm could stop some of these."""
    if step.is_definition or not isinstance(step.code, CodeType):
        return False
    shows = isinstance(step.node, ast.Expr | ast.Assign) and step.reads & _SHOWING
    is_call = isinstance(step.node, ast.Expr) and isinstance(step.node.value, ast.Call)
    only_computes = is_call and not step.binds and step.reads <= unchanged
    ends = "os" in step.reads and _END_THE_PROCESS.intersection(step.code.co_names)
    return bool(shows or only_computes or ends)


def _as_at(moment: int, steps: list[Statement]) -> list[Statement]:
    """The statements down to this one. Of the rest, those that only make names missing so far."""
    above = steps[: moment + 1]
    if any(ANY_NAME in step.binds and isinstance(step.code, CodeType) for step in above):
        return above  # There is no telling which are missing.
    taken = {ANY_NAME, *vars(builtins)}.union(*(step.binds for step in above))
    return above + [step for step in steps[moment + 1 :] if not taken & (step.binds | step.changes)]


def needed_for(name: str, steps: list[Statement]) -> tuple[Statement, ...]:
    """Those of these steps that make a name what it is after them all, in their order."""
    useful = list(_without_trials(name, steps))
    names, kept = {name, ANY_NAME}, set[Statement]()
    while more := {step for step in useful if names & (step.binds | step.changes)} - kept:
        kept |= more
        names.update(*(step.reads for step in more))
    return tuple(step for step in useful if step in kept)


def _without_trials(name: str, steps: list[Statement]) -> Iterator[Statement]:
    """Leave out what only tries the answer, and loops that have no way out."""
    bound, users = set[str](), {name}
    for step in steps:
        if step.is_definition:
            users |= step.binds if users & step.reads else set()
        elif _is_endless(step.node):
            continue
        elif name in bound and name not in step.binds | step.changes:
            has_effect = step.binds & bound or step.changes
            if has_effect and users & step.reads:
                continue
        bound |= step.binds
        yield step


def _is_endless(node: ast.stmt) -> bool:
    is_always = isinstance(node, ast.While) and ast.unparse(node.test) in ("True", "1")
    return is_always and not any(isinstance(part, ast.Break) for part in ast.walk(node))


def _without_reuse(name: str, steps: list[Statement]) -> Iterator[Statement]:
    """With no check to go by, leave out later variables that take the name of a function."""
    functions, is_made = set(vars(builtins)), False
    for step in steps:
        if step.is_definition:
            functions |= step.binds
        elif is_made and not (name in step.binds and _defines(step)):
            forgets = ANY_NAME in step.binds and "forget_names" in ast.dump(step.node)
            if forgets or (step.binds & functions) - step.reads:
                continue
        is_made |= name in step.binds
        yield step
