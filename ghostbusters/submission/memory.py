"""Playing a student's code in this process, without letting it take all of the machine's memory.

A thread watches the memory, and has the student's line raise when there is too much. But
`list(itertools.product(...))` is one call into C, during which no other thread runs. So
while a game lasts, the iterators of `itertools` that can be vast step through Python. Where the
system can enforce a limit too, that stops any other such call.
"""

import itertools
import os
import signal
import sys
import threading
import traceback
from _thread import interrupt_main
from collections.abc import Container, Iterator
from contextlib import ExitStack, contextmanager, suppress
from math import prod
from types import FrameType
from typing import Any

from ghostbusters.errors import InputError
from ghostbusters.submission.blame import own_frames

_GB = 10**9
_ALARM = signal.Signals["SIGBREAK" if sys.platform == "win32" else "SIGUSR1"]
_VAST = (
    *("product", "permutations", "combinations", "combinations_with_replacement"),
    *("count", "cycle", "repeat"),
)


def memory_in_use() -> int:
    """This process's resident memory in bytes, or an estimate if the system will not say."""
    with suppress(ImportError, OSError):
        if sys.platform == "win32":
            import ctypes

            # PROCESS_MEMORY_COUNTERS: two 32-bit fields, then eight sizes. The second is in use.
            counters = (ctypes.c_size_t * (8 + 8 // ctypes.sizeof(ctypes.c_size_t)))()
            me = ctypes.c_void_p(-1)
            ctypes.windll.psapi.GetProcessMemoryInfo(me, counters, ctypes.sizeof(counters))
            return int(counters[-7])
        if sys.platform == "darwin":
            import resource

            return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        with open("/proc/self/statm", "rb") as pages:
            return int(pages.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    return 64 * sys.getallocatedblocks()


def allowance(cells: int, ghosts: int, particles: int) -> int:
    """The bytes that a game may take: ample for a wasteful solution, and never a whole machine."""
    wanted = int(1.5 * _GB) + (particles + 8 * cells) * (400 + 150 * ghosts)
    with suppress(AttributeError, ValueError, OSError):
        if (machine := os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")) > 0:
            return min(wanted, machine * 3 // 4)
    return wanted


@contextmanager
def limited(allowed: int, files: Container[str]) -> Iterator[None]:
    """A context in which code from these files raises `InputError` rather than take more bytes."""
    ceiling = memory_in_use() + allowed
    try:
        with _watched(ceiling, files), capped(allowed):
            yield
    except MemoryError as error:
        raise InputError(
            f"Your code ran out of memory, so the game was stopped. It may use up to "
            f"{allowed / _GB:.1f} GB. Does a list grow without end, or hold every tuple of cells?"
        ).with_traceback(error.__traceback__) from None


@contextmanager
def capped(allowed: int) -> Iterator[None]:
    """The part of that guard which needs no thread or signal. It may raise `MemoryError`."""
    with _stepping_itertools(allowed), _enforced(memory_in_use() + allowed):
        yield


@contextmanager
def _watched(ceiling: int, files: Container[str]) -> Iterator[None]:
    done = threading.Event()

    def watch() -> None:
        while not done.wait(0.02):
            with suppress(MemoryError):
                if memory_in_use() > ceiling:
                    interrupt_main(_ALARM)

    def stop(number: int, frame: FrameType | None) -> None:
        # The alarm repeats, in case the student catches it. It must not disturb the clearing up.
        if frame and own_frames(traceback.walk_stack(frame), files):
            raise MemoryError

    previous, thread = signal.signal(_ALARM, stop), threading.Thread(target=watch, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        signal.signal(_ALARM, previous)


@contextmanager
def _enforced(ceiling: int) -> Iterator[None]:
    with ExitStack() as undo:
        with suppress(ImportError, ValueError, OSError):
            import resource

            # The system also counts what is only reserved, as numpy does for each core.
            amount = ceiling * 5 // 4 + 64 * 2**20 * (os.cpu_count() or 1)
            soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
            if soft == resource.RLIM_INFINITY or soft > amount:
                resource.setrlimit(resource.RLIMIT_DATA, (amount, hard))
                undo.callback(resource.setrlimit, resource.RLIMIT_DATA, (soft, hard))
        yield


@contextmanager
def _stepping_itertools(allowed: int) -> Iterator[None]:
    plain = {name: getattr(itertools, name) for name in _VAST}
    stepping = {name: _stepping(kind) for name, kind in plain.items()}
    stepping["product"] = _sized(stepping["product"], allowed)
    vars(itertools).update(stepping)
    try:
        yield
    finally:
        vars(itertools).update(plain)


def _stepping(kind: Any) -> Any:
    """The same iterator, but each step runs a line of Python, where it can be interrupted."""
    step = kind.__next__
    return type(kind.__name__, (kind,), {"__next__": lambda self: step(self)})


def _sized(stepping: Any, allowed: int) -> Any:
    """A `product` that refuses at once to be listed, if the list could not fit."""

    class product(stepping):  # type: ignore[misc]
        def __new__(cls, *iterables: Any, repeat: int = 1) -> Any:
            pools = [tuple(iterable) for iterable in iterables]
            self = super().__new__(cls, *pools, repeat=repeat)
            self._tuples, self._width = prod(map(len, pools)) ** repeat, len(pools) * repeat
            return self

        def __length_hint__(self) -> Any:  # `list` and `sorted` ask this first, and loops do not.
            needed = self._tuples * (sys.getsizeof((None,) * self._width) + 8)
            if needed > allowed:
                raise InputError(
                    f"Your code lists all {self._tuples:,} tuples of a product, which would take "
                    f"about {(needed + _GB // 2) // _GB:,} GB of memory, so the game was stopped. "
                    "Draw each particle's cells at random instead, "
                    "or play with fewer ghosts (-k 2) or on a smaller maze."
                )
            return NotImplemented

    return product
