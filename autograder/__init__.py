"""The autograder. It runs a student's code, judges the results, and explains what is wrong.

Start reading at `grader/grading.py`. CONTRIBUTING.md follows one submission through the code, and
has the glossary. Each of these folders imports only from those above it:

- `core`: questions, criteria, failures and marks.
- `run`: finding a student's files, and running them in a child process or in this one.
- `editions`: other versions of the assignment, such as Berkeley's.
- `packs`: the questions of each subject, with the code that judges and explains them.
- `grader`: suites, the `Grader`, reports and `check`.
- `course`: handouts, a whole class, and Gradescope.
- `cli`: the commands.

Every other module here, such as `grading.py` or `checks/`, only keeps an older import working.
"""

import ghostbusters.preflight  # noqa: F401

# isort: split
from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["Cause", "Criterion", "Failure", "Question", "check"]

if TYPE_CHECKING:
    from autograder.core.exam import Criterion
    from autograder.core.failure import Cause, Failure
    from autograder.core.question import Question
    from autograder.grader.checking import check
else:
    _MODULE_OF = {
        "Cause": "autograder.core.failure",
        "Criterion": "autograder.core.exam",
        "Failure": "autograder.core.failure",
        "Question": "autograder.core.question",
        "check": "autograder.grader.checking",
    }

    def __getattr__(name):
        """Import a name on its first use, so that a child process never loads a right answer."""
        if name not in _MODULE_OF:
            raise AttributeError("module 'autograder' has no attribute " + repr(name))
        return getattr(import_module(_MODULE_OF[name]), name)
