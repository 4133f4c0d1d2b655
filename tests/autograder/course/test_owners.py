"""In random classes, each mark and each report reaches its owner or is withheld with a warning.

Each function below writes a download and a gradebook by one platform's rules. With `-s`, the tests
print how often a mark was withheld.
"""

import io
import json
import re
import unicodedata
import uuid
import zipfile
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from random import Random

import pytest

from autograder.course.downloads.download import open_download
from autograder.course.downloads.entries import Entry
from autograder.course.exports.feedback import make_feedback
from autograder.course.grades.grade_table import GradeRow
from autograder.course.grades.results import report_paths
from autograder.course.grades.student_names import StudentIndex
from autograder.course.sheets.gradebook import read_gradebook
from autograder.course.sheets.spreadsheet import csv_bytes
from autograder.run.collect import Contents
from ghostbusters import InputError

CLASSES, STUDENTS = 40, 12

WORDS = ["One", "Two", "Three", "Föur", "O'Five", "Six-Seven", "de Eight", "九", "X"]
ODD_WORDS = [
    ".",
    "👻",
    "🎃",
    "7",
    "_7",
    "a_12",
    "a_1_2_b",
    "late",
    "LATE",
    "Anon",
    "=1",
    "&",
    "A - 101",
]
TEAMS = ["Team {}", "Group {}", "Project Group {}", "Lab 2-{}", "Salt & Pepper {}", "Équipe {}"]
ODD_TEAMS = [
    *("Team C", "Team C++", "team c", "A 2-13", "A 21-3", "Team 👻", "Team 🎃", ".NET Ninjas"),
    *("A/B", "AB", "A_B", "A B", "A & B", "A > B", "Why?", "Team_1", "Team_12", "7", "X", "Group"),
]
FILES = ["exact.py", "work.py", "hw_4.py", "hw_4_2027_final.py"]
ODD_FILES = ["20270002_exact.py", "4_exact.py", "12_7_exact.py"]


@dataclass
class Student:
    first: str
    last: str
    id: int
    username: str
    mark: int = 0
    """0 if they handed in nothing."""


@dataclass
class Course:
    rng: Random
    is_odd: bool
    students: list
    teams: dict
    """By name. Empty if students work alone."""
    attachments: dict = field(default_factory=dict)
    """Canvas's record of each file of a current attempt: its author, by the file's id."""
    anonymous_ids: dict = field(default_factory=dict)
    """The students of an anonymous Canvas assignment, by their anonymous ids."""
    groups: dict = field(default_factory=dict)
    """The members of each team by its group's id, if Moodle's download names the groups."""

    def ids(self, size):
        """Numbers from the range that the students' ids are in, so that many are somebody's."""
        return self.rng.sample(range(1, 4 * STUDENTS), size)

    def file(self):
        return self.rng.choice(FILES + ODD_FILES * self.is_odd)


def make_course(rng, is_odd, has_teams):
    words = WORDS + ODD_WORDS * is_odd
    students = [
        Student(
            rng.choice(words), rng.choice(words), n, rng.choice(["s", "s_", "s-", "s."]) + str(n)
        )
        for n in rng.sample(range(1, 4 * STUDENTS), STUDENTS)
    ]
    names = [rng.choice(TEAMS).format(n) for n in range(6)]
    if is_odd:
        names = rng.sample(ODD_TEAMS, 4) + [f"{s.first} {s.last}" for s in rng.sample(students, 2)]
    teams = {}
    for student in students * has_teams:
        teams.setdefault(rng.choice(names), []).append(student)
    for mark, members in enumerate(teams.values() or [[one] for one in students], 1):
        if mark == 1 or rng.random() < 0.9:
            for student in members:
                student.mark = mark
    return Course(rng, is_odd, students, teams)


def canvas_export(course):
    rows = [[f"{s.last}, {s.first}", s.id, s.username, "A", ""] for s in course.students]
    return [["Student", "ID", "SIS Login ID", "Section", "Grade (1)"], *rows]


