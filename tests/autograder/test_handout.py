import ast
import shutil

import pytest

from autograder.cli.main import main
from ghostbusters.answers import ANSWER_MODULES, reference_file
from tests.autograder import catalogue
from tests.support import run, run_json


@pytest.fixture
def handout(tmp_path):
    assert main(["handout", str(tmp_path / "pacman hw")]) == 0
    return tmp_path / "pacman hw"


def test_untouched_it_scores_0_and_says_why(handout):
    report = run_json("autograder", cwd=handout)
    assert (report["score"], report["max_score"]) == (0, 25)
    assert all("not implemented yet" in "".join(q["messages"]) for q in report["questions"])
    game = run("ghostbusters", cwd=handout)
    assert game.returncode == 2
    assert "q1 is not implemented yet" in game.stderr


def test_with_the_answers_put_back_it_scores_25(handout):
    for name in ANSWER_MODULES:
        shutil.copy(reference_file(name), handout)
    result = run("autograder", cwd=handout)
    assert (result.returncode, result.stdout.splitlines()[-1]) == (0, "Total: 25/25")


@pytest.mark.parametrize("inference", ["exact", "particle", "joint"])
def test_the_game_plays_with_the_students_files(handout, inference):
    for name, text in catalogue.plain_files().items():
        source = f"# Café\nfrom ghostbusters import *\nprint('mine: {name}')\n{text}"
        (handout / name).write_text(source, "cp1252", newline="\r\n")
    result = run("ghostbusters", "-l", "crowd", "--inference", inference, "-f", cwd=handout)
    assert f"mine: {inference}.py\nmine: greedy.py\nWon in" in result.stdout


def test_no_answer_survives(handout):
    everything = "".join(path.read_text("utf-8") for path in handout.rglob("*.py"))
    assert "BEGIN ANSWER" not in everything
    for name in ANSWER_MODULES:
        for answer in reference_file(name).read_text("utf-8").split("# BEGIN ANSWER q")[1:]:
            lines = [line.strip() for line in answer.split("# END")[0].splitlines()]
            assert [line for line in lines if len(line) > 45 and line in everything] == []
        assert ast.parse((handout / reference_file(name).name).read_text("utf-8")).body


def test_a_students_work_is_never_overwritten(handout, capsys):
    (handout / "exact.py").write_text("mine")
    assert main(["handout", str(handout)]) == 2
    assert "already" in capsys.readouterr().err
    assert (handout / "exact.py").read_text() == "mine"
