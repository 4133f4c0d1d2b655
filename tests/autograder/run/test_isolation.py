import os
import subprocess
import sys

import pytest

from autograder.grader.grading import Grader
from autograder.grader.suite import Suite
from autograder.run.process import Child, Limits
from autograder.run.submission import Submission
from ghostbusters import Layout
from tests.autograder import catalogue
from tests.support import ROOT, needs_posix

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
        ("input()", "input()"),
        pytest.param("raise KeyboardInterrupt", "KeyboardInterrupt", marks=pytest.mark.slow),
        pytest.param(
            "self.observe(observation, gameState)", "RecursionError", marks=pytest.mark.slow
        ),
        pytest.param("[b'x' * 10**7 for _ in range(300)]", "memory", marks=pytest.mark.slow),
        ("[print('x' * 999) for _ in iter(int, 1)]", "output limit"),
        ("new[pacman] = float('nan')", "NaN"),
        pytest.param("new[pacman] = '0.5'", "not a probability", marks=pytest.mark.slow),
        pytest.param(
            "new[0, 0] = 1", "(0, 0), which is not a floor or jail cell", marks=pytest.mark.slow
        ),
        pytest.param("new.normalize().total()", "works in place", marks=pytest.mark.slow),
        ("new = None", "returned None"),
        pytest.param("new = list(new)", "of type list", marks=pytest.mark.slow),
        ("__import__('subprocess').Popen(['sleep', '60'])", "may not start another process"),
        ("[__import__('os').write(4, b'junk\\n')]", "garbled"),
    ],
)
def test_an_error_costs_the_question_with_a_clear_message(statement, words):
    score, feedback = q1(with_statement(statement))
    assert score == 0
    assert words in feedback
    assert len(feedback) < 5_000


@pytest.mark.parametrize(
    "loop",
    [
        "[0 for _ in iter(int, 1) if _]",
        pytest.param("__import__('time').sleep(99)", marks=pytest.mark.slow),
        pytest.param("sum(range(10**12))", marks=pytest.mark.slow),  # One call into C.
    ],
)
def test_an_endless_loop_is_stopped_with_its_method_and_line(loop):
    score, feedback = q1(with_statement(loop), seconds=2)
    assert score == 0
    assert "time limit of 2 seconds" in feedback
    assert '"exact.py", line 23, in observe' in feedback
    assert "initializeUniformly" not in feedback


# How much CPU time a real loop gets depends on the machine's load, so this moves the CPU clock.
BUSY = "import time; time.process_time = lambda: 1e6; time.sleep(60)"
IDLE = "import time; time.sleep(60)"


@pytest.mark.parametrize(
    ("submission", "is_looping"),
    [
        pytest.param(with_statement(BUSY), True, id="a busy call"),
        pytest.param(with_statement(IDLE), False, id="an idle call"),
        pytest.param(
            Submission.of({"exact.py": f"{BUSY}\nclass ExactInference: pass"}, set()),
            False,
            id="a busy load",
        ),
    ],
)
def test_only_a_call_that_was_busy_when_time_ran_out_is_looping(submission, is_looping):
    (mark,) = Grader(SUITE, Limits(seconds=2)).grade(submission, ["q1"], explain=False).marks
    assert (mark.timed_out, mark.looping) == (True, is_looping)


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("__import__('os')._exit(0)", '"exact.py", line 23, in observe'),
        ("import os; __import__(os.name)._exit(0)", "by a crash or an exit"),
    ],
)
def test_the_end_of_the_process_is_blamed_on_the_running_method(statement, words):
    score, feedback = q1(with_statement(statement))
    assert score == 0
    assert "ended the process" in feedback
    assert words in feedback
    assert "observe" in feedback
    assert "initializeUniformly" not in feedback


@pytest.fixture
def run_in_each_child(tmp_path, monkeypatch):
    """Return a function that has every child run some code as Python starts."""

    def install(code):
        (tmp_path / "sitecustomize.py").write_text(code, "utf-8")
        monkeypatch.setenv("PYTHONPATH", str(tmp_path))

    return install


