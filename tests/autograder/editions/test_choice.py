"""The grader works without the adapter for Berkeley's files, which handouts leave out."""

import shutil
import subprocess
import sys

import pytest

from tests.autograder.catalogue.berkeley import files
from tests.support import ROOT


@pytest.fixture(scope="module")
def copy_without_berkeley(tmp_path_factory):
    root = tmp_path_factory.mktemp("copy")
    for folder in "autograder", "ghostbusters", "layouts":
        shutil.copytree(ROOT / folder, root / folder, ignore=shutil.ignore_patterns("berkeley"))
    return root


def python(folder, *arguments):
    # With -S, an installed copy of the project cannot supply what the folder lacks.
    command = [sys.executable, "-S", "-X", "utf8", *map(str, arguments)]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


def test_our_own_assignment_is_graded_without_the_adapter(copy_without_berkeley):
    result = python(copy_without_berkeley, "-m", "autograder", "-q", "q1")
    assert result.returncode == 0, result.stdout + result.stderr


def test_berkeleys_files_are_sent_to_the_full_project(copy_without_berkeley, tmp_path):
    for name, source in files(2018).items():
        (tmp_path / name).write_text(source, encoding="utf-8")
    arguments = "-m", "autograder", "-q", "q1", "--student-code", tmp_path
    result = python(copy_without_berkeley, *arguments)
    assert "Use the full Ghostbusters project" in " ".join(result.stdout.split())
    assert "Traceback" not in result.stderr


def test_our_own_assignment_imports_nothing_of_the_adapter():
    program = """
import sys
from autograder.grader.grading import Grader
from autograder.run.submission import Submission

assert Grader().grade(Submission.default(), ["q1"]).marks[0].passed
print([name for name in sys.modules if "berkeley" in name])
"""
    assert python(ROOT, "-c", program).stdout.strip() == "[]"