def canvas(course):
    rng, files = course.rng, {}
    uploads = count(rng.choice([1, 20, 9000]))
    authors = [(name, members[0]) for name, members in course.teams.items()]
    for name, student in authors or [(f"{s.last}, {s.first}", s) for s in course.students]:
        name = re.sub(r"_(\d+)_", r"\1", name).lower()
        name = "".join(c for c in name if c == "_" or unicodedata.category(c)[0] in "LMN")
        prefix, file = f"{name}{'_LATE' * (rng.random() < 0.2)}_{student.id}", course.file()
        for anonymous_id, author in course.anonymous_ids.items():
            if author is student:
                prefix = f"{rng.choice(['', 'LATE_'])}anon_{anonymous_id}"
        if student.mark:
            if rng.random() < 0.3:
                files[f"{prefix}_{next(uploads)}_{file}"] = "1000"
                addition = rng.choice([1, 7, uuid.UUID(int=rng.getrandbits(128))])
                file = file.replace(".py", f"-{addition}.py")
            current = {file: str(student.mark)}
            if rng.random() < 0.3:
                current["helper.py"] = "0"
            for (file, content), upload in zip(current.items(), uploads, strict=False):
                files[f"{prefix}_{upload}_{file}"] = content
                course.attachments[upload] = student
    for members in course.teams.values():  # The download names only one.
        for student in members[1:]:
            student.mark = 0
    return files, canvas_export(course)


def moodle(course):
    rng, files = course.rng, {}
    is_blind, is_old, is_german = (rng.random() < 0.25 for _ in range(3))
    word = "Teilnehmer/in" if is_german else "Participant "
    group = {s.id: name for name, members in course.teams.items() for s in members}
    group_ids = dict(zip(course.teams, course.ids(len(course.teams)), strict=True))
    joint, rows = rng.choice(["/", "_/", "_"]), []
    for s in course.students:
        name, number = word.strip() if is_blind else f"{s.first} {s.last}", s.id
        if group and is_old:
            name = f"{group[s.id]}-{name}"
        elif group:
            name = group[s.id].replace("&", "&amp;").replace(">", "&gt;")
            number = group_ids[group[s.id]]
            course.groups[number] = course.teams[group[s.id]]
        name = re.sub(r"""[&<>"`|':\\/]""", "", name.replace("_", " "))
        if s.mark:
            files[f"{name}_{number}_assignsubmission_file{joint}work.py"] = str(s.mark)
        status = "Submitted for grading" if s.mark else "No submission"
        person = [f"{word}{s.id}", *[f"{s.first} {s.last}"] * (not is_blind)]
        team = [group[s.id]] if group else []
        rows.append([*person, "Abgegeben" if is_german else status, *team, "", "25", "Yes", "-"])
    titles = ["Identifier", *["Full name"] * (not is_blind), "Status", *["Group"] * bool(group)]
    titles += ["Grade", "Maximum Grade", "Grade can be changed", "Last modified (grade)"]
    return files, [[f"{title} auf Deutsch" if is_german else title for title in titles], *rows]


def attempts(course, student):
    """The day and the content of each attempt. Only the last has the right mark."""
    earlier = [(13, "1000")] * (course.rng.random() < 0.3)
    return [*earlier, (14, str(student.mark))] if student.mark else []


def blackboard(course):
    files, title = {}, course.rng.choice(["hw", "hw_4", "hw_s", ".NET hw"])
    for s in course.students:
        for day, content in attempts(course, s):
            prefix = f"{title}_{s.username}_attempt_2026-03-{day}-10-11-12"
            files[f"{prefix}.txt"] = f"Name: {s.first} {s.last} ({s.username})\n"
            files[f"{prefix}_{course.file()}"] = content
    return files, canvas_export(course)


def brightspace(course):
    joint = course.rng.choice(["/", " - "])
    files = {
        f"{s.id}-900 - {s.first} {s.last} - Mar {day}, 2026 105 PM{joint}{course.file()}": content
        for s in course.students
        for day, content in attempts(course, s)
    }
    for student in course.students:
        student.username = str(student.id)
    return files, canvas_export(course)


def gradescope(course):
    teams = [m for m in course.teams.values() or [[s] for s in course.students] if m[0].mark]
    files, lines = {}, []
    for number, members in zip(course.ids(len(teams)), teams, strict=True):
        files[f"submission_{number}/{course.file()}"] = str(members[0].mark)
        lines += [f"submission_{number}:", "  :submitters:"]
        for s in members:
            name = json.dumps(f"{s.first} {s.last}", ensure_ascii=False)
            lines += [f"  - :name: {name}", f"    :sid: {s.username}"]
    return files | {"submission_metadata.yml": "\n".join(lines)}, canvas_export(course)


