"""feedback.zip, Moodle's comments, code/ and starter-code/. See also test_owners.py."""

import ast
import csv
import html
import io
import json
import re
import zipfile
from pathlib import PureWindowsPath

import pytest

from autograder.core.marks import Setting
from autograder.course.downloads.download import open_download
from autograder.course.downloads.entries import Details, Entry
from autograder.course.exports.code import code_files, starter_files
from autograder.course.exports.folder import replace_export
from autograder.course.exports.writing import write_exports
from autograder.course.grades.grade_table import GradeRow
from autograder.course.grades.results import report_paths
from autograder.course.sheets.gradebook import read_gradebook
from autograder.course.sheets.moodle_comment import moodle_comment
from autograder.grader.assignment import main_assignment
from autograder.run.collect import Contents
from ghostbusters.answers import reference_file

ANSWER = "class ExactInference:\n    pass\n"
CANVAS_EXPORT = 'Student,ID,Section,Hunt (3)\n"One, A",1,A,\n"Anon",12345,A,\n'
TEAM_WORKSHEET = """\
Identifier,Full name,Status,Group,Grade,Maximum Grade,Last modified (grade),Feedback comments
Participant 1,A One,Submitted,Red,,3,-,Well done.
Participant 2,B Two,Submitted,Red,,3,-,
Participant 3,C Three,Submitted,Blue,,3,-,
"""


def notebook(*cells):
    return json.dumps({"cells": [{"cell_type": "code", "source": cell} for cell in cells]})


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def files_in(folder):
    paths = [path for path in folder.rglob("*") if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in paths}


def students_code(out):
    files = files_in(out / "code")
    return {name: text for name, text in files.items() if not name.startswith("_public-reference/")}


def feedback_in(out):
    return unzipped((out / "feedback.zip").read_bytes())


def warnings_of(exports):
    return "\n".join(notice.in_full() for notice in exports.warnings)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def export(tmp_path, out, write):
    """Export a class without grading it. Each report holds only its student's label."""

    def export(files, sheet=None, unmarked=(), download_name="download.zip"):
        gradebook = sheet and read_gradebook(write(tmp_path / "export.csv", sheet))
        path = write(tmp_path / download_name, files)
        with open_download(path, out, gradebook=gradebook) as download:
            rows = []
            for entry in download.entries:
                scores = {} if entry.details.id in unmarked else {"q1": 1}
                rows.append(GradeRow(entry.student, scores, details=entry.details))
                for report in report_paths(out, entry):
                    write(report, entry.label)
            return write_exports(out, path, download, gradebook, rows, main_assignment())

    return export


# feedback.zip


def test_a_canvas_report_opens_as_the_kind_of_file_that_it_is_named_after(export, out):
    export({"a_1_11_x.py": ANSWER, "b_2_12_x.zip": {"x.py": ANSWER}, "c_3_13_x.ipynb": notebook()})
    text, archive, as_notebook = feedback_in(out).values()
    assert text == b"a (1)"
    assert unzipped(archive) == {"report.txt": b"b (2)", "report.html": b"b (2)"}
    nbformat = pytest.importorskip("nbformat", exc_type=ImportError)
    opened = nbformat.reads(as_notebook.decode(), as_version=4)
    nbformat.validate(opened)
    assert [(cell.cell_type, cell.source) for cell in opened.cells] == [("raw", "c (3)")]


def test_reports_that_canvas_cannot_take_are_listed(export, out):
    files = {"a_1_11_x.py": ANSWER, "a_1_12_notes.pdf": "", "b_2_13_x.pdf": "", "c_3_text.html": ""}
    exports = export(files | {"d_4_14_x.py": ANSWER, "emailed/x.py": ANSWER}, unmarked=["4"])
    assert list(feedback_in(out)) == ["feedback_1_11_report.py"]
    assert re.findall(r"^  (.*): ", warnings_of(exports), re.M) == ["b (2)", "c (3)", "emailed"]


def test_a_student_called_anon_is_not_taken_for_an_anonymous_one(export, out):
    export({"onea_1_11_x.py": ANSWER, "anon_12345_12_x.py": ANSWER}, CANVAS_EXPORT)
    assert sorted(feedback_in(out)) == ["feedback_12345_12_report.py", "feedback_1_11_report.py"]


def test_a_student_whom_two_submissions_name_gets_neither_report(export, out):
    files = {"onea_1_11_x.py": ANSWER, "anon_12345_12_x.py": ANSWER, "1/x.py": ANSWER}
    exports = export(files, CANVAS_EXPORT)
    assert list(feedback_in(out)) == ["feedback_12345_12_report.py"]
    assert "another submission names the same student" in warnings_of(exports)


