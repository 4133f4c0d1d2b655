"""An answer has the names as they stood when it was checked. The right `Answer().value()` is 7."""

import inspect
import json
import pickle
import sys
from contextlib import suppress
from dataclasses import replace

import pytest

from autograder.run.edition import Edition
from autograder.run.host import Driver, Host
from autograder.run.notebooks import loading
from autograder.run.notebooks.statements import statements_of
from autograder.run.notebooks.versions import versions
from autograder.run.submission import Submission
from ghostbusters import InputError
from tests.support import notebook_of, write_folder

CHECK = 'check("q1", Answer)'


def answer(expression):
    return f"class Answer:\n    def value(self):\n        return {expression}"


@pytest.fixture
def read(tmp_path):
    return lambda files: Submission.read(write_folder(tmp_path, files))


def values(submission):
    """What each version gives, the likeliest first."""
    file, found = submission.locate("Answer"), []
    for number in range(len(versions("Answer", statements_of(file, submission.files)))):
        found.append(None)
        sys.modules.pop("h", None)
        with suppress(Exception):
            found[-1] = (
                Edition(replace(submission, versions={"Answer": number})).load("Answer")().value()
            )
    return found


MAX, F, N = answer("max(7, 0)"), answer("f()"), answer("N")
LIKELIEST = {
    "a built-in rebound below": [MAX, CHECK, "max = 0", CHECK],
    "the same with no check": [MAX, "max = 0"],
    "a helper's name used again": ["def f(): return 7", F, CHECK, "def f(): return 0"],
    "a constant changed in the check's cell": ["N = 7", f"{N}\n{CHECK}\nN = 0"],
    "a table emptied below": ["T = [7]", answer("T[0]"), CHECK, "T.clear()"],
    "a check in a function": ["N = 7", N, f"def mark(): {CHECK}", "mark()", "N = 0"],
    "a method replaced below": [answer(7), CHECK, "Answer.value = None"],
    "the answer deleted below": [answer(7), "del Answer", "Answer = None", "%reset -f"],
    "a helper below the check": [F, CHECK, "def f(): return max(7, 0)", "max = 0"],
    "a name from * used again": ["from math import *", answer("floor(7.5)"), CHECK, "floor = 0"],
    "del": ["max = 0", "del max", MAX],
    "%xdel": ["max = 0", "%xdel max", MAX],
    "%reset": ["max = 0", "%reset -f", MAX],
    "an old version in a text file": [answer(7), "%%writefile notes.txt\n" + answer(0)],
    "an old version in a module": [answer(7), "%%writefile old.py\n" + answer(0)],
    "an answer that is only written": ["%%writefile h.py\n" + answer(7)],
    "appended": ["%%writefile ./h.py\nN = 3", "%%writefile -a h.py\nN += 4", "from h import N", N],
    "written again": ["%%writefile 'h.py'\nN = 7", "from h import N", "%%writefile h.py\nN = 0", N],
    "Python's prompts": [">>> def f():\n...     return 7\n...", F],
    "IPython's prompts": ["In [1]: def f():\n   ...:     return 7", F],
    "an answer with prompts": [">>> class Answer:\n...     def value(self): return 7"],
    "a doctest": ['def f():\n    """\n    >>> 1"""\n    return f.__doc__.count(">") + 4', F],
    "the shell": ["def f():\n    get_ipython().system('ls')\n    return 7 * __IPYTHON__", F],
    "help and shell lines": ["x?\nT[0]??\n(a, b) = !ls\nc['=']=%pwd\n/abs 1\n;len a b\nN = 7", N],
    "magics within magics": ["%%capture\n%%time\n%time N = 7", N],
    "a magic with no %": ["time N = 7", "pip install x", N],
    "await": ["import asyncio\nN = await asyncio.sleep(0, 7)", N],
    "__main__": ["if __name__ == '__main__':\n    N = 7", N],
    "an endless loop on a needed name": ["N = 7", "while True: N += 1", N, CHECK],
}
ANOTHER = {
    "a helper mended below": ["def f(): return 0", F, CHECK, "def f(): return 7", CHECK],
    "a helper's name used again": ["def f(): return 7", F, "def f(x): return 0"],
    "an alias": ["T = []", "U = T\nU.append(7)", answer("T[0]"), CHECK],
    "globals": ["globals()['N'] = 7", "1 / 0\nN = 0", N, CHECK],
    "an absent package in that cell": ["import absent\nabsent.f()\nexec('N = 7')", N, CHECK],
    "a slow cell as well": ["import time\ntime.sleep(99)", "exec('N = 7')", N, CHECK],
    "a scratch extension": [answer(7), CHECK, "class Answer(Answer):\n def value(self): pass"],
    "a scratch class that is unreadable": [answer(7), CHECK, "class Answer(:"],
}


