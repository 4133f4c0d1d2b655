"""The four classes that play and are graded when no submission is named."""

import sys
from functools import cache
from importlib import import_module
from typing import Any

from ghostbusters.answers import ANSWER_MODULES, in_handout
from ghostbusters.submission.edition import Edition
from ghostbusters.submission.source import Submission


@cache
def default_class(class_name: str) -> Any:
    """The reference solution, or in a handout the student's."""
    module = ANSWER_MODULES[class_name]
    # While grading, the module is there already, as a stand-in that holds no answer.
    if in_handout() and module not in sys.modules:
        return Edition(Submission.default()).load(class_name)
    return getattr(import_module(module), class_name)
