"""Recording how one call of a student's filter uses the library.

The recording runs beside the student's code and changes nothing in it. It is sent to the grader
as JSON, where `explain.recorded_calls.read_trace` reads it and describes its parts. Functions are
recognized by name, so a `sample` that the student wrote is recorded just as ours is.
"""

import linecache
import os
import sys
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Real
from types import FrameType
from typing import Any

from autograder.editions.tracking_rules import rules_of
from autograder.run.host import Host
from ghostbusters.submission.error_causes import name_set_to_none
from ghostbusters.submission.tracebacks import is_student_file

GAME_STATE = "gameState"
"""What stands for the game's state among the recorded arguments of a call."""

LIKELIHOOD_FUNCTION = "getObservationProb"
MOVE_FUNCTION = "getPositionDistribution"
JOINT_MOVE_FUNCTION = "getPositionDistributionForGhost"
PLACING_FUNCTION = "setGhostPosition"
JAIL_FUNCTION = "getJailPosition"
_MODEL_FUNCTIONS = (
    LIKELIHOOD_FUNCTION,
    MOVE_FUNCTION,
    JOINT_MOVE_FUNCTION,
    PLACING_FUNCTION,
    JAIL_FUNCTION,
)
_SAMPLING_FUNCTIONS = ("sample", "samples", "nSample", "sampleFromCounter", "random.choices")
_STATE_ATTRIBUTES = ("particles", "beliefs")
_LONGEST_COLLECTION = 20_000

WeightedOutcomes = list[tuple[Any, float]]


@contextmanager
def recording(host: Host, module: Any, filter_count: int) -> Iterator[None]:
    """Record the call of `module` that is made in this context, even if the call fails.

    The recording is left in `host.watched`. `filter_count` is the number of filters in the scene.
    """
    tracer = _Tracer(host, host.edition.unwrap(module), filter_count)
    former_tracer = sys.gettrace()
    sys.settrace(tracer.on_call)
    try:
        yield
    finally:
        sys.settrace(former_tracer)
        host.watched = tracer.report()


@dataclass
class _Draws:
    """The random draws that one line has made."""

    calls: int = 0
    outcomes: int = 0
    first: WeightedOutcomes | None = None
    later: WeightedOutcomes | None = None


class _Tracer:
    """A trace function that notes the calls which the student's own code makes."""

    def __init__(self, host: Host, student_filter: Any, filter_count: int) -> None:
        self._filter = student_filter
        self._filter_count = filter_count
        self._files = host.edition.own_files
        self._start_methods = rules_of(host.edition).start_methods
        self._started = False
        self._kept_none = ""
        self._call_counts = Counter[str]()
        self._model_calls: dict[str, list[Any]] = {}
        self._draws: dict[str, _Draws] = {}
        self._locals: dict[str, Any] = {}

    def on_call(self, frame: FrameType, event: str, argument: object) -> Any:
        """Note the start of any function, and return the function that traces its end."""
        name, caller = _function_name(frame), frame.f_back
        if name in self._start_methods:
            self._started = True
        if caller and self._is_student_call(caller):
            self._note_call(name, frame, caller)
        is_helper_method = name in _MODEL_FUNCTIONS or name in _SAMPLING_FUNCTIONS
        if is_helper_method or not is_student_file(frame.f_code.co_filename, self._files):
            return None  # This function's local variables are of no interest.
        frame.f_trace_lines = False
        return self._on_return

    def report(self) -> dict[str, Any]:
        """Return all that was recorded, as data for JSON."""
        attributes = {f"self.{name}": value for name, value in vars(self._filter).items()}
        variables = {
            name: _as_json(value)
            for name, value in (attributes | self._locals).items()
            if isinstance(value, Mapping | list)
        }
        draws = [
            [line, draws.calls, draws.outcomes, _as_json(draws.first), _as_json(draws.later)]
            for line, draws in self._draws.items()
        ]
        has_lost_state = any(vars(self._filter).get(name, ()) is None for name in _STATE_ATTRIBUTES)
        return {
            "call_counts": self._call_counts,
            "model_calls": list(self._model_calls.values()),
            "draws": draws,
            "variables": variables,
            "started": self._started,
            "kept_none": self._kept_none if has_lost_state else "",
            "shares_state": self._filter_count > 1 and self._keeps_state_in_class(),
        }

    def _is_student_call(self, caller: FrameType) -> bool:
        """Return whether the caller is the student's code, and not the inside of a `sample`."""
        if _function_name(caller) in _SAMPLING_FUNCTIONS:
            return False
        return is_student_file(caller.f_code.co_filename, self._files)

    def _on_return(self, frame: FrameType, event: str, argument: object) -> Any:
        """Keep the local variables of each of the filter's methods as it ends."""
        if event == "return" and frame.f_locals.get("self") is self._filter:
            self._locals.update(frame.f_locals)
        return self._on_return

    def _note_call(self, name: str, frame: FrameType, caller: FrameType) -> None:
        self._call_counts[name] += 1
        if name in _MODEL_FUNCTIONS:
            self._note_model_call(name, _arguments(frame), _line_of(caller))
        elif name in _SAMPLING_FUNCTIONS:
            self._note_draw(name, _arguments(frame), _line_of(caller))
        elif name in ("normalize", "random.shuffle"):
            source = linecache.getline(caller.f_code.co_filename, caller.f_lineno)
            if name_set_to_none(source):
                self._kept_none = _line_of(caller)

    def _note_model_call(self, name: str, arguments: list[Any], line: str) -> None:
        if name != JOINT_MOVE_FUNCTION:
            arguments = arguments[1:]  # The others are methods, and this leaves out `self`.
        key = f"{line} {arguments}"
        if key not in self._model_calls and len(self._model_calls) < _LONGEST_COLLECTION:
            self._model_calls[key] = [name, line, _as_json(arguments)]

    def _note_draw(self, name: str, arguments: list[Any], line: str) -> None:
        draws = self._draws.setdefault(line, _Draws())
        draws.calls += 1
        count = 1 if name in ("sample", "sampleFromCounter") else _first_integer(arguments)
        draws.outcomes += count
        if draws.calls == 1:
            draws.first = _weighted_outcomes(name, arguments)
        elif draws.calls.bit_count() == 1:
            # This is call 2, 4, 8 and so on. To copy the weights at every call would be slow.
            draws.later = _weighted_outcomes(name, arguments)

    def _keeps_state_in_class(self) -> bool:
        """Return whether the class holds particles or a belief that the filter has no copy of."""
        return any(
            isinstance(getattr(type(self._filter), name, None), list | dict)
            and name not in vars(self._filter)
            and getattr(self._filter, name)
            for name in _STATE_ATTRIBUTES
        )


