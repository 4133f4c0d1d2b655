"""Running a student's code in this process without letting it fill the machine's memory.

There are three guards:

- A thread watches the memory, and makes the student's current line raise when too much is in use.
- `list(itertools.product(...))` is a single call into C, during which that thread cannot run. So
  the iterators of `itertools` that can be huge are replaced by ones that step through Python code.
- Where the operating system can enforce a limit, that limit stops any other long call into C.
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
from functools import cache
from math import prod
from types import FrameType
from typing import Any

from ghostbusters.errors import InputError
from ghostbusters.submission.tracebacks import format_student_frames

_GB = 10**9
_ALARM = signal.Signals["SIGBREAK" if sys.platform == "win32" else "SIGUSR1"]
"""The signal by which the watching thread interrupts the student's code."""
_BYTES_PER_BLOCK = 64
"""A rough size for one of the blocks in which Python allocates its objects."""
_HUGE_ITERATORS = (
    "product",
    "permutations",
    "combinations",
    "combinations_with_replacement",
    "count",
    "cycle",
    "repeat",
)


def memory_in_use() -> int:
    """Return the bytes of memory that this process uses, or an estimate if they are unknown."""
    return memory_of_process(os.getpid()) or _BYTES_PER_BLOCK * sys.getallocatedblocks()


def memory_of_process(pid: int) -> int:
    """Return the bytes of memory that a process uses now, or 0 if the system does not say."""
    readers = {"win32": _memory_on_windows, "darwin": _memory_on_macos}
    try:
        return readers.get(sys.platform, _memory_on_linux)(pid)
    except (ImportError, OSError):
        return 0


def _memory_on_linux(pid: int) -> int:
    with open(f"/proc/{pid}/statm", "rb") as statistics:
        resident_pages = int(statistics.read().split()[1])
    return resident_pages * os.sysconf("SC_PAGE_SIZE")


def _memory_on_macos(pid: int) -> int:
    """Return the process's physical footprint, which is the figure in Activity Monitor.

    `ru_maxrss` would not do. It is a peak, so it never falls, and it leaves out compressed memory.
    """
    import ctypes

    # struct rusage_info_v0 is a 16-byte id and ten 64-bit counters. The eighth is the footprint.
    usage = (ctypes.c_uint64 * 12)()
    status = _system_library("/usr/lib/libproc.dylib").proc_pid_rusage(pid, 0, usage)
    return int(usage[2 + 7]) if status == 0 else 0


def _memory_on_windows(pid: int) -> int:
    """Return the size of the process's working set."""
    import ctypes

    kernel = _system_library("kernel32")
    query_and_read = 0x0400 | 0x0010
    process = kernel.OpenProcess(query_and_read, False, pid)
    if not process:
        return 0
    # PROCESS_MEMORY_COUNTERS is two 32-bit fields and eight sizes. The second is the working set.
    header_length = 8 // ctypes.sizeof(ctypes.c_size_t)
    counters = (ctypes.c_size_t * (header_length + 8))()
    kernel.K32GetProcessMemoryInfo(process, counters, ctypes.sizeof(counters))
    kernel.CloseHandle(process)
    return int(counters[header_length + 1])


@cache
def _system_library(name: str) -> Any:
    import ctypes

    return getattr(ctypes, "WinDLL", ctypes.CDLL)(name)