def test_a_team_is_left_out_if_its_groups_id_is_an_outsiders(export, out):
    files = {f"{team}_assignsubmission_file/x.py": ANSWER for team in ("Red_3", "Blue_9")}
    exports = export(files, TEAM_WORKSHEET)
    assert feedback_in(out) == {
        "Feedback_9_assignsubmission_file_report.txt": b"Blue (9)",
        "Feedback_9_assignsubmission_file_report.html": b"Blue (9)",
    }
    assert "Red (3): an older Moodle would give it to C Three (3)" in warnings_of(exports)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("Red_3_assignsubmission_file/x.py", "--gradebook"),
        ("hw_a_attempt_2026-03-01-10-11-12_x.py", "only for a download from Canvas or Moodle"),
        ("somebody/x.py", "only for a download from Canvas or Moodle"),
    ],
)
def test_with_no_safe_upload_the_run_says_so_and_no_old_zip_is_left(export, out, name, reason):
    export({"a_1_11_x.py": ANSWER})
    exports = export({name: ANSWER})
    assert reason in exports.feedback
    assert str(out / "reports") in exports.feedback
    assert not (out / "feedback.zip").exists()


def test_the_instructors_own_feedback_zip_is_kept(export, out, write):
    write(out / "feedback.zip", {"mine.txt": "mine"})
    assert "Do not upload" in export({"a_1_11_x.py": ANSWER}).feedback
    export({"somebody/x.py": ANSWER})
    assert feedback_in(out) == {"mine.txt": b"mine"}


def test_hidden_questions_stay_out_of_the_feedback(grade, folder, write, out, save_suite, exact):
    suite = save_suite(q1=Setting(3), q2=Setting(4, "hidden"))
    wrong_in_q2 = exact.replace("moved[cell] +=", "moved[cell] =")
    write(folder, {"a_1_11_x.zip": {"exact.py": exact}, "b_2_12_x.zip": {"exact.py": wrong_in_q2}})
    assert [row["q2"] for row in grade(folder, "--suite", suite).values()] == ["4", "0"]
    right, wrong = map(unzipped, feedback_in(out).values())
    assert b"3/3" in right["report.txt"]
    assert {name: text.replace(b"b (2)", b"a (1)") for name, text in wrong.items()} == right


# Moodle's comments


def test_each_member_gets_their_own_report_as_a_comment(
    grade, folder, write, out, tmp_path, save_suite, exact, forgetful
):
    write(folder / "Red_8_assignsubmission_file/exact.py", exact)
    write(folder / "Blue_9_assignsubmission_file/exact.py", forgetful)
    worksheet = write(tmp_path / "export.csv", TEAM_WORKSHEET)
    changes = write(tmp_path / "a.csv", "student,question,points,reason\nB Two,,-1,Was absent\n")
    suite = save_suite(q1=Setting(3))
    grade(folder, "--suite", suite, "--gradebook", worksheet, "--adjust", changes)
    with open(out / "gradebook.csv", encoding="utf-8-sig", newline="") as file:
        one, two, three = [row["Feedback comments"] for row in csv.DictReader(file)]
    assert one.startswith("Well done.")
    assert ["3/3" in one, "2/3" in two, "0/3" in three] == [True] * 3
    assert ["Was absent" in comment for comment in (one, two, three)] == [False, True, False]
    assert {name.split("_")[1] for name in feedback_in(out)} == {"9"}


def test_a_students_text_stays_text_in_a_comment():
    report = '=1+1 <script>alert(1)</script>\n"a\\",b";=2 &amp; </pre>'
    comment = moodle_comment("", report)
    shown = re.fullmatch(r"<p>[^<]*</p><pre>((?:[^<]|<br>)*)</pre><p>[^<]*</p>", comment)[1]
    assert html.unescape(shown.replace("<br>", "\n")) == report
    assert not set(comment) & set('"\\=\n')


@pytest.mark.parametrize("strips_tags", [False, True])
def test_a_second_import_replaces_our_report_and_keeps_the_instructors_words(strips_tags):
    exported = moodle_comment("Before.", "old\nEnd of the report.\nold") + " After."
    if strips_tags:
        exported = re.sub("<.*?>", "", exported)
    assert moodle_comment(exported, "new") == moodle_comment("Before. After.", "new")


# code/ and starter-code/


def test_code_comes_out_of_notebooks_and_zips_as_plain_python(export, out):
    uses_helper = f"import helper\n{ANSWER}"
    in_zip = {"hw/exact.py": uses_helper, "hw/helper.py": "x = 1", "hw/autograder.py": "y = 2"}
    cells = "%pip install x\nif True:\n    !ls", ANSWER, "%%bash\nrm x"
    export(
        {
            "a_1_11_hw.zip": in_zip,
            "b_2_12_hw.ipynb": notebook(*cells),
            "c_3_13_hw.pdf": "",
            "d_4_14_hw.py": "# é\n".encode("utf-16"),
        }
    )
    code = students_code(out)
    from_notebook = ast.parse(code.pop("b_2/hw.py"))
    assert [type(node) for node in from_notebook.body] == [ast.Pass, ast.If, ast.ClassDef]
    assert code == {"a_1/exact.py": uses_helper, "a_1/helper.py": "x = 1", "d_4/hw.py": "# é\n"}


