"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.packs.bayes.driver import construct, eliminate, join

__all__ = ["construct", "eliminate", "join"]