def github(course):
    files = {
        f"hw-4-submissions/hw-4-{s.username}/{course.file()}": str(s.mark)
        for s in course.students
        if s.mark
    }
    return files, canvas_export(course)


def anonymous_canvas(course):
    """Some of these ids are all digits, and so look like a user's."""
    for student in course.students:
        style = course.rng.choice(["{:05}", "123{:02}", "aZ{:03}"])
        course.anonymous_ids[style.format(4 * STUDENTS - student.id)] = student
    return canvas(course)


def courses(platform, is_odd):
    for seed in range(CLASSES):
        has_teams = platform in (canvas, anonymous_canvas, moodle, gradescope) and seed % 2
        course = make_course(Random(seed), is_odd, has_teams)
        yield seed, course, *platform(course)


@pytest.mark.parametrize("is_odd", [False, True], ids=["ordinary", "awkward"])
@pytest.mark.parametrize("platform", [canvas, moodle, blackboard, brightspace, gradescope, github])
def test_each_mark_is_on_its_owner_or_is_withheld_with_a_warning(transfer, platform, is_odd):
    earned = withheld = 0
    for seed, course, files, sheet in courses(platform, is_odd):
        column = next(i for i, title in enumerate(sheet[0]) if title.startswith("Grade"))
        rows, told = transfer(files, sheet, sheet[0][column])
        for student, row in zip(course.students, rows[1:], strict=True):
            earned += bool(student.mark)
            if row[column] or not student.mark:
                assert row[column] == str(student.mark or ""), (seed, student)
            else:
                withheld += 1
                assert re.search(rf"could be .*(user {student.id},|\({student.id}\))", told), seed
    print(f"\n{platform.__name__}, awkward={is_odd}: {withheld} of {earned} withheld")
    assert withheld <= earned * is_odd / 10


@pytest.mark.parametrize("is_odd", [False, True], ids=["ordinary", "awkward"])
def test_with_no_gradebook_each_canvas_id_still_has_its_own_work(tmp_path, write, is_odd):
    earned = withheld = 0
    for seed, course, files, _ in courses(canvas, is_odd):
        with open_download(write(tmp_path / "d.zip", files), tmp_path / "out") as download:
            doubts = " ".join(entry.doubt for entry in download.entries)
            marks = {
                int(entry.details.id): sum(map(int, Contents(entry.path).files.values()))
                for entry in download.entries
                if not entry.doubt
            }
        right = {student.id: student.mark for student in course.students if student.mark}
        assert marks.items() <= right.items(), seed
        assert all(f"user {user}," in doubts for user in right.keys() - marks.keys()), seed
        earned, withheld = earned + len(right), withheld + len(right) - len(marks)
    print(f"\ncanvas with no gradebook, awkward={is_odd}: {withheld} of {earned} withheld")
    assert withheld <= earned * is_odd / 2


# Each importer below returns the students to whom a platform gives a file of this name.


def canvas_importer(course, name):
    for team in course.teams:
        name = name.removeprefix(f"{team}_")
    parts = [part for part in name.split("_") if part != "LATE"]
    if parts[0] == "anon":
        student, attachment = course.anonymous_ids.get(parts[1]), int(parts[2])
    else:
        user, attachment, *_ = [int(part) for part in parts if part.isdigit()]
        student = next((s for s in course.students if s.id == user), None)
    if parts[-1].startswith("link") or not student:
        return []
    if course.attachments.get(attachment) is not student:
        return []
    return teammates(course, student)


def moodle_number(name):
    _, number, plugin_type, plugin, _ = name.split("_", 4)
    assert (plugin_type, plugin) == ("assignsubmission", "file")
    return None if name.rpartition("/")[2].startswith((".", "~")) else int(number)


def older_moodle_importer(course, name):
    return [student for student in course.students if student.id == moodle_number(name)]


def newer_moodle_importer(course, name):
    if course.groups:
        return course.groups.get(moodle_number(name), [])
    return older_moodle_importer(course, name)


def teammates(course, student):
    teams = [team for team in course.teams.values() if any(s is student for s in team)]
    return teams[0] if teams else [student]