def test_the_reference_is_one_more_entry_and_the_starter_code_has_no_answer():
    reference = dict(code_files([], main_assignment()))["code/_public-reference/exact.py"]
    original = reference_file("ExactInference").read_text("utf-8")
    assert ast.dump(ast.parse(reference)) == ast.dump(ast.parse(original))
    starter = dict(starter_files(main_assignment()))
    names = ["exact", "greedy", "particle", "joint", "ghostbusters"]
    assert list(starter) == [f"starter-code/{name}.py" for name in names]
    for source in starter.values():
        ast.parse(source)
        assert b"NotImplementedError" in source
        assert b"posterior.normalize()" not in source


def test_no_name_leads_out_of_its_folder_or_onto_another_students(tmp_path, write):
    names = ["..", "../../x", "C:\\x", "/etc", "con", "NUL", "COM¹", "a.", "A", "a ", "a:b", "-rf"]
    names += ["_public-reference", "<b>$(x)", "九" * 300, "\udcff", "", "ı", "I", "é", "e\u0301"]
    files = ["con.py", "A.py", "a.py", "a/a.py", "-.py", "<b>.py", "c:d.py", f"{'x' * 300}.py"]
    entries = []
    for number, name in enumerate(names):
        work = {file: f"# {number} {file}\n" for file in files}
        entries.append(Entry(name, write(tmp_path / f"{number}.zip", work), Details(name)))
    assert replace_export(tmp_path, "code", code_files(entries, main_assignment())) == []
    code = students_code(tmp_path)
    assert len({path.upper() for path in code}) == len(names) * len(files)
    assert len({path.upper().split("/")[0] for path in code}) == len(names)
    for path in code:
        assert re.fullmatch(r"[^\W_][\w-]{0,70}/\w[\w-]{0,70}\.py", path)
        for part in PureWindowsPath(path).parts:
            assert part.lower().removesuffix(".py") not in ("con", "nul", "com1")


def test_a_team_has_one_folder_and_work_in_doubt_has_none(tmp_path, write):
    shared, other = write(tmp_path / "1/x.py", ANSWER), write(tmp_path / "2/x.py", ANSWER)
    entries = [
        Entry("One, A", shared, Details("1")),
        Entry("Two, B", shared, Details("2")),
        Entry("Three", other, Details("3"), doubt="whose?"),
    ]
    paths = [path for path, _ in code_files(entries, main_assignment()) if "/_" not in path]
    assert paths == ["code/One-A_1_2/x.py"]


def test_a_variants_key_is_never_exported():
    suite = main_assignment().including("models").with_variant("autumn")
    exported = dict([*code_files([], suite), *starter_files(suite)])
    assert b"NotImplementedError" in exported["starter-code/models.py"]
    assert b"def move_probabilities" in exported["starter-code/ghostbusters.py"]
    assert b"rules go here" in exported["code/_public-reference/models.py"]


def test_a_submission_that_breaks_the_reader_costs_nobody_else(export, out, monkeypatch):
    def read_or_fail(item):
        if Contents(item).files.keys() == {"bad.py"}:
            raise RecursionError
        return Contents(item)

    monkeypatch.setattr("autograder.course.exports.code.Contents", read_or_fail)
    export({"a_1_11_bad.py": ANSWER, "b_2_12_x.py": ANSWER})
    assert students_code(out) == {"b_2/x.py": ANSWER}


def test_a_second_run_leaves_nothing_stale_and_keeps_the_instructors_files(export, out, write):
    export({f"{name}_{n}_1{n}_old.py": ANSWER for n, name in enumerate("abcd", 1)})
    own = {"last-year/x.py": "1", "b_2/notes.txt": "2", "c_3/old.py": "edited"}
    write(out / "code", own)
    exports = export({"a_1_21_new.py": ANSWER, "c_3_23_old.py": ANSWER})
    assert students_code(out) == own | {"a_1/new.py": ANSWER}
    assert not (out / "code/d_4").exists()
    assert str(out / "code/c_3/old.py") in warnings_of(exports)
    export({"a_1_21_new.py": ANSWER})
    assert students_code(out) == own | {"a_1/new.py": ANSWER}


def test_what_an_interrupted_run_wrote_is_cleared_away(tmp_path):
    def interrupted():
        yield "code/a/x.py", b"1"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        replace_export(tmp_path, "code", interrupted())
    replace_export(tmp_path, "code", [("code/b/x.py", b"2")])
    assert files_in(tmp_path / "code") == {"b/x.py": "2"}


def test_nothing_is_exported_into_the_submissions(export, out):
    submissions = {"a/x.py": ANSWER, "b/x.py": ANSWER}
    assert "No code is exported" in export(submissions, download_name="out/code").code
    assert files_in(out / "code") == submissions
