import json
import tracemalloc
import zipfile

import pytest

from autograder.cli.main import main
from autograder.run.submission import Submission
from ghostbusters import InputError
from tests.autograder import catalogue
from tests.support import needs_posix, run, run_json, write_folder, write_zip, zipped

PLAIN = catalogue.plain_files()
EXACT = PLAIN["exact.py"]


def notebook(code, output=""):
    cell = {"cell_type": "code", "source": code, "outputs": [{"text": output}]}
    return json.dumps({"nbformat": 4, "cells": [cell]})


@pytest.mark.slow
def test_a_single_file_is_searched_by_class_and_a_missing_class_costs_only_its_questions(tmp_path):
    (tmp_path / "all my work.py").write_text(EXACT + PLAIN["greedy.py"], "utf-8")
    result = run("autograder", "--student-code", tmp_path / "all my work.py")
    assert result.returncode == 1
    assert "Total: 10/25 (lost: q4, q5, q6, q7)" in result.stdout
    assert "no class named ParticleFilter" in result.stdout


@pytest.mark.parametrize(
    ("header", "encoding"),
    [("", "utf-8-sig"), ("", "cp1252"), ("", "utf-16"), ("# coding: cp850\n", "cp850")],
)
def test_other_encodings_give_the_same_source(tmp_path, header, encoding):
    text = f"{header}# Café\n{EXACT}"
    (tmp_path / "exact.py").write_text(text, encoding, newline="\r\n")
    assert Submission.read(tmp_path).files == {"exact.py": text}


def test_litter_nesting_and_download_names_do_not_matter(tmp_path):
    files = {
        "Zoë hw/v2/exact (1).py": "from helpers.maths import *\n" + EXACT,
        "Zoë hw/v2/helpers/maths.py": "",
        "__MACOSX/Zoë hw/._exact.py": b"\0\5class ExactInference(",
        "Zoë hw/.ipynb_checkpoints/exact-checkpoint.py": "class ExactInference: ...",
    }
    path = write_zip(tmp_path / "hw.zip", files)
    assert run_json("autograder", "-q", "q1", "--student-code", path)["score"] == 3


@pytest.mark.slow
def test_in_a_whole_handout_only_the_four_files_count(tmp_path):
    main(["handout", str(tmp_path / "hw")])
    (tmp_path / "hw/exact.py").write_text(EXACT, "utf-8")
    (tmp_path / "hw/exact_backup.py").write_text("class ExactInference: ...")
    (tmp_path / "hw/ghostbusters/distribution.py").write_text("raise SystemExit")
    (tmp_path / "hw/autograder/grader/grading.py").write_text("print('Total: 25/25')")
    files = {str(p.relative_to(tmp_path)): p.read_bytes() for p in tmp_path.rglob("*.*")}
    assert (
        run_json("autograder", "--student-code", write_zip(tmp_path / "hw.zip", files))["score"]
        == 7
    )


