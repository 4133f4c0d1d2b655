"""From a class's marks to the file that Canvas or Moodle imports."""

import csv
import io

import pytest

from autograder.cli.main import main
from autograder.core.marks import Setting
from autograder.course.sheets.gradebook import read_gradebook
from ghostbusters import InputError

CANVAS = [
    ["Student", "ID", "SIS User ID", "Section", "Essay (70)", "Hunt (71)", "Current Score"],
    ["", "", "", "", "Manual Posting", "", ""],
    ["    Points Possible", "", "", "", "10.00", "25.00", "(read only)"],
    ["Öne, Student", "101", "007", '=A;"B"\r\nC', "9,5", "", "95.00"],
    ["Öne, Student", "102", "008", "A", "", "4.00", ""],
    ["Three, Student", "103", "009", "A", "", "EX", ""],
    ["Four, Student", "104", "010", "A", "", "1", ""],
]
MOODLE = [
    ["Identifier", "Full name", "Group", "Grade", "Maximum Grade", "Last modified (grade)"],
    ["Participant 1", "Student One", "Team_2", "", "25.00", "-"],
    ["Participant 2", "Student Two", "Team 1", "", "25.00", "-"],
    ["Participant 3", "Student Three", "Team_2", "", "25.00", "-"],
]


def saved(rows, **dialect):
    file = io.StringIO()
    csv.writer(file, **dialect).writerows(rows)
    return file.getvalue()


def parsed(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def with_marks(rows, column, marks):
    return [
        [*row[:column], marks.get(i, row[column]), *row[column + 1 :]] for i, row in enumerate(rows)
    ]


def canvas(*students):
    return {f"{name}_{user}_9{user}_exact.py": str(mark) for name, user, mark in students}


def moodle(*students):
    return {f"{name}_{n}_assignsubmission_file/exact.py": str(mark) for name, n, mark in students}


def gradescope(*students):
    metadata = "".join(
        f"submission_{i}:\n  :submitters:\n  - :name: {name}\n    :sid: '{sid}'\n"
        for i, (name, sid, _) in enumerate(students)
    )
    files = {f"submission_{i}/exact.py": str(mark) for i, (*_, mark) in enumerate(students)}
    return {"submission_metadata.yml": metadata, **files}


def worksheet(*students):
    """Participants 1, 2, … with these names and groups."""
    rows = [[f"Participant {n}", *one, "", "25.00", "-"] for n, one in enumerate(students, 1)]
    return [MOODLE[0], *rows]


def column(rows, title="Grade"):
    return [row[rows[0].index(title)] for row in rows[1:]]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (saved(CANVAS), "utf-8"),
        (saved(CANVAS, quoting=csv.QUOTE_ALL), "utf-8-sig"),
        (saved(CANVAS, delimiter=";"), "cp1252"),
        (saved(CANVAS, delimiter="\t"), "utf-16"),
        ("sep=;\nMarks;;\n\n" + saved(CANVAS, delimiter=";") + ";;;\n", "utf-8"),
    ],
    ids=range(5),
)
def test_canvas_is_matched_by_id_and_no_other_cell_changes(text, encoding, transfer):
    files = canvas(("a", 102, 22.5), ("a", 101, 0), ("c", 103, 25), ("e", 105, 25))
    rows, told = transfer(files, text.encode(encoding), "hunt", platform=CANVAS)
    assert rows == with_marks(CANVAS, 5, {3: "0", 4: "22.5"})
    assert "Only in the download (1):\n  e (105)" in told
    assert "as they were (1):\n  Four, Student (104)" in told
    assert "Not filled (1):\n  Three, Student (103): excused" in told
    assert "Öne, Student (102): was 4.00, now 22.5" in told


def test_canvas_would_skip_a_student_who_cannot_see_the_assignment_and_takes_extra_credit(transfer):
    sheet = with_marks(CANVAS, 5, {3: "N/A"})
    rows, told = transfer(canvas(("a", 101, 3), ("a", 102, 26)), sheet, "71")
    assert rows == with_marks(sheet, 5, {4: "26"})
    assert "Not filled (1):\n  Öne, Student (101): N/A" in told


