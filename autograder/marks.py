"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.core.marks import CriterionResult, Mark, mark_of
from autograder.grader.reports import Report

__all__ = ["CriterionResult", "Mark", "Report", "mark_of"]
