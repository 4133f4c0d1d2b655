"""Each platform's layout, from the download to the roster."""

import csv
import re
from datetime import datetime

import pytest

from autograder.cli.main import main
from autograder.core.marks import Setting
from autograder.course.downloads.download import open_download
from autograder.course.downloads.entries import Details
from autograder.course.downloads.times import interpret_times
from autograder.run.collect import Contents
from autograder.run.submission import Submission
from autograder.run.tree import on_disk
from ghostbusters import InputError
from tests.support import notebook_of

CANVAS = {
    "onestudent_101_9001_exact-1.py": "1",
    "onestudent_101_9002_my_helper.py": "2",
    "onestudent_LATE_102_9003_hw.zip": {"hw/exact.py": "3"},
    "thréestudent_103_text.html": "",
}
METADATA = """---
submission_11:
  :submitters:
  - :name: "Student \\xD6ne"
    :sid: '007'
    :email: one@example.edu
  - :name: 'Student O''Two'
    :sid:
    :email: two@example.edu
  :created_at: 2026-03-01 10:11:12.861687000 Z
  :results:
    output: |-
      submission_99:
        :name: Printed
  :history:
  - :submitters:
    - :name: Former Partner
    :created_at: 2026-02-01 00:00:00.000000000 Z
submission_12:
  :submitters:
  - :name: Student Three
    :sid: 3
"""


@pytest.fixture(params=["zip", "folder", "zip in a folder", "folder in a zip"])
def read(request, tmp_path, write):
    """The first line, and each student's details and code, however the download is wrapped."""

    def read(files):
        path = {
            "zip": lambda: write(tmp_path / "d.zip", files),
            "folder": lambda: write(tmp_path / "d", files),
            "zip in a folder": lambda: write(tmp_path, {"submissions.zip": files}),
            "folder in a zip": lambda: write(
                tmp_path / "d.zip", {f"submissions/{name}": files[name] for name in files}
            ),
        }[request.param]()
        with open_download(path, tmp_path / "out") as download:
            found = [(e.student, e.details, e.doubt or code(e.path)) for e in download.entries]
            return str(download), found

    return read


def code(work):
    return Contents(work if hasattr(work, "path") else on_disk(work)).files


def test_canvas(read):
    assert read(CANVAS) == (
        "Canvas download: 3 students",
        [
            ("onestudent", Details("101", False), {"exact.py": "1", "my_helper.py": "2"}),
            ("onestudent", Details("102", True), {"hw.zip/hw/exact.py": "3"}),
            ("thréestudent", Details("103", False), {}),
        ],
    )


def test_canvas_with_anonymous_names_teams_and_files_sent_twice(read):
    files = {
        "LATE_anon_aB3dE_5_exact.py": "1",
        "_2000_6_exact.py": "2",
        "team_1_2001_999_exact.py": "old",
        "team_1_2001_1000_exact-1.py": "new",
        "team_1_2001_1001_part-1.py": "a",
        "team_1_2001_1002_part-2.py": "b",
    }
    twice = Details("2001", False, note="the latest of 2 exact.py counts")
    assert read(files)[1] == [
        ("anon", Details("aB3dE", True), {"exact.py": "1"}),
        ("2000", Details("2000", False), {"exact.py": "2"}),
        ("team_1", twice, {"exact.py": "new", "part-1.py": "a", "part-2.py": "b"}),
    ]


@pytest.mark.parametrize("joint", ["/", "_/", "_"])
def test_moodle(read, joint):
    files = {
        f"Student One_7_assignsubmission_file{joint}my_exact.py": "1",
        f"Student One_7_assignsubmission_onlinetext{joint}onlinetext.html": "",
        f"Student One_8_assignsubmission_onlinetext{joint}onlinetext.html": "",
    }
    assert read(files) == (
        "Moodle download: 2 students",
        [("Student One", Details("7"), {"my_exact.py": "1"}), ("Student One", Details("8"), {})],
    )


