"""An edit that mends a failure gives its line, and tells a fault from a harmless habit."""

import sys

import pytest

from autograder.core.exam import Exam
from autograder.core.student import Student
from autograder.grader import examining
from autograder.grader.suite import Suite
from autograder.run.edition import Edition
from autograder.run.host import Host
from autograder.run.in_process import InProcess
from autograder.run.repair.driver import with_repairs
from autograder.run.submission import Submission
from tests.autograder import catalogue
from tests.autograder.catalogue import bayes
from tests.autograder.catalogue.wrong import BAYES, IN2, IN3, LIKELIHOOD, PACMAN, TO_TARGET

SUITE = Suite.load().including("bayes")


def examined(name, *edits, explain=True):
    """In this process, where only counts can stop an edit that runs away."""
    files = bayes.edited(*edits) if name[0] == "b" else catalogue.edited(name, *edits).files
    question, edition = SUITE.questions[name], Edition(Submission(files, tuple(files)))
    pack = SUITE.pack_of(question)
    try:
        with InProcess(Host(edition, with_repairs(pack.driver(question)))) as runner:
            exam = Exam(question, Student(runner), SUITE, edition)
            examining.judge(exam, pack)
            examining.explain(exam.failures * explain, exam)
    finally:
        for file in files:
            sys.modules.pop(file.removesuffix(".py"), None)
    return exam


@pytest.mark.parametrize(
    ("question", "old", "new", "cause_id", "words"),
    [
        ("q2", "moved[cell] +=", "moved[cell] =", "flows-overwritten", "+= there. See exact.py"),
        ("q4", "weights[cell] +=", "weights[cell] =", "states-counted-once", "+= there. See part"),
        ("q3", "min(peaks", "max(peaks", "chases-farthest", "line 13: `target = max("),
        ("b4", "> 1:", "> 2:", "wrong-test", "line 8: `if len(joined"),
        ("b2", "p = 1.0", "p = 0", "rows-all-zero", "line 11: `p = 0`"),
        ("b4", "bayes.normalize(", "(", "query-not-normalized", "line 10: `return"),
    ],
)
def test_the_wrong_line_is_quoted_and_the_right_one_is_not(question, old, new, cause_id, words):
    (cause,) = {failure.cause for failure in examined(question, old, new).failures}
    assert cause.id == cause_id
    assert words in str(cause)
    assert old not in str(cause)


@pytest.mark.parametrize(
    "habit", ["self.legalPositions.append(0); self.legalPositions.pop()", "random.seed()"]
)
def test_a_harmless_habit_is_not_blamed_where_no_edit_mends_the_fault(habit):
    squared = f"pow({LIKELIHOOD}, len('ab'))"
    edits = LIKELIHOOD, squared, PACMAN, PACMAN + "".join(IN2 + one for one in habit.split("; "))
    assert examined("q4", *edits).failures[0].cause.id == "reading-counted-twice"


def test_an_edit_that_mends_one_of_two_faults_gives_only_its_line():
    two = "observation is None", "not observation", "new[jail]", "new[1, 1]"
    causes = {failure.cause.id: str(failure.cause) for failure in examined("q1", *two).failures}
    assert "means that. Look near exact.py, line 17" in causes["zero-taken-for-capture"]


def test_edits_that_loop_or_grow_for_ever_are_stopped_by_counts():
    risky = f"k, heap = 0, [0]{IN2}while k < 40:{IN3}k += 1{IN3}one = [0]{IN3}heap += one{IN2}"
    exam = examined("q1", "new.normalize()", f"{risky}pass", BAYES, f"2 * {BAYES}")
    assert "Look near exact.py, line 22" in str(exam.failures[0].cause)


@pytest.mark.parametrize(
    ("edits", "broken"),
    [
        (["min(peaks", "max(peaks"], {"target"}),
        (["belief.argMax()", "belief.sample()"], {"target"}),
        ([TO_TARGET, "manhattanDistance(successor, target)"], {"step"}),
        (["min(peaks", "max(peaks", " if living[i + 1]", ""], {"target", "capture"}),
    ],
)
def test_an_agent_is_wrong_only_in_the_promises_that_it_breaks(edits, broken):
    exam = examined("q3", *edits, explain=False)
    assert set(filter(exam.failed, exam.verdicts)) == broken | {"games"}
    assert "step" in broken or all(one.tried or one.failure for one in exam.verdicts.values())


def test_an_agent_that_ignores_the_ghosts_earns_no_criterion():
    exam = examined("q3", "min(options)[1]", "options[0][1]", explain=False)
    assert [name for name, one in exam.verdicts.items() if one.tried and not one.failure] == []
