"""The grader's side of a child process. `child` is the other side.

The two exchange lines of JSON:

1. When the child is ready, it sends its process id.
2. The grader sends the "load" request, with the members that `child_setup` returns.
3. The child sets itself up, and sends a line to say that the student's time starts now.
4. For each request, the child sends every result as a list of one item, and then the rest of the
   reply as an object. So even if the child dies, the grader knows which call was running.

Everything that the student's code prints goes to the child's standard error.
"""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Container, Iterable
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, cast

from autograder.run.edition import Edition
from autograder.run.guards import path_key
from autograder.run.host import Driver, Request
from ghostbusters.submission.memory import memory_of_process
from ghostbusters.submission.tracebacks import is_student_file

ROOT = Path(__file__).resolve().parents[2]

# The child ignores Ctrl-C, which on Windows reaches it too, because the grader will stop it.
# Our imports make no garbage, so the collector skips them, both now and in later collections.
_START_SCRIPT = (
    "import gc, signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); gc.disable(); "
    "root = sys.path[0] = sys.argv.pop(); import {entry} as child; "
    "sys.path.remove(root); gc.freeze(); gc.enable(); child.main()"
)
_INHERITED_VARIABLES = (
    # These find Python and the user's packages.
    *("PATH", "LD_LIBRARY_PATH", "PYTHONHOME", "PYTHONPATH", "PYTHONUSERBASE"),
    # The standard library needs these, as in `getpass.getuser()` and `Path.home()`.
    *("HOME", "USER", "LOGNAME", "USERNAME", "USERPROFILE", "HOMEDRIVE", "HOMEPATH"),
    *("SYSTEMROOT", "SYSTEMDRIVE", "WINDIR", "APPDATA", "LOCALAPPDATA", "TEMP", "TMP"),
    *("PATHEXT", "PROCESSOR_ARCHITECTURE"),
)
_FIXED_VARIABLES = {
    "PYTHONHASHSEED": "0",  # A set of strings then has the same order in every run.
    "PYTHONUTF8": "1",
    "OPENBLAS_NUM_THREADS": "1",  # Each further thread of numpy's would use up memory.
    "MPLBACKEND": "Agg",  # Otherwise `plt.show()` opens a window and waits, on macOS and Windows.
}
_MAX_REPLY_BYTES = 8_000_000
# A report shows this much of the start of what the student's code printed.
_SHOWN_BYTES = 1_500
_SHOWN_LINES = 25
_START_UP_SECONDS = 120
"""How long a child may take to start. This does not count toward the student's time."""
_GRACE_SECONDS = 3
"""How long to wait past the time limit for the child's own report, which names the line."""
_MEMORY_MARGIN = 1.25
"""How far a child may pass the memory limit before it is stopped without its own report."""
_SUPERVISOR_INTERVAL = 0.1
"""How many seconds pass between the grader's checks of a child's time and memory."""

# These match what `faulthandler` writes in place of a reply, when the child's time is up.
_STACK_DUMP_START = b"Timeout ("
_DUMPED_FRAME = re.compile(r'^  File "(.*)", line (\d+) in (.*)$', re.MULTILINE)


@dataclass(frozen=True)
class Limits:
    """What one question may use, and how its process is started."""

    seconds: float = 30
    memory_bytes: int = 512 * 2**20
    output_bytes: int = 10_000_000
    python: str = sys.executable
    root: Path = ROOT
    """The folder from which the child imports the two packages."""
    user: tuple[int, int] | None = None
    """The user and group that the child runs as, if they are not the grader's own."""


class NeverStarted(Exception):
    """The child ended before it was given any code, which cannot be the student's doing."""


class _Stopped(Exception):
    """The child has ended, or can no longer be understood.

    The message is for the student. `late` says whether the reason is that the time ran out.
    """

    def __init__(self, message: str, late: bool = False) -> None:
        super().__init__(message)
        self.late = late


