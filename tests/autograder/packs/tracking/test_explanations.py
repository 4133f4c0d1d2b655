"""What a report says about a failure, and that explaining it does no harm."""

import re
from math import isclose

import pytest

from autograder.grader.grading import Grader
from autograder.packs.tracking.causes import SENTENCES
from autograder.packs.tracking.explain.observations import wrong_belief
from tests.autograder import catalogue
from tests.autograder.catalogue.wrong import BAYES, IN2, MOVES, PACMAN, TO_PEAK, TO_TARGET
from tests.support import run_json, write_folder

GRADER = Grader()


def graded(question, *edits):
    (mark,) = GRADER.grade(catalogue.edited(question, *edits), [question]).marks
    return mark, "\n".join(mark.messages)


def numbers(pattern, text):
    return [float(x) for x in re.search(pattern.replace("N", r"([\d.e-]+\d|\d)"), text).groups()]


def test_bayes_rule_is_worked_out_and_comes_to_the_right_value():
    _, text = graded("q1", "likelihood * self.beliefs[cell]", "likelihood")
    prior, likelihood, total, result = numbers("prior N × likelihood N ÷ total N = N", text)
    assert isclose(prior * likelihood / total, result, rel_tol=2e-3)
    assert isclose(result, *numbers("should be N", text), rel_tol=1e-3)


def test_each_neighbours_share_is_listed_and_they_add_up():
    _, text = graded("q2", "moved[cell] +=", "moved[cell] =")
    shares = re.findall(r"from \(\d+, \d+\): belief (\S+) × move (\S+) =", text)
    assert len(shares) > 1
    total = sum(float(belief) * float(move) for belief, move in shares)
    assert isclose(total, *numbers("should be N", text), rel_tol=2e-3)


def test_the_prints_are_those_of_the_failing_call():
    edits = "new[jail] = 1", "pass", "new.normalize()", "print('heard', observation)"
    _, text = graded("q1", *edits[:2], edits[2], f"{edits[2]}; {edits[3]}")
    assert "in this call:\nheard None\n" in text
    assert "heard 2" not in text


def test_the_jail_has_its_name():
    _, text = graded("q6", "cells[i] = self.getJailPosition(i)", "cells[i] = (1, 1)")
    assert "ghost 1 in another ghost's jail (1, 1)" in text or "the jail" in text
    assert "the ghosts in (the jail, another ghost's jail (1, 1))" in text


@pytest.mark.parametrize(
    ("question", "old", "new", "cause_id"),
    [
        ("q1", "cell in self.allPositions", "cell in allPositions", "self-missing"),
        ("q1", "new = DiscreteDistribution()", "new = {}", "plain-type-as-distribution"),
        ("q2", "(gameState, old)", "(gameState)", "argument-missing"),
        ("q4", "k % len(cells)", "k / len(cells)", "float-as-count"),
    ],
)
def test_an_exception_keeps_its_cause_in_the_report(question, old, new, cause_id):
    mark, _ = graded(question, old, new)
    assert mark.cause == cause_id


def test_a_wrong_argument_is_shown_with_the_line_that_passed_it():
    _, text = graded("q1", "pacman, cell, jail", "pacman, jail, cell")
    source = catalogue.edited("q1", "pacman, cell, jail", "pacman, jail, cell").files["exact.py"]
    (line,) = re.findall(r"exact\.py, line (\d+)", text)
    assert "pacman, jail, cell" in source.splitlines()[int(line) - 1]


def test_a_known_mistake_is_named_without_a_line_or_a_second_sentence():
    _, text = graded("q3", f", key=lambda peak: {TO_PEAK}", "")
    assert f"Likely cause: {SENTENCES['target-by-least-coordinates']}" in text.splitlines()
    assert "greedy.py" not in text


@pytest.mark.parametrize(
    "harmless_code",
    [
        "self.getObservationProb(0, pacman, pacman, None)",
        "kept = self.beliefs.copy().normalize()",
    ],
)
def test_harmless_code_beside_a_mistake_is_not_blamed(harmless_code):
    edits = PACMAN, f"{PACMAN}{IN2}{harmless_code}", BAYES, f"likelihood * {BAYES}"
    assert graded("q1", *edits)[0].cause == "reading-counted-twice"


def test_a_harmless_none_is_not_blamed_for_a_missing_return():
    start = "1 / len(self.legalPositions)"
    harmless = f"{start}{IN2}unused = self.beliefs.normalize()"
    mark, text = graded("q1", start, harmless, "return self.beliefs", "pass")
    assert mark.cause == "belief-is-none"
    assert "exact.py, line" not in text


