"""What the lessons show, for right, wrong and unwritten code."""

import random
from functools import cache
from itertools import pairwise
from math import log2

import pytest

from ghostbusters import ExactInference, FactoredFilter, Tracker
from ghostbusters.cli.players import StudentCode
from ghostbusters.display.lesson_text import LessonText
from ghostbusters.display.style import Style
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.lessons import LESSONS, depletion, joint_collapse, lessons_after, time_passing
from ghostbusters.lessons.lesson import NotWrittenYet, run_lesson
from ghostbusters.lessons.student_filters import StudentFilters
from tests.autograder import catalogue
from tests.autograder.catalogue.wrong import BAYES, FLOW, JOINT_DRAW, RESAMPLE
from tests.lessons.solutions import classes_in
from tests.support import distance

REFERENCE = StudentCode(None).load
BLANK = "raise NotImplementedError"


@cache
def taken(name):
    return run_lesson(LESSONS[name], StudentFilters(REFERENCE), seed=0)


def with_edit(name, question, *edits, value=None):
    classes = classes_in(catalogue.edited(question, *edits))
    return run_lesson(LESSONS[name], StudentFilters(classes), 0, value)


def test_each_lesson_follows_its_question():
    offered = {f"q{k}": [lesson.name for lesson in lessons_after(f"q{k}")] for k in range(1, 8)}
    assert {question: names for question, names in offered.items() if names} == {
        "q1": ["evidence"],
        "q2": ["time"],
        "q4": ["depletion"],
        "q5": ["step", "particles"],
        "q7": ["joint"],
    }


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_holds_for_the_reference(name):
    assert taken(name).holds
    assert taken(name).questions_to_check == []


@pytest.mark.parametrize("name", LESSONS)
def test_no_passage_of_a_lesson_is_split_between_pages_of_an_80_by_24_terminal(name):
    passages = LessonText(Style(unicode=True), 80).results(taken(name), "", "command")
    assert max(len(passage.splitlines()) for passage in passages) <= 22


@pytest.mark.slow
def test_more_particles_also_help_a_systematic_resampler_that_takes_them_one_by_one():
    classes = classes_in(catalogue.right("comb"))
    assert run_lesson(LESSONS["depletion"], StudentFilters(classes), seed=0).holds


def test_entropy_falls_from_81_cells_to_a_ring_of_16_or_to_one():
    standing, walking = (taken("evidence").series[f"entropy_{k}"] for k in ("standing", "walking"))
    assert standing[0] == (0, pytest.approx(log2(81)))
    assert (standing[-1][1], walking[-1][1]) == pytest.approx((4, 0), abs=0.02)


def test_a_random_ghosts_stationary_belief_goes_by_its_number_of_moves():
    # Of the 8 × 5 cells, 4 corners have 3 moves, 18 edge cells 4, and 18 inner cells 5.
    belief = time_passing.stationary(1)
    assert sorted(belief.values()) == pytest.approx(
        [k / 174 for k in [3] * 4 + [4] * 18 + [5] * 18]
    )


def test_a_hundred_times_the_particles_give_a_tenth_of_the_error():
    error = dict(taken("particles").series["error"])
    assert (min(error), max(error)) == (10, 10_000)
    assert 7 < error[100] / error[10_000] < 14


def test_distinct_particles_only_die_out():
    distinct = [count for _, count in taken("depletion").series["distinct"]]
    assert distinct[0] == 63
    assert all(later <= earlier for earlier, later in pairwise(distinct))


def test_depletion_draws_the_turn_of_the_loss_and_the_turn_before():
    before, at, _ = taken("depletion").maps
    assert before.belief[before.ghost] > 0 == at.belief[at.ghost]
    assert len(at.path) == len(before.path) + 1