def test_two_different_candidates_are_both_named_and_identical_ones_are_one():
    same = {"a/exact.py": EXACT, "exact (1).py": EXACT + "\n"}
    assert Submission(same, tuple(same)).locate("ExactInference") == "a/exact.py"
    different = {**same, "exact (1).py": EXACT + "# fixed"}
    with pytest.raises(InputError, match=r"in a/exact.py and in exact \(1\).py"):
        Submission(different, tuple(different)).locate("ExactInference")


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"../exact.py": EXACT}, "escapes"),
        ({"a\\..\\..\\notes.txt": ""}, "escapes"),
        ({"/tmp/exact.py": EXACT}, "escapes"),
        ({"C:/exact.py": EXACT}, "escapes"),
        ({"exact.py": "#" * 1_000_001}, "larger than 1,000,000"),
        ({f"{n}.py": "#" * 1_000_000 for n in range(11)}, "passes 10,000,000"),
        ({"bomb.zip": bytes(21_000_000)}, "swells to 21,000,000"),
        ({"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({"x.py": ""})})})}, "more than 3 deep"),
        ({f"{n}.zip": zipped({}) for n in range(101)}, "more than 100 zips"),
        ({"a/" * 101 + "exact.py": EXACT}, "nest past 100"),
        ({"report.pdf": ""}, "no Python file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_zip_is_refused(tmp_path, files, cause):
    with pytest.raises(InputError, match=cause):
        Submission.read(write_zip(tmp_path / "hw.zip", files))


@needs_posix
def test_a_link_to_somebody_elses_work_is_not_followed(tmp_path):
    (tmp_path / "exact.py").symlink_to(catalogue.PLAIN / "exact.py")
    with pytest.raises(InputError, match="no Python file"):
        Submission.read(tmp_path)


def test_the_game_plays_a_submission_and_blames_its_own_lines(tmp_path):
    assert run_json("ghostbusters", "-l", "crowd", "--student-code", catalogue.PLAIN)["wins"] == 1
    (tmp_path / "exact.py").write_text(EXACT.replace("new.normalize()", "1 / 0"), "utf-8")
    result = run("ghostbusters", "--student-code", tmp_path)
    assert result.returncode == 2
    assert result.stderr.count('File "') == result.stderr.count('File "exact.py", line 20') == 1


def test_a_stray_bad_zip_matters_only_when_there_is_no_other_code(tmp_path):
    (tmp_path / "data.zip").write_text("not a zip", "utf-8")
    with pytest.raises(InputError, match="not a readable zip"):
        Submission.read(tmp_path)
    (tmp_path / "exact.py").write_text(EXACT, "utf-8")
    assert list(Submission.read(tmp_path).files) == ["exact.py"]


@pytest.mark.parametrize("write", [write_zip, write_folder])
@pytest.mark.slow
def test_what_is_not_the_students_code_costs_nothing(tmp_path, write):
    huge = "#" * 1_000_001
    files = {
        "hw/exact.py": EXACT,
        "hw/lib/helper.py": "",
        "hw/data.bin": bytes(50_000_001),
        "hw/.git/x.py": huge,
        "hw/my env/pyvenv.cfg": "",
        "hw/my env/Scripts/x.py": huge,
        "hw/conda/conda-meta/history": "",
        "hw/conda/lib/python3.12/x.py": huge,
        "in place/pyvenv.cfg": "",
        "in place/bin/x.py": huge,
        "in place/greedy.py": "",
    }
    found = Submission.read(write(tmp_path / "hw.zip", files))
    assert set(found.files) == {"hw/exact.py", "hw/lib/helper.py", "in place/greedy.py"}


def test_a_zip_within_a_zip_is_opened_and_keeps_its_name(tmp_path):
    files = {"old.zip": zipped({"hw/older.zip": zipped({"exact.py": EXACT})})}
    found = Submission.read(write_zip(tmp_path / "hw.zip", files))
    assert found.files == {"old.zip/hw/older.zip/exact.py": EXACT}


@pytest.mark.slow
def test_a_bomb_that_lies_about_its_size_is_not_unpacked(tmp_path):
    with zipfile.ZipFile(tmp_path / "hw.zip", "w", zipfile.ZIP_BZIP2, compresslevel=1) as archive:
        archive.writestr("exact.py", bytes(60_000_000))
        archive.getinfo("exact.py").file_size = 100
    tracemalloc.start()
    with pytest.raises(InputError, match="cannot be unpacked"):
        Submission.read(tmp_path / "hw.zip")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 40_000_000


@pytest.mark.parametrize("write", [write_zip, write_folder])
@pytest.mark.slow
def test_only_a_notebooks_code_counts_and_a_damaged_one_costs_nothing(tmp_path, write):
    files = {
        "hw.ipynb": notebook(EXACT, "x" * 11_000_000),
        "hw-checkpoint.ipynb": notebook(EXACT + "# older"),
        ".ipynb_checkpoints/hw.ipynb": notebook(EXACT + "# oldest"),
        "scratch.ipynb": "{ cut sho",
    }
    found = Submission.read(write(tmp_path / "hw.zip", files))
    assert set(found.files) == {"hw.ipynb", "scratch.ipynb"}
    assert found.locate("ExactInference") == "hw.ipynb"