@pytest.mark.parametrize("cells", LIKELIEST.values(), ids=LIKELIEST)
def test_the_likeliest_version_is_right(read, cells):
    assert values(read({"hw.ipynb": notebook_of(*cells)}))[0] == 7


@pytest.mark.parametrize("cells", ANOTHER.values(), ids=ANOTHER)
def test_another_version_is_right(read, cells, monkeypatch):
    monkeypatch.setattr(loading, "_OTHER_SECONDS", 0.2)
    assert 7 in values(read({"hw.ipynb": notebook_of(*cells)}))


@pytest.mark.parametrize(
    "scratch", ["os._exit(1)", "os.kill(os.getpid(), 9)", "sum(range(10**12))"]
)
def test_no_version_runs_what_could_not_be_stopped(read, scratch):
    files = read({"hw.ipynb": notebook_of("import os", scratch, "exec('N = 7')", N, CHECK)}).files
    found = versions("Answer", statements_of("hw.ipynb", files))
    run = {step.source.strip() for version in found for step in version.needed + version.whole}
    assert run == {"import os", "exec('N = 7')", N}


def test_the_lowest_class_counts(read):
    assert set(values(read({"hw.ipynb": notebook_of(answer(7), CHECK, answer(0))}))) == {0}


def test_a_shell_commands_output_is_named_where_it_is_used(read):
    edition = Edition(read({"hw.ipynb": notebook_of("said = !echo 7", answer("int(said[0])"))}))
    with pytest.raises(InputError, match="uses the result of `!echo 7`"):
        edition.load("Answer")().value()


def test_a_notebooks_class_can_be_pickled_and_its_source_shown(read):
    made = Edition(read({"hw.ipynb": notebook_of("", answer(7))})).load("Answer")
    assert pickle.loads(pickle.dumps(made())).value() == 7
    assert inspect.getsource(made) == answer(7) + "\n"


EXPORT = """#!/usr/bin/env python
# coding: utf-8

# In[1]:


get_ipython().run_line_magic('matplotlib', 'inline')
!ls


# In[ ]:


get_ipython().run_cell_magic('time', '', 'def f():\\n    return 7\\n')


# In[3]:


{}
check("q1", Answer)
input()
"""


def test_an_export_gives_way_to_its_notebook(read):
    files = {"hw.py": EXPORT.format(answer(0)), "hw.ipynb": notebook_of(answer(7))}
    submission = Submission(read(files).files, tuple(files))
    assert submission.locate("Answer") == "hw.ipynb"


def test_an_export_alone_is_run_as_its_notebook_with_its_own_line_numbers(read):
    made = Edition(read({"hw.py": EXPORT.format(F)})).load("Answer")
    assert made().value() == 7
    assert inspect.getsourcelines(made.value)[1] == 21


@pytest.mark.parametrize(
    "name", ["hw.ipynb.json", "hw.ipynb.txt", "hw.ipynb (1).TXT", "hw.json", "hw.txt"]
)
def test_a_notebook_that_a_browser_renamed_is_read(read, tmp_path, name):
    in_a_folder = read({name: notebook_of(answer(7)), "other.json": '{"cells": 3}'})
    assert len(in_a_folder.files) == 1
    assert values(in_a_folder)[0] == values(Submission.read(tmp_path / name))[0] == 7


def with_a_text_cell(*cells):
    notebook = json.loads(notebook_of(*cells))
    notebook["cells"][0]["cell_type"] = "markdown"
    return {"hw.ipynb": json.dumps(notebook)}


HINT = r"Cell 1 of hw.ipynb has code for \w+, but it is a text cell"


def test_an_answer_in_a_text_cell_is_pointed_at(read):
    with pytest.raises(InputError, match=HINT):
        read(with_a_text_cell(answer(7), CHECK)).locate("Answer")
    with pytest.raises(InputError, match=r"in the submission\.$"):
        read(with_a_text_cell(f"```python\n{answer(7)}\n```", CHECK)).locate("Answer")


@pytest.mark.parametrize(
    "cells",
    [
        ["def f(): return 7", "def g(): return f()"],
        ["def g(): return 7", "def g(): raise NotImplementedError('q1')"],
        ["class g: ...", "class g(g): ..."],
    ],
)
def test_so_is_a_part_of_one(read, cells):
    host = Host(Edition(read(with_a_text_cell(*cells))), Driver())
    loaded = host.answer({"do": "load", "class_name": "g"})
    error = loaded.get("error") or host.answer({"do": "call", "arguments": []})["error"]
    assert "but it is a text cell" in error.splitlines()[0]
