"""From a class's marks to the file that Canvas or Moodle imports."""

import csv
import io

import pytest
from tests.autograder.test_submissions import EXACT, write_zip

from autograder.cli.main import main
from autograder.core.setting import Setting
from autograder.course.download import Download
from autograder.course.exports import Export
from autograder.course.gradebook import Row
from autograder.course.roster import Details, Entry
from autograder.course.transfer import Transfer
from ghostbusters import InputError
from tests.autograder.test_class import save_suite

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


@pytest.fixture
def fill(tmp_path):
    def fill(text, platform, students, column=None, encoding="utf-8"):
        (tmp_path / "export.csv").write_bytes(text.encode(encoding))
        entries = [Entry(name, tmp_path, Details(number)) for name, number, _ in students]
        rows = [
            Row(name, {} if mark is None else {"q1": mark}, [], {}, "ok", False, Details(number))
            for name, number, mark in students
        ]
        export = Export.read(tmp_path / "export.csv", column)
        data, told = Transfer(export, Download(platform, entries, [])).fill(rows)
        return parsed(data), "\n".join(told)

    return fill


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
def test_canvas_is_matched_by_id_and_no_other_cell_changes(fill, text, encoding):
    students = [("a", "102", 22.5), ("a", "101", 0), ("c", "103", 25), ("e", "105", 25)]
    rows, told = fill(text, "Canvas", students, "hunt", encoding)
    assert rows == with_marks(CANVAS, 5, {3: "0", 4: "22.5"})
    assert "Only in the download (1):\n  e (105)" in told
    assert "as they were (1):\n  Four, Student (104)" in told
    assert "Excused, and left so (1):\n  Three, Student (103)" in told
    assert "Öne, Student (102): was 4.00, now 22.5" in told


def test_another_platforms_ids_are_student_numbers_even_without_their_zeros(fill):
    students = [("a", "7", 25), ("b", "102", 3), ("c", "010", None)]
    assert fill(saved(CANVAS), "Gradescope", students, "71")[0] == with_marks(CANVAS, 5, {3: "25"})


def test_two_students_with_one_id_get_no_mark(fill):
    rows, told = fill(saved(CANVAS), "Gradescope", [("a", "7", 25), ("b", "007", 3)], "71")
    assert rows == CANVAS
    assert "Several students have one id" in told


def test_moodle_is_matched_by_participant(fill):
    students = [("Student Renamed", "1", 25), ("Student Three", "3", 4)]
    assert fill(saved(MOODLE), "Moodle", students)[0] == with_marks(MOODLE, 3, {1: "25", 3: "4"})


def test_a_worksheet_without_names_is_matched_too(fill):
    sheet = [row[:1] + row[3:] for row in MOODLE]
    assert fill(saved(sheet), "Moodle", [("One", "1", 4)])[0] == with_marks(sheet, 1, {1: "4"})


def test_a_moodle_teams_mark_goes_to_its_members_and_not_to_the_participant_of_its_number(fill):
    rows, _ = fill(saved(MOODLE), "Moodle", [("Team 1", "1", 4), ("Team 2", "2", 25)])
    assert rows == with_marks(MOODLE, 3, {1: "25", 2: "4", 3: "25"})


def test_teams_are_refused_if_the_worksheet_does_not_name_them(fill):
    with pytest.raises(InputError, match="needs its Group column"):
        fill(saved(row[:2] + row[3:] for row in MOODLE), "Moodle", [("Team 1", "1", 4)])


def test_a_row_that_is_no_students_is_kept_and_listed(fill):
    sheet = [*MOODLE, ["Total", "", "", "0", "", ""]]
    rows, told = fill(saved(sheet), "Moodle", [("Student One", "1", 4)])
    assert rows == with_marks(sheet, 3, {1: "4"})
    assert "Total (no id)" in told


def test_one_stray_byte_does_not_garble_every_name(tmp_path):
    (tmp_path / "export.csv").write_bytes(saved(CANVAS).encode().replace(b"Four", b"F\xf6ur"))
    with pytest.raises(InputError, match="line 8: a letter is in an unknown encoding"):
        Export.read(tmp_path / "export.csv", "71")


def test_a_worksheet_in_another_language_needs_its_column_named(fill):
    sheet = [
        ["ID", "Vollständiger Name", "Status", "Bewertung", "Bestwertung"],
        ["Teilnehmer/in12", "Student One", "", "", "25,00"],
    ]
    text, students = saved(sheet, delimiter=";"), [("Student One", "12", 25)]
    with pytest.raises(InputError, match=r'--column: .*"Bewertung"'):
        fill(text, "Moodle", students)
    assert fill(text, "Moodle", students, "Bewertung")[0] == with_marks(sheet, 3, {1: "25"})


@pytest.mark.parametrize(
    ("text", "column", "cause"),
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
def test_an_export_that_could_misplace_a_mark_is_refused(fill, text, column, cause):
    with pytest.raises(InputError, match=cause):
        fill(text, "Canvas", [("a", "101", 25)], column)


def test_the_command_writes_a_copy_and_asks_before_it_grades(tmp_path, capsys):
    download = write_zip(tmp_path / "d.zip", {"onestudent_101_9001_exact.py": EXACT})
    export, out = tmp_path / "export.csv", tmp_path / "out"
    export.write_bytes(saved(CANVAS).encode())
    command = ["class", str(download), "--out", str(out), "--gradebook", str(export)]
    command += ["--suite", save_suite(tmp_path, q1=Setting(3))]
    assert main(command) == 2
    assert not out.exists()
    assert main([*command, "--column", "Hunt (71)"]) == 0
    assert parsed((out / "gradebook.csv").read_bytes()) == with_marks(CANVAS, 5, {3: "3"})
    assert export.read_bytes() == saved(CANVAS).encode()
    assert "out of 25.00 and the suite out of 3" in capsys.readouterr().err
    assert main([*command, "--column", "71", "--gradebook", str(out / "gradebook.csv")]) == 2