def test_blackboard(read):
    files = {
        "hw_4_s_one_attempt_2026-03-01-10-11-12.txt": "Name: Student (S) One (s_one)\r\nTask: 4",
        "hw_4_s_one_attempt_2026-03-01-10-11-12_exact.py": "old",
        "hw_4_s_one_attempt_2026-03-01-10-11-12_joint.py": "old",
        "hw_4_s_one_attempt_2026-03-02-09-00-00_exact.py": "new",
        "hw_4_two_attempt_2026-03-01-00-00-00.txt": "",
    }
    note = "the latest of 2 attempts counts; only an earlier one has joint.py"
    assert read(files) == (
        "Blackboard download: 2 students",
        [
            (
                "Student (S) One",
                Details("s_one", None, "2026-03-02 09:00:00", note),
                {"exact.py": "new"},
            ),
            ("two", Details("two", None, "2026-03-01 00:00:00"), {}),
        ],
    )


@pytest.mark.parametrize("joint", ["/", " - "])
def test_brightspace(read, joint):
    files = {
        f"51-900 - Student - One - Dec 5, 2024 1149 AM{joint}my - exact.py": "old",
        f"51-900 - Student - One - Dec 5, 2024 105 PM{joint}my - exact.py": "new",
        "index.html": "",
    }
    details = Details("51", None, "2024-12-05 13:05:00", "the latest of 2 attempts counts")
    assert read(files) == (
        "Brightspace download: 1 student",
        [("Student - One", details, {"my - exact.py": "new"})],
    )


def test_attempts_that_cannot_be_put_in_order_are_not_guessed_at(read):
    files = {
        "1-9 - One - 03-04-2026 1000/exact.py": "",
        "1-9 - One - 04-03-2026 1000/exact.py": "",
        "2-9 - Two - 03-04-2026 1000/exact.py": "old",
        "2-9 - Two - 03-04-2026 1100/exact.py": "new",
    }
    one, two = read(files)[1]
    assert "cannot be put in order without doubt: 03-04-2026 1000; 04-03-2026 1000" in one[2]
    assert (two[1].submitted, two[2]) == ("03-04-2026 1100", {"exact.py": "new"})
    assert "cannot be read without doubt" in two[1].note


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("Dec 5, 2024 1205 AM", (2024, 12, 5, 0, 5)),
        ("Dec 5, 2024 1205\u202fPM", (2024, 12, 5, 12, 5)),
        ("5 December, 2024 9_05 p.m.", (2024, 12, 5, 21, 5)),
        ("5 août 2024 14 h 05", (2024, 8, 5, 14, 5)),
        ("5 de enero de 2024 1405", (2024, 1, 5, 14, 5)),
        ("5. März 2024 0905", (2024, 3, 5, 9, 5)),
        ("13-05-2024 905", (2024, 5, 13, 9, 5)),
        ("05-13-2024 905", (2024, 5, 13, 9, 5)),
        ("2024-05-06 09:05:07.25 -07:00", (2024, 5, 6, 9, 5, 7)),
        ("5 marraskuuta 2024 1405", None),
        ("13-05-24 1405", None),
        ("Dec 5, 2024", None),
        ("2024年12月5日 下午 105", None),
    ],
)
def test_a_time_is_read_rightly_or_not_at_all(text, time):
    assert {way.get(text) for way in interpret_times([text])} == {time and datetime(*time)}


def test_one_plain_date_settles_the_order_of_day_and_month():
    (way,) = interpret_times(["03-04-2026 1000", "13-04-2026 1000"])
    assert way["03-04-2026 1000"] == datetime(2026, 4, 3, 10)


def test_gradescope(read):
    files = {
        "assignment_5_export/submission_metadata.yml": METADATA,
        "assignment_5_export/submission_11/exact.py": "1",
    }
    team = None, "2026-03-01 10:11:12", "in a team of 2; the active one of 2 attempts counts"
    assert read(files) == (
        "Gradescope download: 3 students",
        [
            ("Student Öne", Details("007", *team), {"exact.py": "1"}),
            ("Student O'Two", Details("two@example.edu", *team), {"exact.py": "1"}),
            ("Student Three", Details("3"), {}),
        ],
    )


def test_github_classroom(read):
    files = {"hw-4-submissions/hw-4-one/exact.py": "1", "hw-4-submissions/hw-4-t-2/README.md": ""}
    assert read(files) == (
        "GitHub Classroom download: 2 students",
        [("one", Details("one"), {"exact.py": "1"}), ("t-2", Details("t-2"), {})],
    )


