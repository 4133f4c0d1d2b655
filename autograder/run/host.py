"""The host, which holds a student's code and answers the grader's requests about it.

Requests and replies are plain JSON. A request's "do" names a function of the question's driver.
That function receives the host and the request's other members, calls the student's code, and
yields one result for each call. The reply has those "results", what the last call "printed" and,
if the student's code failed, an "error". For example, with the default driver and a function that
adds two numbers:

    request: {"do": "call", "arguments": [2, 3]}
    reply:   {"results": [5], "printed": "", "watched": null}

The first request is always "load", and its reply also has "notes" for the student. A driver may
define `load(edition, name)` to load the student's code in its own way.
"""

import json
import reprlib
import sys
import time
import traceback
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from importlib import import_module
from types import ModuleType
from typing import Any, BinaryIO, NamedTuple

from autograder.run.edition import Edition
from autograder.run.file_kinds import text_cell_hint
from autograder.run.prints import Prints
from autograder.run.seeding import Seeding
from ghostbusters.errors import InputError
from ghostbusters.submission.tracebacks import describe_error

Request = dict[str, Any]


class Driver(NamedTuple):
    """The name of a driver module, which calls the student's code and judges nothing.

    An instructor's own driver comes with its source, because a child process may not read the
    files of a pack. The default driver calls a plain function.
    """

    name: str = ""
    source: str | None = None

    def load(self) -> ModuleType:
        """Return the driver's module."""
        if self.name and self.source is None:  # It belongs to one of our own packs.
            return import_module(self.name)
        module = ModuleType("driver")
        if self.source is None:  # It is the default driver.
            vars(module)["call"] = call
        else:
            exec(compile(self.source, self.name, "exec", dont_inherit=True), vars(module))
        return module

    def own_error(self, error: BaseException) -> str | None:
        """Return the line and text of an error that an instructor's driver raised, or else None.

        Such an error is a bug in the driver, and not the student's. An `InputError` does not
        count, because a driver raises that on purpose, with a message for the student.
        """
        last_frame = traceback.extract_tb(error.__traceback__)[-1]
        if self.source is None or last_frame.filename != self.name or isinstance(error, InputError):
            return None
        return f"{self.name}, line {last_frame.lineno}: {type(error).__name__}: {error}"


