"""Watching how a filter uses what it is given, line by line."""

import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from numbers import Real
from types import FrameType
from typing import Any

from autograder.run.host import Host
from ghostbusters import Layout
from ghostbusters.submission.blame import is_own, place

SAMPLING_FUNCTIONS = ("sample", "samples", "nSample", "sampleFromCounter", "choices")
GAME_STATE = "gameState"
"""Stands for the state, among a call's arguments."""
_ASKS = ("getObservationProb", "getPositionDistribution", "getJailPosition")
_MOST_ITEMS = 5_000
_STATE_NAMES = ("particles", "beliefs")


@dataclass
class CallTrace:
    """What one call did. A line is a text such as "exact.py, line 12"."""

    calls: list[tuple[str, str, int]] = field(default_factory=list)
    """Each function that the student's code called, the line that called it, and how often."""
    model_calls: list[tuple[str, str, list[Any]]] = field(default_factory=list)
    """Each distinct call of a given method: its name, its line, and its arguments."""
    draws: dict[str, Any] = field(default_factory=dict)
    """By line: the outcomes and weights of the first draw there."""
    held: dict[str, Any] = field(default_factory=dict)
    """The lists and distributions that were in variables at the end, other than the state."""
    events: dict[str, str] = field(default_factory=dict)
    """Things that happened, each with its line: see `Recorder._sign`."""

    @property
    def uses(self) -> Any:  # TEMPORARY
        """Return `model_calls`."""
        return self.model_calls

    @property
    def signs(self) -> Any:  # TEMPORARY
        """Return `events`."""
        return self.events


