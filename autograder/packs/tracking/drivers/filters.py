"""The driver for filters: it takes new filters through a scene, and reports their states.

`judge/filter_runs.py` sends the requests and reads the replies.
"""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from itertools import product
from types import FrameType
from typing import Any

from autograder.editions.tracking_rules import rules_of
from autograder.packs.tracking.drivers.recording import recording
from autograder.packs.tracking.drivers.snapshots import Pairs, StateReader
from autograder.packs.tracking.drivers.supply import Supplier
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE, START
from autograder.run.host import Host
from ghostbusters import GameState, Layout
from ghostbusters.game.ghosts import make_ghosts


def track(
    host: Host,
    *,
    maze: str,
    ghosts: list[str],
    joint: bool,
    particles: int,
    calls: list[Any],
    repeats: list[int],
    seed: str,
    whole_turns: bool,
    supplied: list[tuple[int, Pairs]],
    borrowed: list[str],
    watched: int | None = None,
) -> Iterator[object]:
    """Yield a snapshot after each step of each repeat. A step is one call of one filter.

    At a `supplied` step the grader's state is put into the filter, if the filter accepts it, and
    the student's method is not called. A `borrowed` method gets only a share of the time limit.
    The `watched` step, if there is one, is recorded and ends the run.

    Each of the `calls` is (method, turn, Pacman's cell, readings). Each of the `repeats` is a
    number for the seed of one run through those calls. `particles` is 0 for an exact filter.
    With `whole_turns`, an exact filter need not give a belief between an elapse and its observe.
    """
    layout, rules = Layout.parse(maze), rules_of(host.edition)
    supplied_states = dict(supplied)
    reader = StateReader(layout, joint)
    supplier = Supplier(host, layout, joint, particles)
    methods_and_states = [
        (method, GameState(layout, pacman, rules.model, readings=readings, turn=turn))
        for method, turn, pacman, readings in calls
    ]
    for repeat in repeats:
        host.seeding.begin(f"{seed} {repeat}")
        filters = _make_filters(host, ghosts, joint, particles)
        steps = product(methods_and_states, enumerate(filters))
        for step, ((method, state), (i, module)) in enumerate(steps):
            snapshot: dict[str, object] = {}
            pairs = supplied_states.get(step)
            if pairs is not None and supplier.supply(module, method, state, pairs):
                snapshot["supplied"] = True
            else:
                with ExitStack() as stack:
                    if method in borrowed:
                        stack.enter_context(host.borrowing())
                    if method == OBSERVE:
                        _sort_particles(module)
                    if step == watched:
                        stack.enter_context(recording(host, module, len(filters)))
                    _call(module, method, state, state.readings if joint else state.readings[i])

            if particles:
                snapshot |= _read_particles(host, reader, module, with_belief=repeat == repeats[0])
            elif whole_turns and method == ELAPSE:
                with suppress(Exception):  # Halfway through a turn, a belief need not be readable.
                    snapshot["belief"] = reader.belief(module)
            else:
                snapshot["belief"] = reader.belief(module)
            yield snapshot
            if step == watched:
                return
    notes = [("start", text) for text in rules.remarks(filters[0])]
    notes += [("move", text) for text in rules.move_remarks(filters[0])]
    host.watched = {"notes": notes}


def track_if_cheap(host: Host, **arguments: Any) -> Iterator[object]:
    """Yield what `track` yields, or nothing if the student's code needs much time or memory."""
    limit = _WorkLimit()
    try:
        with limit:
            snapshots = list(track(host, **arguments))
    except (_TooMuchWork, MemoryError, RecursionError, TimeoutError):
        return
    except Exception:
        if not limit.is_exceeded:
            raise
    # The student's code may have caught the interruption, and then its result means nothing.
    if not limit.is_exceeded:
        yield from snapshots


def start_memory(host: Host, maze: str) -> Iterator[object]:
    """Yield the most bytes that a joint filter's start uses at once, for ten particles."""
    import tracemalloc  # Only one question needs this module, and it is slow to import.

    layout = Layout.parse(maze)
    (module,) = _make_filters(host, ["random"] * len(layout.ghosts), joint=True, particles=10)
    was_tracing = tracemalloc.is_tracing()
    tracemalloc.start()
    try:
        tracemalloc.reset_peak()
        before, _ = tracemalloc.get_traced_memory()
        with host.borrowing():
            module.initialize(GameState(layout, model=rules_of(host.edition).model))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        if not was_tracing:
            tracemalloc.stop()
    yield peak - before


