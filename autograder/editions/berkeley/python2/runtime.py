"""Python 2's built-in functions, methods and library, in forms that also suit code for Python 3.

The two tables at the end are the built-in names that a student's file runs with. Names between
single underscores, such as `_divisor_`, are called by the code that `syntax` and `rewrite` produce.
Nothing here changes the real built-ins or the real standard library.
"""

import builtins
import collections.abc
import itertools
import math
import operator
import random
import string
import sys
import time
from collections.abc import (
    Callable,
    ItemsView,
    Iterable,
    Iterator,
    KeysView,
    Mapping,
    Sequence,
    ValuesView,
)
from functools import cache, cmp_to_key, partial, reduce
from numbers import Number
from types import ModuleType
from typing import Any

from autograder.editions.berkeley import util

# Division. `a / b` runs as `a / _divisor_(b)`, which turns an int into a subclass of int. Python
# asks a subclass first even when it is on the right, so its `__rtruediv__` decides the result.


class Quotient(float):
    """The true quotient of two integers, which counts as the floored one where an int is needed.

    It serves a file that may be for either Python, so that `1 / n` and `range(n / k)` both work.

    >>> half_of_seven = Quotient(3.5, floored=3)
    >>> half_of_seven, list(range(half_of_seven))
    (3.5, [0, 1, 2])
    """

    floored: int

    def __new__(cls, value: float, floored: int) -> "Quotient":
        quotient = super().__new__(cls, value)
        quotient.floored = floored
        return quotient

    def __getnewargs__(self) -> Any:
        return float(self), self.floored  # `copy` and `pickle` pass these to `__new__`.

    def __index__(self) -> int:
        return self.floored

    def _combine(self, other: Any, operation: Callable[[Any, Any], Any]) -> Any:
        """Return `operation(self, other)`, which is a Quotient too if `other` is an integer."""
        if not isinstance(other, int | float):
            return NotImplemented
        value = operation(float(self), float(other))
        return Quotient(value, operation(self.floored, other)) if isinstance(other, int) else value

    def __add__(self, other: Any) -> Any:
        return self._combine(other, operator.add)

    def __sub__(self, other: Any) -> Any:
        return self._combine(other, operator.sub)

    def __mul__(self, other: Any) -> Any:
        return self._combine(other, operator.mul)

    def __rsub__(self, other: Any) -> Any:
        if isinstance(other, Quotient):
            return float(other) - float(self)
        return self._combine(other, lambda right, left: left - right)

    __radd__ = __add__
    __rmul__ = __mul__


class _FlooringDivisor(int):
    def __rtruediv__(self, dividend: Any) -> Any:
        return dividend // int(self) if isinstance(dividend, int) else NotImplemented


