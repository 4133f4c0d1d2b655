import csv
import dataclasses
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from autograder.core.marks import CriterionResult, Mark, Setting
from autograder.course.grades.class_summary import class_summary
from autograder.course.grades.grade_table import GradeRow, grades_csv
from autograder.grader.grading import Grader
from autograder.grader.reports import Report, as_json
from autograder.grader.suite import PUBLIC, Suite
from ghostbusters.documents import Field
from tests.autograder import catalogue
from tests.support import FIXTURES, ROOT, needs_posix, notebook_of


@pytest.mark.slow
def test_every_student_gets_a_row_whatever_they_hand_in(folder, write, grade, exact, forgetful):
    shutil.copytree(catalogue.PLAIN, folder / "Zoe\u0308 A" / "hw")
    write(folder / "zipped.zip", {"hw/exact.py": exact})
    (folder / "corrupt.zip").write_bytes(b"PK not really")
    (folder / "empty").mkdir()
    (folder / "__MACOSX").mkdir()
    (folder / "hangs.py").write_text("class GreedyBustersAgent:\n    import time; time.sleep(99)")
    for name in "=1+1", "zipped":
        (folder / f"{name}.py").write_text(forgetful)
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
    assert "| 2 | q1 | Your result ignores the previous belief" in (out / "summary.md").read_text(
        "utf-8"
    )
    assert "Total: 25/25" in (out / "reports/Zoë A.txt").read_text("utf-8")
    assert len(list(out.glob("reports/*.html"))) == 7


def test_a_second_run_grades_only_what_changed(folder, capsys, grade, save_suite, exact, forgetful):
    flags = "--suite", save_suite(q1=Setting(3))
    for name in "abc":
        (folder / f"{name}.py").write_text(forgetful)
    grade(folder, *flags)
    (folder / "b.py").write_text(exact)
    (folder.parent / "out/results/c.json").write_text("{ cut sho")
    assert [row["total"] for row in grade(folder, *flags).values()] == ["0", "3", "0"]
    assert "Graded 2, and kept 1" in capsys.readouterr().out


@pytest.mark.slow
def test_a_changed_suite_grades_everybody_again(folder, grade, save_suite, exact):
    (folder / "a.py").write_text(exact)
    grade(folder, "--suite", save_suite(q1=Setting(3)))
    suite = shutil.copytree(PUBLIC, folder.parent / "other")
    (suite / "suite.json").unlink()
    settings = 'format = "ghostbusters-suite"\nversion = 1\n[questions.q2]\npoints = 2.5\n'
    (suite / "suite.toml").write_text(settings)
    row = grade(folder, "--suite", str(suite))["a"]
    assert (row["q1"], row["q2"], row["total"]) == ("", "2.5", "2.5")


# On Windows `start_new_session` does nothing, so Ctrl-C reaches every child too.
AS_ON_WINDOWS = """
import os, subprocess, sys
from autograder.cli.main import main
start = subprocess.Popen.__init__
subprocess.Popen.__init__ = lambda *a, start_new_session=False, **k: start(*a, **k)
del os.killpg
sys.exit(main())
"""


@needs_posix
@pytest.mark.parametrize(
    ("program", "stop", "status"),
    [
        (["-m", "autograder"], "SIGINT", 130),
        (["-c", AS_ON_WINDOWS], "SIGINT", 130),
        (["-m", "autograder"], "SIGKILL", -9),
    ],
    ids=["Ctrl-C", "Ctrl-C on Windows", "kill"],
)
@pytest.mark.slow
def test_an_interrupted_run_keeps_its_results_and_invents_none(
    folder, capsys, program, stop, status, write, grade, save_suite, exact
):
    files = {f"student_{n}_{n}0_exact.py": exact for n in range(1, 6)}
    write(folder / "submissions.zip", files)
    out, flags = folder.parent / "out", ["--suite", save_suite(q1=Setting(3))]
    command = [sys.executable, *program, "class", folder, "--out", out, "-j", "2", *flags]
    with subprocess.Popen(command, cwd=ROOT, start_new_session=True) as process:
        while process.poll() is None and not list(out.glob("results/*.json")):
            time.sleep(0.01)
        os.killpg(process.pid, getattr(signal, stop))
    assert process.returncode == status
    grade(folder, *flags)
    assert (out / "grades.csv").read_text("utf-8").count(",3,ok,") == 5
    assert "kept 0" not in capsys.readouterr().out