def test_work_added_by_hand_gets_a_row_and_the_downloads_own_zip_does_not(tmp_path, write):
    files = {**CANVAS, "by email.py": "", "submissions.zip": CANVAS}
    with open_download(write(tmp_path, files), tmp_path / "out") as download:
        assert [entry.label for entry in download.entries][2:] == ["thréestudent (103)", "by email"]
        assert "submissions.zip is a whole download too" in download.notes[1]


@pytest.mark.parametrize(
    "names",
    [
        ["one/exact.py", "two/hw/exact.py"],
        ["one/a/exact.py", "one/b/exact.py", "two/exact.py"],
        ["one/v1/exact.py", "one/v2/exact.py"],
        ["one_exact.py", "two_greedy.py"],
        ["1_exact.py", "2_greedy.py"],
        ["hw_2026_10_one.py", "hw_2026_10_two.py"],
        ["one_2026_10_hw.py", "two_2026_10_hw.py"],
    ],
    ids=" ".join,
)
def test_one_item_for_each_student_is_no_platform(read, names, exact):
    first_line, found = read(dict.fromkeys(names, exact))
    assert first_line.startswith("One folder or file each")
    assert {entry[0] for entry in found} == {name.split("/")[0].split(".")[0] for name in names}


@pytest.mark.parametrize(
    ("names", "advice"),
    [
        (["exact.py", "greedy.py"], "use --student-code"),
        (["One-17-exact.py", "One-18-joint.py", "Two-19-exact.py"], "one student's work"),
        (["one attempt 1/exact.py", "one attempt 2/exact.py"], "one student's work"),
        (["week 4/one/exact.py", "week 4/two/exact.py"], "several students' work"),
        (["a/one.py", "a/two.py", "b/three/x.py", "b/four/x.py"], "several students' work"),
        (["a.py", "b.py", *(f"late/{n}/exact.py" for n in range(4))], "late looks like several"),
        (["a.py", "b/one_1_11_exact.py", "b/two_2_12_exact.py"], "b is a whole Canvas download"),
    ],
)
def test_a_layout_that_would_give_wrong_rows_is_refused_unless_insisted_on(
    tmp_path, names, advice, write, exact
):
    write(tmp_path, dict.fromkeys(names, exact))
    with pytest.raises(InputError, match=advice), open_download(tmp_path, tmp_path / "out"):
        pass
    with open_download(tmp_path, tmp_path / "out", plain=True) as download:
        assert len(download.entries) == len({name.split("/")[0] for name in names})


def test_a_download_that_was_cut_short_is_not_a_student(tmp_path, write):
    write(
        tmp_path,
        {"submissions.zip": write(tmp_path / "submissions.zip", CANVAS).read_bytes()[:200]},
    )
    with (
        pytest.raises(InputError, match="not a readable zip"),
        open_download(tmp_path, tmp_path / "o"),
    ):
        pass


def test_the_results_are_no_student_wherever_they_lie(tmp_path, write):
    write(tmp_path / "unpacked", {**CANVAS, "out/grades.csv": ""})
    with open_download(tmp_path, tmp_path / "unpacked/out") as download:
        assert str(download) == "Canvas download: 3 students"


def test_a_class_is_graded_from_its_zip_and_a_students_files_import_each_other(
    tmp_path, capsys, write, save_suite, exact
):
    files = {
        **CANVAS,
        "onestudent_101_9001_exact-1.py": "import my_helper\n" + exact,
        "onestudent_LATE_102_9003_hw.zip": {"hw/exact.py": exact},
    }
    download, suite = write(tmp_path / "d.zip", files), save_suite(q1=Setting(3))
    assert main(["class", str(download), "--out", str(tmp_path / "out"), "--suite", suite]) == 0
    assert capsys.readouterr().out.startswith("Canvas download: 3 students\n")
    rows = list(csv.DictReader((tmp_path / "out/grades.csv").read_text("utf-8").splitlines()))
    assert [(row["id"], row["late"], row["total"], row["status"]) for row in rows] == [
        ("101", "no", "3", "ok"),
        ("102", "yes", "3", "ok"),
        ("103", "no", "0", "q1: there is no Python file here, only text.html."),
    ]
    assert (tmp_path / "out/reports/onestudent (102).html").exists()


