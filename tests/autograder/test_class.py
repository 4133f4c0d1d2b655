import csv
import shutil
import signal
import subprocess
import sys
import time

import pytest

from autograder.cli.main import main
from autograder.course.gradebook import Row, grades_csv
from autograder.suite import PUBLIC
from ghostbusters.documents import Field
from tests.autograder import catalogue
from tests.autograder.test_submissions import EXACT, PLAIN, write_zip
from tests.support import FIXTURES, ROOT, needs_posix

FORGETFUL = EXACT.replace("likelihood * self.beliefs[cell]", "likelihood")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in").mkdir()
    return tmp_path / "in"


def grade(folder, *flags):
    assert main(["class", str(folder), "--out", str(folder.parent / "out"), *flags]) == 0
    with open(folder.parent / "out/grades.csv", encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


def test_every_student_gets_a_row_whatever_they_hand_in(folder):
    shutil.copytree(catalogue.PLAIN, folder / "Zoe\u0308 A" / "hw")
    write_zip(folder / "zipped.zip", {"hw/exact.py": EXACT})
    (folder / "corrupt.zip").write_bytes(b"PK not really")
    (folder / "empty").mkdir()
    (folder / "__MACOSX").mkdir()
    (folder / "hangs.py").write_text("class GreedyBustersAgent:\n    while True: pass")
    for name in "=1+1", "zipped":
        (folder / f"{name}.py").write_text(FORGETFUL)
    rows = grade(folder, "--timeout", "6")
    totals = {"'=1+1": 4, "corrupt": 0, "empty": 0, "hangs": 0, "zipped.py": 4, "zipped.zip": 7}
    assert {name: int(row["total"]) for name, row in rows.items()} == {**totals, "Zoë A": 25}
    assert list(rows["empty"]) == [
        *("student", "q1", "q2", "q3", "q4", "q5", "q6", "q7", "total", "status"),
        *("id", "late", "submitted", "note"),
    ]
    assert rows["Zoë A"]["status"] == "ok"
    assert "not a readable zip" in rows["corrupt"]["status"]
    assert "q3: Your code took longer" in rows["hangs"]["status"]
    out = folder.parent / "out"
    assert "| 2 | q1 | Your result ignores the previous belief" in (out / "summary.md").read_text()
    assert "Total: 25/25" in (out / "reports/Zoë A.txt").read_text("utf-8")
    assert len(list(out.glob("reports/*.html"))) == 7


def test_a_second_run_grades_only_what_changed(folder, capsys):
    for name in "abc":
        (folder / f"{name}.py").write_text(FORGETFUL)
    grade(folder)
    (folder / "b.py").write_text(EXACT)
    (folder.parent / "out/results/c.json").write_text("{ cut sho")
    assert [row["total"] for row in grade(folder).values()] == ["4", "7", "4"]
    assert "Graded 2, and kept 1" in capsys.readouterr().out


def test_a_changed_suite_grades_everybody_again(folder):
    (folder / "a.py").write_text(EXACT)
    grade(folder)
    suite = shutil.copytree(PUBLIC, folder.parent / "suite")
    (suite / "suite.json").unlink()
    settings = 'format = "ghostbusters-suite"\nversion = 1\n[questions.q2]\npoints = 2.5\n'
    (suite / "suite.toml").write_text(settings)
    row = grade(folder, "--suite", str(suite))["a"]
    assert (row["q1"], row["q2"], row["total"]) == ("", "2.5", "2.5")


@needs_posix
def test_an_interrupted_run_keeps_its_results_and_invents_none(folder, capsys):
    for number in range(6):
        (folder / f"s{number}.py").write_text("\n".join(PLAIN.values()))
    out = folder.parent / "out"
    command = [sys.executable, "-m", "autograder", "class", folder, "--out", out, "-j", "1"]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and not list(out.glob("results/*.json")):
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130
    assert [row["total"] for row in grade(folder).values()] == ["25"] * 6
    assert "kept 0" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("@x", "'@x"),
        (" -1", "' -1"),
        ("007", "'007"),
        ("3-4", "'3-4"),
        ("a;=b", "a;'=b"),
        ("12", "12"),
    ],
)
def test_a_name_stays_text_in_a_spreadsheet(name, cell):
    text = grades_csv([Row(name, {}, [], {}, "ok", False)]).decode("utf-8")
    assert text.startswith("\ufeffstudent")
    assert list(csv.reader(text.splitlines()))[1][0] == cell


def test_a_version_1_result_opens_whole():
    stored = Field.parse((FIXTURES / "class-result-v1.json").read_text(), "result")
    row = Row.read("a", stored, reused=True)
    assert (row.total, row.failed[0], list(row.misconceptions)) == (4, "q1", ["q1"])
