"""The gradebook's names in every output, and whom a row of adjustments means."""

import csv
import json
import os

import pytest

from autograder.cli.main import main
from autograder.core.marks import Setting
from autograder.course.grades import student_names
from autograder.course.grades.adjustments import digest

HEADER = "student,question,points,reason\n"
CANVAS_FILES = {"smithjrjohn_101_9001_a.py": "q1", "leeann_102_9002_a.py": "q2"}
CANVAS = """Student,ID,SIS User ID,Section,A (9)
"Smith Jr., John",101,102,A,
"Lee, Ann",102,s2,A,
"Lee, Ann",103,s3,A,
"Roe, Sam",104,s4,A,
"""
TEAM = "Team α & Ω"
MOODLE_FILES = {
    "Team α amp; Ω_7_assignsubmission_file/a.py": "q1",
    "B_4_assignsubmission_file/a.py": "q2",
}
MOODLE = f"""Identifier,Full name,Status,Group,Grade,Feedback comments
Participant 1,One,Submitted - 3 hours late,{TEAM},,
Participant 2,Two,Submitted - 3 hours late,{TEAM},,Well done
Participant 3,Three,Submitted,B,,
Participant 4,Four,No submission,C,,
"""


@pytest.fixture
def arguments(tmp_path, write, save_suite, scripted):
    def arguments(files, export=None, rows=""):
        words = [write(tmp_path / "d.zip", files)]
        words += ["--suite", save_suite(q1=Setting(3), q2=Setting(4))]
        words += ["--adjust", write(tmp_path / "a.csv", HEADER + rows)]
        return words + (["--gradebook", write(tmp_path / "e.csv", export)] if export else [])

    return arguments


def imported(tmp_path, title):
    with open(tmp_path / "out/gradebook.csv", encoding="utf-8-sig", newline="") as file:
        return [row[title] for row in csv.DictReader(file)]


@pytest.mark.parametrize(
    "spelling",
    ['"Smith Jr., John"', '"smith jr., john (101)"', "smithjrjohn", "smithjrjohn (101)", "101"],
)
@pytest.mark.slow
def test_either_spelling_or_the_id_is_accepted(tmp_path, arguments, grade, spelling):
    rows = grade(*arguments(CANVAS_FILES, CANVAS, f"{spelling},q2,1,"))
    totals = {name: row["total"] for name, row in rows.items()}
    assert totals == {"Lee, Ann": "4", "Smith Jr., John": "4"}
    report = (tmp_path / "out/reports/Smith Jr., John (101).txt").read_text("utf-8")
    assert report.startswith("Smith Jr., John (101)\n")


@pytest.mark.parametrize("spelling", ["102", "s2", "leeann"])
def test_the_id_in_grades_csv_wins_over_a_student_number(tmp_path, arguments, grade, spelling):
    grade(*arguments(CANVAS_FILES, CANVAS, f"{spelling},,+1,\n104,extension,2,not in yet"))
    assert imported(tmp_path, "A (9)") == ["3", "5"]


@pytest.mark.parametrize(
    ("files", "export", "student", "cause"),
    [
        (CANVAS_FILES, CANVAS, "104", "Roe, Sam (104) has no submission"),
        (CANVAS_FILES, None, "1011", "If they have no submission"),
        (CANVAS_FILES, CANVAS, '"Lee, Ann"', 'could be "Lee, Ann (102)" or "Lee, Ann (103)"'),
        (MOODLE_FILES, MOODLE, "4", 'Write "B (4)" for the team, or "Four (4)"'),
        ({"104_101_9001_a.py": "q1"}, CANVAS, "104", 'or "Roe, Sam (104)"'),  # A team called 104.
    ],
    ids=range(5),
)
def test_a_row_for_somebody_with_no_submission_goes_to_nobody_else(
    tmp_path, arguments, capsys, files, export, student, cause
):
    words = arguments(files, export, f"{student},q1,1,")
    assert main(["class", *map(str, words), "--out", str(tmp_path / "out")]) == 2
    error = capsys.readouterr().err
    assert cause in error
    assert "Did you mean" not in error


def test_a_thousand_unknown_names_search_the_class_only_a_few_times(
    tmp_path, arguments, monkeypatch, capsys
):
    searches = []
    monkeypatch.setattr(student_names, "get_close_matches", lambda *a, **_: searches.append(a))
    words = arguments(CANVAS_FILES, CANVAS, "nobody,q1,1,\n" * 1_000)
    assert main(["class", *map(str, words), "--out", str(tmp_path / "out")]) == 2
    assert len(searches) == 20
    assert "And 980 more." in capsys.readouterr().err


