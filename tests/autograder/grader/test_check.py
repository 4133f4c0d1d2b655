import builtins
import importlib
import itertools
import os
import random
import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from autograder import check
from autograder.grader.grading import Grader
from autograder.grader.suite import Suite
from autograder.run.process import Limits
from autograder.run.submission import Submission
from ghostbusters import (
    BustersAgent,
    ExactInference,
    InputError,
    JointParticleFilter,
    ParticleFilter,
)
from ghostbusters.display.notebook import watch

FORGETFUL = """
from ghostbusters import DiscreteDistribution, InferenceModule
class ExactInference(InferenceModule):
    def initializeUniformly(self, gameState):
        self.beliefs = DiscreteDistribution(dict.fromkeys(self.legalPositions, 1))
        self.beliefs.normalize()
    def observe(self, reading, gameState):
        print("<b>mine\\x1b[2J")
        pacman, jail = gameState.getPacmanPosition(), self.getJailPosition()
        for cell in self.allPositions:
            self.beliefs[cell] = self.getObservationProb(reading, pacman, cell, jail)
        self.beliefs.normalize()
    def getBeliefDistribution(self):
        return self.beliefs
"""


def test_a_wrong_class_gets_the_command_lines_cause_and_a_picture():
    cell = {}
    exec(FORGETFUL, cell)
    result = check("q1", cell["ExactInference"])
    (mark,) = Grader().grade(Submission({"a.py": FORGETFUL}, ("a.py",)), ["q1"]).marks
    assert (result.passed, bool(result), result.score) == (False, False, 0)
    assert mark.misconception in str(result)
    page = result._repr_html_().partition("<iframe")[0]
    assert page.count("<svg") == 2
    assert "&lt;b&gt;mine" in page
    assert "\x1b" not in page + str(result)


def test_an_agents_failure_draws_the_beliefs_that_it_was_given():
    class Idle(BustersAgent):
        def chooseAction(self, gameState):
            return "Stop"

    page = check("q3", Idle)._repr_html_().partition("<iframe")[0]
    assert "<div>Ghost 1</div><svg" in page
    assert "Yours" not in page


def test_it_starts_nothing_and_leaves_nothing_changed(monkeypatch):
    loaded = list(sys.modules)

    def surroundings():
        hooks = sys.stdout, sys.stderr, sys.breakpointhook, sys.gettrace(), random.Random.seed
        names = dict(vars(random)), dict(vars(builtins)), [sys.modules[one] for one in loaded]
        return random.getstate(), [*sys.meta_path, *sys.path], hooks, names

    for owner, name in (threading.Thread, "start"), (subprocess, "Popen"), (os, "fork"):
        monkeypatch.setattr(owner, name, None, raising=False)
    before = surroundings()
    assert str(check("4", ParticleFilter)).startswith("q4 particle start and observe: passed, 3/3")
    monkeypatch.undo()
    assert "<iframe" in watch(ParticleFilter, max_turns=3)._repr_html_()
    assert surroundings() == before


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: check("q9", ExactInference), "no question 'q9'"),
        (lambda: check("q1", "ExactInference"), "no brackets or quotes"),
        (lambda: watch("exact"), "no brackets or quotes"),
        (lambda: watch(ExactInference, ghosts="randm"), "Did you mean random"),
    ],
)
def test_a_mistake_in_the_call_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_replay_stops_a_start_that_would_take_all_memory():
    class Listing(JointParticleFilter):
        def initializeUniformly(self, gameState):
            self.particles = list(itertools.product(self.legalPositions, repeat=self.numGhosts))

    with pytest.raises(InputError, match="GB of memory"):
        watch(Listing, layout="bigHunt")


def test_numpys_generators_are_repeatable_and_left_as_they_were():
    numpy = pytest.importorskip("numpy")

    class Drawing(ParticleFilter):
        def initializeUniformly(self, gameState):
            raise ValueError(numpy.random.random(), numpy.random.default_rng().random())

    before = numpy.random.get_state()[1].tolist()
    assert str(check("q4", Drawing)) == str(check("q4", Drawing))
    assert numpy.random.get_state()[1].tolist() == before


def test_a_seed_that_a_cell_imported_does_not_look_like_bias(monkeypatch):
    cells = sys.modules["__main__"]
    monkeypatch.setattr(cells, "seed", random.seed, raising=False)

    class Seeded(ParticleFilter):
        def elapseTime(self, gameState):
            cells.seed(0)
            moves = (self.getPositionDistribution(gameState, cell) for cell in self.particles)
            self.particles = [move.sample() for move in moves]

    public = Suite.load()
    few = replace(public, scenes=[one for one in public.scenes if one.has_few_particles])
    assert check("q5", Seeded, few).passed
    assert cells.seed is random.seed


def test_what_would_stop_it_when_graded_is_told(monkeypatch):
    class Asking(ExactInference):
        def observe(self, observation, gameState):
            input()

    monkeypatch.setattr(Limits, "seconds", -1)
    text = str(check("q1", Asking))
    assert "waited for input()" in text
    assert "a question is stopped after -1" in text


CACHING = """
import os, time
from ghostbusters import DiscreteDistribution, ExactInference as Given
MOVES, SAVE, BROKEN = {}, False, False
class ExactInference(Given):
    def elapseTime(self, gameState):
        if SAVE:
            os.remove(PATH)
            time.sleep(60)
        moved = DiscreteDistribution()
        for old, weight in self.beliefs.items():
            key = (gameState.layout, type(self.ghostAgent), self.getJailPosition(),
                   gameState.getPacmanPosition(), old)
            if key not in MOVES:
                MOVES[key] = self.getPositionDistribution(gameState, old)
            for new, chance in MOVES[key].items():
                moved[new] = weight * chance + (0 if BROKEN else moved[new])
        self.beliefs = moved
"""


def test_a_failed_check_spoils_no_cache_and_runs_nothing_that_is_switched_off(tmp_path):
    (tmp_path / "cell.py").write_text(CACHING)
    (tmp_path / "notes.txt").write_text("mine")
    cell = {"PATH": tmp_path / "notes.txt"}
    exec(compile(CACHING, tmp_path / "cell.py", "exec"), cell)
    verdicts = []
    for cell["BROKEN"] in False, True, False:
        verdicts.append(check("q2", cell["ExactInference"]).passed)
    assert verdicts == [True, False, True]
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize("edited", [FORGETFUL.replace("] = self", "] *= self"), "def broken(:"])
def test_a_class_that_is_older_than_its_file_is_pointed_out(tmp_path, monkeypatch, edited):
    (tmp_path / "my_exact.py").write_text(FORGETFUL)
    monkeypatch.syspath_prepend(tmp_path)
    answer = importlib.import_module("my_exact").ExactInference
    try:
        assert check("q1", answer).warnings == ()
        (tmp_path / "my_exact.py").write_text(edited)
        [warning] = check("q1", answer).warnings
    finally:
        del sys.modules["my_exact"]
    assert "older than my_exact.py" in warning