@pytest.mark.parametrize("closed", [["stdout"], ["stderr"], ["stdout", "stderr"]], ids="+".join)
def test_every_file_is_written_although_nobody_reads_the_output(tmp_path, write, closed):
    download = write(tmp_path / "d.zip", {"one_1_11_a.pdf": "", "two_2_12_a.pdf": ""})
    export = write(tmp_path / "e.csv", "Student,ID,Section,A (9)\nOne,1,A,\nTwo,2,A,")
    sheet = write(tmp_path / "a.csv", "student,question,points,reason\none,q1,2,appeal")
    out = tmp_path / "out"
    command = [sys.executable, "-m", "autograder", "class", download, "--out", out]
    command += ["--gradebook", export, "--adjust", sheet]
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    result = subprocess.run(command, cwd=ROOT, **streams | dict.fromkeys(closed, writing_end))
    os.close(writing_end)
    assert result.returncode == 0
    assert (out / "gradebook.csv").read_text("utf-8").endswith("One,1,A,2\nTwo,2,A,0\n")
    assert {"grades.csv", "summary.md", "adjusted.json"} < set(os.listdir(out))
    assert len(os.listdir(out / "reports")) == 4
    if "stderr" not in closed:
        assert b"students who get 0" in result.stderr


def test_a_time_out_is_tried_again_alone_and_is_no_result_until_then(
    folder, monkeypatch, grade, exact
):
    calls, running, results = [], [], folder.parent / "out/results"

    def scripted(self, submission, questions=(), workers=None, explain=True):
        (name,) = submission.files
        running.append(name)
        time.sleep(0.02)
        calls.append((name, *questions))
        if questions:
            assert running == [name]
            assert not (results / name).with_suffix(".json").exists()
        running.remove(name)
        late = name == "hangs.py" or (name == "busy.py" and not questions)
        marks = [Mark("q1", True, 3, []), Mark("q2", not late, 4, [], timed_out=late)]
        return Report(marks[1:] if questions else marks)

    monkeypatch.setattr(Grader, "grade", scripted)
    for name in "busy", "hangs", "quick":
        (folder / f"{name}.py").write_text(exact)
    assert [row["total"] for row in grade(folder, "-j", "3").values()] == ["7", "3", "7"]
    assert sorted(calls[3:]) == [("busy.py", "q2"), ("hangs.py", "q2")]
    grade(folder)
    assert len(calls) == 5


def test_when_the_grader_fails_there_is_no_mark_rather_than_a_zero(
    folder, monkeypatch, capsys, grade, exact
):
    (folder / "a.py").write_text(exact)
    monkeypatch.setattr(Grader, "grade", lambda *_, **__: 1 / 0)
    row = grade(folder)["a"]
    assert (row["q1"], row["total"]) == ("", "")
    assert "a has no mark: the grader itself failed" in capsys.readouterr().err
    assert not list(folder.parent.glob("out/results/*"))


def test_with_every_question_hidden_the_page_says_so(folder, grade, save_suite):
    (folder / "empty").mkdir()
    grade(folder, "--suite", save_suite(q1=Setting(3, "after_published")))
    assert "No marks to show" in (folder.parent / "out/reports/empty.html").read_text("utf-8")


@pytest.mark.slow
def test_a_loose_notebook_is_a_student_and_a_class_that_nobody_has_is_said_once(
    folder, capsys, write, grade, save_suite, exact
):
    (folder / "a.ipynb").write_text(notebook_of(exact))
    (folder / "b.py").write_text(exact)
    write(folder / "c.zip", {"report.pdf": ""})
    suite = save_suite(q1=Setting(3), q6=Setting(4), q7=Setting(4))
    for _ in "graded", "kept":
        rows = grade(folder, "--suite", suite)
        assert [row["total"] for row in rows.values()] == ["3", "3", "0"]
        assert "no Python file here, only report.pdf" in rows["c"]["status"]
        notes = capsys.readouterr().err
        assert notes.count("nobody has the code for q6, q7.") == 1
        assert "no answer could be found or read: 1 (c)." in notes


def test_a_student_whose_file_has_the_wrong_ending_is_told_so(
    folder, write, grade, save_suite, exact
):
    write(folder, {"a/exact.py.txt": exact, "b/exact.py.txt": exact, "b/helper.py": "x = 1"})
    grade(folder, "--suite", save_suite(q1=Setting(3)), "--plain")
    for name in "ab":
        report = (folder.parent / f"out/reports/{name}.txt").read_text("utf-8")
        assert "Rename it to exact.py" in " ".join(report.split())


