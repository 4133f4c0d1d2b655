"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.editions.berkeley.python2 import Python2Importer, Quotient

__all__ = ["Python2Importer", "Quotient"]