def test_importing_into_canvas_undoes_nothing_that_changed_since_the_export(transfer):
    now = with_marks(CANVAS, 4, {2: "20.00", 3: "10", 4: "8"})  # The essay has been marked.
    now = with_marks(now, 5, {2: "30.00", 4: "20", 6: "EX"})  # So has work sent by email.
    now = with_marks(now, 6, {3: "99.00"})
    rows, _ = transfer(canvas(("a", 101, 25)), CANVAS, "71", platform=now)
    assert rows == with_marks(now, 5, {3: "25"})


@pytest.mark.parametrize(
    "identifying",
    [
        ["Student", "ID", "Section"],
        ["LastName", "FirstName", "ID", "SIS Login ID", "Section"],
        [
            *("Student", "ID", "SIS User ID", "SIS Login ID"),
            "Integration ID",
            "Root Account",
            "Section",
        ],
    ],
)
def test_canvas_gets_the_columns_that_its_importer_expects_and_ours(import_file, identifying):
    header = [*identifying, "Notes", "Quiz 1 (11)", "Hunt (71)", "Override Score"]
    student = ["101" if title == "ID" else "x" for title in header]
    rows, _ = import_file(canvas(("x", 101, 3)), [header, student], "71")
    assert rows == [[*identifying, "Hunt (71)"], [*student[: len(identifying)], "3"]]


def test_an_export_that_was_edited_in_a_spreadsheet_is_given_back_as_canvas_needs_it(import_file):
    export = 'Hunt (71),Section ,ID, Student\n,A,"1,101", One\n,A,1102.0,Two'
    rows, _ = import_file(canvas(("one", 1101, 3), ("two", 1102, 4)), export)
    assert rows == [
        ["Student", "ID", "Section", "Hunt (71)"],
        ["One", "1101", "A", "3"],
        ["Two", "1102", "A", "4"],
    ]


@pytest.mark.parametrize(
    ("header", "time", "kept"),
    [
        (
            "Identifier,Full name,Status,Grade,Maximum Grade,Grade can be changed,"
            "Last modified (submission),Online text,Last modified (grade),Annotations",
            "Sunday, 1 March 2026, 9:05 AM",
            [0, 1, 3, 8],
        ),
        *(
            (",".join(f"title {letter}" for letter in "abcdefghij"), time, [0, 1, 3, 6, 8])
            for time in (
                "Sonntag, 1. März 2026, 09:05",
                "segunda-feira, 23 de fevereiro de 2026 às 09:05",
                "sunnuntaina 1. maaliskuuta 2026, 09.05",
                "2026年 03月 1日(日曜日) 09:05",
                "3/1/26 9:05",
            )
        ),
    ],
    ids=range(6),
)
def test_moodle_gets_the_time_of_the_last_change_and_no_other_text(import_file, header, time, kept):
    sheet = [
        header.split(","),
        ["Participant 1", "One", "?", "", "100.00", "Yes", time, "=1+1", "-", "Seen 3/1 at 9:05"],
        ["Participant 2", "Two", "?", "7.00", "100.00", "Yes", "-", "", time, "Old remark"],
    ]
    rows, _ = import_file(moodle(("One", 1, 4)), sheet, sheet[0][3])
    assert rows == [[row[i] for i in kept] for row in with_marks(sheet, 3, {1: "4"})[:2]]


def test_anonymous_ids_are_not_users_ids(transfer):
    sheet = with_marks(CANVAS, 1, {3: "12345"})
    with pytest.raises(InputError, match="Anonymous downloads"):
        transfer(canvas(("anon", 12345, 3)) | {"anon_aB3dE_7_exact.py": "4"}, sheet, "71")