def wrong_tool(host: Host, class_name: str) -> Iterator[object]:
    """Yield the name and the cause of a wrong helper method that this class uses, or else None."""
    yield rules_of(host.edition).wrong_tool(class_name)


def faulty_tools(host: Host) -> Iterator[object]:
    """Yield a sentence about each wrong helper method, whether the filter uses it or not."""
    rules = rules_of(host.edition)
    for method in rules.tools:
        with host.borrowing():
            cause = rules.tool_cause(host.code, method)
        if cause:
            yield cause.sentence


class _TooMuchWork(BaseException):
    """Interrupts a call at its `_WorkLimit`. A student's `except Exception` does not catch it."""


class _WorkLimit:
    """A context that interrupts code once it has run too many lines, or for too long.

    It needs no thread or signal, so it also works in a notebook. The number of lines is the
    usual limit, because it is the same on every machine. The limit on CPU time is for loops whose
    few lines each do much work in C.
    """

    MAX_LINES = 300_000
    MAX_CPU_SECONDS = 2.0
    LINES_BETWEEN_CLOCK_READINGS = 10

    def __init__(self) -> None:
        self.is_exceeded = False
        self._lines = 0
        self._deadline = time.process_time() + self.MAX_CPU_SECONDS
        self._former_trace = sys.gettrace()

    def __enter__(self) -> None:
        sys.settrace(self._trace)

    def __exit__(self, *exception: object) -> None:
        sys.settrace(self._former_trace)

    def _trace(self, frame: FrameType, event: str, argument: object) -> Any:
        self._lines += 1
        if self._lines % self.LINES_BETWEEN_CLOCK_READINGS == 0:
            self.is_exceeded = self._lines > self.MAX_LINES or time.process_time() > self._deadline
            if self.is_exceeded:
                raise _TooMuchWork  # Python also stops tracing when a trace function raises.
        return self._trace


def _make_filters(host: Host, kinds: list[str], joint: bool, particles: int) -> list[Any]:
    """Return one joint filter of the student's, or one filter for each ghost."""
    ghosts = make_ghosts(kinds)
    count_argument = [particles] if particles else []
    if joint:
        return [host.code(ghosts, *count_argument)]
    return [host.code(ghost, *count_argument) for ghost in ghosts]


def _sort_particles(module: Any) -> None:
    """Put equal particles next to each other, if the filter has a list of particles.

    The order of the particles means nothing, but it decides how noisy systematic resampling is.
    For sorted particles that noise has a known bound: see docs/bound.md.
    """
    particles = getattr(module, "particles", None)
    if isinstance(particles, list):
        with suppress(TypeError, AttributeError):
            particles.sort()
            if module.particles is not particles:  # The attribute returns a copy.
                module.particles = particles


def _call(module: Any, method: str, state: GameState, observation: object) -> None:
    if method == START:
        module.initialize(state)
    elif method == OBSERVE:
        module.observe(observation, state)
    else:
        module.elapseTime(state)


def _read_particles(
    host: Host, reader: StateReader, module: Any, with_belief: bool
) -> dict[str, object]:
    """Return a particle filter's snapshot: its particles and, if asked for, its belief."""
    counts = reader.particles(module)
    snapshot: dict[str, object] = {"particles": counts}
    if not with_belief:
        return snapshot
    try:
        belief = reader.belief(module)
        snapshot["belief"] = belief
        total = sum(count for _, count in counts)
        shares = [(state, count / total) for state, count in counts]
        if _differ(belief, shares):
            # The belief is wrong. Ask again, to see whether it even gives the same answer twice.
            snapshot["unsteady"] = _differ(belief, reader.belief(module))
    except Exception as error:  # An error here fails the criterion "belief", and not this call.
        snapshot |= host.describe(error)
    return snapshot


def _differ(first_pairs: Pairs, second_pairs: Pairs) -> bool:
    """Return whether two distributions differ by more than round-off."""
    first = {tuple(state): chance for state, chance in first_pairs}
    second = {tuple(state): chance for state, chance in second_pairs}
    return any(abs(first.get(state, 0) - second.get(state, 0)) > 1e-12 for state in first | second)
