"""A file that is not Python source gets a hint that names the reason."""

import pytest

from autograder.run.edition import Edition
from autograder.run.submission import Submission
from ghostbusters import InputError
from ghostbusters.submission.loader import PlainFiles
from tests.autograder import catalogue
from tests.support import notebook_of, write_folder, write_zip, zipped

PLAIN = catalogue.plain_files()
EXACT = PLAIN["exact.py"]
CONFLICT = "<<<<<<< HEAD\nN = 1\n=======\nN = 2\n>>>>>>> main\n"
RTF = "{\\rtf1\\ansi\\ansicpg1252\n\\f0\\fs24 " + EXACT.replace("\n", "\\\n") + "}"
RTF_ON_ONE_LINE = "{\\rtf1\\ansi " + EXACT.replace("\n", "\\par ") + "}"


@pytest.mark.parametrize("beside", [{}, {"greedy.py": PLAIN["greedy.py"]}], ids=["alone", "beside"])
@pytest.mark.parametrize(
    ("name", "content", "hint"),
    [
        ("exact.py.txt", EXACT, "exact.py.txt is not graded.* Rename it to exact.py"),
        ("hw/Exact.PY.TXT", EXACT, "Rename it to Exact.PY"),
        ("exact (1).txt", EXACT, "Rename it to exact.py"),
        ("exact.py.rtf", RTF, "as plain text, with the name exact.py"),
        ("exact.py", RTF, r"exact.py was saved as rich text \(RTF\)"),
        ("exact.py", RTF_ON_ONE_LINE, r"exact.py was saved as rich text \(RTF\)"),
        ("exact.py", zipped({"word/document.xml": EXACT}), "word processor's document"),
        ("exact.py", "\n<!DOCTYPE html>\n<html>", "exact.py is a web page"),
        (
            "exact.py",
            "\n" + CONFLICT + EXACT,
            "exact.py, line 2, has one of git's conflict markers",
        ),
        ("hw.ipynb", "{\n" + CONFLICT + notebook_of(EXACT), "hw.ipynb, line 2, has one of git's"),
    ],
    ids=lambda value: value[:14] if isinstance(value, str) and value.isprintable() else "",
)
def test_the_reason_is_named(tmp_path, name, content, hint, beside):
    path = write_zip(tmp_path / "hw.zip", {name: content, **beside})
    with pytest.raises(InputError, match=hint):
        Edition(Submission.read(path)).load("ExactInference")


def test_a_helper_gets_the_hint_also_when_the_game_loads_it(tmp_path):
    write_folder(tmp_path, {"exact.py": f"import aid\n{EXACT}", "aid.py": CONFLICT})
    with pytest.raises(InputError, match=r"aid\.py, line 1, has one of git's conflict markers"):
        PlainFiles(tmp_path).load("ExactInference")


def test_markers_in_a_string_and_other_text_files_get_no_hint(tmp_path):
    files = {"exact.py": f'"""\n{CONFLICT}"""\n{EXACT}', "notes.txt": "", "exact.pdf": ""}
    submission = Submission.read(write_folder(tmp_path, files))
    assert submission.hints == ()
    assert Edition(submission).load("ExactInference").__name__ == "ExactInference"
