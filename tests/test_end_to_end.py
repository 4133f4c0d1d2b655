"""The main task of each kind of user, run as they would. .ci/windows runs these on Windows."""

import csv
import json
import subprocess
import sys

import pytest

from tests.autograder import catalogue
from tests.support import run, run_json, write_folder, write_zip, zipped

UPDATE = "likelihood * self.beliefs[cell]"
LAST_LINE = "new.normalize()"


def answers(folder, *edits):
    return write_folder(folder / "mes réponses", catalogue.edited("q1", *edits).files)


def grade_q1(folder, *flags):
    [question] = run_json("autograder", "--student-code", folder, "-q", "q1", *flags)["questions"]
    return question


def test_anyone_can_watch_a_hunt():
    result = run("ghostbusters", "--layout", "smallHunt", "--seed", 1)
    assert result.returncode == 0, result.stderr
    assert "Won in" in result.stdout


@pytest.mark.parametrize("package", ["ghostbusters", "autograder"])
def test_each_command_tells_its_version(package):
    assert run(package, "--version").stdout.split()[-1] == "1.1.0"


def test_the_reference_answers_get_25_of_25():
    result = run("autograder")
    assert result.returncode == 0, result.stdout + result.stderr
    assert result.stdout.splitlines()[-1] == "Total: 25/25"


def test_a_wrong_answer_gets_a_report_with_its_cause(tmp_path):
    result = run("autograder", "--student-code", answers(tmp_path, UPDATE, "likelihood"), "-q", 1)
    assert result.returncode == 1, result.stderr
    assert "Likely cause:" in result.stdout
    assert "previous belief" in result.stdout
    assert "Total: 0/3" in result.stdout


def test_an_endless_loop_is_reported_with_its_method_and_its_line(tmp_path):
    folder = answers(tmp_path, LAST_LINE, "while True: pass")
    lines = (folder / "exact.py").read_text("utf-8").splitlines()
    number = 1 + lines.index("        while True: pass")
    question = grade_q1(folder, "--timeout", 2)
    report = "\n".join(question["messages"])
    assert question["score"] == 0
    assert f"line {number}, in observe" in report
    assert "initializeUniformly" not in report


def test_code_that_takes_all_the_memory_is_stopped(tmp_path):
    hoard = "self.kept = [b'x' * 10**7 for _ in range(200)]"
    question = grade_q1(answers(tmp_path, LAST_LINE, hoard))
    assert question["score"] == 0
    assert "memory" in question["mishap"]


def test_a_student_grades_themselves_in_a_handout(tmp_path):
    handout = tmp_path / "my homework"
    assert run("autograder", "handout", handout, "--notebook").returncode == 0
    assert "Total: 0/3" in run("autograder", "-q", "q1", cwd=handout).stdout

    write_folder(handout, catalogue.edited("q1", UPDATE, "likelihood").files)
    from_elsewhere = [sys.executable, handout / "autograder.py", "-q", "q1", "--json"]
    output = subprocess.run(from_elsewhere, cwd=tmp_path, capture_output=True, input=b"").stdout
    assert "in the folder my homework" in json.loads(output)["questions"][0]["messages"][-1]

    write_folder(handout, catalogue.plain_files())
    assert "Total: 3/3" in run("autograder", "-q", "q1", cwd=handout).stdout
    assert "Won in" in run("ghostbusters", "--layout", "smallHunt", "--seed", 1, cwd=handout).stdout


def test_a_lesson_runs_and_writes_its_page(tmp_path):
    result = run("ghostbusters", "lesson", "evidence", "--seed", 1, "--html", tmp_path / "a.html")
    assert result.returncode == 0, result.stderr
    assert "<svg" in (tmp_path / "a.html").read_text("utf-8")


def test_an_instructor_grades_a_small_class(tmp_path):
    suite = tmp_path / "suite"
    assert run("autograder", "suite", suite, "--seed", "a secret").returncode == 0
    settings = json.loads((suite / "suite.json").read_text("utf-8"))
    settings["questions"] = {"q1": {"points": 3}}
    (suite / "suite.json").write_text(json.dumps(settings), "utf-8")
    download = {
        "rightone_1_11_hw.zip": zipped(catalogue.plain_files()),
        "wröngone_2_12_exact.py": catalogue.edited("q1", UPDATE, "likelihood").files["exact.py"],
    }
    write_zip(tmp_path / "download.zip", download)
    export = "Student,ID,Section,Ghostbusters (7)\nRight One,1,A,\nWröng One,2,A,\n"
    (tmp_path / "export.csv").write_text(export, "utf-8")

    flags = "--suite", suite, "--gradebook", tmp_path / "export.csv", "--out", tmp_path / "out"
    result = run("autograder", "class", tmp_path / "download.zip", *flags)
    assert result.returncode == 0, result.stdout + result.stderr
    with open(tmp_path / "out" / "gradebook.csv", encoding="utf-8-sig", newline="") as file:
        marks = {row["Student"]: row["Ghostbusters (7)"] for row in csv.DictReader(file)}
    assert marks == {"Right One": "3", "Wröng One": "0"}
