"""`handout`, `suite` and `gradescope` leave their whole output or nothing."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from autograder.cli import suite as suite_command
from autograder.cli.main import main
from autograder.course.new_folder import new_folder
from autograder.grader.suite import PUBLIC
from autograder.packs.tracking.scene_files import load_scenes
from ghostbusters import InputError
from tests.support import ROOT

NAMES = ["a.txt", "b.txt", "c.txt"]


def fill(folder):
    with new_folder(folder) as draft:
        for name in NAMES:
            (draft / name).write_bytes(b"")


def fail_on_call(patch, method, number, error=KeyboardInterrupt, after=False):
    """Make one call of a method of `Path` raise, before or after it has done its work."""
    real = getattr(Path, method)
    calls = []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) != number:
            return real(*arguments)
        if after:
            real(*arguments)
        raise error

    patch.setattr(Path, method, failing)


@pytest.mark.parametrize("exists", [False, True], ids=["new", "empty"])
@pytest.mark.parametrize(
    ("command", "method", "number", "last_file"),
    [
        (["handout"], "write_bytes", 40, "test_questions.py"),
        (["suite", "--seed", "1"], "replace", 2, "suite.json"),
    ],
    ids=["handout", "suite"],
)
def test_an_interrupted_command_leaves_nothing_and_can_be_run_again(
    tmp_path, monkeypatch, exists, command, method, number, last_file
):
    monkeypatch.setattr(suite_command, "generate", lambda seed: load_scenes(PUBLIC))
    folder = tmp_path / "out"
    if exists:
        folder.mkdir()
    with monkeypatch.context() as patch:
        fail_on_call(patch, method, number)
        assert main([*command, str(folder)]) == 130
    assert list(tmp_path.rglob("*")) == ([folder] if exists else [])
    assert main([*command, str(folder)]) == 0
    assert (folder / last_file).exists()
    assert not list(tmp_path.rglob(".*"))


def test_an_interrupted_zip_leaves_the_earlier_one(tmp_path, monkeypatch):
    (tmp_path / "upload.zip").write_bytes(b"earlier")
    fail_on_call(monkeypatch, "replace", 4)  # The first three are the suite's own files.
    assert main(["gradescope", str(tmp_path / "upload.zip")]) == 130
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"earlier"]


@pytest.mark.parametrize("after", [False, True])
@pytest.mark.parametrize("number", [1, 2, 3])
def test_an_interruption_while_an_empty_folder_is_filled_empties_it_again(
    tmp_path, monkeypatch, number, after
):
    fail_on_call(monkeypatch, "rename", number, after=after)
    with pytest.raises(KeyboardInterrupt):
        fill(tmp_path)
    assert os.listdir(tmp_path) == []


KILLED_WHILE_WRITING = """
import os, pathlib, sys
from autograder.course.new_folder import new_folder
with new_folder(pathlib.Path(sys.argv[1])) as draft:
    (draft / "half.txt").write_bytes(b"")
    os._exit(9)
"""


@pytest.mark.parametrize("name", ["new", "."])
def test_what_a_killed_run_leaves_is_hidden_and_the_next_run_removes_it(tmp_path, name):
    command = [sys.executable, "-c", KILLED_WHILE_WRITING, tmp_path / name]
    assert subprocess.call(command, cwd=ROOT) == 9
    assert [left[0] for left in os.listdir(tmp_path)] == ["."]
    fill(tmp_path / name)
    assert sorted(os.listdir(tmp_path / name)) == NAMES
    assert not list(tmp_path.rglob(".*"))


def test_the_working_directory_is_filled_and_not_replaced(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fill(Path())
    assert sorted(os.listdir()) == NAMES


def test_a_rename_that_windows_refuses_for_a_moment_is_tried_again(tmp_path, monkeypatch):
    fail_on_call(monkeypatch, "rename", 1, PermissionError)
    fill(tmp_path / "course" / "new")
    assert sorted(os.listdir(tmp_path / "course" / "new")) == NAMES


@pytest.mark.parametrize("name", ["mine.txt", "."])
def test_existing_work_is_refused_and_left_alone(tmp_path, name):
    (tmp_path / "mine.txt").write_bytes(b"mine")
    with pytest.raises(InputError, match="already"):
        fill(tmp_path / name)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"mine"]