@pytest.mark.slow
def test_a_slow_start_does_not_count_against_the_student(run_in_each_child, monkeypatch):
    monkeypatch.setattr("autograder.run.process._GRACE_SECONDS", 0)
    run_in_each_child("import time; time.sleep(5)")
    assert q1(with_statement("pass"), seconds=4)[0] == 3


WITHOUT_FORK_OR_RESOURCE = """
import os, sys
sys.modules["resource"] = None
vars(os).pop("fork", None)
"""
REFUSING_THE_DATA_LIMIT = """
import resource
def setrlimit(kind, limits, plain=resource.setrlimit):
    if kind == resource.RLIMIT_DATA:
        raise ValueError("current limit exceeds maximum limit")
    plain(kind, limits)
resource.setrlimit = setrlimit
"""


@pytest.mark.parametrize(
    ("system", "hog"),
    [
        pytest.param(WITHOUT_FORK_OR_RESOURCE, "[b'x' * 10**6 for _ in range(999)]", id="Windows"),
        # This is one call into C, so only the grader's process can stop it.
        pytest.param(
            REFUSING_THE_DATA_LIMIT, "list(range(3 * 10**7))", id="macOS", marks=needs_posix
        ),
    ],
)
def test_the_memory_limit_holds_without_the_systems(system, hog, run_in_each_child, monkeypatch):
    run_in_each_child(system)
    monkeypatch.delattr(os, "killpg", raising=False)
    assert q1(with_statement("pass"))[0] == 3
    _, feedback = q1(with_statement(hog), memory_bytes=100 * 2**20)
    assert "memory limit of 100 MB" in feedback
    assert "observe" in feedback


UNDER_THE_DEBUGGER = """
import debugpy
debugpy.listen(("127.0.0.1", 0))

from autograder.grader.grading import Grader, Submission, Suite
from autograder.run.process import debugger_is_attached
(mark,) = Grader(Suite.load()).grade(Submission.default(), ["q1"]).marks
print(debugger_is_attached(), mark.score, any("printed" in text for text in mark.messages))
"""


@pytest.mark.slow
@needs_posix
def test_an_editors_debugger_stays_out_of_the_child():
    pytest.importorskip("debugpy")
    command = [sys.executable, "-c", UNDER_THE_DEBUGGER]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", timeout=200)
    assert result.stdout == "True 3 False\n", result.stderr


def test_notebook_code_is_not_loaded_for_python_files():
    statement = "import sys; assert not [m for m in sys.modules if 'run.notebooks' in m]"
    assert q1(with_statement(statement))[0] == 3
    command = [sys.executable, "-X", "importtime", "-m", "autograder", "-q", "q1"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", timeout=200)
    assert "autograder.run.submission" in result.stderr
    assert "autograder.run.notebooks" not in result.stderr


@pytest.mark.slow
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
        "from autograder.packs.tracking.judge import distributions\nclass ExactInference: ...",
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


@pytest.mark.slow
def test_an_error_in_one_file_costs_nothing_in_the_others():
    report = Grader(SUITE).grade(with_statement("if"))
    assert [mark.name for mark in report.marks if not mark.passed] == ["q1", "q2"]


@pytest.mark.slow
def test_even_unseeded_generators_give_the_same_report_every_time():
    draw = "print(random.Random().random(), random.SystemRandom().random(), hash('a'))"
    assert q1(with_statement(draw)) == q1(with_statement(draw))


@pytest.mark.slow
def test_a_start_that_leaves_nothing_to_move_earns_nothing_for_elapse():
    idle = catalogue.edited(
        "q5", "self.legalPositions", "[self.getJailPosition()]", "self.particles = moved", "pass"
    )
    assert Grader(SUITE).grade(idle, ["q4", "q5"]).score == 0
