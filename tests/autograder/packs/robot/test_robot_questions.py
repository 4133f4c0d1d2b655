import re
import shlex
from math import comb, exp
from random import Random

import pytest

from autograder.cli.main import main
from autograder.grader.grading import Grader
from autograder.grader.in_place import grade_object
from autograder.grader.suite import Suite
from autograder.packs.robot import noise
from autograder.packs.robot.scenes import move_scenes
from autograder.run.submission import Submission
from tests.support import run

SHAPES = [
    "None",
    "7",
    "'abc'",
    "[]",
    "{}",
    "dict.fromkeys(particles, 1.0)",
    "particles[0]",
    "particles + particles",
    "[None] * len(particles)",
    "[float('nan')] * len(particles)",
    "[1j] * len(particles)",
    "[10**400] * len(particles)",
    "[(0, 0)] * len(particles)",
    "[(0, 0, float('inf'))] * len(particles)",
    "[('0', '0', '0')] * len(particles)",
    "[((-1) ** i * 9e299,) * 3 for i in range(len(particles))]",
    "[(-1) ** i * 9e299 for i in range(len(particles))]",
    "[0] * len(particles)",
    "1 / 0",
]


def test_the_default_assignment_has_neither():
    assert not Suite.load().settings.keys() & {"r1", "r2"}


def test_the_references_pass_in_a_child(robot_suite):
    assert Grader(robot_suite).grade(Submission.default(), ["r1", "r2"]).score == 6


@pytest.mark.parametrize("name", ["r1", "r2"])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_result_of_any_shape_is_the_students_failure(name, shape, robot_suite):
    mark = grade_object(name, eval(f"lambda particles, *rest: {shape}"), robot_suite)
    assert (mark.passed, mark.pack_error) == (False, None)


def test_another_suite_has_other_cases(robot_mark):
    first, again, other = (robot_mark("r2", "0.5", "1", seed=seed).messages for seed in (1, 1, 2))
    assert first == again != other


def test_causes_are_found_in_a_child_and_name_no_line(robot_suite, robot_source):
    mistakes = "move.turn", "radians(move.turn)", "atan2(dy, dx)", "atan2(dx, dy)"
    files = {"robot_models.py": robot_source(*mistakes)}
    marks = Grader(robot_suite).grade(Submission(files, tuple(files)), ["r1", "r2"]).marks
    assert [mark.cause for mark in marks] == ["degrees-for-radians", "atan2-swapped"]
    assert not any(", line " in message for mark in marks for message in mark.messages)


@pytest.mark.parametrize(
    ("name", "edit", "number"),
    [
        ("r1", ("+ ex", "+ ex + 0.5"), r"It should reach \((\S+),"),
        ("r2", ("0.5", "1"), r"it should be (\S+)\."),
    ],
)
def test_a_report_has_four_digits(name, edit, number, robot_mark):
    shown = re.search(number, robot_mark(name, *edit).messages[0])[1]
    assert shown == f"{float(shown):.4g}"


def test_partial_credit_and_waivers_go_by_the_criterion(robot_mark):
    unwrapped = "wrap(theta", "(theta"
    assert robot_mark("r1", *unwrapped, credit="partial").score == 2.25
    assert robot_mark("r1", *unwrapped, waive=("wrap",)).score == 3
    assert robot_mark("r1", "return moved", "return particles", credit="partial").score == 0
    assert robot_mark("r1", "return moved", "return", waive=("poses",)).score == 0
    assert robot_mark("r2", "(weight)", "(1.0)", credit="partial").score == 0
    assert robot_mark("r2", "(weight)", "(weight / 2)", waive=("scale",)).score == 3


def test_no_more_counts_are_tested_than_the_bound_allows_for():
    noisy = sum(scene.is_noisy for scene in move_scenes(Random(1)))
    assert (
        0
        < noisy * len(list(noise.counts(dict.fromkeys(noise.PARTS, (0.0, 1.0)))))
        <= noise.MOST_COUNTS
    )


@pytest.mark.parametrize("chance", [0.5, 0.6827, 0.9995])
def test_the_exact_binomial_tail_is_within_the_bound(chance):
    refused = [k for k in range(401) if noise.Count("", k, 400, chance).is_unlikely]
    tail = sum(comb(400, k) * chance**k * (1 - chance) ** (400 - k) for k in refused)
    assert 0 < tail <= 2 * exp(-noise.THRESHOLD) <= 1e-6 / noise.MOST_COUNTS


def test_the_handouts_command_runs_the_students_own_code(tmp_path, robot_source):
    handout = tmp_path / "hw"
    assert main(["handout", str(handout), "--with", "robot"]) == 0
    readme = (handout / "README.md").read_text("utf-8")
    command = shlex.split(re.search(r"^python -m (ghostbusters lab robot.*)", readme, re.M)[1])
    simulated = [word for word in command if not word.endswith(".zip")]
    simulated += ["--particles=20", "--seed=1"]
    assert re.search("r[12] is not implemented yet", run(*simulated, cwd=handout).stderr)
    (handout / "robot_models.py").write_text(f"{robot_source()}print('my own')\n")
    result = run(*simulated, cwd=handout)
    assert (result.returncode, result.stdout.splitlines()[0]) == (0, "my own")
    assert (handout / "robot.html").exists()
