"""Every command in a `sh` block of the README and the docs runs as written."""

import os
import re
import shlex
import shutil

import pytest

from autograder.cli.main import main
from ghostbusters import load_recordings
from tests.autograder import catalogue
from tests.support import ROOT, Terminal, needs_posix, run, write_zip, zipped

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]
ASSIGNMENT = ROOT / "autograder" / "course" / "handouts" / "assignment.md"
TUTORIAL = ROOT / "docs" / "instructors.md"
"""autograder/course/test_example_class.py runs this page, and checks its output too."""


def commands(page):
    text = page.read_text("utf-8")
    lines = [
        line for block in re.findall(r"```sh\n(.*?)```", text, re.S) for line in block.splitlines()
    ]
    lines += re.findall(r"^\|.*`(python -m (?:ghostbusters|autograder) [^`]+)`", text, re.M)
    return [shlex.split(line, comments=True) for line in lines]


@needs_posix
@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, marks=[] if page.name == "README.md" else pytest.mark.slow, id=page.name)
        for page in [*PAGES, ASSIGNMENT]
        if commands(page) and page != TUTORIAL
    ],
)
def test_the_commands_run(page, tmp_path):
    if page == ASSIGNMENT:
        main(["handout", str(tmp_path)])
        shutil.copytree(catalogue.PLAIN, tmp_path, dirs_exist_ok=True)
        page = tmp_path / "README.md"
    else:
        for name in "ghostbusters", "autograder", "layouts", "tests", "benchmarks":
            os.symlink(ROOT / name, tmp_path / name)
        shutil.copytree(catalogue.PLAIN, tmp_path / "submissions" / "a student")
        write_zip(
            tmp_path / "submissions.zip", {"onestudent_1_2_hw.zip": zipped(catalogue.plain_files())}
        )
        (tmp_path / "export.csv").write_text("Student,ID,Section,Ghostbusters (3)\nOne,1,A,")
    for python, dash_m, module, *arguments in commands(page):
        assert (python, dash_m) == ("python", "-m")
        if "keyboard" in arguments:
            with Terminal(*arguments) as terminal:
                terminal.expect("q: quit")
                terminal.type("q")
                assert "Score" in terminal.finish()
        else:
            result = run(module, *arguments, cwd=tmp_path, bare="--plot" not in arguments)
            assert result.returncode == 0, (arguments, result.stdout, result.stderr)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / target).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text("utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_the_documented_recording_loads(tmp_path):
    text = (ROOT / "docs" / "formats.md").read_text("utf-8")
    (tmp_path / "r.json").write_text(re.search(r"```json\n(.*?)```", text, re.S)[1])
    assert list(load_recordings(tmp_path / "r.json")[0].states())[-1].getScore() == 199