def child_setup(
    edition: Edition, driver: Driver, limits: Limits, closed_folders: Iterable[Path] = ()
) -> dict[str, Any]:
    """Return everything that a child needs, as further members for its "load" request.

    The time limit is extended by the edition's patience. The student's code will not be able to
    read the files in `closed_folders`.
    """
    return {
        "driver": driver,
        "files": edition.submission.files,
        "candidates": edition.submission.candidates,
        "versions": dict(edition.submission.versions),
        "seconds": limits.seconds * edition.patience,
        "memory_bytes": limits.memory_bytes,
        "closed": [
            path_key(path) for folder in closed_folders for path in (folder, folder / "__pycache__")
        ],
    }


def debugger_is_attached() -> bool:
    """Return whether this process runs under the debugger of VS Code or PyCharm."""
    return "pydevd" in sys.modules


class Child:
    """A context that holds one child process, and leaves nothing of it behind.

    The child runs the function `main` of the module whose name is `entry`.
    """

    def __init__(self, limits: Limits, entry: str) -> None:
        self._limits = limits
        self._entry = entry
        self._stopped: _Stopped | None = None
        """The reason why this side stopped the child, if it has."""
        self._pid: int | None = None
        """The id that the child reported. On Windows, the process we start may be a launcher."""
        self._deadline = time.monotonic() + _START_UP_SECONDS
        self._finished = threading.Event()
        self._student_files: Container[str] = ()
        self._printed_start = b""
        self._printed_bytes = 0

    def __enter__(self) -> "Child":
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._process = self._start_process()
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        self._print_reader = threading.Thread(target=self._read_prints, daemon=True)
        self._print_reader.start()
        threading.Thread(target=self._supervise, daemon=True).start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._finished.set()
        self._kill()
        self._process.wait()
        self._print_reader.join(timeout=2)
        for pipe in self._requests, self._replies:
            with suppress(OSError):
                pipe.close()
        self._folder.cleanup()

    def ask(self, request: Request) -> dict[str, Any]:
        """Send one request and return the reply.

        If the child ends first, the reply has the results so far and an "error". Its "last" is
        then true, to say that no more replies will come, and "late" says whether time ran out.
        """
        results: list[object] = []
        try:
            if self._pid is None:  # This is the first request.
                self._start_student_code(request)
            else:
                self._send(request)
            return self._receive_reply(results) | {"results": results}
        except _Stopped as stopped:
            return {"results": results, "error": str(stopped), "last": True, "late": stopped.late}

    def stop(self, reason: str, late: bool = False) -> None:
        """End the child now, and give the student this reason. Any thread may call this."""
        self._stopped = self._stopped or _Stopped(reason, late)
        self._kill()

    @property
    def flood(self) -> str | None:
        """A message if the code printed too much, or None. It is final once the context ends."""
        limit = self._limits.output_bytes
        if self._printed_bytes <= limit:
            return None
        return (
            f"Your code printed more than the output limit of {limit:,} bytes. Remove the prints."
        )

    @property
    def printed(self) -> str:
        """The beginning of what the student's code printed."""
        lines = self._printed_start.decode("utf-8", "replace").splitlines()
        text = "\n".join(lines[:_SHOWN_LINES]).replace(os.path.realpath(self._folder.name), ".")
        if self._printed_bytes > _SHOWN_BYTES or len(lines) > _SHOWN_LINES:
            return f"{text}\n[the rest is cut]"
        return text

    def _start_process(self) -> "subprocess.Popen[bytes]":
        limits = self._limits
        identity: dict[str, Any] = {}
        if limits.user:
            user, group = limits.user
            os.chown(self._folder.name, user, group)
            identity = {"user": user, "group": group, "extra_groups": []}
        inherited = {name: os.environ[name] for name in _INHERITED_VARIABLES if name in os.environ}
        # An editor's debugger would inject itself into the child, and print its warnings there.
        debugger = sys.modules.get("pydevd")
        without_debugger = getattr(debugger, "skip_subprocess_arg_patch", nullcontext)
        with without_debugger():
            return subprocess.Popen(
                [limits.python, "-c", _START_SCRIPT.format(entry=self._entry), str(limits.root)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                cwd=self._folder.name,
                env=inherited | _FIXED_VARIABLES,
                start_new_session=True,
                **identity,
            )

    def _start_student_code(self, load_request: Request) -> None:
        """Wait for the child, send it the first request, and start the clock when it is set up."""
        try:
            self._pid = json.loads(self._replies.readline())["pid"]
        except ValueError:
            # A child that was too slow to start has run no code yet, so the student is not blamed.
            if self._stopped and not self._stopped.late:
                raise self._stopped from None
            raise NeverStarted from None
        self._student_files = load_request.get("files", ())
        self._send(load_request)
        self._receive_line(_MAX_REPLY_BYTES)  # This line says that the student's time starts now.
        self._deadline = time.monotonic() + self._limits.seconds + _GRACE_SECONDS

    def _send(self, request: Request) -> None:
        with suppress(OSError):  # If the child has ended, its last reply may still be waiting.
            self._requests.write(json.dumps(request).encode() + b"\n")
            self._requests.flush()

    def _receive_reply(self, results: list[object]) -> dict[str, Any]:
        """Append each result to `results` as it arrives, and return the rest of the reply."""
        room = _MAX_REPLY_BYTES
        while room > 0:
            line = self._receive_line(room)
            room -= len(line)
            try:
                message = json.loads(line.decode())
            except (ValueError, RecursionError):
                break
            if isinstance(message, dict):
                return message
            if not isinstance(message, list):
                break
            results += message
        raise self._stopped or _Stopped(
            "Your code sent back something too large or too garbled to read."
        )

    def _receive_line(self, max_bytes: int) -> bytes:
        """Return the child's next line, or raise `_Stopped` if the child has ended."""
        line = self._replies.readline(max_bytes)
        if line.startswith(_STACK_DUMP_START):
            stack_dump = self._replies.read(_MAX_REPLY_BYTES).decode("utf-8", "replace")
            message = f"{self._time_limit_message()}\n{self._student_line_in(stack_dump)}"
            self._stopped = self._stopped or _Stopped(message.rstrip(), late=True)
            raise self._stopped
        if not line:
            raise self._stopped or _Stopped("Your code ended the process, by a crash or an exit.")
        return line

    def _student_line_in(self, stack_dump: str) -> str:
        """Return the student's innermost frame in a dump by `faulthandler`, or else ""."""
        for file, line, function in _DUMPED_FRAME.findall(stack_dump.replace("\r", "")):
            if is_student_file(file, self._student_files):
                return f'  File "{file}", line {line}, in {function}'
        return ""

    def _time_limit_message(self) -> str:
        return f"Your code took longer than the time limit of {self._limits.seconds:g} seconds."

    def _supervise(self) -> None:
        """Stop a child that has passed a limit and has not reported that itself.

        The child's watchdog cannot run during one long call into C, such as `list(range(10**10))`,
        and on Windows and macOS the system does not limit the child's memory.
        """
        memory_bytes = self._limits.memory_bytes
        while not self._finished.wait(_SUPERVISOR_INTERVAL):
            if time.monotonic() > self._deadline:
                self.stop(self._time_limit_message(), late=True)
                return
            if self._pid and memory_of_process(self._pid) > _MEMORY_MARGIN * memory_bytes:
                megabytes = memory_bytes // 2**20
                self.stop(f"Your code used more than the memory limit of {megabytes} MB.")
                return

    def _read_prints(self) -> None:
        """Keep the start of what the child prints, and stop the child if it prints too much."""
        with cast(IO[bytes], self._process.stderr) as prints:
            while chunk := os.read(prints.fileno(), 65_536):
                self._printed_start += chunk[: _SHOWN_BYTES - len(self._printed_start)]
                self._printed_bytes += len(chunk)
                if self.flood:
                    self.stop(self.flood)

    def _kill(self) -> None:
        """End the child and, where the system has process groups, anything that it started."""
        with suppress(OSError):
            if self._process.returncode is None and hasattr(os, "killpg"):
                os.killpg(self._process.pid, signal.SIGKILL)
            else:
                self._process.kill()
