"""What the lessons show, for right, wrong and unwritten code."""

import random
from functools import cache
from itertools import pairwise, product
from math import log2, prod

import pytest

from ghostbusters import DiscreteDistribution, ExactInference, InputError
from ghostbusters.cli.players import StudentCode
from ghostbusters.display.lesson_text import LessonText
from ghostbusters.display.style import Style
from ghostbusters.game.geometry import manhattanDistance
from ghostbusters.game.sensor import likelihood
from ghostbusters.lessons import (
    LESSONS,
    depletion,
    evidence,
    joint_collapse,
    lessons_after,
    time_passing,
    wrong_model,
)
from ghostbusters.lessons.joint_collapse import Guess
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
        "q2": ["time", "model"],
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


def test_both_runs_of_evidence_start_from_one_ring_even_if_chance_gave_the_reading_0():
    maps = run_lesson(LESSONS["evidence"], StudentFilters(REFERENCE), seed=708130).maps
    standing, walking = maps[0], maps[3]
    assert standing.belief == walking.belief
    likeliest = [cell for cell, chance in standing.belief.items() if chance == standing.peak]
    assert [manhattanDistance(standing.pacman, cell) for cell in likeliest] == [4] * 16


def test_evidence_notices_a_first_picture_that_is_a_blob(monkeypatch):
    def left_to_chance(filters, route):
        return filters.play(evidence.ROOM, "stationary", [evidence.GHOST], (route * 119)[:119])

    monkeypatch.setattr(evidence, "play", left_to_chance)
    run = run_lesson(LESSONS["evidence"], StudentFilters(REFERENCE), seed=708130)
    failed = [finding.claim for finding in run.findings if not finding.held]
    assert failed == ["One reading gives a thick ring."]


def test_a_wall_keeps_the_start_from_being_forgotten():
    from_right, from_left = taken("time").maps[-2:]
    assert distance(from_right.belief, from_left.belief) == pytest.approx(1, abs=1e-3)
    # The 3 × 5 cells on the right have 59 moves in all, and an inner cell has 5 of them.
    assert from_right.peak == pytest.approx(5 / 59, abs=1e-3)


def test_the_joint_lesson_gives_both_sides_one_budget_and_draws_a_collapse():
    budgets = set()

    def load(name):
        def joint_filter(ghosts, count):
            budgets.add((len(ghosts), count))
            return REFERENCE(name)(ghosts, count)

        return joint_filter if name == "JointParticleFilter" else REFERENCE(name)

    run = run_lesson(LESSONS["joint"], StudentFilters(load), seed=384454)
    assert {(1, 50), (2, 50), (3, 50), (4, 50)} <= budgets
    separate, joint, exact = (heat_map.belief for heat_map in run.maps[-3:])
    assert len(joint) < len(separate)
    assert distance(joint, exact) > 2 * distance(separate, exact)


@pytest.mark.parametrize(
    "grouped",
    [{"true": 1}, {"a": 0.25, "b": 0.25, "c": 0.25, "d": 0.25}],
    ids=["on the true cell", "spread by a restart"],
)
def test_a_joint_belief_that_looks_better_or_wider_is_not_called_a_collapse(grouped):
    alone = Guess(DiscreteDistribution({"true": 0.5, "a": 0.25, "b": 0.25}), "true")
    assert not joint_collapse.has_collapsed(Guess(DiscreteDistribution(grouped), "true"), alone)


def test_a_step_draws_20_particles_at_each_stage_and_weighs_them_by_the_sensor():
    figures = taken("step").figures
    before, moved, weighed, resampled = (figure.panels[0].piles for figure in figures)
    assert [sum(pile.count for pile in piles) for piles in (before, moved, resampled)] == [20] * 3
    assert [pile.count for pile in weighed] == [pile.count for pile in moved]
    expected = [2 ** (7 - abs(11 - distance)) / 382 for distance in range(4, 13)]
    assert [pile.weight for pile in weighed] == pytest.approx(expected)
    weights = [pile.weight for pile in weighed for _ in range(pile.count)]
    effective_size = 1 / sum((weight / sum(weights)) ** 2 for weight in weights)
    assert f"{effective_size:.1f} of 20" in figures[2].note


def test_a_step_whose_reading_fits_no_particle_shows_the_restart():
    run = run_lesson(LESSONS["step"], StudentFilters(REFERENCE), 0, value=20)
    assert "Every weight is 0" in run.figures[2].note
    assert [pile.count for pile in run.figures[3].panels[0].piles] == [2] * 10


def test_the_models_score_is_the_probability_of_the_readings_summed_over_all_paths():
    corridor, filters = wrong_model.CORRIDOR, StudentFilters(REFERENCE)
    filters.rng.seed(0)
    game = filters.play(corridor, "random", corridor.ghosts, ["Stop"] * 2)
    readings = [turn.readings[0] for turn in game.turns]
    assert min(readings) > 0  # So no reading is the sum of several errors.

    def neighbours(cell):
        return [near for near in (cell - 1, cell, cell + 1) if 2 <= near <= 10]

    for name, falloff in ("right", 2), ("overconfident", 20), ("vague", 1.1):
        weights = {error: falloff ** -abs(error) for error in range(-7, 8)}
        # The tenth cell is Pacman's own, where a ghost would be captured in the first move.
        total = sum(
            prod(
                weights.get(reading - cell, 0) / sum(weights.values())
                for reading, cell in zip(readings, (first, second, third), strict=True)
            )
            / (10 * len(neighbours(first)) * len(neighbours(second)))
            for first in range(2, 11)
            for second in neighbours(first)
            for third in neighbours(second)
        )
        score = wrong_model.Trial(filters, game, name).log_products[-1]
        assert 10**score == pytest.approx(total)


def test_the_right_model_is_the_games_own_sensor():
    for reading, true_distance in product(range(20), range(12)):
        assert wrong_model.SENSORS["right"].likelihood(reading, true_distance) == pytest.approx(
            likelihood(reading, true_distance)
        )


def test_a_filter_with_its_own_sensor_model_is_told_why_models_cannot_be_compared():
    class OwnSensor(ExactInference):
        def getObservationProb(self, noisy, pacman, ghost, jail):
            return likelihood(noisy, manhattanDistance(pacman, ghost))

    with pytest.raises(InputError, match="same belief under every sensor model"):
        run_lesson(LESSONS["model"], StudentFilters(lambda name: OwnSensor), 0, value=5)


@pytest.mark.slow
def test_the_model_lesson_holds_on_99_seeds_in_100():
    runs = (run_lesson(LESSONS["model"], StudentFilters(REFERENCE), seed) for seed in range(100))
    assert sum(run.holds for run in runs) >= 99


@pytest.mark.parametrize(
    ("name", "question", "old", "new"),
    [
        ("evidence", "q1", BAYES, "likelihood"),
        ("time", "q1", BAYES, "likelihood"),
        ("time", "q2", FLOW, FLOW.replace("+=", "=")),
        ("model", "q2", FLOW, FLOW.replace("+=", "=")),
        ("step", "q4", RESAMPLE, "self.particles"),
        ("step", "q5", "self.particles = moved", "pass"),
        ("depletion", "q4", RESAMPLE, "self.particles"),
        ("particles", "q5", "self.particles = moved", "pass"),
        ("joint", "q7", JOINT_DRAW, "now[g]"),
    ],
)
def test_wrong_code_is_sent_to_its_question(name, question, old, new, monkeypatch):
    monkeypatch.setattr(depletion, "GAMES", 4)  # These faults show in fewer games, and sooner.
    monkeypatch.setattr(joint_collapse, "GHOSTS_FOLLOWED", 12)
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
