"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.grader.hand_in import hand_in_warnings

__all__ = ["hand_in_warnings"]
