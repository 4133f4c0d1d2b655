"""Downloads, gradebooks and suites on disk."""

import csv
import dataclasses
import io
import zipfile

import pytest

from autograder.cli.main import main
from autograder.course.downloads.download import open_download
from autograder.course.grades.gradebook import Row
from autograder.course.grades.transfer import fill, warnings
from autograder.course.sheets.export_reading import read_export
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
def transfer(tmp_path, write):
    """From a download's files and a gradebook to the filled rows, and all that is said.

    Nothing is run. A submission's mark is the sum of the numbers that its files hold.
    """

    def transfer(files, gradebook, column=None):
        if isinstance(gradebook, list):
            file = io.StringIO()
            csv.writer(file).writerows(gradebook)
            gradebook = file.getvalue()
        export = read_export(write(tmp_path / "export.csv", gradebook), column)
        path = write(tmp_path / "download.zip", files)
        with open_download(path, tmp_path / "out", export=export) as download:
            entries = download.entries
            rows = [Row(e.student, _scores(e), [], {}, "ok", False, e.details) for e in entries]
        data, told = fill(export, entries, rows)
        told += [*download.notes, *warnings(export, entries, 25), *(e.doubt for e in entries)]
        filled = list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))
        return filled, "\n".join(told)

    return transfer


def _scores(entry):
    return {} if entry.doubt else {"q1": sum(map(float, Contents(entry.path).files.values()))}
