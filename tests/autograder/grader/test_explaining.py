"""Marks are final before a cause is sought."""

from dataclasses import replace

import pytest

from autograder.core.marks import Setting
from autograder.grader.grading import Grader
from autograder.grader.suite import Suite
from autograder.run.process import Limits
from tests.autograder import catalogue
from tests.autograder.catalogue.wrong import BAYES

PARTIAL = replace(Suite.load(), settings={"q1": Setting(3, credit="partial")})


@pytest.mark.parametrize("when_traced", ["os._exit(1)", "while True: pass", "print('x' * 10**7)"])
def test_an_explanation_that_fails_costs_only_itself(when_traced):
    margin = "\n" + " " * 16
    trap = f"{BAYES} * likelihood{margin}if sys.gettrace():{margin}    {when_traced}"
    submission = catalogue.edited("q1", BAYES, trap, "class ", "import os, sys\nclass ")
    grader = Grader(PARTIAL)
    (mark,) = grader.grade(submission, explain=False).marks
    explained = Grader(PARTIAL, Limits(seconds=1)).explained(mark, submission)
    assert (explained.score, explained.timed_out, explained.mishap) == (1.5, False, None)
    assert "should be" in explained.messages[0]


def test_the_cause_comes_afterwards_and_by_its_id():
    submission, grader = catalogue.edited("q1", BAYES, f"likelihood * {BAYES}"), Grader(PARTIAL)
    (mark,) = grader.grade(submission, explain=False).marks
    assert (mark.score, mark.cause) == (1.5, None)
    explained = grader.explained(mark, submission)
    assert (explained.score, explained.cause) == (1.5, "reading-counted-twice")
    assert [one.cause for one in explained.criteria] == [None, "reading-counted-twice", None]