def _function_name(frame: FrameType) -> str:
    """Return the name of a frame's function, with "random." in front if it is that module's."""
    name = frame.f_code.co_name
    return f"random.{name}" if frame.f_globals.get("__name__") == "random" else name


def _line_of(frame: FrameType) -> str:
    """Return a text such as "exact.py, line 12"."""
    return f"{os.path.basename(frame.f_code.co_filename)}, line {frame.f_lineno}"


def _arguments(frame: FrameType) -> list[Any]:
    """Return the arguments of a function that has just been entered, in the order of its `def`."""
    code, values = frame.f_code, frame.f_locals
    names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    return [values.get(name) for name in names]


def _first_integer(arguments: list[Any]) -> int:
    """Return the number of draws that a sampling function was asked for, which is 1 by default."""
    return next((argument for argument in arguments if isinstance(argument, int)), 1)


def _weighted_outcomes(name: str, arguments: list[Any]) -> WeightedOutcomes | None:
    """Return the outcomes and weights that a sampling function was given, if they can be read."""
    outcomes: object
    weights: object
    if name == "random.choices":
        outcomes, weights = arguments[1:3]  # These follow the generator's `self`.
    elif name != "nSample" and arguments and isinstance(arguments[0], Mapping):
        outcomes, weights = arguments[0].keys(), arguments[0].values()
    elif len(arguments) >= 2:
        weights, outcomes = arguments[:2]  # Berkeley's sampling functions take the weights first.
    else:
        return None
    # A generator is not a Collection. Reading one here would use it up.
    if isinstance(outcomes, Collection) and isinstance(weights, Collection):
        return list(zip(outcomes, weights, strict=False))
    return None


def _as_json(value: object, depth: int = 5) -> Any:
    """Return a value as data for JSON.

    A mapping becomes `{"items": pairs}`, and a ghost `{"ghost": index}`. A value of any other
    unknown type, or one that is very large, is replaced by the name of its type.
    """
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, Real):
        return float(value)
    if isinstance(value, list | tuple | Mapping) and depth and len(value) <= _LONGEST_COLLECTION:
        if isinstance(value, Mapping):
            return {"items": _as_json(list(value.items()), depth)}
        return [_as_json(item, depth - 1) for item in value]
    if hasattr(type(value), "getPacmanPosition"):
        return GAME_STATE
    index = getattr(value, "__dict__", {}).get("index")
    return {"ghost": index} if isinstance(index, int) else type(value).__name__
