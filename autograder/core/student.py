"""The student's code as a question sees it: requests go in, and plain data comes out.

A reply comes from a process in which the student's code has run, so its shape is checked and the
length of its texts is limited here, before any question reads it.
"""

from dataclasses import dataclass
from typing import Any, Protocol

from autograder.core.failure import Cause, Failure, Replay

GARBLED = "Your code disturbed the grader's own report, which cannot be read."
"""The message for a reply that does not have the shape which the driver gave it."""

_MAX_TEXT = 4_000
_MAX_SENTENCE = 600
_MAX_NOTES = 10


class Runner(Protocol):
    """A place where the student's code runs: a child process, or this process."""

    def ask(self, request: dict[str, Any]) -> dict[str, Any]:
        """Send one request and return the reply. If the code cannot go on, the reply says why."""


class DriverError(Exception):
    """A pack's driver raised an exception outside the student's code. The message has its line."""


@dataclass(frozen=True)
class Reply:
    """The answer to one request."""

    results: list[Any]
    """What the pack's driver, which calls the student's code, yielded before any error."""
    mishap: Failure | None = None
    """The error that ended the request, or None if the driver finished."""
    printed: str = ""
    """What the student's code printed during the last call."""
    watched: Any = None
    """What the driver recorded about the last call, if the request asked for a recording."""
    notes: tuple[str, ...] = ()
    """Notes about the student's file. Only the request that loads the file has any."""


class Student:
    """One class or function of a student's, which a question can call through a runner."""

    def __init__(self, runner: Runner) -> None:
        self._runner = runner
        self._latest_replay: Replay | None = None
        self._latest_printed = ""
        self.gone = False
        """Whether the runner has ended, so that nothing more can be asked."""
        self.timed_out = False
        self.looping = False
        """Whether it timed out in a single call that was busy, so that a retry would not help."""
        self.requests = 0
        """How many requests have been answered, counting the one that loads the code."""

    def ask(self, do: str, **request: Any) -> Reply:
        """Run the driver's function that is named `do`. Its arguments travel as JSON."""
        request = {"do": do, **request}
        data = self._send(request)
        self.requests += 1
        self.gone |= bool(data.get("last"))  # The runner can send no reply after this one.
        self.timed_out |= bool(data.get("late"))
        self.looping |= bool(data.get("looping"))
        notes = data["notes"] if isinstance(data.get("notes"), list) else []
        reply = Reply(
            results=data["results"],
            mishap=error_in(data),
            printed=str(data.get("printed") or "")[:_MAX_TEXT],
            watched=data.get("watched"),
            notes=tuple(map(_one_line, notes[:_MAX_NOTES])),
        )
        # A call that ends in an error yields no result, so it comes after the last result.
        last_call = len(reply.results) if reply.mishap else len(reply.results) - 1
        self._latest_replay = Replay([request], last_call)
        self._latest_printed = reply.printed
        return reply

    def call(self, *arguments: object, where: str = "") -> Any:
        """Call the student's plain function, and return its result.

        If it gives none, raise a `Failure` whose first message is `where`.
        """
        reply = self.ask("call", arguments=arguments)
        if reply.mishap:
            raise reply.mishap.at(where)
        if not reply.results:
            raise Failure.of_error(GARBLED, where)
        return reply.results[0]

    def latest(self) -> tuple[Replay | None, str]:
        """Return how to make the latest call again, and what that call printed."""
        return self._latest_replay, self._latest_printed

    def _send(self, request: dict[str, Any]) -> dict[str, Any]:
        """Return the runner's reply. If there is no usable one, return a reply that says why."""
        data = self._runner.ask(request)
        if not isinstance(data.get("results"), list):
            return {"results": [], "error": GARBLED, "last": True}
        if data.get("driver_error"):
            raise DriverError(str(data["driver_error"])[:_MAX_TEXT])
        return data


def error_in(data: dict[str, Any]) -> Failure | None:
    """Return the error that a reply describes, as a `Failure`, or None if it describes none."""
    if not data.get("error"):
        return None
    failure = Failure.of_error(str(data["error"])[:_MAX_TEXT])
    failure.unwritten = bool(data.get("unwritten"))
    failure.tag = str(data.get("tag") or "")
    failure.cause = cause_in(data.get("cause"))
    return failure


def cause_in(data: object) -> Cause | None:
    """Return the `Cause` that JSON has turned into this list, or None if it is no such list."""
    if not isinstance(data, list) or len(data) != len(Cause._fields):
        return None
    return Cause(*map(_one_line, data))


def _one_line(text: object) -> str:
    return " ".join(str(text)[:_MAX_SENTENCE].split())
