"""The example of docs/own-question.md, carried out in a copy of the project."""

import re
import shlex
import shutil

from ghostbusters.lab.weather import MODEL, TEXTBOOK_EVIDENCE
from tests.support import ROOT, run, run_json

PAGE = (ROOT / "docs" / "own-question.md").read_text("utf-8")
FILES = dict(re.findall(r"```python\n# (\S+)\n(.*?)```", PAGE, re.S))
REFERENCE = FILES["ghostbusters/likeliest_path.py"]


def test_the_reference_finds_the_textbooks_path():
    exec(REFERENCE, names := {})
    tables = MODEL.prior, MODEL.transition.rows, MODEL.emission.rows
    path = names["likeliestPath"](*tables, TEXTBOOK_EVIDENCE)
    assert path == ["rain", "rain", "sun", "rain", "rain"]


def test_the_pages_steps_give_a_working_question(tmp_path):
    for name in "ghostbusters", "autograder", "layouts":
        shutil.copytree(ROOT / name, tmp_path / name)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, "utf-8")
    for name, old, new in re.findall(r"^--- (\S+)\n (.*\n)\+(.*\n)", PAGE, re.M):
        text = (tmp_path / name).read_text("utf-8")
        (tmp_path / name).write_text(text.replace(old, old + new), "utf-8")
    for command in re.findall(r"^python -m (.*)", PAGE, re.M):
        result = run(*shlex.split(command), cwd=tmp_path)
        assert result.returncode == 0, result.stdout + result.stderr

    handout = tmp_path / "for-students"
    assert "## v1" in (handout / "README.md").read_text("utf-8")
    assert not any("best.values()" in path.read_text("utf-8") for path in handout.rglob("*.py"))

    def graded():
        return run_json("autograder", "-q", "v1", cwd=handout)["questions"][0]

    assert graded()["score"] == 0
    (handout / "likeliest_path.py").write_text(REFERENCE)
    assert graded()["score"] == 3
    (handout / "likeliest_path.py").write_text(REFERENCE.replace("())[1]", "())[1][::-1]"))
    assert graded()["misconception"] == "The path runs backwards."
