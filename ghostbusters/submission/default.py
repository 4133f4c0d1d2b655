"""The classes and functions that play and are graded when no submission is named."""

import sys
from functools import cache
from importlib import import_module
from typing import Any

from ghostbusters.answers import ALL_MODULES, in_handout
from ghostbusters.submission.loader import open_code

LENT: dict[str, Any] = {}
"""What stands in for an answer for a while, by its name."""


def default_class(class_name: str) -> Any:
    """The reference solution, or in a handout the student's: from a cell, or else from a file."""
    if class_name in LENT:
        return LENT[class_name]
    module = ALL_MODULES[class_name]
    # While grading, the module is there already, as a stand-in that holds no answer.
    if module in sys.modules or not in_handout():
        return getattr(import_module(module), class_name)
    in_a_cell = getattr(sys.modules["__main__"], class_name, None)
    if getattr(in_a_cell, "__module__", None) == "__main__":
        return in_a_cell
    return _from_a_file(class_name)


@cache
def _from_a_file(class_name: str) -> Any:
    return open_code().load(class_name)
