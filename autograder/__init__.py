"""The autograder: it runs a student's code, and judges what comes back.

Each folder imports only from those before it: `core`, `run`, `editions`, `packs`, `grader`,
`course`, `cli`. docs/library.md describes them.
"""

import ghostbusters.preflight  # noqa: F401

# isort: split
from importlib import import_module
from typing import TYPE_CHECKING

from autograder import old_names

__all__ = ["Cause", "Criterion", "Failure", "Question", "check"]

old_names.install()

if TYPE_CHECKING:
    from autograder.core.exam import Criterion
    from autograder.core.failure import Cause, Failure
    from autograder.core.question import Question
    from autograder.grader.checking import check
else:
    _HOMES = {
        "Cause": "autograder.core.failure",
        "Criterion": "autograder.core.exam",
        "Failure": "autograder.core.failure",
        "Question": "autograder.core.question",
        "check": "autograder.grader.checking",
    }

    def __getattr__(name):
        """Each name is imported on first use, since a child process must not hold the checks."""
        if name not in _HOMES:
            raise AttributeError("module 'autograder' has no attribute " + repr(name))
        return getattr(import_module(_HOMES[name]), name)
