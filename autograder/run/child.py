"""The child's side of grading. `process` is the grader's side, and describes the protocol."""

import _thread
import faulthandler
import json
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from types import FrameType
from typing import Any, BinaryIO, NoReturn

from autograder.core.failure import Cause
from autograder.run import guards
from autograder.run.edition import Edition
from autograder.run.file_kinds import as_bytes
from autograder.run.host import Driver, Host, Request
from autograder.run.submission import Submission
from ghostbusters.errors import InputError
from ghostbusters.submission.memory import memory_in_use
from ghostbusters.submission.tracebacks import format_student_frames

_ENDLESS_LOOP = Cause(
    "endless-loop", "One single call used most of the time limit, as a loop that never ends does."
)
_FILE_MISSING = Cause(
    "file-missing",
    "Your code opens a file that is not there. It runs in a new folder, which has your code and "
    "those files of up to 1 MB that you handed in and that a string of your code names.",
)
_VARIABLE_MISSING = Cause(
    "environment-variable-missing",
    "Your code reads an environment variable, and graded code is given hardly any.",
)
_NO_ROOM_FOR_THREAD = Cause(
    "thread-over-memory", "Each thread's stack counts toward the memory limit, and it is used up."
)

_BORROWED_SHARE = 1 / 4
"""The share of the time limit that one call of another question's method may take."""
_GRADER_FRAMES = 30
"""Added to the recursion limit, so that our frames beneath the student's do not count toward it."""
_WATCHDOG_INTERVAL = 0.03
"""How many seconds the watchdog thread sleeps between its checks."""
_WATCHDOG_GRACE = 1.5
"""How many seconds the watchdog has to report a time-out before `faulthandler` does."""

_STDIN, _STDOUT, _STDERR = 0, 1, 2

_exit_at_once = os._exit
"""The real `os._exit`. The student's code gets `Server._report_exit` under that name."""


