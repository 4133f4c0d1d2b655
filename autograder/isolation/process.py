"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.run.process import ROOT, Child, Limits, NeverStarted

__all__ = ["ROOT", "Child", "Limits", "NeverStarted"]