@pytest.mark.parametrize(
    ("names", "user"),
    [
        (["name_61_2040_20270002_exact.py", "name_61_2041_greedy.py"], "61"),
        (["name_61_2040_20270002_exact.py", "name_61_2041_20270002_greedy.py"], "61"),
        (["name_LATE_61_2040_20270002_exact.py"], "61"),
        (["name_61_2040_hw_4_2027_exact.py"], "61"),
        (["team_204_7001_80001_exact.py", "team_204_7001_80002_greedy.py"], "7001"),
        (["team_204_LATE_7001_80001_exact.py"], "7001"),
    ],
)
def test_the_other_files_settle_which_number_is_the_users(tmp_path, names, user, write):
    with open_download(write(tmp_path, dict.fromkeys(names, "")), tmp_path / "out") as download:
        (entry,) = download.entries
        assert (entry.details.id, len(code(entry.path))) == (user, len(names))


@pytest.mark.parametrize("name", ["name_61_2040_20270002_exact.py", "team_61_2040_text.html"])
def test_a_name_with_two_readings_gets_no_mark_and_either_renaming_settles_it(
    capsys, name, folder, write, grade
):
    rows = grade(write(folder, {name: "", "other_5_6_report.pdf": ""}))
    assert (rows[name]["total"], rows["other"]["total"]) == ("", "0")
    warning = re.search(r"user 61.* user 2040.* file to (.*) or to (.*)\.", capsys.readouterr().err)
    for new_name, user in zip(warning.groups(), ["61", "2040"], strict=True):
        with open_download(write(folder / user, {new_name: ""}), folder / "out") as download:
            assert [(one.details.id, one.doubt) for one in download.entries] == [(user, "")]


A, B = "class ExactInference: ...\n", "class ParticleFilter: ...\n"
UUID = "0b9d6f0e-3c57-4d0b-9f3a-123456789012"


@pytest.mark.parametrize(
    ("uploads", "counted"),
    [
        ({"work.py": A, "work-2.py": B}, [A, B]),
        ({"work-1.py": A, "work-2.py": A + "#"}, [A + "#"]),
        ({"exact-7.py": A, f"exact-{UUID}.py": A + "#"}, [A + "#"]),
        ({f"work-{UUID}.py": A, "work.py": A + "#"}, [A + "#"]),
        ({"work.py": A + B, "work-1.py": A + "#"}, [A + "#", A + B]),
    ],
    ids=range(5),
)
def test_a_later_upload_replaces_only_the_answers_that_it_has(tmp_path, uploads, counted, write):
    write(tmp_path, {f"a_1_{n}_{name}": uploads[name] for n, name in enumerate(uploads, 9)})
    with open_download(tmp_path, tmp_path / "out") as download:
        submission = Submission.of(code(download.entries[0].path), set())
    answers = filter(submission.mentions, ["ExactInference", "ParticleFilter"])
    assert [submission.files[submission.locate(name)] for name in answers] == counted


def test_a_name_that_starts_with_a_dot_is_no_hidden_file(read):
    names = ". One_1", ".NET Ninjas_2", "._3", "._. One_1"
    files = {f"{name}_assignsubmission_file_exact.py": name for name in names}
    assert [one[0] for one in read(files | {".DS_Store": ""})[1]] == [". One", ".NET Ninjas", "."]


def test_with_no_platform_a_hidden_folder_that_could_be_a_teams_is_named(tmp_path, write):
    write(tmp_path, {"one/a.py": "", "two/a.py": "", ".NET Ninjas/a.py": "", ".venv/a.py": ""})
    with open_download(tmp_path, tmp_path / "out") as download:
        assert [note.split(" is hidden")[0] for note in download.notes] == [".NET Ninjas"]


def test_a_notebook_that_a_browser_renamed_is_still_its_students(folder, write, tmp_path):
    write(folder, {"alice.ipynb.json": notebook_of("x = 1"), "bo.v2.ipynb": notebook_of("x = 2")})
    with open_download(folder, tmp_path / "out") as download:
        assert [entry.student for entry in download.entries] == ["alice", "bo.v2"]
