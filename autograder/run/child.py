"""The child process. Each request and each reply is one line of JSON."""

import _thread
import json
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from autograder.core.failure import Cause
from autograder.run import guards
from autograder.run.data_files import unpack
from autograder.run.driver import Driver
from autograder.run.edition import Edition
from autograder.run.host import Host
from autograder.run.submission import Submission
from autograder.run.surroundings import cause_in_surroundings
from ghostbusters.errors import InputError
from ghostbusters.submission.blame import own_frames
from ghostbusters.submission.memory import memory_in_use

_STUCK = Cause(
    "endless-loop", "One single call used most of the time limit, as a loop that never ends does."
)
_BORROWED_SHARE = 1 / 4
"""Of the time limit: how long one call may take, if it is not the question's own."""
_OWN_FRAMES = 30
"""More than lie beneath a student's call. They must not count toward the recursion limit."""


class _ChildHost(Host):
    """Whatever the code raises here is its own mishap, and some come of being here."""

    let_through = ()

    def describe(self, error: BaseException) -> dict[str, Any]:
        told = super().describe(error)
        return told | {"cause": cause_in_surroundings(error) or told["cause"]}


class Server:
    """Answers requests, while a watchdog thread checks the time and the memory."""

    def __init__(self) -> None:
        # The pipes move aside, so that the student's input() and print() cannot reach them.
        self._requests, self._replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        self._echo = os.fdopen(os.dup(2), "wb")
        self._root = Path.cwd()
        self._sending = threading.Lock()

    def serve(self, edition_of: Callable[[Submission], Edition]) -> None:
        """Run until the requests end. The first request carries the code and the limits."""
        self._send({"ready": True})
        first = json.loads(self._requests.readline())
        files, limits = first["files"], (first["memory_bytes"], first["seconds"])
        edition = edition_of(Submission(files, tuple(first["candidates"])))
        host = self._host = _ChildHost(edition, Driver(*first["driver"]), self._echo)
        self._set_up_files(edition, first["class_name"])
        if any("pdb" in text for text in files.values()):
            import_module("pdb")  # So that the host can skip its breakpoints too.
        guards.withhold_references()
        guards.skip_what_only_shows()
        guards.forbid_processes_and_files(set(first["closed"]))
        signal.signal(signal.SIGABRT, _give_up)
        threading.Thread(target=self._watch, args=limits, daemon=True).start()
        guards.limit_resources(*limits)
        with host.seeding:
            self._send(host.answer(first))
            for line in self._requests:
                self._send(host.answer(json.loads(line)))

    def _set_up_files(self, edition: Edition, name: str) -> None:
        """Make all as it would be if the answer's file were run from its own folder."""
        unpack(edition.submission.files, self._root)
        edition.importer.root = self._root
        with suppress(InputError, OSError):
            path = self._root / edition.submission.locate(name)
            sys.argv = [path.name]
            os.chdir(path.parent)
        sys.setrecursionlimit(sys.getrecursionlimit() + _OWN_FRAMES)

    def _send(self, reply: dict[str, Any]) -> None:
        for stream in self._echo, sys.__stdout__, sys.__stderr__:
            with suppress(Exception):
                stream.flush()  # type: ignore[union-attr]
        # The folder's name is drawn by chance, and the same code must get the same report.
        line = json.dumps(reply).replace(json.dumps(str(self._root))[1:-1], ".")
        with self._sending:
            self._replies.write(line.encode() + b"\n")
            self._replies.flush()

    def _watch(self, memory_bytes: int, seconds: float) -> None:
        host, deadline = self._host, time.monotonic() + seconds
        one_call = seconds / host.edition.patience
        try:
            while time.monotonic() < deadline and memory_in_use() <= memory_bytes:
                time.sleep(0.03)
                since = host.borrowed_since
                if since and time.monotonic() - since > _BORROWED_SHARE * one_call:
                    host.borrowed_since = None
                    _thread.interrupt_main(signal.SIGABRT)
                if time.monotonic() - host.call_began > one_call:
                    deadline, seconds = 0, one_call
        except MemoryError:  # The system enforces that limit, and the main thread reports it.
            time.sleep(max(0, deadline - time.monotonic()))
        late = time.monotonic() >= deadline
        cause = f"used more than the memory limit of {memory_bytes // 2**20} MB."
        if late:
            cause = f"took longer than the time limit of {seconds:g} seconds. Is a loop endless?"
        try:
            frame = sys._current_frames()[threading.main_thread().ident or 0]
            where = own_frames(reversed(list(traceback.walk_stack(frame))), host.edition.own_files)
            error = f"Your code {cause}\n{where}".rstrip()
            is_stuck = late and time.monotonic() - host.call_began > one_call / 2
            why = _STUCK if is_stuck else None
            self._send(host.reply({"error": error, "cause": why, "last": True, "late": late}))
        finally:
            os._exit(1)


def _give_up(*signal_and_frame: object) -> NoReturn:
    raise TimeoutError("this one call used a quarter of the time limit. Is a loop endless?")
