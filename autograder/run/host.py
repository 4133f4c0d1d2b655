"""The side of a runner that holds the student's code, and answers requests.

A request names a function of the question's driver, which is given the host and the request's
other members, and yields one result for each call that it makes. A reply has those `results`,
what the last call `printed` and, if the student's code failed, an `error`. A driver may also
have `load(edition, name)`, to load the student's code in a way of its own.
"""

import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, BinaryIO

from autograder.run.driver import Driver
from autograder.run.edition import Edition
from autograder.run.notebooks.reading import text_cell_hint
from autograder.run.prints import Prints
from autograder.run.seeding import Seeding
from ghostbusters.errors import InputError
from ghostbusters.submission.blame import account

Request = dict[str, Any]


class Host:
    """One class or function of a student's. What it prints is copied to `echo`."""

    code: Any
    """That class or function, once it is loaded."""
    let_through: tuple[type[BaseException], ...] = (KeyboardInterrupt,)
    """The exceptions that are not the student's mishaps."""

    def __init__(self, edition: Edition, driver: Driver, echo: BinaryIO | None = None) -> None:
        self.edition, self.prints = edition, Prints(echo)
        self.seeding = Seeding(edition.submission.files.values())
        self.kept: dict[str, Any] = {}
        """For a driver's use, from one request to the next."""
        self.watched: object = None
        """What a driver saw of a call. It is sent even if that call fails."""
        self.call_began = time.monotonic()
        self.borrowed_since: float | None = None
        self._driver, self._requests = driver, driver.load()
        self._results: list[object] = []
        self._name = ""

    def answer(self, request: Request) -> dict[str, Any]:
        """Do what a request asks."""
        self._results, self.watched = [], None
        if request["do"] != "load" and not hasattr(self._requests, request["do"]):
            return self.reply({"driver_error": f"the driver has no function {request['do']}"})
        reserve = bytes(8_000_000)  # Room to write the report, should memory run out.
        try:
            with self.capturing():
                for result in self._start(**request):
                    self._results.append(result)
                    self.before_call(len(self._results))
        except self.let_through:
            raise
        except BaseException as error:
            del reserve
            if not isinstance(error, InputError) and (fault := self._driver.fault(error)):
                return self.reply({"driver_error": fault})
            return self.reply(self.describe(error))
        return self.reply({})

    def reply(self, mishap: Mapping[str, object]) -> dict[str, Any]:
        """The results so far, and the mishap that ended them, if one did."""
        if mishap:
            self.prints.end_call()
        seen = {"printed": self.prints.of_last_call(), "watched": self.watched}
        return {"results": self._results, **seen, **mishap}

    def describe(self, error: BaseException) -> dict[str, Any]:
        """An exception in the student's terms, with its cause if that can be told."""
        told = account(error, self.edition.own_files)
        missing = error.name if isinstance(error, NameError) else told.unwritten and self._name
        if hint := missing and text_cell_hint(self.edition.submission.files, missing):
            first, *rest = told.error.split("\n")
            words = "\n".join([f"{first.rstrip('.')}. {hint}", *rest])
            told = told._replace(error=words, cause=None)
        return told._asdict()

    def before_call(self, step: int) -> None:
        """The call that gives this result is the next."""
        self.prints.flush()
        self.prints.end_call()
        self.call_began = time.monotonic()

    @contextmanager
    def capturing(self) -> Iterator[None]:
        """A context in which prints are kept, and there is no debugger to stop for."""

        def skip(*arguments: object, **keywords: object) -> None:
            print("[a breakpoint was skipped: it stops only under python -m autograder --debug]")

        hooks = [(sys, "breakpointhook"), (sys.modules.get("pdb"), "set_trace")]
        former = [(owner, name, getattr(owner, name)) for owner, name in hooks if owner]
        try:
            for owner, name, _ in former:
                setattr(owner, name, skip)
            with self.prints.redirecting():
                yield
        finally:
            for owner, name, hook in former:
                setattr(owner, name, hook)

    @contextmanager
    def borrowing(self) -> Iterator[None]:
        """A context for a call that cannot cost this question, and so must not use up its time."""
        self.borrowed_since = time.monotonic()
        try:
            yield
        finally:
            self.borrowed_since = None

    def _start(self, do: str, **request: Any) -> Iterator[object]:
        self.before_call(0)
        if do == "load":
            self._name = request["class_name"]
            load = getattr(self._requests, "load", type(self.edition).load)
            self.code = load(self.edition, request["class_name"])
            yield None
        else:
            yield from getattr(self._requests, do)(self, **request)