@pytest.fixture
def returned(tmp_path, write):
    """Return the files of feedback.zip, and the warnings. Each report holds only its mark."""

    def returned(files, sheet):
        out, gradebook = tmp_path / "out", None
        if sheet:
            export = write(tmp_path / "export.csv", csv_bytes(sheet, byte_order_mark=False))
            column = next(title for title in sheet[0] if title.startswith("Grade"))
            gradebook = read_gradebook(export, column)
        with open_download(write(tmp_path / "d.zip", files), out, gradebook=gradebook) as download:
            rows = []
            for entry in download.entries:
                # Work in doubt gets a mark here too, so that only the doubt can hold it back.
                mark = sum(map(int, Contents(entry.path).files.values()))
                rows.append(GradeRow(entry.student, {"q1": mark}, details=entry.details))
                for path in report_paths(out, entry):
                    write(path, str(mark))
            feedback = make_feedback(out, download, gradebook, rows)
        with zipfile.ZipFile(io.BytesIO(feedback.zip_content)) as archive:
            reports = [(name, int(archive.read(name))) for name in archive.namelist()]
        return reports, " ".join([*feedback.left_out, *(e.doubt for e in download.entries)])

    return returned


@pytest.mark.parametrize("is_odd", [False, True], ids=["ordinary", "awkward"])
@pytest.mark.parametrize(
    ("platform", "has_gradebook", "importer", "most_withheld"),
    [
        (canvas, True, canvas_importer, (0, 0.1)),
        (canvas, False, canvas_importer, (0, 0.5)),
        (anonymous_canvas, False, canvas_importer, (0, 0)),
        # A quarter of these groups have an id that is also a participant's.
        (moodle, True, newer_moodle_importer, (0.15, 0.2)),
        (moodle, True, older_moodle_importer, (0.5, 0.5)),
    ],
    ids=["canvas", "canvas alone", "anonymous canvas", "newer moodle", "older moodle"],
)
def test_each_report_reaches_its_owner_and_nobody_else(
    returned, platform, has_gradebook, importer, most_withheld, is_odd
):
    earned = withheld = 0
    for seed, course, files, sheet in courses(platform, is_odd):
        reports, warnings = returned(files, sheet if has_gradebook else None)
        reached = set()
        for name, mark in reports:
            for student in importer(course, name):
                assert mark == teammates(course, student)[0].mark, (seed, name, student)
                reached.add(student.id)
        missed = [s for s in course.students if s.mark and s.id not in reached]
        # An older Moodle ignores a team's file, and we cannot know that it will.
        if missed and not (importer is older_moodle_importer and course.groups):
            assert warnings.strip(), (seed, missed)
        earned += sum(bool(student.mark) for student in course.students)
        withheld += len(missed)
    print(f"\n{platform.__name__}, {importer.__name__}, awkward={is_odd}: {withheld} of {earned}")
    assert withheld <= earned * most_withheld[is_odd]


def test_the_downloads_own_names_would_send_some_reports_astray():
    """This shows that the random classes hold the trap, and that the importers above see it."""
    astray = [
        student
        for _, course, files, _ in courses(moodle, is_odd=False)
        for name, mark in files.items()
        for student in older_moodle_importer(course, name.replace("file/", "file_"))
        if student.mark != int(mark)
    ]
    assert astray


@pytest.mark.slow
@pytest.mark.parametrize("platform", [canvas, moodle, blackboard, gradescope, github])
def test_an_adjustment_reaches_its_own_student_or_is_refused(tmp_path, platform, write):
    accepted = 0
    for seed, _, files, sheet in courses(platform, is_odd=True):
        write(tmp_path / "e.csv", csv_bytes(sheet, byte_order_mark=False))
        column = next(title for title in sheet[0] if title.startswith("Grade"))
        gradebook = read_gradebook(tmp_path / "e.csv", column)
        path = write(tmp_path / "d.zip", files)
        with open_download(path, tmp_path / "out", gradebook=gradebook) as download:
            index = StudentIndex(download.entries, gradebook)
        for row in gradebook.students:
            for spelling in row.name, row.id, row.label:
                with suppress(InputError):
                    named = index.find(spelling)
                    if isinstance(named, Entry) and named.gradebook_rows:
                        assert named.gradebook_rows == (row,), (seed, spelling)
                        accepted += 1
    assert accepted > 500
