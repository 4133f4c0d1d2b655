"""Each criterion is judged by itself, and a suite says what the verdicts are worth."""

import json
import shutil

import pytest

from autograder.grader.grading import Grader
from autograder.grader.reports import as_json, as_text
from autograder.grader.suite import PUBLIC, Suite
from autograder.run.process import Limits
from autograder.run.submission import Submission
from tests.autograder import catalogue
from tests.autograder.catalogue.berkeley import files
from tests.autograder.catalogue.wrong import RESAMPLE, SPREAD
from tests.support import FIXTURES

GRADER = Grader()
NO_CAPTURE = "new[jail] = 1", "return"
DROPS_THE_SPARE = files(2014, " + self.legalPositions[:spare]", "")


def verdicts(mark):
    return {criterion.name: criterion.verdict for criterion in mark.criteria}


def causes(mark):
    return {criterion.cause for criterion in mark.criteria if criterion.cause}


def suite_with(folder, **keys):
    shutil.copytree(PUBLIC, folder, dirs_exist_ok=True)
    document = json.loads((folder / "suite.json").read_text(encoding="utf-8"))
    (folder / "suite.json").write_text(json.dumps(document | keys), encoding="utf-8")
    return Suite.load(folder)


def test_a_bad_start_does_not_hide_a_bug_in_the_weights():
    edits = SPREAD, "list(cells)", "weights[cell] +=", "weights[cell] ="
    report = GRADER.grade(catalogue.edited("q4", *edits), ["q4", "q5"])
    q4, q5 = report.marks
    assert verdicts(q4) == {
        **dict.fromkeys(["start", "weigh"], "wrong"),
        **dict.fromkeys(["capture", "restart", "belief"], "right"),
    }
    assert causes(q4) == {"one-particle-a-state", "states-counted-once"}
    for criterion in q4.criteria:
        assert not criterion.cause or criterion.misconception in as_text(report)
    assert q5.passed


def test_two_bugs_in_one_method_each_get_their_cause():
    edits = "observation is None", "not observation", "weights[cell] +=", "weights[cell] ="
    (mark,) = GRADER.grade(catalogue.edited("q4", *edits), ["q4"]).marks
    assert causes(mark) == {"states-counted-once", "zero-taken-for-capture"}


@pytest.mark.parametrize(
    ("question", "edits"),
    [
        ("q2", ("new.normalize()", "1 / 0")),
        ("q5", (SPREAD, "1 / 0")),
        pytest.param(
            "q5", ("weights = DiscreteDistribution()", "while True: pass"), marks=pytest.mark.slow
        ),
        ("q7", ("random.shuffle(states)", "raise NotImplementedError")),
    ],
    ids=["observe raises", "the start raises", "observe hangs", "the start is unwritten"],
)
def test_elapse_is_judged_from_a_supplied_state(question, edits):
    grader = Grader(GRADER.suite, Limits(seconds=16))
    (mark,) = grader.grade(catalogue.edited(question, *edits), [question]).marks
    assert mark.passed, mark.messages


@pytest.mark.slow
def test_a_hang_in_the_questions_own_method_earns_no_partial_credit(tmp_path):
    grader = Grader(suite_with(tmp_path, credit="partial"), Limits(seconds=2))
    submission = catalogue.edited("q1", "new.normalize()", "while True: pass")
    assert grader.grade(submission, ["q1"]).score == 0


def test_marks_are_all_or_nothing_unless_the_suite_says_otherwise(tmp_path):
    submission = catalogue.edited("q1", *NO_CAPTURE)
    old = Suite.load(FIXTURES / "suite-v1")
    assert {(setting.credit, setting.notes_cost) for setting in old.settings.values()} == {
        ("all_or_nothing", False)
    }
    assert GRADER.grade(submission, ["q1"]).score == 0
    # Weighing is one of the two criteria that the student writes, in a question worth 3.
    report = Grader(suite_with(tmp_path, credit="partial")).grade(submission, ["q1"])
    assert (report.score, report.marks[0].passed) == (1.5, False)
    assert [entry["verdict"] for entry in as_json(report)["questions"][0]["criteria"]] == [
        *("right", "right", "wrong")
    ]


