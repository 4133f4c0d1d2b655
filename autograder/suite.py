"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.grader.suite import PUBLIC, Suite

__all__ = ["PUBLIC", "Suite"]
