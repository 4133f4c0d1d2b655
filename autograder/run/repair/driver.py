"""Two requests that any driver can be given: `trace` a call, and `rewrite` what it ran."""

import ast
import gc
import inspect
import linecache
import os
import sys
import warnings
from collections.abc import Iterator
from numbers import Real
from types import CodeType, FrameType, FunctionType
from typing import Any

from autograder.run.driver import Driver
from autograder.run.host import Host, Request
from autograder.run.repair.meter import Meter, metered
from autograder.run.repair.tables import LastingTables
from ghostbusters.submission.blame import is_own

__all__ = ["rewrite", "trace"]


def with_repairs(driver: Driver) -> Driver:
    """The same driver, with the two requests of this module too."""
    own = driver.source or f"from {driver.name or 'autograder.run.function_driver'} import *"
    return Driver(driver.name, f"{own}\nfrom {__name__} import *\n")


def trace(host: Host, requests: list[Request], step: int) -> Iterator[object]:
    """Make these requests. Yield the student's functions that ran for this step of the last."""
    tracer, plain, former = _Tracer(host), host.before_call, sys.gettrace()

    def before_call(next_step: int) -> None:
        plain(next_step)
        sys.settrace(tracer.on_call if next_step == step else former)

    for request in requests[:-1]:
        host.answer(request)
    vars(host)["before_call"] = before_call
    try:
        host.answer(requests[-1])
    finally:
        sys.settrace(former)
        del vars(host)["before_call"]
    functions = [
        function
        for function in gc.get_referrers(*tracer.outermost())
        if isinstance(function, FunctionType)
    ]
    functions.sort(key=lambda function: list(tracer.lines).index(function.__code__))
    meter, tables = host.kept.setdefault("meter", Meter()), LastingTables(functions, host.code)
    host.kept["rewriter"] = _Rewriter(functions, meter, tables)
    yield [tracer.describe(function.__code__) for function in functions]


def rewrite(host: Host, sources: list[str | None], most_steps: int) -> Iterator[object]:
    """Give the traced functions these texts, or with None their own again.

    Yield the steps that their loops have taken so far, in all that this host has run.
    """
    yield host.kept["rewriter"].rewrite(sources, most_steps)


class _Tracer:
    """The lines that ran in the student's functions, and the kinds of value in their variables."""

    def __init__(self, host: Host) -> None:
        self._files = host.edition.own_files
        self.lines: dict[CodeType, set[int]] = {}
        self._last: tuple[CodeType | None, int] = None, 0
        self._shapes: dict[CodeType, dict[str, str]] = {}

    def on_call(self, frame: FrameType, event: str, argument: object) -> Any:
        if not is_own(frame.f_code.co_filename, self._files):
            return None
        self.lines.setdefault(frame.f_code, set())
        return self._on_line

    def outermost(self) -> list[CodeType]:
        """Those that are not part of another, as a lambda or a comprehension is."""
        inner = {part for code in self.lines for part in _parts(code)[1:]}
        return [code for code in self.lines if code not in inner and code.co_name[0] != "<"]

    def describe(self, code: CodeType) -> dict[str, object]:
        parts, first = _parts(code), code.co_firstlineno
        text = linecache.getlines(code.co_filename)[first - 1 :]
        return {
            "file": os.path.basename(code.co_filename),
            "first_line": first,
            "source": "".join(inspect.getblock(text)) if text else "",
            "ran": sorted({line for part in parts for line in self.lines.get(part, ())}),
            "last": self._last[1] if self._last[0] in parts else 0,
            "shapes": {k: v for part in parts for k, v in self._shapes.get(part, {}).items()},
        }

    def _on_line(self, frame: FrameType, event: str, argument: object) -> Any:
        self.lines[frame.f_code].add(frame.f_lineno)
        if event == "line":
            self._last = frame.f_code, frame.f_lineno
        if event == "return" and frame.f_code not in self._shapes:
            values = dict(frame.f_locals)
            attributes = getattr(values.get("self"), "__dict__", {})
            values |= {f"self.{name}": value for name, value in attributes.items()}
            self._shapes[frame.f_code] = {name: _shape(value) for name, value in values.items()}
        return self._on_line


def _parts(code: CodeType) -> list[CodeType]:
    inner = (one for one in code.co_consts if isinstance(one, CodeType))
    return [code, *(part for one in inner for part in _parts(one))]


def _shape(value: object, depth: int = 3) -> str:
    """Two values of one shape could be mistaken for each other with no exception."""
    if type(value) is tuple and value and all(type(part) is int for part in value):
        return "cell"
    if isinstance(value, list | tuple | set | frozenset | dict):
        return next((f"several {_shape(item, depth - 1)}" for item in value if depth), "")
    return "" if value is None else "number" if isinstance(value, Real) else type(value).__name__


class _Rewriter:
    """Swaps the code within functions, so that whatever refers to them runs the new text."""

    def __init__(self, functions: list[FunctionType], meter: Meter, tables: LastingTables) -> None:
        self._own = [(function, function.__code__) for function in functions]
        self._compiled: dict[tuple[CodeType, str], CodeType] = {}
        self._meter, self._tables = meter, tables

    def rewrite(self, sources: list[str | None], most_steps: int) -> int:
        self._tables.put_back()
        for (function, own), source in zip(self._own, sources, strict=True):
            function.__code__ = own if source is None else self._code(own, source)
        for function, _ in self._own:
            function.__globals__.pop(Meter.NAME, None)
        for function, own in self._own:
            if function.__code__ is not own:
                function.__globals__[Meter.NAME] = self._meter
        return self._meter.restart(most_steps)

    def _code(self, own: CodeType, source: str) -> CodeType:
        """Code can take another's place only if it has the same free variables."""
        if (own, source) not in self._compiled:
            free = ", ".join(own.co_freevars)
            tree: Any = ast.parse(f"def outer({free}):\n    if False: [{free}]")
            function = metered(ast.parse(source).body[0])
            function.body.append(tree.body[0].body.pop())
            tree.body[0].body.append(function)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # Such as `is 0`, which an edit may have.
                module = compile(tree, own.co_filename, "exec", dont_inherit=True)
            code = next(part for part in _parts(module)[2:] if part.co_name == own.co_name)
            self._compiled[own, source] = code
        return self._compiled[own, source]