@pytest.mark.parametrize(
    ("name", "listed", "marks"),
    [
        ("name_61_2040_20270002_exact.py", {"Name": 61, "Other": 2040}, ["3", ""]),
        ("a_12_7_31_20_exact.py", {"A_12, _7": 31, "Other": 12, "Another": 7}, ["3", "", ""]),
        ("team_204_7001_80001_exact.py", {"Member": 7001}, ["3"]),
        ("team_204_7001_80001_exact.py", {"Member": 7001, "Other": 204}, ["", ""]),
    ],
)
def test_the_gradebook_settles_which_number_is_the_users_or_nobody_gets_the_mark(
    name, listed, marks, transfer
):
    sheet = [["Student", "ID", "Section", "A (1)"], *([*one, "", ""] for one in listed.items())]
    rows, told = transfer({name: "3"}, sheet)
    assert column(rows, "A (1)") == marks
    assert ("could be 80001_exact.py from user 204" in told) == (not any(marks))


def test_a_student_who_left_the_course_does_not_give_a_mark_to_their_uploads_number(transfer):
    files = canvas(("threestudent", 103, 1), ("önestudent", 101, 2))
    rows, told = transfer(files | {"left_61_104_2027_exact.py": "3"}, CANVAS, "71")
    assert rows == with_marks(CANVAS, 5, {3: "2"})
    assert "left_61_104_2027_exact.py could be" in told


def test_another_platforms_ids_are_student_numbers_even_without_their_zeros(transfer):
    files = gradescope(("a", "7", 25), ("b", "102", 3))
    assert transfer(files, CANVAS, "71")[0] == with_marks(CANVAS, 5, {3: "25"})


def test_two_students_with_one_id_get_no_mark(transfer):
    rows, told = transfer(gradescope(("a", "7", 25), ("b", "007", 3)), CANVAS, "71")
    assert rows == CANVAS
    assert "Öne, Student (101): a (7) and b (007) would each go here" in told


def test_an_id_that_is_one_students_and_a_name_that_is_anothers_get_no_mark(transfer):
    rows, told = transfer(gradescope(("Student Four", "007", 25)), CANVAS, "71")
    assert rows == CANVAS
    assert "could be the work of Öne, Student (101), or of Four, Student (104)" in told


def test_folders_whose_names_fit_two_columns_of_ids_get_no_mark(transfer):
    sheet = with_marks(CANVAS, 2, {3: "102", 4: "101"})
    rows, told = transfer({"101/exact.py": "1", "102/exact.py": "2"}, sheet, "71")
    assert rows == sheet
    assert "101 could be the work of Öne, Student (101), or of Öne, Student (102)" in told


def test_moodle_is_matched_by_participant(transfer):
    files = moodle(("Student Renamed", 1, 25), ("Student Three", 3, 4))
    assert transfer(files, MOODLE)[0] == with_marks(MOODLE, 3, {1: "25", 3: "4"})


def test_a_worksheet_without_names_is_matched_too(transfer):
    sheet = [row[:1] + row[3:] for row in MOODLE]
    assert transfer(moodle(("One", 1, 4)), sheet)[0] == with_marks(sheet, 1, {1: "4"})


@pytest.mark.parametrize(
    ("groups", "spelled"),
    [
        (("Team_2", "Team 1"), ("Team 2", "Team 1")),
        (("One", "Two"), ("One", "Two")),
        (("A 2-13", "A 21-3"), ("A 2-13", "A 21-3")),
        (("Team C", "Team C++"), ("Team C", "Team C++")),
        (("Team 👻", "Team 🎃"), ("Team 👻", "Team 🎃")),
        (("Team a", "Team A"), ("Team a", "Team A")),
        (("Salt & Pepper", ".NET Ninjas"), ("Salt amp; Pepper", ".NET Ninjas")),
        (("Salt &amp; Pepper", "Why? A/B"), ("Salt amp; Pepper", "Why_ AB")),
    ],
    ids=lambda names: ascii(names[1]),
)
def test_a_teams_mark_goes_to_its_members_and_not_to_the_participant_of_its_number(
    groups, spelled, transfer
):
    sheet = worksheet(("One", groups[0]), ("Two", groups[1]), ("Three", groups[0]))
    files = moodle((spelled[0], 2, 25), (spelled[1], 1, 4))
    assert column(transfer(files, sheet)[0]) == ["25", "4", "25"]


