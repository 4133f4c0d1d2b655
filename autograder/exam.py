"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.core.exam import Criterion, Exam, Verdict
from autograder.core.question import Question, sections

__all__ = ["Criterion", "Exam", "Question", "Verdict", "sections"]
