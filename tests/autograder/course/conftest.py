"""Downloads, gradebooks and suites on disk."""

import csv
import dataclasses
import io
import zipfile

import pytest

from autograder.cli.main import main
from autograder.core.marks import Mark
from autograder.course.downloads.download import open_download
from autograder.course.grades.grade_table import GradeRow
from autograder.course.grades.gradebook_import import gradebook_warnings, make_import_file
from autograder.course.grades.results import report_paths
from autograder.course.sheets.gradebook import read_gradebook
from autograder.grader.grading import Grader
from autograder.grader.reports import Report
from autograder.grader.suite import Suite
from autograder.run.collect import Contents
from tests.autograder import catalogue


def _content(value):
    """A file's bytes. A dict stands for a zip of those files."""
    if not isinstance(value, dict):
        return value.encode() if isinstance(value, str) else value
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in value:
            archive.writestr(name, _content(value[name]))
    return packed.getvalue()


@pytest.fixture
def write():
    """Write text, bytes, or a dict of them as a zip or a folder, whichever the path names."""

    def write(path, content):
        if isinstance(content, dict) and path.suffix != ".zip":
            for name in content:
                write(path / name, content[name])
        else:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(_content(content))
        return path

    return write


@pytest.fixture(scope="session")
def exact():
    """A right answer to q1 and q2."""
    return catalogue.plain_files()["exact.py"]


@pytest.fixture(scope="session")
def forgetful(exact):
    """An answer that loses q1 alone."""
    return exact.replace("likelihood * self.beliefs[cell]", "likelihood")


@pytest.fixture
def save_suite(tmp_path):
    """The path of a suite with the public scenes, in which these questions count."""

    def save_suite(**settings):
        dataclasses.replace(Suite.load(), settings=settings).save(tmp_path / "suite")
        return str(tmp_path / "suite")

    return save_suite


@pytest.fixture
def folder(tmp_path):
    """Where a class's submissions go."""
    (tmp_path / "in").mkdir()
    return tmp_path / "in"


@pytest.fixture
def grade(tmp_path):
    """Run `class` into tmp_path/out, and give the rows of grades.csv by student."""

    def grade(download, *flags):
        assert main(["class", str(download), "--out", str(tmp_path / "out"), *map(str, flags)]) == 0
        with open(tmp_path / "out/grades.csv", encoding="utf-8-sig", newline="") as file:
            return {row["student"]: row for row in csv.DictReader(file)}

    return grade


@pytest.fixture
def scripted(monkeypatch):
    """Run no code: a file passes the questions that it names. Return the texts that were graded."""
    graded = []

    def grade(self, submission, questions=(), workers=None):
        (text,) = submission.files.values()
        graded.append(text)
        settings = self.suite.settings
        return Report([Mark(q, q in text, settings[q].points, ["Said."]) for q in settings])

    monkeypatch.setattr(Grader, "grade", grade)
    return graded


@pytest.fixture
def import_file(tmp_path, write):
    """Turn a download's files and a gradebook into the rows of gradebook.csv and all messages.

    Nothing is run. A submission's mark is the sum of the numbers that its files hold.
    """

    def import_file(files, export, column=None):
        if isinstance(export, list):
            file = io.StringIO()
            csv.writer(file).writerows(export)
            export = file.getvalue()
        gradebook = read_gradebook(write(tmp_path / "export.csv", export), column)
        path = write(tmp_path / "download.zip", files)
        with open_download(path, tmp_path / "out", gradebook=gradebook) as download:
            entries = download.entries
            rows = [GradeRow(e.student, _scores(e), details=e.details) for e in entries]
        for entry in entries if gradebook.comment_column else ():
            write(report_paths(tmp_path / "out", entry)[0], f"The report on {entry.label}")
        imported = make_import_file(gradebook, entries, rows, tmp_path / "out")
        notices = imported.notices + gradebook_warnings(gradebook, entries, 25)
        messages = [*(notice.in_full() for notice in notices), *download.notes]
        messages += [entry.doubt for entry in entries]
        text = imported.content.decode("utf-8-sig")
        return list(csv.reader(io.StringIO(text, newline=""))), "\n".join(messages)

    return import_file


@pytest.fixture
def transfer(import_file):
    """Like `import_file`, but return the platform's gradebook as it is after the import.

    As on the platforms, a row is found by its id, and every cell that the file holds is written.
    `platform` is the gradebook at the time of the import. By default it is still as exported.
    """

    def transfer(files, export, column=None, platform=None):
        (header, *imported_rows), messages = import_file(files, export, column)
        titles, *rows = [[str(cell) for cell in row] for row in platform or export]
        id_title = "ID" if header[0] == "Student" else header[0]
        for cells in imported_rows:
            imported = dict(zip(header, cells, strict=True))
            (row,) = [row for row in rows if row[titles.index(id_title)] == imported[id_title]]
            for title, cell in imported.items():
                row[titles.index(title)] = cell
        return [titles, *rows], messages

    return transfer


def _scores(entry):
    return {} if entry.doubt else {"q1": sum(map(float, Contents(entry.path).files.values()))}