def test_a_ghost_that_never_had_a_particle_is_not_said_to_lose_one(monkeypatch):
    monkeypatch.setattr(depletion, "GAMES", 2)
    run = run_lesson(LESSONS["depletion"], StudentFilters(REFERENCE), 0, value=1)
    assert "In 2 of all 2, no particle even began" in run.findings[1].seen
    assert "no particle starts" in run.figures[0].heading


@pytest.mark.parametrize(("side", "tied"), [(1, 3), (2, 3), (3, 1)])
def test_a_lap_that_never_passes_the_ghost_leaves_a_diagonal_tied(side, tied):
    last = run_lesson(LESSONS["evidence"], StudentFilters(REFERENCE), 0, side).maps[-1]
    assert last.belief[last.ghost] == pytest.approx(1 / tied, abs=0.01)


def test_a_reading_helps_until_half_of_what_it_left_is_gone():
    differences = [0.8 * 0.8 ** (turn % 25) for turn in range(151)]  # 0.8³ > ½ > 0.8⁴
    assert "about 4 turns" in time_passing.describe_fading(differences, 25)
    assert (
        time_passing.describe_fading(differences, 1)
        == time_passing.describe_fading(differences, 150)
        == ""
    )


def test_what_the_joint_lesson_calls_factored_is_the_factored_filter():
    filters, ghosts = StudentFilters(REFERENCE), make_ghosts(["random"] * 4)
    filters.rng.seed(0)
    game = filters.play(
        joint_collapse.LONG_CORRIDOR, "random", joint_collapse.LONG_CORRIDOR.ghosts, ["Stop"] * 8
    )
    ours = filters.follow(game, filters.exact(ghosts))[-1].estimate.posteriors
    real = filters.follow(game, Tracker([FactoredFilter(ghosts)]))[-1].estimate.posteriors
    assert max(map(distance, ours, real)) < 1e-12


@pytest.mark.parametrize(
    ("name", "question", "old", "new"),
    [
        ("evidence", "q1", BAYES, "likelihood"),
        ("time", "q1", BAYES, "likelihood"),
        ("time", "q2", FLOW, FLOW.replace("+=", "=")),
        ("depletion", "q4", RESAMPLE, "self.particles"),
        ("particles", "q5", "self.particles = moved", "pass"),
        ("joint", "q7", JOINT_DRAW, "now[g]"),
    ],
)
def test_wrong_code_is_sent_to_its_question(name, question, old, new, monkeypatch):
    monkeypatch.setattr(depletion, "GAMES", 4)  # These faults show in fewer games, and sooner.
    monkeypatch.setattr(joint_collapse, "GHOSTS_FOLLOWED", 4)
    run = with_edit(name, question, old, new)
    assert not run.holds
    assert run.questions_to_check[0] == question


def test_a_changed_experiment_blames_no_question():
    run = run_lesson(LESSONS["time"], StudentFilters(REFERENCE), 0, value=150)
    assert (run.holds, run.questions_to_check) == (False, [])


def test_a_lesson_needs_only_its_own_questions():
    assert with_edit("evidence", "q2", "moved = DiscreteDistribution()", BLANK).holds
    with pytest.raises(NotWrittenYet, match="q2"):
        with_edit("time", "q2", "moved = DiscreteDistribution()", BLANK)
    early = with_edit("depletion", "q5", "moved = []", BLANK, value=5)
    assert set(early.series) == {"distinct", "lost", "lost_with_more"}
    assert "q5" in early.figures[-1].note
    assert "q5" not in taken("depletion").figures[-1].note + early.lesson.why


def test_a_seed_repeats_a_lesson_and_leaves_the_students_draws_and_output_alone(capsys):
    class Chatty(ExactInference):
        def observe(self, observation, gameState):
            print(random.random())
            breakpoint()
            super().observe(observation, gameState)

    draws = random.getstate()
    again = run_lesson(LESSONS["evidence"], StudentFilters(lambda name: Chatty), seed=0)
    assert again.document() == taken("evidence").document()
    assert (random.getstate(), capsys.readouterr().out) == (draws, "")
