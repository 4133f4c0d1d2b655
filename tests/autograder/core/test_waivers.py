from dataclasses import replace

import pytest

from autograder.core.marks import Setting
from autograder.grader.grading import Grader
from autograder.grader.suite import Suite
from tests.autograder import catalogue
from tests.autograder.catalogue.wrong import BAYES

PUBLIC = Suite.load()
NO_JAIL = "new[jail] = 1", "return"


def q1(*edits, explain=False, **setting):
    suite = replace(PUBLIC, settings={"q1": Setting(4, **setting)})
    return Grader(suite).grade(catalogue.edited("q1", *edits), explain=explain).marks[0]


def test_a_waived_criterion_is_a_note_that_still_explains():
    mark = q1(*NO_JAIL, waive=("capture",), notes_cost=True, explain=True)
    assert (mark.score, [one.verdict for one in mark.criteria]) == (4, ["right", "right", "note"])
    assert "your course waives it" in mark.messages[0]
    assert mark.criteria[2].cause == "capture-ignored"
    assert mark.cause is None


@pytest.mark.parametrize(("credit", "score"), [("all_or_nothing", 0), ("partial", 2)])
def test_the_other_criteria_still_count(credit, score):
    assert q1(*NO_JAIL, BAYES, "likelihood", waive=("capture",), credit=credit).score == score


def test_a_waiver_gives_nothing_to_code_that_could_not_be_judged():
    unwritten = "new = DiscreteDistribution()", "raise NotImplementedError"
    assert q1(*unwritten, waive=("weigh", "capture")).score == 0
    assert q1("new[jail] = 1", "__import__('os')._exit(1)", waive=("capture",)).score == 0
