"""The student's code as a question sees it: requests go in, and only checked data comes out."""

from dataclasses import dataclass
from typing import Any, Protocol

from autograder.core.failure import Cause, Failure, Replay

GARBLED = "Your code disturbed the grader's own report, which cannot be read."


class Runner(Protocol):
    """A place where student code runs."""

    def ask(self, request: dict[str, Any]) -> dict[str, Any]:
        """Send one request and return the reply."""


class Stopped(Exception):
    """The runner has ended, or can no longer be understood. The message is for the student."""

    def __init__(self, message: str, late: bool = False) -> None:
        super().__init__(message)
        self.late = late


class DriverError(Exception):
    """A pack's driver failed, outside the student's code. The message has its line."""


@dataclass(frozen=True)
class Reply:
    """A driver's results so far, and the mishap that ended them, if one did."""

    results: list[Any]
    mishap: Failure | None = None
    printed: str = ""
    """By the last call."""
    watched: Any = None
    """How that call used what it was given, if the request asked."""


class Student:
    """One class or function, wherever a runner has put it."""

    def __init__(self, runner: Runner) -> None:
        self._runner = runner
        self._latest: tuple[Replay | None, str] = None, ""
        self.gone = False
        """Whether the runner has ended, so that nothing more can be asked."""
        self.timed_out = False
        self.requests = 0

    def ask(self, do: str, **request: Any) -> Reply:
        """Run the driver's function of this name, with these arguments as JSON."""
        request = {"do": do, **request}
        try:
            data = self._runner.ask(request)
        except Stopped as stopped:
            data = {"results": [], "error": str(stopped), "last": True, "late": stopped.late}
        if not isinstance(data.get("results"), list):
            data = {"results": [], "error": GARBLED, "last": True}
        if data.get("driver_error"):
            raise DriverError(str(data["driver_error"])[:1_000])
        self.requests += 1
        self.gone |= bool(data.get("last"))
        self.timed_out |= bool(data.get("late"))
        printed = str(data.get("printed") or "")[:4_000]
        reply = Reply(data["results"], error_in(data), printed, data.get("watched"))
        step = len(reply.results) - (reply.mishap is None)
        self._latest = Replay([request], step), printed
        return reply

    def call(self, *arguments: object, where: str = "") -> Any:
        """What a plain function returns for these arguments. A mishap is raised."""
        reply = self.ask("call", arguments=arguments)
        if reply.mishap or not reply.results:
            raise (reply.mishap or Failure.of_error(GARBLED)).at(where)
        return reply.results[0]

    def latest(self) -> tuple[Replay | None, str]:
        """How to make the latest call again, and what it printed."""
        return self._latest


def error_in(data: dict[str, Any]) -> Failure | None:
    """The failure that `Host.describe` put into words, if there is one in here."""
    if not data.get("error"):
        return None
    failure = Failure.of_error(str(data["error"])[:4_000])
    failure.unwritten, failure.tag = bool(data.get("unwritten")), str(data.get("tag") or "")
    failure.cause = cause_in(data.get("cause"))
    return failure


def cause_in(data: object) -> Cause | None:
    """A cause that has been through JSON."""
    if not isinstance(data, list) or len(data) != len(Cause._fields):
        return None
    return Cause(*(" ".join(str(part)[:600].split()) for part in data))
