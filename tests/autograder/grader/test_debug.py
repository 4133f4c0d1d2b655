"""`--debug`, with pdb's commands typed on standard input."""

import re
import shlex
import subprocess
import sys

import pytest

from tests.autograder import catalogue
from tests.support import ROOT, notebook_of

FORGETS = "likelihood * self.beliefs[cell]", "likelihood"


def grade(folder, edits, *flags, typed=""):
    for name, text in catalogue.edited("q1", *edits).files.items():
        (folder / name).write_text(text)
    return typing(typed, "-m", "autograder", "--student-code", str(folder), "-q", "q1", *flags)


def typing(typed, *arguments):
    command = [sys.executable, "-X", "utf8", *arguments]
    return subprocess.run(command, cwd=ROOT, input=typed, capture_output=True, encoding="utf-8")


def test_a_failure_prints_a_command_that_stops_just_before_the_wrong_call(tmp_path):
    report = grade(tmp_path, FORGETS).stdout
    _, *command = shlex.split(re.search(r"step through it\):\s+(.*)", report)[1])
    reading = re.search(r"observe\((\d+), gameState\)", report)[1]
    session = typing("p 'heard', observation\nq\n", *command, "--stop")
    assert "The next call is the one that goes wrong." in session.stdout
    assert f"('heard', {reading})" in session.stdout
    assert (session.returncode, session.stderr) == (1, "")


def test_an_exception_opens_a_post_mortem_in_the_students_frame(tmp_path):
    session = grade(tmp_path, ["new.normalize()", "1 / 0"], "--debug", typed="p len(new) > 1\nq\n")
    assert "Post-mortem" in session.stdout
    assert "(Pdb) True" in session.stdout


def test_a_breakpoint_stops_with_debug_and_costs_nothing_without(tmp_path):
    edits = "new.normalize()", "breakpoint()\n        new.normalize()"
    graded = grade(tmp_path, edits)
    assert graded.returncode == 0
    assert "stops only under" in graded.stdout
    session = grade(
        tmp_path, edits, "--debug", "--scene", "round a wall", typed="p observation\nq\n"
    )
    assert "(Pdb) 3" in session.stdout


def test_an_unknown_scene_is_refused_with_the_nearest_name(tmp_path):
    result = grade(tmp_path, FORGETS, "--scene", "round the wall")
    assert result.returncode == 2
    assert "round a wall" in result.stderr


@pytest.mark.parametrize("file", ["exact.py", "hw.ipynb"])
def test_a_method_with_a_long_docstring_can_be_listed(tmp_path, file):
    heading = "def observe(self, observation, gameState):"
    documented = f'{heading}\n        """Weigh.\n\n        And scale.\n        """'
    code = catalogue.edited("q1", *FORGETS, heading, documented).files["exact.py"]
    (tmp_path / file).write_text(code if file == "exact.py" else notebook_of("!ls", code))
    flags = "--student-code", str(tmp_path), "-q", "q1", "--stop"
    session = typing("ll\nsource self.observe\nsource type(self)\nq\n", "-m", "autograder", *flags)
    assert session.stdout.count("And scale.") == 3
    assert "Error" not in session.stdout + session.stderr
