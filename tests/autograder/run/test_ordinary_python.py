"""What works in `python exact.py` works in the grader's child, or is refused for a true reason."""

import os
import sys
from contextlib import ExitStack

import pytest

from autograder.course.handouts.shipping import project_files
from autograder.grader.grading import CHILD_MAIN
from autograder.run.edition import Edition
from autograder.run.guards import is_open_to_students
from autograder.run.host import Driver
from autograder.run.process import Child, Limits, child_setup
from autograder.run.submission import Submission
from ghostbusters.answers import PACKAGE
from tests.support import write_folder, write_zip

# The grader calls `run` with each of the snippets below, all in one child.
MINE = """
import codecs, dataclasses, inspect, io, logging, os, pathlib, pickle, sys, threading, typing
import warnings

@dataclasses.dataclass
class Point:
    x: "int"

def run(code):
    exec(code, globals())
"""
FILES = {
    "hw/mine.py": MINE + 'NAMED = "table.csv", f"data/{1}.bin"',
    "hw/table.csv": "é,1",
    "hw/data/1.bin": b"\0\xff",
    "hw/holiday.jpg": "never named",
    "hw/lib/aid.py": "def fail(): 1 / 0",
}
ORDINARY = {
    "reconfigure": "sys.stdout.reconfigure(encoding='utf-8'); sys.stderr.reconfigure()",
    "attributes": """
assert (sys.stdout.name, sys.stdout.mode, sys.stdout.encoding) == ("<stdout>", "w", "utf-8")
assert (sys.stdout.fileno(), sys.stderr.fileno(), sys.stdout.isatty()) == (1, 2, False)
assert [name for name in dir(sys.__stdout__) if not hasattr(sys.stdout, name)] == []
assert sys.stdout is not sys.stderr and sys.stdout.buffer.raw.writable()""",
    "stdin": "sys.stdin.reconfigure(encoding='utf-8'); assert sys.stdin.read() == ''",
    "faulthandler": "import faulthandler; faulthandler.enable()",
    "argv": "assert sys.argv == ['mine.py']",
    "__file__": "assert os.path.isabs(__file__) and 'class Point' in open(__file__).read()",
    "data beside it": "assert open(os.path.dirname(__file__) + '/table.csv').read() == 'é,1'",
    "the working folder": "assert pathlib.Path('data/1.bin').read_bytes() == bytes([0, 255])",
    "writing": "import tempfile; open('log.txt', 'w').close(); tempfile.TemporaryFile().close()",
    "source": "assert 'exec(code' in inspect.getsource(run) and 'x: ' in inspect.getsource(Point)",
    "pickle": "assert pickle.loads(pickle.dumps([Point(1), run])) == [Point(1), run]",
    "type hints": "assert typing.get_type_hints(Point) == {'x': int}",
    "recursion": "down = lambda n: n and down(n - 1); down(990)",
    "threads": """
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.pool import ThreadPool
assert list(ThreadPoolExecutor(8).map(abs, [-1] * 50)) == ThreadPool(2).map(abs, [-1] * 50)""",
    "asyncio": "import asyncio; asyncio.run(asyncio.sleep(0))",
    "the platform": "import platform, shutil; platform.platform(); shutil.get_terminal_size()",
    "the user": "import getpass; assert getpass.getuser() == 'student' and pathlib.Path.home()",
    "plots open no window": "assert os.environ['MPLBACKEND'] == 'Agg'",
    "clearing the screen": "os.system('cls' if os.name == 'nt' else 'clear')",
    "check": "from autograder import check; assert check('q1', run).passed",
    "the grader": "import autograder.notebook; from autograder import *",
    "a replay": """
from ghostbusters import Layout, RandomAgent
from ghostbusters.display.notebook import watch
Layout.load("ring")""",
}
PRINTING = {
    "a new wrapper": "sys.stdout = io.TextIOWrapper(sys.stdout.buffer, 'utf-8'); print('é')",
    "a second one": "sys.stdout = io.TextIOWrapper(sys.stdout.buffer, 'utf-8'); print('é')",
    "bytes": "sys.stdout.buffer.write('é'.encode())",
    "a writer": "sys.stdout = codecs.getwriter('utf-8')(sys.stdout.detach()); print('é')",
    "logging": "logging.basicConfig(format='%(message)s'); logging.error('é')",
    "logging again": "logging.error('é')",
    "a warning": "warnings.formatwarning = lambda text, *_: str(text); warnings.warn('é')",
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    submission = Submission.read(write_folder(tmp_path_factory.mktemp("student"), FILES))
    limits = Limits(seconds=600)
    setup = child_setup(Edition(submission), Driver(), limits)
    with ExitStack() as stack:
        with pytest.MonkeyPatch.context() as patch:  # As on Windows, only USERNAME names the user.
            patch.delenv("USER", raising=False)
            patch.delenv("LOGNAME", raising=False)
            patch.setenv("USERNAME", "student")
            child = stack.enter_context(Child(limits, CHILD_MAIN))
        assert "error" not in child.ask({"do": "load", "class_name": "run", **setup})
        yield lambda code: child.ask({"do": "call", "arguments": [code]})


@pytest.mark.parametrize("code", ORDINARY.values(), ids=ORDINARY)
def test_what_plain_python_allows(run, code):
    assert run(code).get("error") is None


def test_each_way_of_printing_is_shown_with_its_call(run):
    for way, code in PRINTING.items():
        assert (way, run(code)["printed"]) == (way, "é")


def test_a_stream_opened_on_the_descriptor_may_be_thrown_away(run):
    assert "error" not in run(
        "was = sys.stdout; sys.stdout = open(1, 'w'); print(1); sys.stdout = was"
    )
    assert run("print('still here')")["printed"] == "still here"


def test_a_folder_added_to_the_path_holds_the_students_own_code(run):
    error = run("sys.path.append('lib'); import aid; aid.fail()")["error"]
    assert 'File "hw/lib/aid.py", line 1' in error


@pytest.mark.parametrize(
    ("code", "words", "cause"),
    [
        (
            "open(os.path.abspath('holiday.jpg'))",
            repr(os.path.join(".", "hw", "holiday.jpg")),
            "file-missing",
        ),
        ("os.environ['MY_SETTING']", "KeyError", "environment-variable-missing"),
        ("import multiprocessing as m; m.Pool(1)", "may not start another process", None),
        ("import multiprocessing as m; m.get_context('spawn').Pool(1)", "another process", None),
        ("import autograder.grader.suite", "the grader's own files are closed", None),
        pytest.param(
            "threading.stack_size(2**30); threading.Thread(target=int).start()",
            "thread",
            "thread-over-memory",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="Linux counts stacks"),
        ),
    ],
)
def test_what_differs_is_explained_truly(run, code, words, cause):
    reply = run(code)
    assert words in reply["error"]
    assert "reference" not in reply["error"]
    assert (reply["cause"] or [None])[0] == cause


def test_every_module_of_a_handouts_library_can_be_imported(run):
    shipped = [path for _, path in project_files() if path.is_relative_to(PACKAGE)]
    names = [path.relative_to(PACKAGE).as_posix() for path in shipped if path.suffix == ".py"]
    modules = [name[:-3].replace("/", ".") for name in names if "__" not in name]
    modules.remove("submission.source")  # An older name for a part of the grader.
    assert run("\n".join(f"import ghostbusters.{name}" for name in modules)).get("error") is None


def test_no_reference_is_open():
    for path in PACKAGE.rglob("*.py"):
        if "# BEGIN ANSWER" in path.read_text("utf-8"):
            name = path.relative_to(PACKAGE)
            assert not is_open_to_students(str(name))
            assert not is_open_to_students(f"{name.parent}/__pycache__/{name.stem}.cpython-311.pyc")


def test_only_the_data_files_that_the_code_names_are_read(tmp_path):
    submission = Submission.read(write_zip(tmp_path / "hw.zip", FILES))
    assert set(FILES) - set(submission.files) == {"hw/holiday.jpg"}
    assert sorted(submission.candidates) == ["hw/lib/aid.py", "hw/mine.py"]
