"""A dict that computes its missing values."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """A dict in which `memo[key]` is `compute(key)`, computed at the first look-up.

    Later look-ups are as fast as in any dict, which matters in the filters' inner loops.
    """

    def __init__(self, compute: Callable[[Key], Value]) -> None:
        self._compute = compute

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self._compute(key)
        return value
