"""An edit must leave no wrong value in a cache, for the next edit or for the student to meet."""

from collections.abc import Sequence
from types import FunctionType
from typing import Any

from autograder.run.notebooks.statements import global_names


class LastingTables:
    """The dicts, lists and sets that outlive a call of these functions, as they are now.

    Those are the globals that they name, their defaults, and the attributes of their class.
    """

    def __init__(self, functions: Sequence[FunctionType], owner: object) -> None:
        reached: list[Any] = [*vars(owner).values()] if isinstance(owner, type) else []
        for function in functions:
            reached += map(function.__globals__.get, global_names(function.__code__))
            reached += function.__defaults__ or ()
        self._saved = [(one, one.copy()) for one in reached if isinstance(one, dict | list | set)]
        self._memoized = [one for one in reached if hasattr(one, "cache_clear")]

    def put_back(self) -> None:
        """Undo what has been stored since."""
        for table, saved in self._saved:
            table.clear()
            (table.extend if isinstance(table, list) else table.update)(saved)
        for function in self._memoized:
            function.cache_clear()
