"""The grader's handle on a child process."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, cast

from autograder.core.student import Stopped

ROOT = Path(__file__).resolve().parents[2]

# On Windows, Ctrl-C reaches the child too. Stopping it is the grader's business.
# Our imports make no garbage, so the collector is spared them, now and in each later round.
_BOOT = (
    "import gc, signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); gc.disable(); "
    "root = sys.path[0] = sys.argv.pop(); import {entry} as child; "
    "sys.path.remove(root); gc.freeze(); gc.enable(); child.main()"
)
_INHERITED = (
    *("PATH", "SYSTEMROOT", "LD_LIBRARY_PATH", "PYTHONHOME", "PYTHONPATH"),
    *("HOME", "APPDATA", "USERPROFILE", "PYTHONUSERBASE"),  # These lead to a user's packages.
)
_FIXED = {"PYTHONHASHSEED": "0", "PYTHONUTF8": "1", "OPENBLAS_NUM_THREADS": "1"}
_MAX_REPLY_BYTES = 8_000_000
_SHOWN_BYTES = 1_500
_GRACE_SECONDS = 1.5
"""The child reports its own time-out, with the line that it was on. This is the wait for that."""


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
    """The user and group to run as, if not the grader's own."""


class NeverStarted(Exception):
    """The child ended before it was given any code, which cannot be the student's doing."""


class Child:
    """A context that holds one child process, and leaves nothing of it behind.

    The child runs `main` in the module `entry`.
    """

    def __init__(self, limits: Limits, entry: str) -> None:
        self._limits, self._entry = limits, entry
        self._verdict: Stopped | None = None
        self._ready = False
        self._printed = b""
        self._printed_bytes = 0

    def __enter__(self) -> "Child":
        limits = self._limits
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        identity: dict[str, Any] = {}
        if limits.user:
            os.chown(self._folder.name, *limits.user)
            identity = {"user": limits.user[0], "group": limits.user[1], "extra_groups": []}
        inherited = {name: os.environ[name] for name in _INHERITED if name in os.environ}
        self._process = subprocess.Popen(
            [limits.python, "-c", _BOOT.format(entry=self._entry), str(limits.root)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            cwd=self._folder.name,
            env=inherited | _FIXED,
            start_new_session=True,
            **identity,
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        late = f"Your code took longer than the time limit of {limits.seconds:g} seconds."
        self._alarm = threading.Timer(limits.seconds + _GRACE_SECONDS, self.stop, [late, True])
        self._reader = threading.Thread(target=self._read_prints, daemon=True)
        self._alarm.daemon = True
        self._alarm.start()
        self._reader.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._alarm.cancel()
        self._kill()
        self._process.wait()
        self._reader.join(timeout=2)
        for pipe in self._requests, self._replies:
            with suppress(OSError):
                pipe.close()
        self._folder.cleanup()

    def ask(self, request: dict[str, Any]) -> dict[str, Any]:
        """Send one request and return the reply."""
        if not self._ready:
            self._ready = bool(self._replies.readline())
            if not (self._ready or self._verdict):
                raise NeverStarted
        with suppress(OSError):  # If the child has ended, its last reply may still be waiting.
            self._requests.write(json.dumps(request).encode() + b"\n")
            self._requests.flush()
        line = self._replies.readline(_MAX_REPLY_BYTES)
        if self._verdict or not line:
            raise self._verdict or Stopped("Your code ended the process, by a crash or an exit.")
        with suppress(ValueError, RecursionError):
            if isinstance(reply := json.loads(line), dict):
                return reply
        raise Stopped("Your code sent back something too large or too garbled to read.")

    def stop(self, verdict: str, late: bool = False) -> None:
        """End the child now, for this reason. Any thread may call this."""
        self._verdict = self._verdict or Stopped(verdict, late)
        self._kill()

    @property
    def flood(self) -> str | None:
        """The complaint, if too much was printed. It is final once the context has ended."""
        limit = self._limits.output_bytes
        if self._printed_bytes <= limit:
            return None
        return (
            f"Your code printed more than the output limit of {limit:,} bytes. Remove the prints."
        )

    @property
    def printed(self) -> str:
        """The beginning of what the student's code printed."""
        text = "\n".join(self._printed.decode("utf-8", "replace").splitlines()[:25])
        text = text.replace(os.path.realpath(self._folder.name), ".")
        whole = self._printed_bytes <= _SHOWN_BYTES and len(self._printed.splitlines()) <= 25
        return text if whole else f"{text}\n[the rest is cut]"

    def _read_prints(self) -> None:
        with cast(IO[bytes], self._process.stderr) as prints:
            while chunk := os.read(prints.fileno(), 65_536):
                self._printed += chunk[: _SHOWN_BYTES - len(self._printed)]
                self._printed_bytes += len(chunk)
                if self.flood:
                    self.stop(self.flood)

    def _kill(self) -> None:
        """End the child and, where the system has process groups, whatever it started."""
        with suppress(OSError):
            if self._process.returncode is None and hasattr(os, "killpg"):
                os.killpg(self._process.pid, signal.SIGKILL)
            else:
                self._process.kill()
