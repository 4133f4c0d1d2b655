"""What a failure tells: its arithmetic, its prints, and the cause of an exception."""

import re
from math import isclose

import pytest

from autograder.grader.grading import Grader
from tests.autograder import catalogue
from tests.autograder.catalogue.wrong import BAYES, IN2, MOVES, PACMAN, TO_TARGET
from tests.support import run_json, write_folder

GRADER = Grader()


def told(question, *edits):
    (mark,) = GRADER.grade(catalogue.edited(question, *edits), [question]).marks
    return mark, "\n".join(mark.messages)


def numbers(pattern, text):
    return [float(x) for x in re.search(pattern.replace("N", r"([\d.e-]+\d|\d)"), text).groups()]


def test_bayes_rule_is_worked_out_and_comes_to_the_right_value():
    _, text = told("q1", "likelihood * self.beliefs[cell]", "likelihood")
    prior, likelihood, total, result = numbers("prior N × likelihood N ÷ total N = N", text)
    assert isclose(prior * likelihood / total, result, rel_tol=2e-3)
    assert isclose(result, *numbers("should be N", text), rel_tol=1e-3)


def test_each_neighbours_share_is_listed_and_they_add_up():
    _, text = told("q2", "moved[cell] +=", "moved[cell] =")
    shares = re.findall(r"from \(\d+, \d+\): belief (\S+) × move (\S+) =", text)
    assert len(shares) > 1
    total = sum(float(belief) * float(move) for belief, move in shares)
    assert isclose(total, *numbers("should be N", text), rel_tol=2e-3)


def test_the_prints_are_those_of_the_failing_call():
    edits = "new[jail] = 1", "pass", "new.normalize()", "print('heard', observation)"
    _, text = told("q1", *edits[:2], edits[2], f"{edits[2]}; {edits[3]}")
    assert "in this call:\nheard None\n" in text
    assert "heard 2" not in text


def test_the_jail_has_its_name_and_joint_ghosts_count_from_0():
    _, text = told("q6", "cells[i] = self.getJailPosition(i)", "cells[i] = (1, 1)")
    assert "ghost 1 in another ghost's jail (1, 1)" in text or "the jail" in text
    assert "ghost 0 is a RandomGhost" in text


@pytest.mark.parametrize(
    ("question", "old", "new", "words"),
    [
        (
            "q1",
            "self.allPositions:\n                l",
            "allPositions:\n                l",
            "self.",
        ),
        ("q1", "new = DiscreteDistribution()", "new = {}", "plain dict"),
        ("q1", "getPacmanPosition()", "getPacmanPosition", "() that calls it is missing"),
        ("q2", "moves.items()", "moves", "DiscreteDistribution|keys|cell"),
        ("q2", "(gameState, old)", "(gameState)", "getPositionDistribution leaves out"),
        ("q3", "living[i + 1]", "living[i + 2]", "getLivingGhosts|index"),
        ("q4", "k % len(cells)", "k / len(cells)", "float"),
        ("q4", "self.particles = [cells", "self.guesses = [cells", "missing, or has another name"),
        ("q7", "list(particle)\n            for g", "particle\n            for g", "tuple"),
    ],
)
def test_an_exception_gets_a_cause(question, old, new, words):
    mark, _ = told(question, old, new)
    assert any(word in mark.misconception for word in words.split("|"))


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
