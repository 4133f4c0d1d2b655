"""What a failure tells: its arithmetic, its prints, and the cause of an exception."""

import re
from math import isclose

import pytest

from autograder.grader.grading import Grader
from tests.autograder import catalogue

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
def test_an_exception_gets_a_cause(question, old, new, words, without_edits):
    mark, _ = told(question, old, new)
    assert any(word in mark.misconception for word in words.split("|"))
