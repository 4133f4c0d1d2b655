"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.run.host import call

__all__ = ["call"]
