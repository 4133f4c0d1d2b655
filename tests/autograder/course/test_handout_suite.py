"""`handout --suite`: the instructor's choices reach students, and the suite's secrets do not."""

import json
import re
import shutil

import pytest

from autograder.cli.main import main
from autograder.course.handouts.cutting import cut_answers
from autograder.grader.suite import PUBLIC
from tests.autograder import catalogue
from tests.support import FIXTURES, run, run_json


@pytest.fixture
def make(tmp_path):
    def handout(questions, *flags):
        suite = shutil.copytree(FIXTURES / "suite-v1", tmp_path / "private")
        document = {"format": "ghostbusters-suite", "version": 1, "questions": questions}
        (suite / "suite.json").write_text(json.dumps(document))
        assert (
            main(["handout", str(tmp_path / "hw"), "--suite", str(suite), "--notebook", *flags])
            == 0
        )
        return tmp_path / "hw"

    return handout


def texts(handout):
    cells = json.loads((handout / "ghostbusters.ipynb").read_text("utf-8"))["cells"]
    notebook = "\n".join("".join(cell["source"]) for cell in cells)
    return (handout / "README.md").read_text("utf-8"), notebook


@pytest.mark.slow
def test_the_questions_points_credit_and_waivers_reach_students(make):
    q4 = {"points": 7.5, "credit": "partial", "waive": ["restart"], "visibility": "hidden"}
    handout = make({"q1": {"points": 1}, "q4": q4})
    for text in texts(handout):
        assert "## q1: exact observe (1 point)" in text
        assert "## q4: particle start and observe (7.5 points)" in text
        assert "waives the criterion `restart`" in text
        assert "For q4 there is partial credit" in text
        assert "8.5" in text
        assert re.findall(r'lesson[ (]"?(evidence|time|depletion|particles)', text) == [
            "evidence",
            "depletion",
        ]
        assert "## q2" not in text and "JointParticleFilter" not in text
    assert not (handout / "joint.py").exists()
    for name in "games.json", "scenes.json":
        assert (handout / "autograder/public_suite" / name).read_bytes() == (
            PUBLIC / name
        ).read_bytes()
    files = catalogue.edited("q4", "self.initializeUniformly(gameState)", "pass").files
    (handout / "particle.py").write_text(files["particle.py"])
    report = run_json("autograder", cwd=handout)
    assert [(one["name"], one["score"]) for one in report["questions"]] == [("q1", 0), ("q4", 7.5)]


def test_a_dropped_answer_that_others_need_is_left_to_the_instructor(make, capsys):
    handout = make({"q2": {}})
    assert "--give q1" in capsys.readouterr().err
    assert "q1 is not implemented yet" in (handout / "exact.py").read_text("utf-8")
    assert all("## q1: exact observe (not graded)" in text for text in texts(handout))
    assert 'check("q1"' not in texts(handout)[1]


@pytest.mark.slow
def test_given_answers_play_and_the_others_stay_out(make):
    handout = make({"q3": {}, "q7": {}}, "--give", "q1", "--give", "q2", "--give", "q6")
    shutil.copy(catalogue.PLAIN / "greedy.py", handout)
    assert "Won in" in run("ghostbusters", "-l", "smallHunt", "-f", cwd=handout).stdout
    assert "q7 is not implemented yet" in (handout / "joint.py").read_text("utf-8")
    assert main(["-q", "q6", "--student-code", str(handout / "joint.py")]) == 0


def test_a_counted_answer_cannot_be_given(tmp_path, capsys):
    assert main(["handout", str(tmp_path / "hw"), "--give", "q1"]) == 2
    assert "only an answer that the suite drops" in capsys.readouterr().err


def test_support_stays_only_with_an_answer_that_uses_it():
    def block(name, text):
        return f"# BEGIN ANSWER {name}\n{text}\n# END ANSWER\n"

    source = block("SUPPORT", "def secret(): ...") + block("a", "secret()") + block("b", "pass")
    assert "secret" not in cut_answers(source, given=["b"])
    assert "def secret" in cut_answers(source, given=["a"])
