import pytest

from autograder.grading import Grader
from ghostbusters.submission.source import Submission
from tests.support import FIXTURES, run_json

GRADER = Grader()


def files(year, *edit):
    text = (FIXTURES / f"berkeley/inference{year}.py.txt").read_text()
    assert not edit or edit[0] in text
    return {
        "inference.py": text.replace(*edit) if edit else text,
        "bustersAgents.py": (FIXTURES / "berkeley/bustersAgents.py.txt").read_text(),
    }


def grade(sources, *questions):
    report = GRADER.grade(Submission(sources, tuple(sources)), questions)
    return report, {mark.name: "\n".join(mark.messages) for mark in report.marks if not mark.passed}


@pytest.mark.parametrize("year", [2014, 2018])
def test_right_files_score_25_beside_the_rest_of_their_folder(year):
    report, lost = grade({**files(year), "util.py": "print 'Python 2'", "game.py": "1 / 0"})
    assert (lost, report.score) == ({}, 25)
    assert str(year) in report.edition


@pytest.mark.parametrize(
    ("year", "old", "new", "question", "words"),
    [
        (2014, " * self.beliefs[cell]", "", "q1", "ignores the previous belief"),
        (2014, "moved[new] +=", "moved[new] =", "q2", "overwrites"),
        (2014, " + self.legalPositions[:spare]", "", "q4", "exactly numParticles"),
        (2014, "random.shuffle(self.everything)", "pass", "q6", "favours some tuples"),
        (2014, "self.ghostAgents[i]))", "self.ghostAgents[0]))", "q7", "chance cannot"),
        (2018, "self[key] / total", "self[key]", "q1", "not normalized"),
        (2018, "weights[particle] +=", "weights[particle] =", "q4", "each state once"),
        (
            2018,
            "random.choices(list(self), list(self.values()))[0]",
            "max(self)",
            "q5",
            "particles",
        ),
        (2018, "moved.append(tuple(new))", "raiseNotDefined()", "q7", "not implemented yet"),
    ],
)
def test_a_bug_gets_our_feedback(year, old, new, question, words):
    assert words in grade(files(year, old, new), question)[1][question]


def test_a_syntax_error_gets_its_line_and_spares_the_greedy_agent():
    _, lost = grade(files(2014, "import game", "print 'hello'\nif x = 1: pass"), "q1", "q3")
    assert list(lost) == ["q1"]
    assert "inference.py, line 7: neither Python 2 nor 3 can read this" in lost["q1"]


def test_an_offering_without_the_joint_filter_loses_only_those_questions():
    sources = files(2018)
    sources["inference.py"] = sources["inference.py"].partition("class JointParticleFilter")[0]
    assert list(grade(sources)[1]) == ["q6", "q7"]


@pytest.mark.parametrize("year", [2014, 2018])
@pytest.mark.parametrize("inference", ["exact", "particle", "joint"])
def test_the_game_plays_with_them(tmp_path, year, inference):
    for name, text in files(year).items():
        (tmp_path / name).write_text(text)
    flags = ["-l", "crowd", "-f", "--inference", inference, "--student-code", tmp_path]
    assert run_json("ghostbusters", *flags)["wins"] == 1
