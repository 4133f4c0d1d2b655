"""Notebooks as students leave them. In each, the right `Answer().value()` is 7."""

import traceback

import pytest

from autograder.run.edition import SubmissionImporter as Importer
from autograder.run.notebooks.reading import read_notebook
from autograder.run.submission import Submission
from ghostbusters import InputError
from tests.support import notebook_of


def answer(expression, base=""):
    return f"class Answer({base}):\n    def value(self):\n        return {expression}"


def load(*cells, name="Answer"):
    files = {"hw.ipynb": read_notebook(notebook_of(*cells).encode(), "hw.ipynb")}
    return getattr(Importer(files).load("hw.ipynb"), name)


NEVER = "print('a trial ran')"
BLANK = 'raise NotImplementedError("q2 is not implemented yet")'
NOTEBOOKS = {
    "magics": ["%matplotlib inline\n!echo it's (\nfiles = !ls\nlen?\nN = 7", answer("N")],
    "an indented, continued shell line": [
        "if 1:\n    !pip \\\n  install x\n    N = 7",
        answer("N"),
    ],
    "a remainder that looks like a magic": ["!ls\nN = (15\n% 8)", answer("N")],
    "a string that looks like one": ['!ls\nN = len("""\n!abcde""")', answer("N")],
    "timed": ["%time N = 7", "\n%%time\n" + answer("N")],
    "another language": [answer(7), "%%script false\n" + answer(0), "%%bash\nls -l"],
    "an indented cell": ["  N = 7", answer("N")],
    "the last counts": [answer(0), "class Answer(:", answer(7)],
    "scratch": ["1 / 0", "input()", answer(7), "exit()", f"while True: {NEVER}", "def (", "\0"],
    "a raise above the answer in its cell": ["1 / 0\n" + answer(7)],
    "check": ["from autograder import check", answer(7) + f"\ncheck({NEVER}, Answer)"],
    "a helper below": [answer("helper()"), "def helper(): return floor(7.5)", "from math import *"],
    "a helper mended below": ["def f(): return 0", answer("f()"), "def f(): return 7"],
    "a helper wrapped below": ["def f(): return 6", answer("f()"), "f = lambda f=f: f() + 1"],
    "a helper's name reused": ["def f(): return 7", answer("f()"), "f = [1, 2]"],
    "a local's name reused": [answer("[x for x in [7]][0]"), f"for x in [1]: {NEVER}"],
    "an absent package": ["import absent, math", answer("math.floor(7.5) or absent")],
    "a table filled in a loop": ["T = {}", "for i in range(8): T[i] = i", answer("T[7]")],
    "a table filled by a method": ["T = []", "T.append(7)", answer("T[0]")],
    "a table passed to a function": ["T = []\ndef fill(t): t.append(7)\nfill(T)", answer("T[0]")],
    "a global set by a function": [
        "def f():\n global N\n N = 7\ndef g(): f()",
        "g()",
        answer("N"),
    ],
    "a method assigned": [answer(0), "def value(self): return 7\nAnswer.value = value"],
    "a method added by a decorator": [
        "def add_to(cls): return lambda f: setattr(cls, f.__name__, f)",
        answer(0),
        "@add_to(Answer)\ndef value(self): return 7",
    ],
    "an experiment": [
        "LOG = []\nN = 7",
        answer("LOG.append(1) or N"),
        f"def run(cls): {NEVER}; cls().value()\nrun(Answer)",
        f"for N in (1, 2): {NEVER}; LOG.clear(); Answer().value()",
    ],
    "extended": [answer(6), answer("super().value() + 1", "Answer")],
    "an untouched extension": [answer(7), f"class Answer(Answer):\n def value(self):\n  {BLANK}"],
    "imports in a broken cell": ["from math import (\n  floor,\n)\ndef f(:", answer("floor(7.5)")],
    "a broken extension": [answer(7), "class Answer(Answer):\n def other(self):\n  1 +"],
    "lazy annotations": [
        "from __future__ import annotations",
        "def f(x: No): return 7",
        answer("f(0)"),
    ],
    "a late import of everything": [
        "class ExactInference:\n N = 7",
        answer("ExactInference.N"),
        "from ghostbusters import *",
    ],
}


@pytest.mark.parametrize("cells", NOTEBOOKS.values(), ids=NOTEBOOKS)
def test_the_answer_is_what_the_student_meant(cells, capsys):
    assert load(*cells)().value() == 7
    assert capsys.readouterr().out == ""


def test_a_function_loads_too():
    assert load("def twice(x): return 2 * x", "twice()", name="twice")(4) == 8


def test_a_traceback_shows_the_cell_and_its_line():
    with pytest.raises(ZeroDivisionError) as caught:
        load("", "%%time\n!ls\n" + answer("1 / 0"))().value()
    last = traceback.extract_tb(caught.tb)[-1]
    assert (last.filename, last.lineno, last.line) == ("hw.ipynb, cell 2", 5, "return 1 / 0")


@pytest.mark.parametrize(
    "cells",
    [
        [answer(7), answer("1 +")],
        [answer("f()"), "\ndef f():\n  return 1 +"],
        [answer(7), answer("1 +", "Answer")],
        ["", answer("1 +"), "class Answer(Answer): ..."],
    ],
)
def test_a_syntax_error_that_matters_names_its_cell(cells):
    with pytest.raises(SyntaxError) as caught:
        load(*cells)().value()
    assert (caught.value.filename, caught.value.lineno) == ("hw.ipynb, cell 2", 3)


def test_an_absent_package_is_named_where_it_is_needed():
    with pytest.raises(ModuleNotFoundError, match="absent"):
        load("import absent as np", answer("np.pi"))().value()


def test_an_attribute_error_is_not_taken_for_a_missing_class():
    with pytest.raises(InputError, match=r'(?s)no attribute .Base.*"hw.ipynb, cell 2", line 1'):
        load("import math", answer(7, "math.Base"))


@pytest.mark.parametrize("use", ["from helpers import N", "%run helpers.py"])
def test_a_file_that_a_cell_writes_can_be_imported(use):
    cells = "%%writefile helpers.py\nN = 7", use, answer("N")
    text = read_notebook(notebook_of(*cells).encode(), "hw.ipynb")
    files = Submission.of({"hw.ipynb": text}, set()).files
    assert files["helpers.py"] == "N = 7\n"
    assert Importer(files).load("hw.ipynb").Answer().value() == 7
