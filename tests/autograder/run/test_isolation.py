import os

import pytest

from autograder.grader.grading import Grader
from autograder.grader.suite import Suite
from autograder.run.process import Child, Limits
from autograder.run.submission import Submission
from ghostbusters import Layout
from tests.autograder import catalogue
from tests.support import needs_posix

SUITE = Suite.load()


def with_statement(statement):
    return catalogue.edited("q1", "new.normalize()", f"new.normalize(); {statement}")


def q1(submission, **limits):
    (mark,) = Grader(SUITE, Limits(**limits)).grade(submission, ["q1"]).marks
    return mark.score, "\n".join(mark.messages)


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("if", "exact.py, line 23: Python 3 cannot read this"),
        ("exit()", "called exit()"),
        ("__import__('os')._exit(0)", "ended the process"),
        ("input()", "input()"),
        ("raise KeyboardInterrupt", "KeyboardInterrupt"),
        ("self.observe(observation, gameState)", "RecursionError"),
        ("[b'x' * 10**7 for _ in range(300)]", "memory"),
        ("[print('x' * 999) for _ in iter(int, 1)]", "output limit"),
        ("new[pacman] = float('nan')", "NaN"),
        ("new[pacman] = '0.5'", "not a probability"),
        ("new[0, 0] = 1", "(0, 0), which is not a floor or jail cell"),
        ("new.normalize().total()", "works in place"),
        ("new = None", "returned None"),
        ("new = list(new)", "of type list"),
        ("__import__('subprocess').Popen(['sleep', '60'])", "may not start another process"),
        ("[__import__('os').write(4, b'junk\\n')]", "garbled"),
    ],
)
def test_a_mishap_costs_the_question_with_a_clear_message(statement, words):
    score, feedback = q1(with_statement(statement))
    assert score == 0
    assert words in feedback
    assert len(feedback) < 5_000


@pytest.mark.parametrize(
    ("loop", "words"),
    [("[0 for _ in iter(int, 1) if _]", '"exact.py", line 23'), ("sum(range(10**12))", "limit")],
)
def test_an_endless_loop_is_stopped(loop, words):
    score, feedback = q1(with_statement(loop), seconds=2)
    assert score == 0
    assert "time limit of 2 seconds" in feedback
    assert words in feedback


def test_limits_hold_where_there_is_no_fork_or_resource(tmp_path, monkeypatch):
    blocker = "import os, sys\nsys.modules['resource'] = None\ndel os.fork\n"
    (tmp_path / "sitecustomize.py").write_text(blocker)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.delattr(os, "killpg", raising=False)
    assert q1(with_statement("pass"))[0] == 3
    hog = with_statement("[b'x' * 10**6 for _ in range(3000)]")
    assert "memory limit of 100 MB" in q1(hog, memory_bytes=100 * 2**20)[1]


@needs_posix
def test_no_process_is_left_behind(tmp_path):
    marker = tmp_path / "pid"
    note = f"open({str(marker)!r}, 'w').write(str(__import__('os').getpid()))"
    q1(with_statement(f"{note}; __import__('time').sleep(99)"), seconds=2)
    with pytest.raises(ProcessLookupError):
        os.kill(int(marker.read_text()), 0)


def test_an_exception_shows_only_the_students_frames():
    _, feedback = q1(with_statement("DiscreteDistribution().sample()"))
    assert "cannot sample" in feedback
    assert feedback.count('File "') == feedback.count('File "exact.py"') == 1


def test_prints_are_shown_and_cut():
    score, feedback = q1(with_statement("print('looking at', observation)"))
    assert score == 3
    assert "looking at 2" in feedback
    assert feedback.endswith("[the rest is cut]")


@pytest.mark.parametrize(
    "source",
    [
        "from ghostbusters import ExactInference",
        "import ghostbusters\nExactInference = ghostbusters.ExactInference",
        "from ghostbusters.inference import exact\nclass ExactInference(exact.ExactInference): ...",
        "import sys\ndel sys.modules['ghostbusters.inference.exact']\n"
        "from ghostbusters.inference.exact import ExactInference as E\nExactInference = E",
        "from ghostbusters.answers import reference_file\n"
        "exec(reference_file('ExactInference').read_text())\nExactInference = ExactInference",
        "from autograder.packs.tracking.judge import laws\nclass ExactInference: ...",
    ],
)
def test_borrowing_the_reference_earns_nothing(source):
    score, feedback = q1(Submission({"mine.py": source}, ("mine.py",)))
    assert score == 0
    assert "earns nothing" in feedback


def test_only_inputs_enter_the_child(monkeypatch):
    sent, ask = [], Child.ask
    monkeypatch.setattr(Child, "ask", lambda self, data: sent.append(data) or ask(self, data))
    Grader(SUITE).grade(Submission.read(catalogue.PLAIN), ["q2", "q3"])
    calls = [call for request in sent for call in request.get("calls", [])]
    assert {call._fields for call in calls} == {("method", "turn", "pacman", "readings")}
    mazes = [Layout.parse(request["maze"]) for request in sent if "maze" in request]
    for maze in mazes:  # The marks say how many ghosts there are, and not where.
        first_cells = sorted(maze.floor - {maze.pacman})[: len(maze.ghosts)]
        assert list(maze.ghosts) == first_cells
    assert calls
    assert mazes


def test_a_mishap_in_one_file_costs_nothing_in_the_others():
    report = Grader(SUITE).grade(with_statement("if"))
    assert [mark.name for mark in report.marks if not mark.passed] == ["q1", "q2"]


def test_even_unseeded_generators_give_the_same_report_every_time():
    draw = "print(random.Random().random(), random.SystemRandom().random(), hash('a'))"
    assert q1(with_statement(draw)) == q1(with_statement(draw))


def test_a_start_that_leaves_nothing_to_move_earns_nothing_for_elapse():
    idle = catalogue.edited(
        "q5", "self.legalPositions", "[self.getJailPosition()]", "self.particles = moved", "pass"
    )
    assert Grader(SUITE).grade(idle, ["q4", "q5"]).score == 0
