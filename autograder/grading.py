"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.grader.examining import examine
from autograder.grader.grading import (
    COMMAND,
    Cancelled,
    Grader,
    Limits,
    Mark,
    Report,
    Submission,
    Suite,
)
from autograder.grader.in_place import grade_here, grade_object

__all__ = [
    "COMMAND",
    "Cancelled",
    "Grader",
    "Limits",
    "Mark",
    "Report",
    "Submission",
    "Suite",
    "examine",
    "grade_here",
    "grade_object",
]