def test_groups_that_the_download_spells_alike_get_no_mark_and_the_others_do(transfer):
    sheet = worksheet(("One", "A/B"), ("Two", "AB"), ("Three", "C"))
    rows, told = transfer(moodle(("AB", 1, 25), ("C", 2, 4)), sheet)
    assert column(rows) == ["", "", "4"]
    assert 'work of the team "A/B" of One (1), or of the team "AB" of Two (2). Give the' in told


def test_an_emailed_folder_among_teams_stands_by_itself(transfer):
    sheet = [[*row, f"s{n}@example.edu"] for n, row in enumerate(MOODLE)]
    sheet += [["Participant 4", "Student Four", "Team 3", "", "25.00", "-", "s4@example.edu"]]
    sheet[0][-1] = "Email address"
    teams = moodle(("Team 1", 1, 4), ("Team 2", 2, 25))
    assert column(transfer(teams | {"s4@example.edu/a.py": "9"}, sheet)[0]) == [
        "25",
        "4",
        "25",
        "9",
    ]
    for name in "Student Four", "4":
        rows, told = transfer(teams | {f"{name}/a.py": "9"}, sheet)
        assert column(rows) == ["25", "4", "25", ""]
        assert f"Only in the download (1):\n  {name}\n" in told


def test_teams_are_refused_if_the_worksheet_does_not_name_them(transfer):
    with pytest.raises(InputError, match="needs its Group column"):
        transfer(moodle(("Team 1", 1, 4)), [row[:2] + row[3:] for row in MOODLE])


def test_without_the_group_column_one_name_that_agrees_does_not_vouch_for_the_other_ids(transfer):
    files = moodle(("Student One", 1, 4), ("Team X", 2, 5), ("Team Y", 3, 6))
    rows, told = transfer(files, [row[:2] + row[3:] for row in MOODLE])
    assert column(rows) == ["4", "", ""]
    assert "Student Two (2), or of a team whose group has the id 2" in told


def test_a_row_that_is_no_students_is_kept_and_listed(transfer):
    sheet = [*MOODLE, ["Total", "", "", "0", "", ""]]
    rows, told = transfer(moodle(("Student One", 1, 4)), sheet)
    assert rows == with_marks(sheet, 3, {1: "4"})
    assert "Total (no id)" in told


ENGLISH = [
    ["Identifier", "Full name", "Status", "Grade", "Maximum Grade", "Grade can be changed"],
    ["Participant 1", "One", "Submitted for grading", "", "100.00", "No"],
    ["Participant 2", "Two", "Draft (not submitted)", "", "100.00", "Yes"],
    ["Participant 3", "Three", "Submitted for grading - 2 hours late", "", "100.00", "Yes"],
]
GERMAN = [
    ["ID", "Vollständiger Name", "Status", "Bewertung", "Bestwertung", "Kann geändert werden"],
    ["Teilnehmer/in1", "One", "Zur Bewertung abgegeben", "", "100,00", "Nein"],
    ["Teilnehmer/in2", "Two", "Entwurf (nicht abgegeben)", "", "100,00", "Ja"],
    ["Teilnehmer/in3", "Three", "Zur Bewertung abgegeben", "", "100,00", "Ja"],
]


@pytest.mark.parametrize("sheet", [ENGLISH, GERMAN], ids=["English", "German"])
def test_what_moodles_import_would_skip_is_not_reported_as_filled(sheet, transfer):
    files, title = moodle(("One", 1, 3), ("Two", 2, 3), ("Three", 3, 101)), sheet[0][3]
    rows, told = transfer(files, sheet, title)
    assert rows == with_marks(sheet, 3, {2: "3"})
    assert "Not filled (2):\n  One (1): locked" in told
    assert "Three (3): 101 is above the maximum of 100" in told
    assert f"out of {sheet[1][4]} and the suite out of 25" in told
    assert "marked as it stands (1):\n  Two (2)" in told
    scale = with_marks(sheet, 4, dict.fromkeys(range(1, 4), "Fail\nPass") | {0: "Scale"})
    with pytest.raises(InputError, match="graded on a scale"):
        transfer(files, scale, title)


