"""The grader on a plainly written solution, from start to exit, in units:"""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial

from benchmarks.clock import units
from benchmarks.mazes import PLAIN, ROOT
from benchmarks.tables import figure, header, row


def run() -> Iterator[str]:
    command = [sys.executable, "-m", "autograder", "--student-code", str(PLAIN)]
    yield header("graded", "units")
    for name, flags in ("all seven questions", []), ("q1", ["-q", "q1"]), ("q2", ["-q", "q2"]):
        grade = partial(subprocess.run, command + flags, cwd=ROOT, check=True, capture_output=True)
        yield row(name, figure(units([grade] * 5)))