def test_one_member_of_a_team_is_adjusted_alone_and_deleting_the_row_takes_it_back(
    tmp_path, arguments, grade, scripted
):
    penalty = "--late-penalty", "50%"
    team_rows = f"{TEAM},q2,1,appeal\nTeam α amp; Ω,,+1,bonus\n"
    assert list(grade(*arguments(MOODLE_FILES, MOODLE, team_rows), *penalty)) == ["B", TEAM]
    assert imported(tmp_path, "Grade") == ["3", "3", "4"]
    before = sorted(tmp_path.glob("out/re*/*"))

    own_rows = "Two,q2,3,oral exam\n2,extension,1,"
    rows = grade(*arguments(MOODLE_FILES, MOODLE, team_rows + own_rows), *penalty)
    assert imported(tmp_path, "Grade") == ["3", "7", "4"]
    assert (rows["Two"]["total"], rows[TEAM]["total"]) == ("7", "3")
    comments = imported(tmp_path, "Feedback comments")
    assert ["oral exam" in comment for comment in comments] == [False, True, False]
    assert comments[1].startswith("Well done")
    assert "Students: 2." in (tmp_path / "out/summary.md").read_text("utf-8")

    grade(*arguments(MOODLE_FILES, MOODLE, team_rows), *penalty)
    assert sorted(tmp_path.glob("out/re*/*")) == before
    assert len(scripted) == 2


@pytest.mark.slow
def test_results_follow_a_change_of_spelling_and_leave_no_duplicate(
    tmp_path, arguments, grade, scripted
):
    plain = ["leeann (102)", "smithjrjohn (101)"]
    real = ["Lee, Ann (102)", "Smith Jr., John (101)"]
    for export, labels in (None, plain), (CANVAS, real), (None, plain):
        grade(*arguments(CANVAS_FILES, export))
        assert sorted(path.stem for path in tmp_path.glob("out/re*/*")) == sorted(labels * 3)
        stored = json.loads((tmp_path / f"out/results/{labels[0]}.json").read_text("utf-8"))
        assert f"{stored['student']} (102)" == labels[0]
    assert len(scripted) == 2


def test_what_the_release_stored_is_found_under_the_downloads_spelling(
    tmp_path, write, arguments, grade, capsys
):
    def result(student, number):
        stored = {"format": "ghostbusters-class-result", "version": 1, "fingerprint": "old"}
        return json.dumps(stored | {"student": student, "id": number})

    history = {"format": "ghostbusters-adjustment-history", "version": 1}
    history["code"] = {digest(["leeann (102)", "q1", 2.0, "appeal"]): "other code"}
    released = {
        "results/leeann (102).json": result("leeann", "102"),
        "reports/leeann (102).txt": "Total: 0/7",
        "results/gone (7).json": result("gone", "7"),
        "reports/gone (7).txt": "Total: 7/7",
        "adjusted.json": json.dumps(history),
    }
    write(tmp_path / "out", released)
    rows = grade(*arguments(CANVAS_FILES, CANVAS, "leeann,q1,2,appeal"))
    assert "the code has changed since q1" in rows["Lee, Ann"]["adjustments"]
    assert not list(tmp_path.glob("out/*/leeann*"))
    assert "gone (7).txt" in os.listdir(tmp_path / "out/reports")
    assert "not in this download (1): gone (7)" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("files", "export", "student", "label"),
    [
        (CANVAS_FILES, CANVAS, '"Lee, Ann"', "leeann (102)"),
        (MOODLE_FILES, MOODLE, "4", "B (4)"),
    ],
    ids=["name", "id"],
)
def test_a_shared_name_keeps_working_only_in_a_row_that_was_applied_before(
    tmp_path, write, arguments, grade, capsys, files, export, student, label
):
    history = {"format": "ghostbusters-adjustment-history", "version": 1}
    history["code"] = {digest([label, "q1", 2.0, "appeal"]): "some code"}
    write(tmp_path / "out/adjusted.json", json.dumps(history))
    rows = grade(*arguments(files, export, f"{student},q1,2,appeal"))
    assert [row["total"] for row in rows.values()] == ["6", "3"]
    for new_row in "q1,3,appeal", ",+1,appeal":
        words = arguments(files, export, f"{student},{new_row}")
        assert main(["class", *map(str, words), "--out", str(tmp_path / "out")]) == 2
        assert '" has a submission.' in capsys.readouterr().err


def test_the_history_settles_nothing_once_both_namesakes_have_handed_in(tmp_path, arguments, grade):
    grade(*arguments(CANVAS_FILES, CANVAS, "102,q1,2,appeal"))
    files = CANVAS_FILES | {"leeann_103_9003_a.py": "q2"}
    words = arguments(files, CANVAS, '"Lee, Ann",q1,2,appeal')
    assert main(["class", *map(str, words), "--out", str(tmp_path / "out")]) == 2


@pytest.mark.slow
def test_a_folder_named_by_an_id_gets_the_students_name_and_no_path_escapes(
    tmp_path, arguments, grade
):
    export = CANVAS.replace("Roe, Sam", "../../Roe")
    rows = grade(*arguments({"s2/a.py": "q1", "s4/a.py": "q2"}, export, "s2,,+1,"))
    assert {name: (row["id"], row["total"]) for name, row in rows.items()} == {
        "Lee, Ann": ("s2", "4"),
        "../../Roe": ("s4", "4"),
    }
    assert len(list(tmp_path.glob("out/reports/*Roe*.txt"))) == 1