class Server:
    """Answers the grader's requests, while a watchdog thread checks the time and the memory."""

    def __init__(self) -> None:
        # Move the pipes to other descriptors, where the student's input() and print() cannot reach.
        self._requests = os.fdopen(os.dup(_STDIN), "rb")
        self._replies = os.fdopen(os.dup(_STDOUT), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), _STDIN)
        os.dup2(_STDERR, _STDOUT)
        self._echo = os.fdopen(os.dup(_STDERR), "wb")
        self._root = Path.cwd()
        # `_write` hides this folder's name. An error message may hold its `repr`, which doubles
        # the backslashes on Windows. Each `[1:-1]` removes a pair of quotation marks.
        spellings = str(self._root), repr(str(self._root))[1:-1]
        self._root_in_json = {json.dumps(spelling)[1:-1] for spelling in spellings}
        self._sending = threading.Lock()

    def serve(self, edition_of: Callable[[Submission], Edition]) -> None:
        """Answer requests until there are no more. The first one carries the code and limits."""
        self._send({"pid": os.getpid()})
        setup = json.loads(self._requests.readline())
        submission = Submission(
            setup["files"], tuple(setup["candidates"]), versions=setup["versions"]
        )
        edition = edition_of(submission)
        self._host = _ChildHost(edition, Driver(*setup["driver"]), self._echo, self._write)
        self._imitate_plain_run(edition, setup["class_name"])
        self._install_guards(setup)
        with self._host.seeding:
            self._start_clock(setup["seconds"], setup["memory_bytes"])
            self._send(self._host.answer(setup))
            for line in self._requests:
                self._send(self._host.answer(json.loads(line)))
        vars(os)["_exit"] = _exit_at_once

    def _imitate_plain_run(self, edition: Edition, answer_name: str) -> None:
        """Arrange things as if the answer's file were run from its own folder."""
        _write_files(edition.submission.files, self._root)
        edition.importer.root = self._root
        with suppress(InputError, OSError):  # A missing answer is reported when it is loaded.
            path = self._root / edition.submission.locate(answer_name)
            sys.argv = [path.name]
            os.chdir(path.parent)
        sys.setrecursionlimit(sys.getrecursionlimit() + _GRADER_FRAMES)

    def _install_guards(self, setup: Request) -> None:
        """Put every restriction in place, other than the limits on time and memory."""
        if any("pdb" in text for text in setup["files"].values()):
            import_module("pdb")  # The host can then skip `pdb.set_trace()` too.
        guards.withhold_references()
        guards.skip_display_calls()
        guards.forbid_processes_and_files(set(setup["closed"]))
        vars(os)["_exit"] = self._report_exit

    def _start_clock(self, seconds: float, memory_bytes: int) -> None:
        """Start to enforce the limits. The student's code runs next."""
        self._send({"seconds": seconds})
        self._host.call_began = time.monotonic()
        signal.signal(signal.SIGABRT, _abandon_borrowed_call)
        threading.Thread(target=self._watch, args=(seconds, memory_bytes), daemon=True).start()
        # The watchdog cannot run during one long call into C, such as `sum(range(10**12))`.
        # faulthandler's thread can, so it writes the stack for the grader and ends the process.
        faulthandler.dump_traceback_later(seconds + _WATCHDOG_GRACE, file=self._replies, exit=True)
        guards.limit_resources(memory_bytes, seconds)

    def _send(self, message: dict[str, Any]) -> None:
        """Flush all that the student's code has printed, and then write a message."""
        for stream in self._echo, sys.__stdout__, sys.__stderr__:
            with suppress(Exception):
                stream.flush()  # type: ignore[union-attr]
        self._write(message)

    def _write(self, message: object) -> None:
        # The temporary folder has a random name, and the same code must get the same report.
        line = json.dumps(message)
        for root in self._root_in_json:
            line = line.replace(root, ".")
        with self._sending:
            self._replies.write(line.encode() + b"\n")
            self._replies.flush()

    def _watch(self, seconds: float, memory_bytes: int) -> None:
        """Wait until the student's code passes a limit, and then report that and end the process.

        `seconds` is the whole question's time, which the edition has multiplied by its `patience`.
        A single call gets only the plain limit. A borrowed call (see `Host.borrowing`) that runs
        too long is interrupted by a signal, and the process goes on.
        """
        host = self._host
        deadline = time.monotonic() + seconds
        seconds_per_call = seconds / host.edition.patience
        while True:
            time.sleep(_WATCHDOG_INTERVAL)
            # Where the system enforces the memory limit, the main thread reports `MemoryError`.
            with suppress(MemoryError):
                now = time.monotonic()
                call_seconds = now - host.call_began
                if now >= deadline or call_seconds > seconds_per_call:
                    limit = seconds_per_call if now < deadline else seconds
                    self._report_and_exit(
                        f"Your code took longer than the time limit of {limit:g} seconds. "
                        "Is a loop endless?",
                        late=True,
                        looping=self._is_looping(seconds_per_call),
                        cause=_ENDLESS_LOOP if call_seconds > seconds_per_call / 2 else None,
                    )
                if memory_in_use() > memory_bytes:
                    megabytes = memory_bytes // 2**20
                    self._report_and_exit(
                        f"Your code used more than the memory limit of {megabytes} MB."
                    )
                borrowed_since = host.borrowed_since
                if borrowed_since and now - borrowed_since > _BORROWED_SHARE * seconds_per_call:
                    host.borrowed_since = None
                    _thread.interrupt_main(signal.SIGABRT)

    def _is_looping(self, seconds_per_call: float) -> bool:
        """Return whether the running call has used half of its time limit in CPU time.

        A busy machine cannot be to blame for that, so a second try would not help. Loading never
        counts, because a first import of a large package can take that long.
        """
        cpu_seconds = time.process_time() - self._host.cpu_before_call
        return not self._host.is_loading and cpu_seconds >= seconds_per_call / 2

    def _report_exit(self, status: int) -> NoReturn:
        """Replace `os._exit`, so that the report can name the line that called it."""
        self._report_and_exit(
            "Your code ended the process by calling os._exit(). A method should return instead.",
            frame=sys._getframe(),
        )

    def _report_and_exit(
        self,
        message: str,
        late: bool = False,
        looping: bool = False,
        cause: Cause | None = None,
        frame: FrameType | None = None,
    ) -> NoReturn:
        """Send a last reply with the student's part of a stack, and end the process.

        The stack is that of `frame`, or else the main thread's. `late` means that time ran out,
        and `looping` means that one busy call used it up.
        """
        try:
            frame = frame or sys._current_frames()[threading.main_thread().ident or 0]
            stack = reversed(list(traceback.walk_stack(frame)))
            error = (
                f"{message}\n{format_student_frames(stack, self._host.edition.own_files)}".rstrip()
            )
            reply = self._host.reply(
                {"error": error, "cause": cause, "last": True, "late": late, "looping": looping}
            )
            faulthandler.cancel_dump_traceback_later()
            self._send(reply)
        finally:
            _exit_at_once(1)


class _ChildHost(Host):
    """A host that sends each result at once, and reports every exception as the student's error."""

    let_through = ()

    def __init__(
        self, edition: Edition, driver: Driver, echo: BinaryIO, send: Callable[[object], None]
    ) -> None:
        super().__init__(edition, driver, echo)
        self._send = send

    def record(self, result: object) -> None:
        self._send([result])

    def describe(self, error: BaseException) -> dict[str, Any]:
        description = super().describe(error)
        description["cause"] = _cause_in_isolation(error) or description["cause"]
        return description


def _cause_in_isolation(error: BaseException) -> Cause | None:
    """Return the cause of an error that comes from running in the child process, or else None."""
    if isinstance(error, FileNotFoundError):
        return _FILE_MISSING
    innermost_frame, _ = list(traceback.walk_tb(error.__traceback__))[-1]
    module = innermost_frame.f_globals.get("__name__")
    if isinstance(error, KeyError) and module == "os":  # It comes from `os.environ[name]`.
        return _VARIABLE_MISSING
    if isinstance(error, RuntimeError) and module == "threading" and "new thread" in str(error):
        return _NO_ROOM_FOR_THREAD
    return None


def _write_files(files: Mapping[str, str], root: Path) -> None:
    """Write a submission into a folder. A file whose name this system refuses is left out."""
    for name, text in files.items():
        path = root / name
        if Path(os.path.normpath(path)).is_relative_to(root):
            with suppress(OSError, ValueError):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(as_bytes(text))


def _abandon_borrowed_call(signal_number: int, frame: FrameType | None) -> NoReturn:
    """Handle the watchdog's signal, by raising an error inside the student's running call."""
    raise TimeoutError("this one call used a quarter of the time limit. Is a loop endless?")
