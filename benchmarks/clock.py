"""Timing against a unit that is measured right beside the work, so that noise hits both."""

import random
import time
from collections.abc import Callable, Iterable
from statistics import median

_CELLS = [divmod(k, 20) for k in range(313)]
_WEIGHTS = [random.Random(k).random() for k in range(313)]


def seconds(work: Callable[[], object]) -> float:
    """How long one call takes."""
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def unit() -> float:
    """One unit, in seconds."""
    return seconds(lambda: random.choices(_CELLS, _WEIGHTS, k=5000))


def units(trials: Iterable[Callable[[], object]]) -> float:
    """The median cost of some trials. Whatever the iterable does between them is not timed."""
    return median(seconds(trial) / median(unit() for _ in range(3)) for trial in trials)