class _QuotientDivisor(int):
    def __rtruediv__(self, dividend: Any) -> Any:
        if not isinstance(dividend, int):
            return NotImplemented
        return Quotient(dividend / int(self), dividend // int(self))


def _divisor_in_python_2(divisor: Any) -> Any:
    return _FlooringDivisor(divisor) if type(divisor) is int else divisor


def _divisor_in_either_python(divisor: Any) -> Any:
    return _QuotientDivisor(divisor) if type(divisor) is int else divisor


def _round(number: float, ndigits: int = 0) -> float:
    """Round as Python 2 does: the result is a float, and an exact half goes away from zero."""
    if math.isfinite(number):
        numerator, denominator = float(number).as_integer_ratio()
        numerator *= 10 ** max(ndigits, 0)
        denominator *= 10 ** max(-ndigits, 0)
        is_exact_half = 2 * (numerator % denominator) == denominator
        if is_exact_half:
            # Python 3 would round to the even digit, so first move a quarter step away from zero.
            return round(number + math.copysign(10.0**-ndigits / 4, number), ndigits)
    return round(float(number), ndigits)


# Ordering. Python 2 can order any two values: None is least, then come numbers, and then other
# values by the names of their types. Each function tries Python 3's order first, which is faster
# and agrees wherever it has an answer.


def _cmp(a: Any, b: Any) -> int:
    """Return -1, 0 or 1, as `a` is less than, equal to or greater than `b` in Python 2."""
    try:
        return int(bool(a > b)) - int(bool(a < b))
    except TypeError:
        pass
    if hasattr(a, "__cmp__"):
        return _cmp(a.__cmp__(b), 0)
    if any(isinstance(a, kind) and isinstance(b, kind) for kind in (list, tuple)):
        for order in map(_cmp, a, b):
            if order:
                return order
        return _cmp(len(a), len(b))
    if isinstance(a, dict) and isinstance(b, dict):
        return _cmp(len(a), len(b)) or _cmp(_sorted(a.items()), _sorted(b.items()))
    return _cmp(_rank_of_type(a), _rank_of_type(b))


def _rank_of_type(value: Any) -> tuple[int, str]:
    if value is None:
        return 0, ""
    if isinstance(value, Number):
        return 1, ""
    return 2, "list" if isinstance(value, list) else type(value).__name__


_ordered: Callable[[Any], Any] = cmp_to_key(_cmp)
"""Wraps a value in an object that compares as the value would in Python 2."""


def _comparison(compare: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """Return Python 2's version of an operator such as `operator.lt`."""

    def compare_any_types(a: Any, b: Any) -> Any:
        try:
            return compare(a, b)
        except TypeError:
            return compare(_cmp(a, b), 0)

    return compare_any_types


def _on_indices(function: Callable[..., Any], items: list[Any], key: Any, **options: Any) -> Any:
    """Apply `min`, `max` or `sorted` to the indices of a list, ordered by their items' keys.

    Working on indices lets a second try, in Python 2's order, reuse the keys. The student's `key`
    function may be slow or random, so it is called only once for each item.
    """
    keys = items if key is None else [key(item) for item in items]
    try:
        return function(range(len(items)), key=keys.__getitem__, **options)
    except TypeError:
        return function(range(len(items)), key=lambda index: _ordered(keys[index]), **options)


def _extreme(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return Python 2's version of `min` or `max`."""

    def extreme(*values: Any, key: Any = None, **default: Any) -> Any:
        items = list(values[0] if len(values) == 1 else values)
        if not items:
            return function(items, **default)
        return items[_on_indices(function, items, key)]

    return extreme


def _sorted(values: Iterable[Any], cmp: Any = None, key: Any = None, reverse: Any = False) -> Any:
    """Return a sorted list, as Python 2's `sorted` does.

    >>> _sorted(["a", (1,), 2.5, None, [0]])
    [None, 2.5, [0], 'a', (1,)]
    """

    def key_with_cmp(item: Any) -> Any:
        return cmp_to_key(cmp)(key(item) if key else item)

    items = list(values)
    indices = _on_indices(sorted, items, key_with_cmp if cmp else key, reverse=bool(reverse))
    return [items[index] for index in indices]


def _sort_in_place(items: list[Any], *arguments: Any, **options: Any) -> None:
    items[:] = _sorted(items, *arguments, **options)


# Lists, where Python 3 has an iterator or a view.

_LONGEST_LISTED_RANGE = 1_000_000
_ENDLESS_ITERATORS = (itertools.count, itertools.cycle, itertools.repeat)


class _ListOrIterator(list[Any]):
    """A list, as Python 2 returns from `map`, `zip` and `filter`, that also works with `next`."""

    def __next__(self) -> Any:
        if not self:
            raise StopIteration
        return self.pop(0)


class _ListOrView(_ListOrIterator):
    """A list, as Python 2 returns from `keys` and `items`, that has a view's set operations."""

    def __and__(self, other: Any) -> set[Any]:
        return set(self) & set(other)

    def __or__(self, other: Any) -> set[Any]:
        return set(self) | set(other)

    def __xor__(self, other: Any) -> set[Any]:
        return set(self) ^ set(other)

    def __sub__(self, other: Any) -> set[Any]:
        return set(self) - set(other)

    def __rsub__(self, other: Any) -> set[Any]:
        return set(other) - set(self)

    __rand__ = __and__
    __ror__ = __or__

    def __eq__(self, other: object) -> bool:
        if isinstance(other, set | frozenset | _ListOrView):
            return len(self) == len(other) and all(item in other for item in self)
        return list(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    # These test for subsets, as in Python 3. Code for Python 2 has no reason to order such lists.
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


def _as_list(items: Iterator[Any], sources: Sequence[Any]) -> Any:
    """Return the items as a list, unless the sources that they come from never end."""
    if sources and all(isinstance(source, _ENDLESS_ITERATORS) for source in sources):
        return items
    return _ListOrIterator(items)


def _range(*bounds: Any) -> Any:
    """Return a list, as Python 2's `range` does, unless that list would be very long."""
    numbers = range(*bounds)
    is_too_long = bool(numbers[_LONGEST_LISTED_RANGE:])  # `len` could overflow.
    return numbers if is_too_long else list(numbers)


def _zip(*sources: Any, **options: Any) -> Any:
    return _as_list(zip(*sources, **options), sources)  # noqa: B905


def _map(function: Any, *sources: Any) -> Any:
    if function is None:  # In Python 2, `map(None, a, b)` pairs the items up.
        return list(itertools.zip_longest(*sources) if len(sources) > 1 else sources[0])
    return _as_list(map(function, *sources), sources)


def _filter(test: Any, source: Any) -> Any:
    """Filter as Python 2 does, where a string gives a string and a tuple gives a tuple."""
    kept = filter(test, source)
    if isinstance(source, str):
        return "".join(kept)
    if isinstance(source, tuple):
        return tuple(kept)
    return _as_list(kept, [source])


# Methods that Python 3 has dropped or changed.


def _list_view(name: str, table: Any) -> Any:
    result = getattr(table, name)()
    return _ListOrView(result) if isinstance(result, KeysView | ValuesView | ItemsView) else result


def _iterate_view(name: str, table: Any) -> Any:
    return iter(getattr(table, name)())


VIEW_METHODS = ("keys", "values", "items")
OLD_METHODS: dict[str, tuple[type, Callable[..., Any]]] = {
    **{name: (Mapping, partial(_list_view, name)) for name in VIEW_METHODS},
    **{f"view{name}": (Mapping, partial(_list_view, name)) for name in VIEW_METHODS},
    **{f"iter{name}": (Mapping, partial(_iterate_view, name)) for name in VIEW_METHODS},
    "has_key": (Mapping, operator.contains),
    "next": (Iterator, next),
    "sort": (list, _sort_in_place),
}
"""For each such method, the type that has it in Python 2, and a function that does its work."""


def _method_in_python_2(owner: Any, name: str) -> Any:
    """Return the attribute `name` of `owner`, as Python 2 would."""
    owner_type, function = OLD_METHODS[name]
    is_written_in_python = hasattr(getattr(type(owner), name, None), "__code__")
    if isinstance(owner, owner_type) and not is_written_in_python:  # Such as a student's own.
        return partial(function, owner)
    return getattr(owner, name)


def _method_in_either_python(owner: Any, name: str) -> Any:
    """Return the attribute `name` of `owner`, for a file that may be for either Python.

    It is Python 2's, except that an empty table gives a real view. Code that takes `table.keys()`
    before it fills the table must be for Python 3, where the view shows the later changes.
    """
    if name in VIEW_METHODS and isinstance(owner, Mapping) and not owner:
        return getattr(owner, name)
    return _method_in_python_2(owner, name)


# Statements.


def _print(end: str, file: Any, *values: Any) -> None:
    print(*values, end=end, file=file)


def _exception(exception_class: Any, value: Any = None, traceback: Any = None) -> Any:
    """Return the exception that `raise exception_class, value, traceback` raises."""
    if isinstance(value, exception_class):
        exception = value
    elif isinstance(value, tuple):
        exception = exception_class(*value)
    else:
        exception = exception_class() if value is None else exception_class(value)
    return exception.with_traceback(traceback)


def _import_all(module: str) -> None:
    """Run `from module import *` in the caller's module."""
    exec(f"from {module} import *", sys._getframe(1).f_globals)


# The standard library. With its old names restored, marks are the same on every Python.


def _random_sample(population: Any, k: int, **options: Any) -> list[Any]:
    """Call `random.sample`, which accepted sets and dicts too until Python 3.11."""
    items = population if isinstance(population, Sequence) else list(population)
    return random.sample(items, k, **options)


def _accepting_whole_floats(function: Callable[..., int]) -> Callable[..., int]:
    """Return `randint` or `randrange` as it was until Python 3.12, when a bound could be 3.0."""

    def as_integer(bound: Any) -> Any:
        return int(bound) if type(bound) is float and bound.is_integer() else bound

    return lambda *bounds, **keywords: function(*map(as_integer, bounds), **keywords)


_RENAMED_MODULES = {
    "Queue": "queue",
    "StringIO": "io",
    "UserDict": "collections",
    "__builtin__": "builtins",
    "cPickle": "pickle",
    "cStringIO": "io",
    "sets": "builtins",
}
_OLD_MEMBERS: dict[str, dict[str, Any]] = {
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
        "randint": _accepting_whole_floats(random.randint),
        "randrange": _accepting_whole_floats(random.randrange),
        "sample": _random_sample,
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


class _ModuleProxy(ModuleType):
    """A module that has some members of its own, and otherwise reads and writes the real one."""

    def __getattr__(self, name: str) -> Any:
        return getattr(sys.modules[self.__name__], name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(sys.modules[self.__name__], name, value)


@cache
def _with_old_members(module: ModuleType) -> ModuleType:
    """Return a proxy for a standard module that also has its old names, such as `sys.maxint`."""
    old_members = _OLD_MEMBERS[module.__name__]
    public = {name: value for name, value in vars(module).items() if not name.startswith("_")}
    # Functions are copied for speed. Variables such as sys.stdout must be read afresh each time.
    functions = {name: value for name, value in public.items() if callable(value)}
    exported = [*getattr(module, "__all__", public), *old_members]
    proxy = _ModuleProxy(module.__name__)
    vars(proxy).update(functions, **old_members, __all__=exported)
    return proxy


def _import(name: str, *arguments: Any, **options: Any) -> ModuleType:
    """Import a module for the student's code, by its old or its new name."""
    module = builtins.__import__(_RENAMED_MODULES.get(name, name), *arguments, **options)
    return _with_old_members(module) if module.__name__ in _OLD_MEMBERS else module


EITHER_PYTHON_BUILTINS: dict[str, Any] = {
    **vars(builtins),
    "__import__": _import,
    "_divisor_": _divisor_in_either_python,
    "_exception_": _exception,
    "_ge_": _comparison(operator.ge),
    "_gt_": _comparison(operator.gt),
    "_import_all_": _import_all,
    "_le_": _comparison(operator.le),
    "_lt_": _comparison(operator.lt),
    "_method_": _method_in_either_python,
    "_ordered_": _ordered,
    "_print_": _print,
    "StandardError": Exception,
    "apply": lambda function, arguments=(), keywords=(): function(*arguments, **dict(keywords)),
    "basestring": str,
    "cmp": _cmp,
    "filter": _filter,
    "intern": sys.intern,
    "long": int,
    "map": _map,
    "max": _extreme(max),
    "min": _extreme(min),
    "range": _range,
    "raw_input": input,
    "reduce": reduce,
    "sorted": _sorted,
    "unichr": chr,
    "unicode": str,
    "xrange": range,
    "zip": _zip,
    # A blank method is reported as not written yet, even if the file lacks the import for this.
    "raiseNotDefined": util.raiseNotDefined,
    "_raise_not_defined_": util.raiseNotDefined,
}
"""The built-in names of a file that is not surely for Python 2."""

PYTHON_2_BUILTINS = {
    **EITHER_PYTHON_BUILTINS,
    "_divisor_": _divisor_in_python_2,
    "_method_": _method_in_python_2,
    "round": _round,
}
"""The built-in names of a file that is surely for Python 2."""
