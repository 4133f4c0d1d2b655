"""Running one version of an answer, in a namespace of its own."""

import os
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from functools import cache
from types import CoroutineType
from typing import Any, NoReturn, TextIO

from autograder.run.notebooks.ipython import StandInShell
from autograder.run.notebooks.statements import ANY_NAME, Statement
from autograder.run.notebooks.versions import Version
from autograder.run.notebooks.written import Write
from autograder.run.progress import methods
from ghostbusters.errors import InputError

_FUNCTION = re.compile(r"^def\s+(\w+)", re.MULTILINE)
_NEEDED_SECONDS, _OTHER_SECONDS = 5, 1
"""For one statement. In a whole version, one that is needed has the question's own limit."""


class _TooSlow(BaseException):
    """No `except Exception` of the student's catches this."""


class _Builtins(dict[str, Any]):
    """Built-in names. A name whose own statement failed raises that error where it is used."""

    def __init__(self, plain: Mapping[str, Any]) -> None:
        super().__init__(plain, input=_raiser(EOFError()))
        self.failures: dict[str, Callable[..., NoReturn]] = {}

    def __missing__(self, name: str) -> NoReturn:
        self.failures[name]()


class Session:
    """A kernel's part: it runs statements among the same names, and goes on past errors."""

    def __init__(
        self, space: dict[str, Any], write: Callable[[Write], None], run_file: Callable[[str], None]
    ) -> None:
        self._space, self._write = space, write
        added = StandInShell(space, run_file).builtins()
        self._builtins = space["__builtins__"] = _Builtins({**space["__builtins__"], **added})

    def make(self, name: str, version: Version) -> Any:
        """Run a version. Only an error in the answer's last definition is fatal."""
        fatal = self._run_whole(name, version) if version.whole else self._run(name, version)
        if fatal:
            raise fatal
        return self._space.get(name)

    def _run(self, name: str, version: Version) -> BaseException | None:
        space, fatal = self._space, None
        for step in version.needed:
            extends = name in space and step.extends(name)
            if extends and _is_untouched(step, name):
                continue
            error = self._attempt(step, None if step.is_definition else _NEEDED_SECONDS)
            if extends and error:  # A fault in the second question's cell must not cost the first.
                broken = dict.fromkeys(methods(step.source, name), _raiser(error))
                space[name] = type(name, (space[name],), broken)
            elif name in step.binds and not extends and not (step.imports_ours and fatal):
                fatal = error
        return fatal

    def _run_whole(self, name: str, version: Version) -> BaseException | None:
        """As in a kernel, an error ends its cell, unless it may come of being graded elsewhere."""
        needed, ended, fatal = set(version.needed), None, None
        excused: list[BaseException] = []
        for step in version.whole:
            if step.source is ended:
                continue
            with ExitStack() as quiet:
                if step not in needed:
                    quiet.enter_context(redirect_stdout(_nowhere()))
                    quiet.enter_context(redirect_stderr(_nowhere()))
                is_limited = step not in needed and not step.is_definition
                error = self._attempt(step, _OTHER_SECONDS if is_limited else None)
            if isinstance(error, ImportError | OSError | EOFError | InputError):
                excused.append(error)
            elif error and error not in excused:
                ended = step.source
            fatal = error if name in step.binds else fatal
        return None if name in self._space else fatal

    def _attempt(self, step: Statement, seconds: float | None) -> BaseException | None:
        """Run a statement, and return its error. That is raised again where its names are used."""
        try:
            with _time_limit(seconds):
                self._execute(step)
            return None
        except _TooSlow:
            error: BaseException = InputError(
                f"{step.place}, line {getattr(step.node, 'lineno', 1)}: your answer needs this "
                f"statement, which was stopped after {seconds} seconds. Is a loop endless?"
            )
        except (Exception, SystemExit) as raised:
            error = raised
        self._builtins.failures |= dict.fromkeys(step.binds - {ANY_NAME}, _raiser(error))
        for function in step.binds & set(_FUNCTION.findall(step.source)):
            self._space.setdefault(function, _raiser(error))  # So that b4 can be lent a right one.
        return error

    def _execute(self, step: Statement) -> None:
        if isinstance(step.code, SyntaxError):
            raise step.code
        if isinstance(step.code, Write):
            self._write(step.code)
            return
        space, own = self._space, {}
        if step.imports_ours:
            home = space["__name__"]
            own = {k: v for k, v in space.items() if getattr(v, "__module__", None) == home}
        result = eval(step.code, space)
        if isinstance(result, CoroutineType):  # The statement has an `await`.
            import asyncio

            asyncio.run(result)
        space.update(own)


@contextmanager
def _time_limit(seconds: float | None) -> Iterator[None]:
    """A context that raises `_TooSlow` in the code within it, on systems that have alarms."""

    def stop(*signal_and_frame: object) -> NoReturn:
        raise _TooSlow

    is_main = threading.current_thread() is threading.main_thread()
    has_alarms = hasattr(signal, "setitimer") and sys.platform != "emscripten"
    if not (seconds and is_main and has_alarms) or signal.getitimer(signal.ITIMER_REAL)[0]:
        yield
        return
    former = signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, seconds, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, former)


@cache
def _nowhere() -> TextIO:
    """It stays open, since a statement may keep it, as `logging.basicConfig` does."""
    return open(os.devnull, "w", encoding="utf-8")


def _is_untouched(step: Statement, name: str) -> bool:
    written = methods(step.source, name).values()
    return bool(written) and not any(written)


def _raiser(error: BaseException) -> Callable[..., NoReturn]:
    trace = error.__traceback__

    def fail(*arguments: object, **keywords: object) -> NoReturn:
        raise error.with_traceback(trace)

    return fail