@pytest.mark.slow
def test_a_students_report_is_the_same_whatever_a_hidden_question_gave(
    folder, grade, save_suite, exact, forgetful
):
    suite = save_suite(q1=Setting(3, "hidden"), q2=Setting(4))
    out, seen = folder.parent / "out", []
    for code, total in (exact, 7), (forgetful, 4):
        (folder / "a.py").write_text(code)
        assert grade(folder, "--suite", suite)["a"]["total"] == str(total)
        assert f"Total: {total}/7" in (out / "full-reports/a.txt").read_text("utf-8")
        seen.append({path.name: path.read_text("utf-8") for path in out.glob("reports/*")})
    assert "Total: 4/4" in seen[0]["a.txt"]
    assert seen[0] == seen[1]


@needs_posix
@pytest.mark.slow
def test_student_code_finds_packages_that_the_user_installed(
    folder, monkeypatch, grade, save_suite, exact
):
    monkeypatch.setenv("PYTHONUSERBASE", str(folder.parent))
    check = f"import site\nassert site.getuserbase() == {str(folder.parent)!r}\n"
    (folder / "a.py").write_text(check + exact)
    assert grade(folder, "--suite", save_suite(q1=Setting(3)))["a"]["total"] == "3"


@pytest.mark.slow
def test_a_report_offers_no_command_for_scenes_that_the_student_does_not_have(
    folder, grade, save_suite, forgetful
):
    (folder / "a.py").write_text(forgetful)
    same = Suite.load(Path(save_suite(q1=Setting(3))))
    for suite, offered in (same, True), (dataclasses.replace(same, scenes=same.scenes[1:]), False):
        suite.save(folder.parent / "suite")
        grade(folder, "--suite", str(folder.parent / "suite"))
        assert ("--debug" in (folder.parent / "out/reports/a.txt").read_text("utf-8")) == offered


@needs_posix
@pytest.mark.slow
def test_any_name_gets_a_report_on_any_file_system(folder, write):
    names = "Zoë", "Zoé", "𠮷" * 80, "Con"
    write(folder / "class.zip", {f"{name}/work.pdf": "" for name in names})
    for utf8 in "01":
        out = folder.parent / utf8
        locale = {"LC_ALL": "C", "PYTHONUTF8": utf8}
        command = [sys.executable, "-m", "autograder", "class", folder / "class.zip", "--out", out]
        subprocess.run([*command, "--plain"], cwd=ROOT, env=os.environ | locale, check=True)
        reports = {path.stem: path.read_text("utf-8") for path in out.glob("reports/*.txt")}
        assert {text.split("\n")[0] for text in reports.values()} == set(names)
        assert "Con" not in reports


def test_further_questions_come_after_the_present_columns():
    rows = [GradeRow("a", {"q2": 1.5, "b1": 2})]
    header, row = grades_csv(rows).decode("utf-8-sig").splitlines()
    assert header == "student,q1,q2,q3,q4,q5,q6,q7,total,status,id,late,submitted,note,b1"
    assert row == "a,,1.5,,,,,,3.5,ok,,,,,2"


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
    text = grades_csv([GradeRow(name, {})]).decode("utf-8")
    assert text.startswith("\ufeffstudent")
    assert list(csv.reader(text.splitlines()))[1][0] == cell


def test_a_version_1_result_opens_whole():
    stored = Field.parse((FIXTURES / "class-result-v1.json").read_text("utf-8"), "result")
    row = GradeRow.read("a", stored, reused=True)
    assert (row.unadjusted_total, row.failed[0], list(row.causes)) == (4, "q1", ["q1"])


def test_the_summary_counts_each_failure_once_and_each_further_cause_beside_it():
    def row(*causes, mishap=None, passed=False):
        criteria = tuple(CriterionResult("c", "", "wrong", cause, cause[0]) for cause in causes)
        mark = Mark("q1", passed, 3, [], next(iter(causes), None), mishap=mishap, criteria=criteria)
        mark = dataclasses.replace(mark, cause=causes[0][0] if causes else None)
        return GradeRow.read("a", Field(as_json(Report([mark])), "result"), reused=False)

    rows = [row("A."), row("Also A.", "B|b.", "A."), row(), row(mishap="crash"), row(passed=True)]
    lines = class_summary(rows, Suite.load()).splitlines()
    assert "| q1 exact observe | 1 of 5 | 4 |" in lines
    assert lines[-4:] == [
        "| 2 | q1 | A. (Or a variant of this.) |  | A |",
        "| 0 | q1 | B\\|b. | 1 | B |",
        "| 1 | q1 | (No cause was recognised.) |  | no-cause |",
        "| 1 | q1 | (No cause: the code crashed, hung or was missing.) |  | no-result |",
    ]