def test_a_suite_can_make_notes_cost_marks(tmp_path):
    submission = Submission(DROPS_THE_SPARE, tuple(DROPS_THE_SPARE))
    (mark,) = Grader(suite_with(tmp_path, notes_cost=True)).grade(submission, ["q4"]).marks
    assert (mark.score, verdicts(mark)["start"]) == (0, "note")
    assert "costs marks in this course" in mark.messages[0]


def test_listing_every_tuple_is_right_in_any_suite_and_gets_advice(tmp_path):
    grader = Grader(suite_with(tmp_path, notes_cost=True))
    (listing,) = grader.grade(Submission.read(catalogue.PLAIN), ["q6"]).marks
    (drawing,) = grader.grade(Submission.default(), ["q6"]).marks
    assert (listing.score, verdicts(listing)["start"]) == (4, "note")
    assert "large maze" in listing.messages[1]
    assert verdicts(drawing)["start"] == "right"


@pytest.mark.slow
def test_a_solution_written_quite_differently_scores_25():
    assert GRADER.grade(Submission.read(catalogue.PLAIN.with_name("terse"))).score == 25


@pytest.mark.slow
def test_a_numpy_generator_with_a_fixed_seed_is_not_taken_for_bias():
    edits = (
        "self.numParticles = numParticles",
        "self.numParticles = numParticles\n        import numpy\n"
        "        self.dice = numpy.random.default_rng(0)",
        "[weights.sample() for _ in range(self.numParticles)]",
        "list(map([*weights].__getitem__, self.dice.choice(len(weights), self.numParticles, "
        "p=[w / weights.total() for w in weights.values()])))",
    )
    (mark,) = GRADER.grade(catalogue.edited("q4", *edits), ["q4"]).marks
    assert mark.passed, mark.messages


ADDS = "weight = 1", "weight = 0", "weight *=", "weight +="
EVENLY = (
    RESAMPLE,
    "list(map([*weights].__getitem__, "
    "ghostbusters.resampling.systematic([*weights.values()], self.numParticles, random)))",
)


@pytest.mark.parametrize(
    ("question", "edits", "restart"),
    [
        ("q6", ADDS, "right"),
        ("q6", (*ADDS, *EVENLY), "right"),
        ("q6", (*ADDS, "if weights.total() == 0:", "if False:"), "wrong"),
        ("q4", ("weights[cell] +=", "weights[cell] += 0.1 +"), "untried"),
    ],
    ids=["adds", "adds and resamples evenly", "adds and never restarts", "no weight is ever 0"],
)
def test_a_wrong_weight_does_not_make_the_restart_wrong(question, edits, restart):
    (mark,) = GRADER.grade(catalogue.edited(question, *edits), [question], explain=False).marks
    assert (verdicts(mark)["weigh"], verdicts(mark)["restart"]) == ("wrong", restart)


def test_a_wrong_jail_does_not_make_the_restart_wrong():
    submission = catalogue.edited("q6", "cells[i] = self.getJailPosition(i)", "cells[i] = (1, 1)")
    (mark,) = GRADER.grade(submission, ["q6"], explain=False).marks
    assert (verdicts(mark)["capture"], verdicts(mark)["restart"]) == ("wrong", "right")


def test_the_report_on_a_second_ghosts_filter_shows_that_ghosts_jail():
    (mark,) = GRADER.grade(
        catalogue.edited("q1", *NO_CAPTURE), ["q1"], scene="three captures", explain=False
    ).marks
    assert "jail: 100 at (3, 1)" in "\n".join(mark.messages)


BLANK_WITH_OWN_BELIEF = """
from ghostbusters import InferenceModule
class ParticleFilter(InferenceModule):
    def __init__(self, ghostAgent, numParticles=300):
        super().__init__(ghostAgent)
        self.numParticles = numParticles
    def initializeUniformly(self, gameState):
        raise NotImplementedError
    def observe(self, observation, gameState):
        raise NotImplementedError
    def getBeliefDistribution(self):
        return self.set_by_the_start
"""


def test_a_blank_filter_is_unwritten_though_its_belief_cannot_be_read():
    submission = Submission({"particle.py": BLANK_WITH_OWN_BELIEF}, ("particle.py",))
    (mark,) = GRADER.grade(submission, ["q4"]).marks
    assert {result.name: result.verdict for result in mark.criteria}["belief"] == "wrong"
    assert (mark.score, mark.unwritten) == (0, True)
