"""The autograder: it runs a student's code, and judges what comes back.

Four ideas have one home each: `questions/`, their criteria in `exam`, editions in
`ghostbusters.submission.edition`, and runners in `isolation/`. `grading.Grader` is the way in,
or `check` in a notebook. docs/grading.md says what is checked, and why the marks hold.
"""

import ghostbusters.preflight  # noqa: F401

# isort: split
from typing import TYPE_CHECKING

__all__ = ["check"]

if TYPE_CHECKING:
    from autograder.grader.checking import check
else:

    def __getattr__(name):
        """`check` is imported on first use, since a child process must not hold the checks."""
        if name != "check":
            raise AttributeError("module 'autograder' has no attribute " + repr(name))
        from autograder.grader.checking import check

        return check
