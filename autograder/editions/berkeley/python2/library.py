"""What the standard library has lost or renamed since students wrote their files.

Only the student's own imports see these, so the marks are the same on every Python.
"""

import builtins
import collections.abc
import functools
import itertools
import math
import operator
import random
import string
import sys
import time
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import Any

_MOVED = {
    "Queue": "queue",
    "StringIO": "io",
    "UserDict": "collections",
    "__builtin__": "builtins",
    "cPickle": "pickle",
    "cStringIO": "io",
    "sets": "builtins",
}


def _sample(population: Any, k: int, **options: Any) -> list[Any]:
    """Sets and dicts were populations too."""
    items = population if isinstance(population, Sequence) else list(population)
    return random.sample(items, k, **options)


def _with_whole_floats(name: str) -> Callable[..., int]:
    """Until 3.12, a bound could be 3.0."""

    def whole(bound: Any) -> Any:
        return int(bound) if type(bound) is float and bound.is_integer() else bound

    function: Callable[..., int] = getattr(random, name)
    return lambda *bounds, **named: function(*map(whole, bounds), **named)


_OLD_NAMES: dict[str, dict[str, Any]] = {
    "builtins": {"Set": set, "ImmutableSet": frozenset},
    "collections": {name: getattr(collections.abc, name) for name in collections.abc.__all__},
    "fractions": {"gcd": math.gcd},
    "itertools": {
        "ifilter": filter,
        "ifilterfalse": itertools.filterfalse,
        "imap": map,
        "izip": zip,
        "izip_longest": itertools.zip_longest,
    },
    "operator": {"div": operator.truediv},
    "random": {
        "randint": _with_whole_floats("randint"),
        "randrange": _with_whole_floats("randrange"),
        "sample": _sample,
        "shuffle": lambda x, source=None: random.shuffle(x),
    },
    "string": {
        "letters": string.ascii_letters,
        "lowercase": string.ascii_lowercase,
        "uppercase": string.ascii_uppercase,
    },
    "sys": {"maxint": sys.maxsize},
    "time": {"clock": time.perf_counter},
}


class _Older(ModuleType):
    """A module with its old names. All else is read from the real one, and written to it."""

    def __getattr__(self, name: str) -> Any:
        return getattr(sys.modules[self.__name__], name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(sys.modules[self.__name__], name, value)


@functools.cache
def _older(module: ModuleType) -> ModuleType:
    older = _Older(module.__name__)
    names = [name for name in vars(module) if not name.startswith("_")]
    # Functions are copied for speed. Variables such as sys.stdout must stay live.
    functions = {name: vars(module)[name] for name in names if callable(vars(module)[name])}
    exported = [*getattr(module, "__all__", names), *_OLD_NAMES[module.__name__]]
    vars(older).update(functions, **_OLD_NAMES[module.__name__], __all__=exported)
    return older


def import_with_old_names(name: str, *arguments: Any, **options: Any) -> ModuleType:
    """The student's `__import__`."""
    module = builtins.__import__(_MOVED.get(name, name), *arguments, **options)
    return _older(module) if module.__name__ in _OLD_NAMES else module
