"""Each cause that is read from an exception has an example, and look-alikes get no false cause."""

import runpy
import textwrap

import pytest

from ghostbusters.submission.error_causes import SENTENCES
from ghostbusters.submission.tracebacks import describe_error, explain_error

STUDENT_FILE = """\
import random
from ghostbusters import Actions, DiscreteDistribution

class Filter:
    def getJailPosition(self):
        return (1, 1)

    def observe(self, observation):
        self.cells = cells = [(1, 3), (2, 3)]
        belief = DiscreteDistribution(dict.fromkeys(cells, 0.5))
{body}

Filter().observe(None)
"""

EXAMPLES = {
    "indentation": "  pass",
    "print-statement": "print 'here'",
    "colon-missing": "for cell in cells\n    pass",
    "brackets-unpaired": "print(cells]",
    "import-missing": "import a_module_that_nobody_has",
    "name-undefined": "beleif.normalize()",
    "self-missing": "getJailPosition()",
    "variable-unset": "total += 1",
    "attribute-unset": "self.cels",
    "attribute-unknown": "belief.normalise()",
    "argument-missing": "self.observe()",
    "too-many-arguments": "self.getJailPosition(0)",
    "method-not-called": "self.getJailPosition[0]",
    "value-called": "self.cells()",
    "successor-of-no-move": "Actions.getSuccessor('North', cells[0])",
    "kept-none": "belief = belief.normalize()\nbelief.sample()",
    "none-as-number": "abs(observation - 3)",
    "plain-type-as-distribution": "dict(belief).normalize()",
    "list-as-key": "belief[[1, 3]] = 1",
    "distribution-as-key": "belief[belief] = 1",
    "tuple-assigned": "cells[0][0] = 2",
    "float-as-count": "range(10 / len(cells))",
    "list-as-count": "range(cells)",
    "list-indexed-by-cell": "cells[cells[0]]",
    "number-as-collection": "for _ in len(cells): pass",
    "iterator-as-list": "belief.keys()[0]",
    "key-missing": "weights = {}\nweights[cells[0]] += 1",
    "index-past-end": "cells[len(cells)]",
    "keys-changed-in-loop": "for x, y in belief: belief[x, y + 1] = 1",
    "extreme-of-nothing": "min([])",
    "division-by-zero": "1 / belief[9, 9]",
    "draw-from-nothing": "DiscreteDistribution().sample()",
    "weight-invalid": "belief[cells[0]] = -0.1\nbelief.sample()",
    "weights-miscounted": "random.choices(cells, [1])",
    "sample-without-replacement": "random.sample(cells, 300)",
    "numpy-choice-of-tuples": "import numpy\nnumpy.random.choice(cells, 300)",
}


def raised_by(body, folder):
    """Run the body as part of a student's method, and return its exception and the file names."""
    path = folder / "answer.py"
    path.write_text(STUDENT_FILE.format(body=textwrap.indent(body, " " * 8)), "utf-8")
    with pytest.raises(Exception) as raised:
        runpy.run_path(str(path))
    return raised.value, {str(path)}


def test_the_table_and_the_examples_have_the_same_ids():
    assert SENTENCES.keys() == EXAMPLES.keys()


@pytest.mark.parametrize("cause_id", EXAMPLES)
def test_an_example_gets_its_cause(cause_id, tmp_path):
    if "numpy" in EXAMPLES[cause_id]:
        pytest.importorskip("numpy")
    assert describe_error(*raised_by(EXAMPLES[cause_id], tmp_path)).cause.id == cause_id


@pytest.mark.parametrize(
    "body",
    [
        "random.choice([])",  # An IndexError, but no index of the student's.
        "raise IndexError('nothing to draw')",
        "import statistics\nstatistics.NormalDist(0, 1) / 0",  # The division is a library's.
        "import os\nfrom os import no_such_name",  # The module is there.
        "best = None\nprint(observation, best + 1)",  # The reading is not the None at fault.
        "random(3)",
        "observation.getPacmanPosition()",  # The reading is not used as a number.
    ],
)
def test_a_look_alike_gets_no_cause(body, tmp_path):
    assert describe_error(*raised_by(body, tmp_path)).cause is None


def test_an_explanation_has_the_students_line_and_one_cause(tmp_path):
    lines = explain_error(*raised_by("beleif.normalize()", tmp_path)).splitlines()
    assert lines[0].startswith("Your code raised NameError")
    assert any('answer.py", line 11, in observe' in line for line in lines)
    assert not any("runpy" in line for line in lines)
    assert lines[-1] == (
        "Likely cause: You use a name that is neither defined here nor imported. "
        "The name is beleif. Did you mean belief?"
    )
