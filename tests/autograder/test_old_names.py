"""What a program written against an earlier release imports is still there."""

import json
from functools import reduce
from importlib import import_module
from inspect import signature

import pytest

from tests.support import FIXTURES

RELEASED = FIXTURES / "released-names.json"
"""For each name that an earlier release offered, its parameters in that release."""


@pytest.mark.parametrize(
    ("module", "names"),
    [
        ("autograder.exam", "Question Criterion Exam"),
        ("autograder.checks.failure", "Failure"),
        ("autograder.checks.moves", "MAX_TURNS Answer Metric Referee check_agent"),
        ("autograder.grading", "Cancelled Grader Mark Report examine grade_object"),
        ("autograder.questions", "GROUPS QUESTIONS Question"),
        ("autograder.isolation.child", "Host Request Server main"),
        ("autograder.isolation.process", "Limits"),
        ("autograder.berkeley.python2", "Python2Importer Quotient"),
        ("autograder.berkeley.util", "Counter manhattanDistance"),
        ("autograder.berkeley.stand_ins", "State Walls"),
        ("autograder.berkeley.stand_ins.game", "Actions Grid"),
        ("autograder.berkeley.stand_ins.sonar", "getObservationProbability"),
        ("autograder.drivers.bayes", "construct eliminate join"),
        ("autograder.drivers.functions", "call"),
        ("autograder.isolation.host", "Host"),
        ("autograder.marks", "Mark Report"),
        ("autograder.notebook", "Result check"),
        ("autograder.settings", "Setting load_assignment"),
        ("autograder.suite", "Suite PUBLIC"),
        ("autograder.hand_in", "hand_in_warnings"),
        ("autograder.reports", "feedback as_json"),
        ("ghostbusters.submission.source", "Submission"),
    ],
)
def test_an_old_module_has_its_names(module, names):
    assert [name for name in names.split() if not hasattr(import_module(module), name)] == []


def test_every_released_name_takes_its_parameters_in_their_order():
    for key, parameters in json.loads(RELEASED.read_text("utf-8")).items():
        module, _, name = key.partition(":")
        found = reduce(getattr, name.split("."), import_module(module))
        if parameters:
            assert list(signature(found).parameters)[: len(parameters)] == parameters, key