class Recorder:
    """Follows some filters through their calls, and leaves a `CallTrace` in `host.watched`.

    Functions are known by name, so a student's own `sample` is seen just as ours is.
    """

    def __init__(self, host: Host, layout: Layout, filters: list[Any]) -> None:
        self._host, self._cells, self._filters = host, len(layout.floor), filters
        self._files, self._seen = host.edition.own_files, CallTrace()
        self._ghosts = len(layout.ghosts) // len(filters)

    @contextmanager
    def of(self, module: Any, in_full: bool) -> Iterator[None]:
        """A context for one call. Unless `in_full`, only a change to a given list is kept."""
        self._theirs, self._in_full = self._host.edition.unwrap(module), in_full
        self._old = self._latest = _state_of(self._theirs)
        self._old_copy = _contents(self._old) if in_full else None
        self._line, self._calls = "", Counter[tuple[str, str]]()
        self._uses: dict[str, tuple[str, str, list[Any]]] = {}
        self._subjects: dict[tuple[str, str], tuple[object, object]] = {}
        self._stores, self._replaced_at = Counter[str](), ""
        self._locals: dict[str, Any] = {}
        former = sys.gettrace()
        sys.settrace(self._on_call)
        try:
            yield
        finally:
            sys.settrace(former)
            if in_full:
                self._report()

    def _sign(self, what: str, line: str = "") -> None:
        """One of: shrinks, overwrites, reads on, stores, stores again, repeats NAME, shares."""
        self._seen.events.setdefault(what, line or self._line)

    def _report(self) -> None:
        seen, state = self._seen, _state_of(self._theirs)
        everyone = [_state_of(self._host.edition.unwrap(one)) for one in self._filters]
        if state is not None and sum(state is other for other in everyone) > 1:
            self._sign("shares")
        attributes = {f"self.{name}": value for name, value in vars(self._theirs).items()}
        seen.held = {
            name: plain(value)
            for name, value in (attributes | self._locals).items()
            if isinstance(value, Mapping | list) and not name.endswith("Positions")
            if value is not state
        }
        seen.calls = [(*key, count) for key, count in self._calls.items()]
        seen.model_calls, seen.events["leaves"] = list(self._uses.values()), self._line
        self._host.watched = vars(seen)

    def _on_call(self, frame: FrameType, event: str, argument: object) -> Any:
        caller = frame.f_back
        if self._in_full and caller and is_own(caller.f_code.co_filename, self._files):
            with suppress(Exception):
                self._record(frame, place(caller))
        return self._on_line if is_own(frame.f_code.co_filename, self._files) else None

    def _record(self, frame: FrameType, line: str) -> None:
        code, name = frame.f_code, frame.f_code.co_name
        self._calls[name, line] += 1
        if name not in (*_ASKS, *SAMPLING_FUNCTIONS, "normalize", "total"):
            return
        values = frame.f_locals
        subject, *rest = (values[one] for one in code.co_varnames[: code.co_argcount])
        if name in _ASKS:
            if "overwrites" in self._seen.events:
                self._sign("reads on")
            if self._replaced_at:
                self._sign("stores again", self._replaced_at)
            arguments = [GAME_STATE if hasattr(one, "getPacmanPosition") else one for one in rest]
            if len(self._uses) < _MOST_ITEMS and (key := f"{line} {arguments}") not in self._uses:
                self._uses[key] = name, line, plain(arguments)
            return
        # The same distribution again, with other weights: it is used while it is being built.
        earlier, total = self._subjects.get((name, line)), _total(subject)
        # A total of 1 may only mean that the earlier call normalized it.
        if earlier and earlier[0] is subject and total not in (earlier[1], 1):
            self._sign(f"repeats {name}", line)
        self._subjects[name, line] = subject, total
        if name in SAMPLING_FUNCTIONS and line not in self._seen.draws:
            self._seen.draws[line] = plain(list(_weighted(name, subject, rest)))

    def _on_line(self, frame: FrameType, event: str, argument: object) -> Any:
        with suppress(Exception):
            self._notice_changes(frame)
        self._line = place(frame)
        if event == "return" and self._in_full and frame.f_locals.get("self") is self._theirs:
            self._locals |= {**frame.f_locals, "what you return": argument}
        return self._on_line

    def _notice_changes(self, frame: FrameType) -> None:
        """Whatever has changed, the line before this one changed it."""
        if self._line and len(self._theirs.legalPositions) != self._cells:
            self._sign("shrinks")
        if not self._in_full:
            return
        if (state := _state_of(self._theirs)) is not self._latest:
            self._stores[self._line] += 1  # To do so once for each ghost is no fault.
            self._sign("stores again" if self._stores[self._line] > self._ghosts else "stores")
            self._latest = state
            if self._uses and isinstance(state, dict):
                self._replaced_at = self._line
        if self._old_copy is not None and _contents(self._old) != self._old_copy:
            if self._old_copy not in map(_contents, frame.f_locals.values()):
                self._sign("overwrites")  # With no copy of it at hand.
            self._old_copy = None


def _state_of(theirs: Any) -> Any:
    for name in _STATE_NAMES:
        if (state := getattr(theirs, name, None)) is not None:
            return state
    return None


def _contents(value: object) -> dict[Any, Any] | None:
    """Some distributions gain a key of weight 0 whenever it is read, which is no change."""
    return {k: v for k, v in value.items() if v} if isinstance(value, dict) else None


def _total(value: object) -> object:
    return float(f"{sum(value.values()):.12g}") if isinstance(value, dict) else None


def _weighted(name: str, subject: Any, rest: list[Any]) -> Any:
    """The (outcome, weight) pairs that a function of this name was asked to draw from."""
    if name == "choices":
        return zip(rest[0], rest[1], strict=True)
    return subject.items() if isinstance(subject, Mapping) else zip(rest[0], subject, strict=True)


def plain(value: Any, depth: int = 4) -> Any:
    """A value as JSON. A mapping is `{"items": pairs}`, and a ghost `{"ghost": index}`."""
    if value is None or value is GAME_STATE or isinstance(value, int):
        return value
    if isinstance(value, Real):
        return float(value)
    if depth and isinstance(value, list | tuple | Mapping) and len(value) <= _MOST_ITEMS:
        if isinstance(value, Mapping):
            return {"items": plain(list(value.items()), depth)}
        return [plain(item, depth - 1) for item in value]
    index = getattr(value, "index", None)
    return {"ghost": index} if isinstance(index, int) else type(value).__name__
