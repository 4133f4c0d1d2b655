"""The instructors' tutorial works from top to bottom, and shows what really happens.

In that page, a `text` block after a command is what the command prints. A block that names a file
after its language is a part of that file. In both, a line with only "…" stands for any lines.
"""

import io
import re
import shlex
import zipfile
from contextlib import redirect_stderr, redirect_stdout

import pytest

from autograder.cli.main import main
from autograder.course.downloads.download import open_download
from autograder.course.sheets.gradebook import read_gradebook
from autograder.run.collect import Contents
from tests.support import ROOT, run

TUTORIAL = (ROOT / "docs" / "instructors.md").read_text("utf-8")
BLOCK = re.compile(r"^```(\w+) ?([^\n]*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def assert_shows(shown, actual):
    assert shown.strip()
    parts = [re.escape(part) for part in re.split(r"(?m)^ *…\n", shown)]
    actual = actual.lstrip("\ufeff").replace("\\", "/")
    assert re.fullmatch(r"(?:.*\n)*".join(parts), actual), actual


def follow_the_tutorial(folder):
    """Do what the page says in the current folder. Return any commands for other programs."""
    printed, other_commands = "", []
    for language, file, text in BLOCK.findall(TUTORIAL):
        if language == "sh":
            python, dash_m, module, *arguments = shlex.split(text)
            assert (python, dash_m) == ("python", "-m")
            if module != "autograder":
                other_commands.append([module, *arguments])
                continue
            screen = io.StringIO()
            with redirect_stdout(screen), redirect_stderr(screen):
                assert main(arguments) == 0, screen.getvalue()
            printed = re.sub(r"Still grading .*\n", "", screen.getvalue())  # On a busy machine.
        elif file.endswith("suite.json"):  # This is the one edit that the reader makes.
            edited = re.sub(r' *"q[4-7]".*\n', "", (folder / file).read_text("utf-8"))
            (folder / file).write_text(edited, "utf-8")
            assert text in edited
        else:
            assert_shows(text, (folder / file).read_text("utf-8") if file else printed)
    return other_commands


@pytest.mark.slow
def test_the_tutorial_from_top_to_bottom(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (similarity_command,) = follow_the_tutorial(tmp_path)
    _, *rows = (tmp_path / "grades/gradebook.csv").read_text("utf-8-sig").splitlines()
    assert [row.rpartition(",")[2] for row in rows] == ["10", "7", "7", "9", "9", "6", "10"]

    # The example holds answers, so it must not leave the instructor's machine.
    assert not list((tmp_path / "handout").rglob("example*"))
    with zipfile.ZipFile(tmp_path / "upload.zip") as for_gradescope:
        assert not [name for name in for_gradescope.namelist() if "/example" in name]

    pytest.importorskip("copydetect")
    result = run(*similarity_command, cwd=tmp_path, bare=False)
    assert result.returncode == 0, result.stderr
    page = (tmp_path / "grades/similarity.html").read_text("utf-8").replace("\\", "/")
    pairs = re.findall(r"Test file: .*?code/([^/]+)/.*\s*Reference file: .*?code/([^/]+)/", page)
    with_reference = {name for pair in pairs if "_public-reference" in pair for name in pair}
    assert with_reference == {"_public-reference", "Golf-Student_107"}
    # The notebook's code is found too, although no other student has a file of that name.
    assert {"Bravo-Student_102", "Charlie-Student_103"} in map(set, pairs)


def test_the_example_is_a_canvas_class_with_one_late_and_one_missing_student(tmp_path):
    assert main(["example", str(tmp_path)]) == 0
    gradebook = read_gradebook(tmp_path / "export.csv")
    with open_download(
        tmp_path / "submissions.zip", tmp_path / "out", gradebook=gradebook
    ) as download:
        assert (download.platform, len(download.entries), len(gradebook.students)) == (
            "Canvas",
            7,
            8,
        )
        assert [entry.student for entry in download.entries if entry.details.late] == [
            "Echo, Student"
        ]
        for entry in download.entries:
            assert "is not implemented yet" not in "".join(Contents(entry.path).files.values())


def test_the_example_replaces_nothing(tmp_path):
    (tmp_path / "export.csv").write_text("mine", "utf-8")
    assert main(["example", str(tmp_path)]) == 2
    assert [path.read_text("utf-8") for path in tmp_path.iterdir()] == ["mine"]
