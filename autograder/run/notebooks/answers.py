"""Running as much of a notebook as one answer needs."""

import ast
import linecache
import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NoReturn

from autograder.run.notebooks.reading import cells
from autograder.run.notebooks.statements import Statement, cell_name, needed_for, statements_of
from autograder.run.progress import methods
from ghostbusters.errors import InputError
from ghostbusters.submission.blame import explain

_FUNCTION = re.compile(r"^def\s+(\w+)", re.MULTILINE)


class _Builtins(dict[str, Any]):
    """Built-in names. A name whose own statement failed raises that error where it is used."""

    def __init__(self, plain: Mapping[str, Any]) -> None:
        super().__init__(plain, display=print, input=_raiser(EOFError()))
        self.failures: dict[str, Callable[..., NoReturn]] = {}

    def __missing__(self, name: str) -> NoReturn:
        self.failures[name]()


def answer_finder(file: str, text: str, start: Mapping[str, Any]) -> Callable[[str], Any]:
    """A `__getattr__` for a notebook's module. Each name is made in a fresh copy of `start`."""
    for number, code in cells(text).items():
        name = cell_name(file, number)
        linecache.cache[name] = (len(code), None, code.splitlines(keepends=True), name)
    steps = statements_of(file, text)

    @cache
    def find(name: str) -> Any:
        needed = needed_for(name, steps)
        if not any(name in step.binds for step in needed):
            raise AttributeError(f"{file} does not define {name}")
        try:
            return _run(needed, name, dict(start))
        except AttributeError as error:  # The caller would take this for a missing name.
            frames = [cell_name(file, number) for number in cells(text)]
            raise InputError(explain(error, [file, *frames])) from None

    return find


def _run(steps: list[Statement], name: str, space: dict[str, Any]) -> Any:
    """Go on past errors, as a kernel does. Only one in the answer's last definition is fatal."""
    builtins = space["__builtins__"] = _Builtins(space["__builtins__"])
    fatal = None
    for step in steps:
        extends = name in space and _extends(step, name)
        if extends and _is_untouched(step):
            continue
        try:
            _execute(step, space)
            fatal = None if name in step.binds and not extends else fatal
        except (Exception, SystemExit) as error:
            builtins.failures |= dict.fromkeys(step.binds, _raiser(error))
            for function in step.binds & set(_FUNCTION.findall(step.source)):
                space.setdefault(function, _raiser(error))  # So that b4 can be lent a right one.
            if extends:  # A fault in the second question's cell must not cost the first.
                broken = dict.fromkeys(methods(step.source, name), _raiser(error))
                space[name] = type(name, (space[name],), broken)
            elif name in step.binds:
                fatal = error
    if fatal:
        raise fatal
    return space.get(name)


def _execute(step: Statement, space: dict[str, Any]) -> None:
    if isinstance(step.code, SyntaxError):
        raise step.code
    own = {}
    if isinstance(step.node, ast.ImportFrom) and str(step.node.module).startswith("ghostbusters"):
        # A late `from ghostbusters import *` must not replace the student's classes with ours.
        home = space["__name__"]
        own = {k: v for k, v in space.items() if getattr(v, "__module__", None) == home}
    exec(step.code, space)
    space.update(own)


def _extends(step: Statement, name: str) -> bool:
    """Whether a step is `class Name(Name)`, which adds a question's methods to the class above."""
    heading = rf"^class\s+{name}\s*\(\s*{name}\s*\)"
    return name in step.binds and bool(re.search(heading, step.source, re.MULTILINE))


def _is_untouched(step: Statement) -> bool:
    written = [
        is_written for name in step.binds for is_written in methods(step.source, name).values()
    ]
    return bool(written) and not any(written)


def _raiser(error: BaseException) -> Callable[..., NoReturn]:
    trace = error.__traceback__

    def fail(*arguments: object, **keywords: object) -> NoReturn:
        raise error.with_traceback(trace)

    return fail
