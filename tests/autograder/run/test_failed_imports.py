"""An import that fails costs nothing until the code uses what it imports."""

import pytest

from autograder.grader.grading import Grader
from autograder.grader.suite import Suite
from autograder.run.edition import Edition
from autograder.run.host import Driver, Host
from autograder.run.submission import Submission
from tests.autograder import catalogue

SEVEN = "\ndef answer(position=7): return position"
FALLBACK = "try:\n    {}\nexcept ImportError:\n    N = 7\ndef answer(): return N"


def load_and_call(code, helper=""):
    """Return the notes, and then the error or else what `answer()` returns."""
    submission = Submission({"mine.py": code, "helper.py": helper}, ("mine.py",))
    host = Host(Edition(submission), Driver())
    reply = host.answer({"do": "load", "class_name": "answer"})
    notes = reply["notes"]
    if "error" not in reply:
        reply = host.answer({"do": "call", "arguments": []})
    return notes, reply.get("error") or reply["results"][0]


@pytest.mark.parametrize(
    "statement",
    [
        "from absent import position",
        "import absent",
        "import absent.pyplot as plt",
        "from math import absent",
        "from absent import *",
        "from . import absent",
        "if True: import absent",
    ],
)
def test_an_unused_import_gets_only_a_note(statement):
    (note,), result = load_and_call(f"import math\n{statement}{SEVEN}")
    assert result == 7
    assert note.startswith("mine.py, line 2: ")
    assert statement.removeprefix("if True: ") in note


@pytest.mark.parametrize(
    ("code", "helper"),
    [
        ("import absent, math\ndef answer(): return math.floor(7.5)", ""),
        ("from math import absent, floor\ndef answer(): return floor(7.5)", ""),
        ("from absent import max\ndef answer(): return max(7, 0)", ""),
        ("import absent\ndef plot(): absent.show()" + SEVEN, ""),
        ("from helper import N\ndef answer(): return N", "from absent import N as M\nN = 7"),
    ],
)
def test_the_rest_of_the_code_works(code, helper):
    notes, result = load_and_call(code, helper)
    assert (len(notes), result) == (1, 7)


@pytest.mark.parametrize(
    ("code", "helper"),
    [
        ("import absent\ndef answer(): return absent.pi", ""),
        ("from absent import f\ndef answer(): return f()", ""),
        ("from absent import pi\ndef answer(): return 1 / pi", ""),
        ("from absent import Base\nclass A(Base): ..." + SEVEN, ""),
        ("from absent import Kind\ndef answer(): return isinstance(7, Kind)", ""),
        ("from absent import *\ndef answer(): return f()", ""),
        ("from absent import *\nN = f()" + SEVEN, ""),
        ("def answer():\n    import absent\n    return absent.pi", ""),
        ("from helper import *\ndef answer(): return np.pi", "import absent as np"),
    ],
)
def test_a_missing_module_that_is_used_is_an_error(code, helper):
    _, error = load_and_call(code, helper)
    assert error.startswith("Your code raised ModuleNotFoundError: No module named 'absent'")


@pytest.mark.parametrize(
    ("code", "helper"),
    [
        (FALLBACK.format("from absent import N"), ""),
        (FALLBACK.format("from helper import N"), "from absent import N"),
        ("def probe(): import absent\n" + FALLBACK.format("probe(); N = 0"), ""),
        (
            "from contextlib import suppress\nN = 7\n"
            "with suppress(ImportError): from absent import M; N = 0\ndef answer(): return N",
            "",
        ),
    ],
)
def test_the_students_own_fallback_still_runs(code, helper):
    assert load_and_call(code, helper) == ([], 7)


def test_an_error_in_the_students_own_module_is_not_put_off():
    _, error = load_and_call("import helper" + SEVEN, "1 / 0")
    assert "ZeroDivisionError" in error


def test_right_code_gets_full_marks_and_the_note():
    submission = catalogue.edited("q1", "class Exact", "from absent import cell\nclass Exact")
    (mark,) = Grader(Suite.load()).grade(submission, ["q1"]).marks
    assert mark.score == 3
    assert "`from absent import cell` fails where your code is graded" in "\n".join(mark.messages)
