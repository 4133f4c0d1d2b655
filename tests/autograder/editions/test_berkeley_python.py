import sys
import traceback

import pytest

from autograder.editions.berkeley.python2 import Python2Importer
from tests.autograder.catalogue.berkeley import fixture


@pytest.fixture
def load(monkeypatch):
    monkeypatch.setattr("sys.meta_path", list(sys.meta_path))
    yield lambda text, **others: Python2Importer(
        {"idiom.py": text, **{f"{name}.py": other for name, other in others.items()}}
    ).load("idiom.py")
    sys.modules.pop("idiom", None)


def test_a_program_that_python_2_runs_runs_with_its_own_line_numbers(load):
    text = fixture("python2")
    assert load(text).finished == text.count("\n")


def test_an_error_shows_the_students_own_line(load):
    with pytest.raises(KeyError) as caught:
        load("print 1,\\\n  2\ndef f((a,\n b)):\n\tprint {}[a]\nf((1, 2))")
    frame = traceback.extract_tb(caught.tb)[-1]
    assert (frame.lineno, frame.line) == (5, "print {}[a]")


@pytest.mark.parametrize(
    ("head", "others", "value"),
    [
        ("print 'old'", {}, 0),
        ("xrange(1)", {}, 0),
        ("", {"util": "print 'old'"}, 0),
        ("", {"bustersAgents": "{}.iteritems()"}, 0),
        ("", {}, 0.25),
        ("from __future__ import division\nprint 'old'", {}, 0.25),
        ("f'new'", {"util": "print 'old'"}, 0.25),
        ("xrange = range", {}, 0.25),
        ("", {"submit": "print 'left over'"}, 0.25),
        ("def unused(): xrange(1)", {"game": "print('ported')"}, 0.25),
        ("", {"util": "def broken(:"}, 0.25),
    ],
)
def test_division_is_floored_only_where_the_files_show_python_2(load, head, others, value):
    assert load(f"{head}\nvalue = 1 / 4", **others).value == value


@pytest.mark.parametrize(
    ("program", "value"),
    [
        ("value = range(7 / 2) + [1 / 4]", [0, 1, 2, 0.25]),
        ("value = 'x' * (7 - 7 / 2 * 2)", "x"),
        ("n = 7; n /= 2; value = 'x' * n, n", ("xxx", 3.5)),
        ("value = {1: 2}.keys()[0], next(zip('a', 'b'))", (1, ("a", "b"))),
        ("value = {1: 2, 3: 4}.keys() - {1}, {1: 2}.keys() == {1}", ({3}, True)),
        ("a, b = {2: 0}.items(), {1: 0, 2: 0}.items(); value = a <= b, a > b", (True, False)),
        ("d = {}; view = d.values(); d[1] = 2; value = list(view)", [2]),
        ("import itertools; value = next(map(abs, itertools.count(-3)))", 3),
        ("value = round(2.5), range(10**12)[-1], max([], default=1)", (2, 10**12 - 1, 1)),
        ("x = 1; [x for x in 'ab']; value = x", 1),
        ("[x for x in 'ab']; value = x", "b"),
        ("from collections import Mapping; value = isinstance({}, Mapping)", True),
        ("def f(a: absent.Type): return 1\nvalue = f(0)", 1),
    ],
)
def test_a_file_that_shows_no_version_may_use_either(load, program, value):
    assert load(program).value == value


def test_a_failed_import_costs_only_where_it_is_used(load):
    module = load(
        "import math, absent_one\n"
        "from absent_two.tix import X, pos, max\n"
        "from absent_three import *\n"
        "from math import absent, floor\n"
        "try:\n    import absent_four\nexcept ImportError:\n    absent_four = None\n"
        "value = [floor(max(pos, math.pi)) for pos in (1, 4)], absent_four\n"
        "def use():\n    return absent_one.zeros(3)"
    )
    assert module.value == ([3, 4], None)
    with pytest.raises(ModuleNotFoundError, match="absent_one"):
        module.use()
