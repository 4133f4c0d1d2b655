"""Every wrong solution loses its question and gets its cause, and every right one scores 25."""

from functools import cache

import pytest

from autograder.core.exam import Exam
from autograder.grader.grading import Grader
from autograder.grader.suite import Suite
from autograder.packs.tracking import causes
from autograder.packs.tracking.authoring.generate import PUBLIC_SEED, generate
from autograder.run.submission import Submission
from ghostbusters.submission import error_causes
from tests.autograder import catalogue
from tests.autograder.catalogue import berkeley, judge_causes
from tests.autograder.catalogue.wrong import WRONG, WRONG_IN_BERKELEY, cause_ids_and_texts

QUICK_WRONG = [
    "exact: forgets the prior",
    "exact: swaps Pacman and the ghost",
    "exact: no items",
    "exact: a second name for the old belief",
    "greedy: min with no key",
    "particle: rounds the shares",
    "particle: likeliest move",
    "joint: free after a restart",
]


@cache
def grader(seed=None):
    return Grader(Suite.of(generate(seed)) if seed else None)


def lost(report):
    return {mark.name: mark.messages for mark in report.marks if not mark.passed}


def sampled(names, quick):
    """Return the names as test cases, of which only those in `quick` are not marked slow."""
    assert set(quick) <= set(names)
    return [pytest.param(name, marks=[] if name in quick else pytest.mark.slow) for name in names]


def ids_of(expected):
    """Return the set of ids that an entry of the catalogue expects."""
    return {cause_id for cause_id, _ in cause_ids_and_texts(expected)}


def assert_causes(report, expected):
    """Assert that a report gives just the expected causes. If it does not, show the report."""
    criteria = [criterion for mark in report.marks for criterion in mark.criteria]
    ids_given = {criterion.cause for criterion in criteria if criterion.cause}
    report_text = "\n".join(message for mark in report.marks for message in mark.messages)
    assert ids_given == ids_of(expected), report_text
    for _, text in cause_ids_and_texts(expected):
        assert text in report_text


@pytest.mark.parametrize("name", sampled(WRONG, QUICK_WRONG))
def test_a_wrong_solution_loses_its_own_question_and_gets_its_cause(name):
    question, expected, *edits = WRONG[name]
    same_class = [q for q, file in catalogue.FILE_OF.items() if file == catalogue.FILE_OF[question]]
    report = grader().grade(catalogue.edited(question, *edits), same_class)
    assert list(lost(report)) == [question]
    assert_causes(report, expected)


@pytest.mark.parametrize(
    "name", sampled(WRONG_IN_BERKELEY, ["an elapse drops the jail, and normalizes"])
)
def test_a_wrong_solution_in_berkeleys_files_gets_its_cause(name):
    year, question, expected, *edits = WRONG_IN_BERKELEY[name]
    files = berkeley.files(year, *edits)
    report = grader().grade(Submission(files, tuple(files)), [question])
    assert_causes(report, expected)


def test_the_table_of_causes_and_the_tested_causes_have_the_same_ids():
    expectations = [entry[1] for entry in WRONG.values()]
    expectations += [entry[2] for entry in WRONG_IN_BERKELEY.values()]
    tested = {
        part
        for expected in expectations
        for cause_id in ids_of(expected)
        for part in cause_id.split("+")
    }
    tested_here = (tested | judge_causes.CASES.keys()) - error_causes.SENTENCES.keys()
    assert tested_here == causes.SENTENCES.keys()


def secret_for(name):
    return f"secret {len(name) % 5}"


@pytest.mark.parametrize(
    "name", sampled(sorted(WRONG, key=secret_for), ["exact: forgets the prior"])
)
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


@pytest.mark.parametrize("style", sampled(catalogue.RIGHT, ["comb"]))
def test_a_right_solution_scores_25(style):
    report = grader().grade(catalogue.right(style))
    assert (lost(report), report.score) == ({}, 25)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [None, "1", "another secret"])
def test_the_reference_and_the_plain_solution_score_25_on_any_suite(seed):
    for submission in Submission.default(), Submission.read(catalogue.PLAIN):
        report = grader(seed).grade(submission)
        assert (lost(report), report.score) == ({}, 25)


def test_the_public_suite_is_the_one_that_its_seed_makes():
    assert Suite.load() == Suite.of(generate(PUBLIC_SEED))
