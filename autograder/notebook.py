"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.grader.checking import Result, check

__all__ = ["Result", "check"]
