"""Python 2's built-in functions and methods, in forms that also suit code for Python 3."""

import builtins
import itertools
import math
import sys
from collections.abc import Callable, ItemsView, Iterable, Iterator, KeysView, Mapping, ValuesView
from functools import partial, reduce
from typing import Any

from autograder.editions.berkeley.python2 import division, library, ordering

_LONGEST_RANGE = 1_000_000
_ENDLESS = (itertools.count, itertools.cycle, itertools.repeat)


def _as_set(name: str) -> Callable[[Any, Any], Any]:
    return lambda items, other: getattr(set(items), name)(set(other))


class _Listed(list[Any]):
    """Python 2's list, where Python 3 has an iterator or a view. It can act as those too."""

    def __next__(self) -> Any:
        return self.pop(0) if self else next(iter(()))

    __and__, __rand__, __or__, __ror__ = map(_as_set, ["__and__", "__and__", "__or__", "__or__"])
    __sub__, __rsub__, __xor__ = map(_as_set, ["__sub__", "__rsub__", "__xor__"])


class _View(_Listed):
    def __eq__(self, other: object) -> bool:
        if isinstance(other, set | frozenset | _View):
            return len(self) == len(other) and all(item in other for item in self)
        return list(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    # Python 3's test for a subset. To order two lists of keys had no use in Python 2.
    def __le__(self, other: Any) -> bool:
        return all(item in other for item in self)

    def __ge__(self, other: Any) -> bool:
        return all(item in self for item in other)

    def __lt__(self, other: Any) -> bool:
        return len(self) < len(other) and self <= other

    def __gt__(self, other: Any) -> bool:
        return len(self) > len(other) and self >= other

    def isdisjoint(self, other: Iterable[Any]) -> bool:
        return not any(item in self for item in other)


def _listed(items: Iterable[Any], sources: Iterable[Any]) -> Any:
    return items if all(isinstance(one, _ENDLESS) for one in sources) else _Listed(items)


def _range(*bounds: Any) -> Any:
    numbers = range(*bounds)
    return numbers if numbers[_LONGEST_RANGE:] else list(numbers)


def _zip(*sources: Any, **options: Any) -> Any:
    return _listed(zip(*sources, **options), sources or [()])  # noqa: B905


def _map(function: Any, *sources: Any) -> Any:
    if function is None:
        return list(itertools.zip_longest(*sources) if sources[1:] else sources[0])
    return _listed(map(function, *sources), sources)


def _filter(test: Any, source: Any) -> Any:
    kept = filter(test, source)
    if isinstance(source, str | tuple):
        return "".join(kept) if isinstance(source, str) else tuple(kept)
    return _listed(kept, [source])


def _round(number: float, ndigits: int = 0) -> float:
    """Always a float, and an exact half goes away from zero."""
    nearest = round(float(number), ndigits)
    top, bottom = float(number).as_integer_ratio() if math.isfinite(number) else (0, 1)
    top, bottom = top * 10 ** max(ndigits, 0), bottom * 10 ** max(-ndigits, 0)
    if 2 * (top % bottom) != bottom:
        return nearest
    return round(number + math.copysign(10.0**-ndigits / 4, number), ndigits)


def _print(end: str, file: Any, *values: Any) -> None:
    print(*values, end=end, file=file)


def _exception(kind: Any, value: Any = None, traceback: Any = None) -> Any:
    """What `raise kind, value, traceback` raises."""
    if not isinstance(value, kind):
        value = kind(*(value if isinstance(value, tuple) else [] if value is None else [value]))
    return value.with_traceback(traceback)


def _view(name: str) -> Callable[[Any], Any]:
    def listed(table: Any) -> Any:
        found = getattr(table, name)()
        return _View(found) if isinstance(found, KeysView | ValuesView | ItemsView) else found

    return listed


def _iterator(name: str) -> Callable[[Any], Any]:
    return lambda table: iter(getattr(table, name)())


VIEWS = ("keys", "values", "items")
METHODS: dict[str, tuple[type, Callable[..., Any]]] = {
    **{name: (Mapping, _view(name)) for name in VIEWS},
    **{f"iter{name}": (Mapping, _iterator(name)) for name in VIEWS},
    **{f"view{name}": (Mapping, _view(name)) for name in VIEWS},
    "has_key": (Mapping, lambda table, key: key in table),
    "next": (Iterator, next),
    "sort": (list, ordering.sort),
}
"""The methods that Python 3 dropped or changed, each with the type that had it."""


def _method(owner: Any, name: str) -> Any:
    """`owner.name`, as in Python 2."""
    kind, function = METHODS[name]
    is_students_own = hasattr(getattr(type(owner), name, None), "__code__")
    if isinstance(owner, kind) and not is_students_own:
        return partial(function, owner)
    return getattr(owner, name)


def _method_in_either(owner: Any, name: str) -> Any:
    """An empty table's view is only of use if it stays live, as in Python 3."""
    is_empty = name in VIEWS and isinstance(owner, Mapping) and not owner
    return getattr(owner, name) if is_empty else _method(owner, name)


def _import_all(module: str) -> None:
    """`from module import *`, which Python 2 allows inside a function."""
    exec(f"from {module} import *", sys._getframe(1).f_globals)


EITHER: dict[str, Any] = {
    **vars(builtins),
    **ordering.COMPARISONS,
    "__import__": library.import_with_old_names,
    "_divisor_": division.undecided,
    "_exception_": _exception,
    "_import_all_": _import_all,
    "_method_": _method_in_either,
    "_ordered_": ordering.ordered,
    "_print_": _print,
    "StandardError": Exception,
    "apply": lambda function, arguments=(), named=(): function(*arguments, **dict(named)),
    "basestring": str,
    "cmp": ordering.cmp,
    "filter": _filter,
    "intern": sys.intern,
    "long": int,
    "map": _map,
    "max": ordering.extreme(max),
    "min": ordering.extreme(min),
    "range": _range,
    "raw_input": input,
    "reduce": reduce,
    "sorted": ordering.sort_copy,
    "unichr": chr,
    "unicode": str,
    "xrange": range,
    "zip": _zip,
}
"""The built-in names of a file that may be for either Python."""

PYTHON_2 = {**EITHER, "_divisor_": division.flooring, "_method_": _method, "round": _round}