def allowance(cells: int, ghosts: int, particles: int) -> int:
    """Return the bytes that a game may use: ample for a wasteful solution, but not the machine."""
    # These sizes are generous guesses: an item is a particle, or an entry in a table of cells.
    items = particles + 8 * cells
    bytes_per_item = 400 + 150 * ghosts
    wanted = int(1.5 * _GB) + items * bytes_per_item
    try:
        installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        return wanted
    return min(wanted, installed * 3 // 4) if installed > 0 else wanted


@contextmanager
def limited(allowed: int, files: Container[str]) -> Iterator[None]:
    """Make the code in `files` raise `InputError` if it takes over `allowed` additional bytes."""
    ceiling = memory_in_use() + allowed
    try:
        with (
            _watch_memory(ceiling, files),
            _interruptible_itertools(allowed),
            _system_limit(ceiling),
        ):
            yield
    except MemoryError as error:
        raise InputError(
            f"Your code ran out of memory, so the game was stopped. It may use up to "
            f"{allowed / _GB:.1f} GB. Does a list grow without end, or hold every tuple of cells?"
        ).with_traceback(error.__traceback__) from None


@contextmanager
def _watch_memory(ceiling: int, files: Container[str]) -> Iterator[None]:
    """Raise `MemoryError` in the code of `files` whenever more than `ceiling` bytes are in use."""
    done = threading.Event()

    def watch() -> None:
        while not done.wait(0.02):
            with suppress(MemoryError):
                if memory_in_use() > ceiling:
                    interrupt_main(_ALARM)

    def stop(signal_number: int, frame: FrameType | None) -> None:
        # The alarm repeats in case the student catches it, so it must not interrupt our own code.
        if frame and format_student_frames(traceback.walk_stack(frame), files):
            raise MemoryError

    previous_handler = signal.signal(_ALARM, stop)
    thread = threading.Thread(target=watch, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        signal.signal(_ALARM, previous_handler)


@contextmanager
def _system_limit(ceiling: int) -> Iterator[None]:
    """Have the system refuse memory well above `ceiling`. Windows and macOS have no such limit."""
    with ExitStack() as undo:
        with suppress(ImportError, ValueError, OSError):
            import resource

            # The system also counts memory that is only reserved, as numpy does for each core.
            amount = ceiling * 5 // 4 + 64 * 2**20 * (os.cpu_count() or 1)
            soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
            if soft == resource.RLIM_INFINITY or soft > amount:
                resource.setrlimit(resource.RLIMIT_DATA, (amount, hard))
                undo.callback(resource.setrlimit, resource.RLIMIT_DATA, (soft, hard))
        yield


@contextmanager
def _interruptible_itertools(allowed: int) -> Iterator[None]:
    """Replace the iterators of `itertools` that can be huge, within this context."""
    originals = {name: getattr(itertools, name) for name in _HUGE_ITERATORS}
    replacements = {name: _interruptible(original) for name, original in originals.items()}
    replacements["product"] = _size_checked(replacements["product"], allowed)
    vars(itertools).update(replacements)
    try:
        yield
    finally:
        vars(itertools).update(originals)


def _interruptible(iterator_class: Any) -> Any:
    """Return a subclass whose every step runs a line of Python, where it can be interrupted."""
    step = iterator_class.__next__
    return type(iterator_class.__name__, (iterator_class,), {"__next__": lambda self: step(self)})


def _size_checked(product_class: Any, allowed: int) -> Any:
    """Return a subclass of `product` that refuses to be made into a list that would not fit."""

    class product(product_class):  # type: ignore[misc]
        def __new__(cls, *iterables: Any, repeat: int = 1) -> Any:
            pools = [tuple(iterable) for iterable in iterables]
            self = super().__new__(cls, *pools, repeat=repeat)
            self._tuples = prod(map(len, pools)) ** repeat
            self._width = len(pools) * repeat
            return self

        def __length_hint__(self) -> Any:  # `list` and `sorted` call this first, but loops do not.
            tuple_bytes = sys.getsizeof((None,) * self._width)
            needed = self._tuples * (tuple_bytes + 8)  # The list has an 8-byte pointer to each.
            if needed > allowed:
                raise InputError(
                    f"Your code lists all {self._tuples:,} tuples of a product, which would take "
                    f"about {(needed + _GB // 2) // _GB:,} GB of memory, so the game was stopped. "
                    "Draw each particle's cells at random instead, "
                    "or play with fewer ghosts (-k 2) or on a smaller maze."
                )
            return NotImplemented  # This means that there is no hint, as with the real `product`.

    return product
