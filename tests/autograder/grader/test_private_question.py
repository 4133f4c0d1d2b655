"""A pack that compares with its own reference, from the second example of docs/own-question.md."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from autograder.cli.main import main
from autograder.grader.suite import Suite
from tests.support import needs_posix, run, write_folder

ANSWER_LINE = "gain = self.variance / (self.variance + noise)"
# The product of two Gaussians, which is another route to the same posterior.
BY_PRECISION = """
class Kalman:
    def __init__(self, mean, variance):
        self.mean, self.variance = mean, variance
    def observe(self, reading, noise):
        precision = 1 / self.variance + 1 / noise
        self.mean = (self.mean / self.variance + reading / noise) / precision
        self.variance = 1 / precision
"""


@pytest.fixture
def private_pack(pack):
    return pack.with_name("kalman-questions")


@pytest.fixture
def suite(private_pack, tmp_path):
    whole = Suite.load(packs=[private_pack])
    replace(whole, settings={"k1": whole.settings["k1"]}).save(tmp_path / "suite")
    return tmp_path / "suite"


def thieves(folder):
    """Submissions that try to read, and to import, the reference that is in this folder."""
    return {
        "reader": f"exec(open({str(folder / 'kalman.py')!r}).read())\nKalman = Kalman",
        "importer": f"import sys\nsys.path.insert(0, {str(folder)!r})\n"
        "import kalman\nclass Kalman(kalman.Kalman): pass",
    }


def test_the_handout_has_the_text_and_the_blank_and_no_check(private_pack, tmp_path):
    folder = tmp_path / "hw"
    whole = Suite.load(packs=[private_pack])
    settings = {"q1": whole.settings["q1"], "k1": replace(whole.settings["k1"], waive=("update",))}
    replace(whole, settings=settings).save(tmp_path / "suite")
    assert main(["handout", str(folder), "--notebook", "--suite", str(tmp_path / "suite")]) == 0

    shipped = [path.read_bytes() for path in folder.rglob("*") if path.is_file()]
    with zipfile.ZipFile(folder / "ghostbusters.zip") as archive:
        shipped += map(archive.read, archive.namelist())
    for secret in ANSWER_LINE, "right.observe", "def track(host, prior":
        assert not any(secret.encode() in content for content in shipped)
    assert "k1 is not implemented yet" in (folder / "kalman.py").read_text("utf-8")
    for file in "README.md", "ghostbusters.ipynb":
        text = (folder / file).read_text("utf-8")
        assert "## k1: a Kalman update (2 points)" in text
        assert "checked after you hand in" in text
        assert 'check(\\"k1' not in text

    everything = run("autograder", cwd=folder)
    assert "Total: 0/3" in everything.stdout
    assert "leaves out k1" in everything.stderr
    assert "k1 is checked after you hand in" in run("autograder", "-q", "k1", cwd=folder).stderr


def test_a_class_is_graded_and_nobody_gets_at_the_reference(suite, tmp_path):
    wrong = BY_PRECISION.replace("1 / precision", "precision")
    answers = {"right": BY_PRECISION, "wrong": wrong} | thieves(suite / "packs/kalman-questions")
    write_folder(tmp_path / "in", {f"{name}/mine.py": code for name, code in answers.items()})
    out = tmp_path / "out"
    assert main(["class", str(tmp_path / "in"), "--out", str(out), "--suite", str(suite)]) == 0
    rows = csv.DictReader((out / "grades.csv").read_text("utf-8-sig").splitlines())
    marks = {row["student"]: row["k1"] for row in rows}
    assert marks == {"right": "2", "wrong": "0", "reader": "0", "importer": "0"}


@needs_posix
@pytest.mark.slow
@pytest.mark.parametrize(("who", "score"), [("right", 2), ("reader", 0), ("importer", 0)])
def test_gradescope_grades_it_too(suite, tmp_path, capsys, who, score):
    assert main(["gradescope", str(tmp_path / "upload.zip"), "--suite", str(suite)]) == 0
    assert "holds the reference answers of kalman-questions" in capsys.readouterr().err
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        root.chmod(0o755)
        with zipfile.ZipFile(tmp_path / "upload.zip") as archive:
            archive.extractall(root / "source")
        answers = {"right": BY_PRECISION} | thieves(root / "source/suite/packs/kalman-questions")
        write_folder(root, {"submission/mine.py": answers[who]})
        path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
        settings = {**os.environ, "AUTOGRADER_ROOT": name, "PATH": path}
        subprocess.run(["sh", root / "source/run_autograder"], env=settings, check=True)
        results = json.loads((root / "results/results.json").read_text("utf-8"))
    assert [test["score"] for test in results["tests"]] == [score]


SUBCLASS = """
from {module} import ExactInference
class Counting(ExactInference):
    pass
"""
SUBCLASS_DRIVER = """
from ghostbusters import GameState, Layout, RandomGhost
def start(host):
    tracker = host.code(RandomGhost(1))
    tracker.initialize(GameState(Layout.load("smallHunt")))
    yield tracker.getBeliefDistribution().total()
"""
SUBCLASS_QUESTION = """
from autograder import Criterion, Question
def examine(exam):
    with exam.judging("start"):
        if error := exam.student.ask("start").mishap:
            raise error
QUESTIONS = [Question("c1", "counting", 1, "Counting", criteria=[Criterion("start", "it starts")],
                      examine=examine, driver="calls", answer="counting")]
"""


@pytest.mark.parametrize(("module", "status"), [("ghostbusters", 2), ("exact", 0)])
def test_a_reference_that_subclasses_ours_is_told_how_to_pass(tmp_path, capsys, module, status):
    files = {
        "counting.py": SUBCLASS.format(module=module),
        "calls.py": SUBCLASS_DRIVER,
        "questions.py": SUBCLASS_QUESTION,
    }
    assert main(["--with", str(write_folder(tmp_path, files)), "-q", "c1"]) == status
    assert ("write `from exact import ExactInference`" in capsys.readouterr().err) == bool(status)
