"""`--debug`, with pdb's commands typed on standard input."""

import re
import shlex
import subprocess
import sys

from tests.autograder import catalogue
from tests.support import ROOT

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
    _, *command = shlex.split(re.search(r"step through it\): (.*)", report)[1])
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
