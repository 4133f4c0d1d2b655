from functools import cache

import pytest

from autograder.core.exam import Exam
from autograder.grader.grading import Grader
from autograder.grader.suite import Suite
from autograder.packs.tracking.authoring.generate import PUBLIC_SEED, generate
from autograder.run.submission import Submission
from tests.autograder import catalogue
from tests.autograder.catalogue.wrong import NEED_A_REPAIR, WRONG


@cache
def grader(seed=None):
    return Grader(Suite.of(generate(seed)) if seed else None)


def lost(report):
    return {mark.name: mark.messages for mark in report.marks if not mark.passed}


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_solution_loses_its_own_question_and_is_told_why(name):
    question, words, *edits = WRONG[name]
    same_class = [q for q, file in catalogue.FILE_OF.items() if file == catalogue.FILE_OF[question]]
    failures = lost(grader().grade(catalogue.edited(question, *edits), same_class))
    assert list(failures) == [question]
    assert name in NEED_A_REPAIR or words in "\n".join(failures[question])


def secret_for(name):
    return f"secret {len(name) % 5}"


@pytest.mark.parametrize("name", sorted(WRONG, key=secret_for))
def test_a_private_suite_catches_it_too(name, monkeypatch):
    def fail_and_stop(exam, criterion, failure, fail=Exam.fail):
        """One wrong criterion costs the question, so the other scenes cannot change the mark."""
        fail(exam, criterion, failure)
        if not exam.abandoned:
            raise failure

    monkeypatch.setattr(Exam, "fail", fail_and_stop)
    question, _, *edits = WRONG[name]
    private = grader(secret_for(name))
    assert private.grade(catalogue.edited(question, *edits), [question], explain=False).score == 0


@pytest.mark.parametrize("style", catalogue.RIGHT)
def test_a_right_solution_scores_25(style):
    report = grader().grade(catalogue.right(style))
    assert (lost(report), report.score) == ({}, 25)


@pytest.mark.parametrize("seed", [None, "1", "another secret"])
def test_the_reference_and_the_plain_solution_score_25_on_any_suite(seed):
    for submission in Submission.default(), Submission.read(catalogue.PLAIN):
        report = grader(seed).grade(submission)
        assert (lost(report), report.score) == ({}, 25)


def test_the_public_suite_is_the_one_that_its_seed_makes():
    assert Suite.load() == Suite.of(generate(PUBLIC_SEED))
