"""Watching how a filter uses what it is given, line by line."""

import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from numbers import Real
from types import FrameType
from typing import Any

from autograder.isolation.host import Host
from ghostbusters import GhostAgent, Layout
from ghostbusters.submission.blame import is_own, place

_MOST_USES = 4_000
_MOST_ITEMS = 10_000
_DRAWS = ("sample", "samples", "nSample", "sampleFromCounter", "choices")
_ASKS = ("getObservationProb", "getPositionDistribution", "getJailPosition")


class Watch:
    """Follows some filters through their calls, and leaves what it saw in `host.watched`.

    Functions are known by name, so a student's own `sample` is seen just as ours is.
    """

    def __init__(self, host: Host, layout: Layout, filters: list[Any]) -> None:
        self._host, self._cells, self._filters = host, len(layout.floor), filters
        self._files = host.edition.own_files
        self._changed: dict[str, str] = {}

    @contextmanager
    def of(self, module: Any, in_full: bool) -> Iterator[None]:
        """A context for one call. Unless `in_full`, only changes to given lists are kept."""
        self._theirs, self._in_full = self._host.edition.unwrap(module), in_full
        self._old = _state_of(module)
        self._old_copy = self._old.copy() if isinstance(self._old, dict | list) else None
        self._line, self._depth = "", 0
        self._calls = Counter[tuple[str, str]]()
        self._uses: dict[str, list[Any]] = {}
        self._draws: dict[str, Any] = {}
        self._held: dict[str, Any] = {}
        self._overwritten: dict[str, object] = {}
        self._exit = ""
        former = sys.gettrace()
        sys.settrace(self._on_call)
        try:
            yield
        finally:
            sys.settrace(former)
            self._host.watched = self._report(module)

    def _report(self, module: Any) -> dict[str, object]:
        state = _state_of(module)
        others = [_state_of(other) for other in self._filters if other is not module]
        attributes = {f"self.{name}": value for name, value in vars(self._theirs).items()}
        given = ("self.legalPositions", "self.allPositions")
        held = {
            name: plain(value)
            for name, value in (attributes | self._held).items()
            if isinstance(value, Mapping | list) and value is not state and name not in given
        }
        return {
            "calls": [[*key, count] for key, count in self._calls.items()],
            "uses": list(self._uses.values()),
            "draws": self._draws,
            "held": held,
            "changed": self._changed,
            "overwritten": self._overwritten,
            "shared": state is not None and any(state is other for other in others),
            "exit": self._exit,
        }

    def _on_call(self, frame: FrameType, event: str, argument: object) -> Any:
        caller, name = frame.f_back, frame.f_code.co_name
        if self._in_full and caller and is_own(caller.f_code.co_filename, self._files):
            with suppress(Exception):
                self._record(name, frame, place(caller))
        if not is_own(frame.f_code.co_filename, self._files):
            return None
        self._depth += 1
        return self._on_line

    def _record(self, name: str, frame: FrameType, line: str) -> None:
        self._calls[name, line] += 1
        code, values = frame.f_code, frame.f_locals
        if name not in (*_ASKS, *_DRAWS):
            return
        arguments = [values[one] for one in code.co_varnames[: code.co_argcount]]
        if name in _ASKS and len(self._uses) < _MOST_USES:
            use = [name, line, plain([a for a in arguments[1:] if not hasattr(a, "getScore")])]
            self._uses.setdefault(repr(use), use)
            self._overwritten["still_reading"] = "line" in self._overwritten
        elif name in _DRAWS and line not in self._draws:
            weights = arguments[0]
            if name == "choices":
                weights = list(zip(arguments[1], arguments[2], strict=True))
            elif name == "nSample":
                weights = list(zip(arguments[1], arguments[0], strict=True))
            self._draws[line] = plain(
                list(weights.items()) if isinstance(weights, Mapping) else weights
            )

    def _on_line(self, frame: FrameType, event: str, argument: object) -> Any:
        with suppress(Exception):
            self._notice_changes(frame)
        self._line = place(frame)
        if event == "return":
            self._depth -= 1
            if self._in_full and frame.f_locals.get("self") is self._theirs:
                self._held |= {**frame.f_locals, "the returned value": argument}
            if not self._depth:
                self._exit = self._line
        return self._on_line

    def _notice_changes(self, frame: FrameType) -> None:
        """Whatever has changed, the line before this one changed it."""
        cells = getattr(self._theirs, "legalPositions", None)
        if cells is not None and len(cells) != self._cells:
            self._changed.setdefault("legalPositions", self._line)
        watching = self._in_full and "line" not in self._overwritten and self._old_copy is not None
        if watching and _differs(self._old, self._old_copy):
            has_copy = any(
                value is not self._old and not _differs(value, self._old_copy)
                for value in frame.f_locals.values()
                if isinstance(value, type(self._old_copy) | dict)
            )
            self._overwritten |= {"line": self._line, "has_copy": has_copy}


def _state_of(module: Any) -> Any:
    for name in "particles", "beliefs":
        with suppress(Exception):
            return getattr(module, name)
    return None


def _differs(now: Any, then: Any) -> bool:
    """Some distributions gain a key of weight 0 whenever it is read, which is no change."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {k: v for k, v in now.items() if v} != {k: v for k, v in then.items() if v}
    return bool(now != then)


def plain(value: Any, depth: int = 4) -> Any:
    """A value as JSON. A mapping is `{"items": pairs}`, and a ghost `{"ghost": index}`."""
    if value is None or isinstance(value, bool | int):
        return value
    if isinstance(value, Real):
        return float(value)
    if isinstance(value, GhostAgent):
        return {"ghost": value.index}
    if depth and isinstance(value, Mapping) and len(value) <= _MOST_ITEMS:
        return {"items": plain(list(value.items()), depth)}
    if depth and isinstance(value, list | tuple) and len(value) <= _MOST_ITEMS:
        return [plain(item, depth - 1) for item in value]
    return type(value).__name__