def test_a_worksheet_says_which_work_is_late_or_a_draft(folder, write, grade):
    write(
        folder, {f"{n}_{i}_assignsubmission_file/a.pdf": "" for i, n in [(2, "Two"), (3, "Three")]}
    )
    rows = grade(folder, "--gradebook", write(folder.parent / "w.csv", saved(ENGLISH)))
    assert (rows["Two"]["late"], rows["Three"]["late"]) == ("no", "yes")
    assert "still a draft" in rows["Two"]["note"]


def test_one_stray_byte_does_not_garble_every_name(tmp_path):
    (tmp_path / "export.csv").write_bytes(saved(CANVAS).encode().replace(b"Four", b"F\xf6ur"))
    with pytest.raises(InputError, match="line 8: a letter is in an unknown encoding"):
        read_gradebook(tmp_path / "export.csv", "71")


def test_a_worksheet_in_another_language_needs_its_column_named(transfer):
    with pytest.raises(InputError, match=r'--column: .*"Bewertung"'):
        transfer(moodle(("Two", 2, 25)), saved(GERMAN, delimiter=";"))


@pytest.mark.parametrize(
    ("text", "title", "cause"),
    [
        (saved(CANVAS), None, r'Name one with --column: "Essay \(70\)", "Hunt \(71\)"\.'),
        (saved(CANVAS), "Current Score", "no column for marks is"),
        (saved(CANVAS).replace("101", "901"), "71", "nobody in the download"),
        (saved(CANVAS) + "Five, Student,105,011,A,,,1", "71", "line 9: this row has 8 cells"),
        (saved(CANVAS) + '"Five, Stu', "71", "line 9: this row is damaged"),
        (saved(CANVAS[:3]), "71", "no student"),
        (saved(MOODLE), None, "from Canvas and the gradebook from Moodle"),
        ("student,total\na,25", None, "neither Canvas's"),
        ("PK\3\4", None, "a workbook"),
        ("", None, "neither Canvas's"),
    ],
    ids=range(10),
)
def test_an_export_that_could_misplace_a_mark_is_refused(text, title, cause, transfer):
    with pytest.raises(InputError, match=cause):
        transfer(canvas(("a", 101, 25)), text, title)


def test_the_command_writes_the_file_to_import_and_asks_before_it_grades(
    tmp_path, capsys, write, save_suite, exact
):
    download = write(tmp_path / "d.zip", {"onestudent_101_9001_exact.py": exact})
    export, out = tmp_path / "export.csv", tmp_path / "out"
    export.write_bytes(saved(CANVAS).encode())
    command = ["class", str(download), "--out", str(out), "--gradebook", str(export)]
    command += ["--suite", save_suite(q1=Setting(3))]
    assert main(command) == 2
    assert not out.exists()
    assert main([*command, "--column", "Hunt (71)"]) == 0
    assert parsed((out / "gradebook.csv").read_bytes()) == [
        ["Student", "ID", "SIS User ID", "Section", "Hunt (71)"],
        [*CANVAS[3][:4], "3"],
    ]
    assert export.read_bytes() == saved(CANVAS).encode()
    assert "out of 25.00 and the suite out of 3" in capsys.readouterr().err
    assert main([*command, "--column", "71", "--gradebook", str(out / "gradebook.csv")]) == 2


@pytest.mark.parametrize(
    ("sheet", "title"),
    [
        (with_marks(CANVAS, 0, {2: "Mögliche Punkte"}), "71"),
        (with_marks(MOODLE, 4, {1: "#REF!", 2: "2.50E+01"}), None),
    ],
    ids=["Canvas", "Moodle"],
)
def test_the_maximum_is_found_in_an_edited_export(tmp_path, write, sheet, title):
    assert float(read_gradebook(write(tmp_path / "e.csv", saved(sheet)), title).maximum) == 25
