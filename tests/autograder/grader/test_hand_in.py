import pytest

from autograder.grader.hand_in import hand_in_warnings
from autograder.run.file_kinds import as_data, is_notebook
from autograder.run.notebooks.reading import read_notebook
from autograder.run.submission import Submission
from tests.support import notebook_of

CLASS = "\nclass ExactInference:\n    def observe(self): return draw"


def warnings(files):
    texts = {
        name: read_notebook(notebook_of(*text).encode(), name) if is_notebook(name) else text
        for name, text in files.items()
    }
    return hand_in_warnings(Submission.of(texts, {"."}))


@pytest.mark.parametrize(
    ("files", "beginnings"),
    [
        ({"exact.py": "\nimport numpy.random" + CLASS}, ["exact.py, line 2, needs numpy, which"]),
        (
            {"exact.py": "from helpers import draw" + CLASS, "helpers.py": "def f(): import scipy"},
            ["exact.py, line 1, needs helpers.py. Hand", "helpers.py, line 1, needs scipy"],
        ),
        ({"exact.py": "import random" + CLASS, "random.py": ""}, ["random.py has the name of a"]),
        (
            {"hw.ipynb": ["import pandas", "from numpy import draw", CLASS]},
            ["hw.ipynb, cell 2, line 1, needs numpy"],
        ),
        (
            {"exact.py": CLASS, "hw.ipynb": [CLASS]},
            ["ExactInference is in both exact.py and hw.ipynb. Only the one in exact.py counts."],
        ),
        ({"exact.py": "import math, particle, ghostbusters" + CLASS, "particle.py": ""}, []),
        ({"exact.py": CLASS, "plot.py": "import matplotlib", "old.py": CLASS + "1"}, []),
        ({"exact.py": "try: import numpy\nexcept ImportError: pass" + CLASS}, []),
        ({"exact.py": 'if __name__ == "__main__": import matplotlib' + CLASS}, []),
        ({"hw.ipynb": ["%%writefile aid.py\nN = 1", "from aid import draw", CLASS]}, []),
        ({"exact.py": "import (" + CLASS}, []),
        ({"exact.py": "from autograder import check" + CLASS}, []),
        ({"hw.ipynb": ["%%writefile -a ./aid.py\nN = 1", "from aid import draw", CLASS]}, []),
        (
            {"exact.py": "open('my table.csv')" + CLASS, "my table.csv": as_data(b"1")},
            ["exact.py reads my table.csv. Hand that in too."],
        ),
    ],
)
def test_only_what_would_fail_when_handed_in_is_warned_of(files, beginnings):
    found = warnings(files)
    assert len(found) == len(beginnings)
    assert all(map(str.startswith, found, beginnings)), found
