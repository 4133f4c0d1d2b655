"""The grader on a plainly written solution, from start to exit, in units:"""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial

from benchmarks.clock import against, units
from benchmarks.mazes import ROOT


def run() -> Iterator[str]:
    plain = ROOT / "tests" / "autograder" / "catalogue" / "plain"
    command = [sys.executable, "-m", "autograder", "--student-code", str(plain)]
    for name, flags, target in (
        ("all seven questions", [], 4000),
        ("q1 alone", ["-q", "q1"], 400),
        ("q2 alone", ["-q", "q2"], 400),
    ):
        grade = partial(subprocess.run, command + flags, cwd=ROOT, check=True, capture_output=True)
        yield against(name, units([grade] * 5), target)
