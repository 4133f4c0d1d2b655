"""Each cause that the judge or a driver names by itself, without the help of `explain/`."""

import pytest

from autograder.grader.grading import Grader
from autograder.run.submission import Submission
from tests.autograder import catalogue
from tests.autograder.catalogue.berkeley import rewritten
from tests.autograder.catalogue.judge_causes import CASES

GRADER = Grader()


@pytest.mark.parametrize("cause_id", CASES)
def test_the_cause_is_named(cause_id):
    (question, scene, method), body = CASES[cause_id]
    submission = Submission.of(rewritten(catalogue.plain_files(), method, body), set())
    (mark,) = GRADER.grade(submission, [question], scene=scene, explain=False).marks
    assert mark.cause == cause_id, mark.messages