def test_a_stale_belief_is_not_said_to_leave_out_the_jail():
    particles = {((3, 3),): 2, ((4, 3),): 1, ((1, 1),): 1}
    stale_belief = {((3, 3),): 0.5, ((4, 3),): 0.5}
    assert wrong_belief(particles, stale_belief) is None
    floor_only = {((3, 3),): 2 / 3, ((4, 3),): 1 / 3}
    assert wrong_belief(particles, floor_only).id == "belief-leaves-out-jail"


def test_a_mistake_that_no_known_mistake_reproduces_gets_no_cause():
    mark, _ = graded("q1", BAYES, "likelihood * self.beliefs[cell] ** 0.5")
    assert (mark.passed, mark.cause) == (False, None)


def test_variables_of_any_shape_do_not_disturb_the_explanation():
    clutter = "self.odd = {None: object(), (1, 2): 'x'}, [[], {}]; odd = {(1, 2): float('nan')}"
    loop = "loop = [iter([]), {1: {2: 3}}, self]; loop.append(loop)"
    edits = PACMAN, IN2.join([PACMAN, clutter, loop]), BAYES, "likelihood"
    assert graded("q1", *edits)[0].cause == "prior-ignored"


@pytest.mark.parametrize(
    ("edits", "broken"),
    [
        (["min(peaks", "max(peaks"], {"target"}),
        (["belief.argMax()", "belief.sample()"], {"target"}),
        ([TO_TARGET, "manhattanDistance(successor, target)"], {"step"}),
        (["min(peaks", "max(peaks", " if living[i + 1]", ""], {"target", "capture"}),
    ],
)
def test_an_agent_is_wrong_only_in_the_requirements_that_it_breaks(edits, broken):
    (mark,) = GRADER.grade(catalogue.edited("q3", *edits), ["q3"], explain=False).marks
    verdicts = {criterion.name: criterion.verdict for criterion in mark.criteria}
    assert {name for name in verdicts if verdicts[name] == "wrong"} == broken | {"games"}
    assert "step" in broken or set(verdicts.values()) <= {"right", "wrong"}


def test_an_agent_that_ignores_the_ghosts_earns_no_criterion():
    submission = catalogue.edited("q3", "min(options)[1]", "options[0][1]")
    (mark,) = GRADER.grade(submission, ["q3"], explain=False).marks
    assert "right" not in [criterion.verdict for criterion in mark.criteria]


def grade_by_command(folder, question, *edits):
    """Return the JSON of one question's mark, from `python -m autograder`."""
    write_folder(folder, catalogue.edited(question, *edits).files)
    (mark,) = run_json("autograder", "--student-code", folder, "-q", question)["questions"]
    return mark


def test_code_that_the_student_switched_off_has_no_effect(tmp_path):
    overwritten, removed, slept = (tmp_path / name for name in ("saved", "removed", "slept"))
    overwritten.write_text("my results", "utf-8")
    removed.write_text("my notes", "utf-8")
    switched_off = [
        "import os, time",
        "SAVE = DEBUG = False",
        f"if SAVE: open({str(overwritten)!r}, 'w').write('lost')",
        f"if SAVE: os.remove({str(removed)!r})",
        f"if DEBUG: os.mkdir({str(slept)!r}); time.sleep(2)",
    ]
    edits = PACMAN, IN2.join([*switched_off, PACMAN]), BAYES, "likelihood"
    mark = grade_by_command(tmp_path / "answers", "q1", *edits)
    assert mark["score"] == 0
    assert "ignores the previous belief" in mark["misconception"]
    assert overwritten.read_text("utf-8") == "my results"
    assert removed.read_text("utf-8") == "my notes"
    assert not slept.exists()


def test_a_students_cache_is_never_changed_by_explaining(tmp_path):
    corrupted = tmp_path / "corrupted"
    cached_moves = f"""key = gameState.layout, gameState.pacman, self.ghostAgent, jail, old
            moves = CACHE.setdefault(key, {MOVES})
            if moves != {MOVES}:
                open({str(corrupted)!r}, "w").close()"""
    edits = [
        *("class Exact", "CACHE = {}\n\n\nclass Exact"),
        *("moved = Disc", f"jail = self.getJailPosition(){IN2}moved = Disc"),
        *(f"moves = {MOVES}", cached_moves),
        *("moved[cell] +=", "moved[cell] ="),
    ]
    mark = grade_by_command(tmp_path / "answers", "q2", *edits)
    assert "overwrites" in mark["misconception"]
    assert not corrupted.exists()
