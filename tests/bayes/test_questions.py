import sys
from random import Random

import pytest

from autograder.checks.student import Student
from autograder.exam import Exam
from autograder.grading import examine
from autograder.isolation.host import Host
from autograder.isolation.runner import InProcess
from autograder.marks import mark_of
from autograder.questions import QUESTIONS
from autograder.suite import Suite
from ghostbusters.submission.edition import Edition
from ghostbusters.submission.source import Submission
from tests.bayes.catalogue import RIGHT, WRONG, edited

SUITE = Suite.load().including("bayes")
NAMES = ["b1", "b2", "b3", "b4"]


def submission(files):
    return Submission(files, tuple(files))


def mark(name, files, seed=None):
    """In this process, which is quicker than a child."""
    question, edition = QUESTIONS[name], Edition(submission(files))
    try:
        with InProcess(Host(edition, question.driver)) as runner:
            exam = Exam(question, Student(runner), SUITE, edition)
            if seed is not None:
                exam.rng = Random(seed)
            return mark_of(exam, examine(exam), printed="", command=None)
    finally:
        for file in files:
            sys.modules.pop(file.removesuffix(".py"), None)


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_solution_passes(name):
    question, *edits = RIGHT[name]
    result = mark(question, edited(*edits))
    assert result.passed, result.messages


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_solution_fails_with_its_true_cause_or_none(name):
    question, words, *edits = WRONG[name]
    result = mark(question, edited(*edits))
    causes = {standing.misconception for standing in result.criteria} - {None}
    assert not result.passed
    assert [words in cause for cause in causes] == [True] if words else not causes, causes
