"""Python 2 can order any two values: None is least, then numbers, then the rest by type name.

>>> sort_copy(["a", (1,), 2.5, None, [0]])
[None, 2.5, [0], 'a', (1,)]

Each function here tries Python 3's way first, which is quick and agrees where it has an answer.
"""

import operator
from collections.abc import Callable, Iterable
from functools import cmp_to_key
from numbers import Number
from typing import Any

Comparison = Callable[[Any, Any], Any]


def cmp(a: Any, b: Any) -> int:
    """-1, 0 or 1, as `a` is less than, equal to or greater than `b`."""
    try:
        return bool(a > b) - bool(a < b)
    except TypeError:
        pass
    if hasattr(a, "__cmp__"):
        return cmp(a.__cmp__(b), 0)
    if any(isinstance(a, kind) and isinstance(b, kind) for kind in (list, tuple)):
        return next(filter(None, map(cmp, a, b)), cmp(len(a), len(b)))
    if isinstance(a, dict) and isinstance(b, dict):
        return cmp(len(a), len(b)) or cmp(sort_copy(a.items()), sort_copy(b.items()))
    return cmp(_rank(a), _rank(b))


def _rank(value: Any) -> tuple[int, str]:
    if value is None:
        return 0, ""
    if isinstance(value, Number):
        return 1, ""
    return 2, "list" if isinstance(value, list) else type(value).__name__


ordered: Callable[[Any], Any] = cmp_to_key(cmp)
"""A value in a wrapper that compares as in Python 2."""


def _lenient(compare: Comparison) -> Comparison:
    def lenient(a: Any, b: Any) -> Any:
        try:
            return compare(a, b)
        except TypeError:
            return compare(cmp(a, b), 0)

    return lenient


COMPARISONS = {f"_{name}_": _lenient(getattr(operator, name)) for name in ("lt", "le", "gt", "ge")}


def _by_key(pick: Callable[..., Any], items: list[Any], key: Any, **options: Any) -> Any:
    """What `min`, `max` or `sorted` gives for the places in a list. Each key is computed once."""
    keys = items if key is None else [key(item) for item in items]
    try:
        return pick(range(len(items)), key=keys.__getitem__, **options)
    except TypeError:
        return pick(range(len(items)), key=lambda k: ordered(keys[k]), **options)


def extreme(pick: Callable[..., Any]) -> Callable[..., Any]:
    """Python 2's `min` or `max`."""

    def lenient(*values: Any, key: Any = None, **default: Any) -> Any:
        items = list(values[0] if len(values) == 1 else values)
        return items[_by_key(pick, items, key)] if items else pick(items, **default)

    return lenient


def sort_copy(values: Iterable[Any], cmp: Any = None, key: Any = None, reverse: Any = False) -> Any:
    """Python 2's `sorted`."""
    items = list(values)
    by = (lambda item: cmp_to_key(cmp)(key(item) if key else item)) if cmp else key
    return [items[k] for k in _by_key(sorted, items, by, reverse=bool(reverse))]


def sort(items: list[Any], *arguments: Any, **options: Any) -> None:
    """Python 2's `list.sort`."""
    items[:] = sort_copy(items, *arguments, **options)
