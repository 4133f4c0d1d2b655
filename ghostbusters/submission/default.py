"""The classes and functions that are used when no submission is named."""

import sys
from functools import cache
from importlib import import_module
from typing import Any

from ghostbusters.answers import ALL_MODULES, in_handout
from ghostbusters.submission.loader import open_code

LENT: dict[str, Any] = {}
"""Temporary replacements for answers, by name.

The grader puts a right function here while it grades a question that builds on that function.
"""


def default_class(class_name: str) -> Any:
    """Return the reference solution with this name, or in a handout the student's own.

    In a handout, a definition in a notebook cell takes precedence over one in a file.
    """
    if class_name in LENT:
        return LENT[class_name]
    module = ALL_MODULES[class_name]
    # During grading the module is already imported, as a placeholder that holds no solution.
    if module in sys.modules or not in_handout():
        return getattr(import_module(module), class_name)
    from_cell = getattr(sys.modules["__main__"], class_name, None)
    if getattr(from_cell, "__module__", None) == "__main__":
        return from_cell
    return _load_from_handout(class_name)


@cache
def _load_from_handout(class_name: str) -> Any:
    return open_code().load(class_name)
