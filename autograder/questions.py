"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.core.question import Question
from autograder.grader.assignment import questions_of
from autograder.grader.pack import MAIN, load_pack, our_names

__all__ = ["GROUPS", "QUESTIONS", "Question"]

QUESTIONS = questions_of(map(load_pack, our_names()))
GROUPS = [name for name in our_names() if name != MAIN]
