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

from autograder.cli.main import main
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
        assert b"Given 0, because" in result.stderr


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
        late = name in ("hangs.py", "loops.py") or (name == "busy.py" and not questions)
        slow_mark = Mark("q2", not late, 4, [], timed_out=late, looping=name == "loops.py")
        marks = [Mark("q1", True, 3, []), slow_mark]
        return Report(marks[1:] if questions else marks)

    monkeypatch.setattr(Grader, "grade", scripted)
    for name in "busy", "hangs", "loops", "quick":
        (folder / f"{name}.py").write_text(exact)
    assert [row["total"] for row in grade(folder, "-j", "3").values()] == ["7", "3", "3", "7"]
    assert sorted(calls[4:]) == [("busy.py", "q2"), ("hangs.py", "q2")]
    grade(folder)
    assert len(calls) == 6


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
        assert notes.count("nobody has the code for (2): q6; q7") == 1
        assert "no answer could be found or read (1): c" in notes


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


def test_the_summary_leads_with_three_mistakes_and_has_no_row_that_counts_nobody():
    def mark(name, *causes, mishap=None, passed=False):
        criteria = tuple(CriterionResult("c", "", "wrong", cause, cause[-2]) for cause in causes)
        mark = Mark(name, passed, 3, [], next(iter(causes), None), mishap=mishap, criteria=criteria)
        return dataclasses.replace(mark, cause=causes[0][-2] if causes else None)

    students = [
        [mark("q1", "A."), mark("q4", "A.")],
        [mark("q1", "Also A.", "b|B."), mark("q4", "C.", "D.")],
        [mark("q1", "A."), mark("q4", "D.")],
        [mark("q1", mishap="crash"), mark("q4")],
        [mark("q1", passed=True), mark("q4", passed=True)],
    ]
    rows = [GradeRow.read("a", Field(as_json(Report(marks)), "r"), False) for marks in students]
    lines = class_summary(rows, Suite.load()).splitlines()
    assert lines[4:8] == [
        "1. 3 students, in q1, q4: A. (Or a variant of this.)",
        "2. 2 students, in q4: D.",
        "3. 1 student, in q1: b\\|B.",
        "",
    ]
    assert "| q1 exact observe | 1 of 5 | 4 |" in lines
    assert not [line for line in lines if line.startswith("| 0 ")]
    assert lines[-2:] == [
        "| 1 | q1 | (No cause: the code crashed, hung or was missing.) | no-result |",
        "| 1 | q4 | (No cause was recognised.) | no-cause |",
    ]


def test_a_student_with_no_total_is_left_out_of_the_mean():
    rows = [
        GradeRow("a", {"q1": 3, "q2": 4}),
        GradeRow("b", {"q1": 0, "q2": 4}),
        GradeRow("c", {}),
        GradeRow("d", {"q1": 0, "q2": 0}, unmarked=("q2",)),
    ]
    assert "Mean total: 5.5 of 25." in class_summary(rows, Suite.load())
    assert "Mean" not in class_summary(rows[2:], Suite.load())


def test_new_points_give_the_marks_of_a_fresh_run_without_running_any_code(
    folder, monkeypatch, grade, save_suite, forgetful
):
    (folder / "a.py").write_text(forgetful, "utf-8")
    out = folder.parent / "out"

    def outputs(points):
        grade(folder, "--suite", save_suite(q1=Setting(points, credit="partial")))
        return {path.name: path.read_text("utf-8") for path in out.glob("re*/*")}

    fresh = outputs(1_000)
    assert "Total: 500/1000" in fresh["a.txt"]  # It meets one of the two criteria that count.
    shutil.rmtree(out)
    outputs(0)
    monkeypatch.setattr(Grader, "grade", lambda *_, **__: pytest.fail("The code ran again."))
    assert "Total: 0.5/1" in outputs(1)["a.txt"]
    assert outputs(1_000) == fresh


def test_a_change_of_credit_grades_again(folder, grade, save_suite, scripted):
    (folder / "a.py").write_text("q1", "utf-8")
    for credit in "partial", "all_or_nothing":
        grade(folder, "--suite", save_suite(q1=Setting(3, credit=credit)))
    assert len(scripted) == 2


def test_a_report_says_how_many_points_it_hides_until_they_are_released(
    folder, grade, save_suite, scripted, capsys
):
    (folder / "a.py").write_text("q1 q2 q3", "utf-8")
    settings = {"q1": Setting(85), "q2": Setting(15, "after_due_date")}
    out = folder.parent / "out"

    def report(*flags):
        grade(folder, "--suite", save_suite(**settings), *flags)
        return (out / "reports/a.txt").read_text("utf-8")

    assert "15 of the 100 points are not shown" in report()
    assert "To show them q2, add --release." in capsys.readouterr().out
    assert report("--release").endswith("Total: 100/100\n")
    assert not list(out.glob("full-reports/*"))
    settings["q2"] = Setting(15, "hidden")
    assert report("--release").endswith("Total: 85/85\n")
    assert len(scripted) == 1


def test_the_outcome_of_a_large_class_fits_one_screen_and_a_file_has_every_name(
    tmp_path, write, grade, save_suite, scripted, capsys
):
    files = {f"s_{'LATE_' * (n % 3 == 0)}{n}_9{n}_a.py": "q1" for n in range(1, 31)}
    export = "Student,ID,Section,A (9)\nPoints Possible,,,3\n"
    export += "".join(f"Student {n},{n},A,\n" for n in range(1, 41))
    flags = "--gradebook", write(tmp_path / "e.csv", export), "--late-penalty", "10%"
    grade(write(tmp_path / "d.zip", files), "--suite", save_suite(q1=Setting(3)), *flags)
    lines = "".join(capsys.readouterr()).splitlines()
    assert len([line for line in lines if not line.endswith("/30 students")]) <= 15
    assert (tmp_path / "out/attention.txt").read_text("utf-8").count("  Student ") == 20


def test_a_long_wait_is_explained(folder, monkeypatch, grade, save_suite, capsys):
    (folder / "hangs.py").write_text("x = 1", "utf-8")

    def slow(*_, **__):
        time.sleep(1.5)
        return Report([Mark("q1", False, 3, [])])

    monkeypatch.setattr(Grader, "grade", slow)
    grade(folder, "--suite", save_suite(q1=Setting(3)), "--timeout", "1")
    assert "Still grading hangs. Code that hangs can take" in capsys.readouterr().err


@pytest.mark.parametrize(
    "name", ["grades.csv", "gradebook.csv", "summary.md", "reports/a.txt", "results/a.json"]
)
def test_a_first_run_overwrites_no_file_of_the_instructors(
    tmp_path, write, folder, scripted, capsys, name
):
    write(folder, {"a/a.py": "q1", "b/a.py": "q2"})
    own_file = write(tmp_path / "out" / name, "student,q1,mine")
    assert main(["class", str(folder), "--out", str(tmp_path / "out")]) == 2
    assert f"{own_file}: this file is not from an earlier run" in capsys.readouterr().err
    assert own_file.read_bytes() == b"student,q1,mine"
    assert not scripted


@pytest.mark.parametrize("deleted", ["results/*", "grades.csv"])
def test_a_folder_is_still_ours_after_part_of_it_is_deleted(
    tmp_path, write, folder, grade, scripted, deleted
):
    write(folder, {"a/a.py": "q1", "b/a.py": "q2"})
    own_file = write(tmp_path / "out/reports/notes.txt", "mine")
    first_rows = grade(folder)
    for path in (tmp_path / "out").glob(deleted):
        path.unlink()
    assert grade(folder) == first_rows
    assert own_file.read_bytes() == b"mine"