class Host:
    """Holds one class or function of a student's. What that code prints is copied to `echo`."""

    code: Any
    """The student's class or function, once it is loaded."""
    let_through: tuple[type[BaseException], ...] = (KeyboardInterrupt,)
    """The exceptions that are raised to the caller, and not reported as the student's errors."""

    def __init__(self, edition: Edition, driver: Driver, echo: BinaryIO | None = None) -> None:
        self.edition = edition
        self.prints = Prints(echo)
        self.seeding = Seeding(edition.submission.files.values())
        self.kept: dict[str, Any] = {}
        """A place where a driver can keep values from one request to the next."""
        self.watched: object = None
        """What a driver recorded about a call. It is sent even if that call fails."""
        self.is_loading = True
        """Whether the current request is the one that loads the student's code."""
        self.call_began = time.monotonic()
        self.cpu_before_call = time.process_time()
        """The seconds of CPU time that this process had used when the current call began."""
        self.borrowed_since: float | None = None
        """When the current `borrowing` context began, or None outside such a context."""
        self._driver = driver
        self._driver_module = driver.load()
        self._results: list[object] = []
        self._answer_name = ""

    def answer(self, request: Request) -> dict[str, Any]:
        """Carry out a request, and return the reply."""
        self._results = []
        self.watched = None
        self.is_loading = request["do"] == "load"
        if not self.is_loading and not hasattr(self._driver_module, request["do"]):
            return self.reply({"driver_error": f"the driver has no function {request['do']}"})
        reserve = bytes(8_000_000)  # If memory runs out, freeing this leaves room for the report.
        try:
            with self.capturing():
                for step, result in enumerate(self._run(**request)):
                    self.record(result)
                    self.before_call(step + 1)
        except self.let_through:
            raise
        except BaseException as error:
            del reserve
            if driver_error := self._driver.own_error(error):
                return self.reply({"driver_error": driver_error})
            return self.reply(self.describe(error))
        return self.reply({})

    def record(self, result: object) -> None:
        """Keep the result of one call for the reply."""
        self._results.append(result)

    def reply(self, error: Mapping[str, object]) -> dict[str, Any]:
        """Return a reply with the results so far, and the members that describe an error if any."""
        if error:  # The failing call gave no result, so `before_call` has not ended it.
            self.prints.end_call()
        reply = {
            "results": self._results,
            "printed": self.prints.of_last_call(),
            "watched": self.watched,
            **error,
        }
        if self.is_loading:
            reply["notes"] = self.edition.importer.failed_imports.notes
        return reply

    def describe(self, error: BaseException) -> dict[str, Any]:
        """Return the members of a reply that describe an exception, with its cause if known.

        If a name is undefined or the answer is blank, the student may have typed that code into a
        notebook's text cell. A hint about that then takes the place of any other cause.
        """
        description = describe_error(error, self.edition.own_files)._asdict()
        missing_name = None
        if isinstance(error, NameError):
            missing_name = error.name
        elif description["unwritten"]:
            missing_name = self._answer_name
        hint = text_cell_hint(self.edition.submission.files, missing_name) if missing_name else ""
        if hint:
            headline, *frames = description["error"].split("\n")
            description["error"] = "\n".join([f"{headline.rstrip('.')}. {hint}", *frames])
            description["cause"] = None
        return description

    def before_call(self, step: int) -> None:
        """Prepare for the call that will give the result with index `step`."""
        self.prints.flush()
        self.prints.end_call()
        self.call_began = time.monotonic()
        self.cpu_before_call = time.process_time()

    @contextmanager
    def capturing(self) -> Iterator[None]:
        """Capture prints and skip breakpoints within this context."""
        with ExitStack() as undo:
            for module, name in (sys, "breakpointhook"), (sys.modules.get("pdb"), "set_trace"):
                if module:
                    undo.callback(setattr, module, name, getattr(module, name))
                    setattr(module, name, _skip_breakpoint)
            with self.prints.redirecting():
                yield

    @contextmanager
    def borrowing(self) -> Iterator[None]:
        """Mark a call of another question's code, which must not use up this question's time.

        For example, the question about `elapseTime` borrows the student's `observe` to play whole
        turns. In a child process, such a call raises `TimeoutError` after a quarter of the time
        limit.
        """
        self.borrowed_since = time.monotonic()
        try:
            yield
        finally:
            self.borrowed_since = None

    def _run(self, do: str, **arguments: Any) -> Iterator[object]:
        """Yield the results of a request."""
        self.before_call(0)
        if do == "load":
            self._answer_name = arguments["class_name"]
            load = getattr(self._driver_module, "load", type(self.edition).load)
            self.code = load(self.edition, self._answer_name)
            yield None
        else:
            yield from getattr(self._driver_module, do)(self, **arguments)


class InProcess(ExitStack):
    """A context that runs a host in this process, with no limits.

    When it ends, the import system and the random generators are restored.
    """

    def __init__(self, host: Host) -> None:
        super().__init__()
        self._host = host

    def __enter__(self) -> "InProcess":
        finders = list(sys.meta_path)

        def restore_finders() -> None:
            sys.meta_path[:] = finders

        self.callback(restore_finders)
        self.enter_context(self._host.seeding)
        return self

    def ask(self, request: Request) -> dict[str, Any]:
        """Return the reply to a request. Both pass through JSON, just as with a child process."""
        reply = self._host.answer(json.loads(json.dumps(request)))
        return dict(json.loads(json.dumps(reply)))


def call(host: Host, arguments: list[object]) -> Iterator[object]:
    """Yield what the student's function returns. This is the default driver's only function.

    Any part of the result that JSON cannot hold is replaced by its `repr`.
    """
    host.seeding.begin(repr(arguments))
    result = host.code(*arguments)
    yield json.loads(json.dumps(result, default=reprlib.repr, skipkeys=True))


def _skip_breakpoint(*arguments: object, **keywords: object) -> None:
    print("[a breakpoint was skipped: it stops only under python -m autograder --debug]")
