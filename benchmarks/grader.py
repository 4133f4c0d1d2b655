"""The grader on a plainly written solution, from its start to its exit:"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.clock import units
from benchmarks.mazes import PLAIN, ROOT
from benchmarks.tables import figure, header, row
from tests.autograder import catalogue
from tests.autograder.catalogue.wrong import WRONG

ALL_WRONG_SUBMISSIONS = 5


def grade(folder: Path, *flags: str) -> str:
    """Run the grader on a folder as a user would, and return the last line of its report."""
    command = [sys.executable, "-m", "autograder", "--student-code", str(folder), *flags]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8").stdout
    return report.splitlines()[-1]


def cpu_seconds(folder: Path, total: int) -> float:
    """Return the CPU time of the grader and its children, on a folder that gets this total."""
    before = os.times()
    last_line = grade(folder)
    after = os.times()
    assert last_line.startswith(f"Total: {total}/"), last_line
    return sum(after[2:4]) - sum(before[2:4])  # These two entries are the times of children.


def write_all_wrong(folder: Path, number: int) -> None:
    """Write the plain solution with one of the catalogue's mistakes in each of its questions.

    Each `number` starts further down the catalogue, so it gives other mistakes.
    """
    edits_of_file: dict[str, list[str]] = {}
    for question, file in catalogue.FILE_OF.items():
        mistakes = [entry[2:] for entry in WRONG.values() if entry[0] == question]
        start = number * len(mistakes) // ALL_WRONG_SUBMISSIONS
        for edits in mistakes[start:] + mistakes[:start]:
            combined = [*edits_of_file.get(file, []), *edits]
            try:
                source = catalogue.edited(question, *combined).files[file]
            except AssertionError:
                continue  # It changes the same text as the other question's mistake.
            edits_of_file[file] = combined
            (folder / file).write_text(source, "utf-8")
            break


def all_wrong_ratios() -> Iterator[float]:
    """Yield the CPU time of each all-wrong submission, divided by that of the right one."""
    for number in range(ALL_WRONG_SUBMISSIONS):
        with tempfile.TemporaryDirectory() as folder:
            write_all_wrong(Path(folder), number)
            yield cpu_seconds(Path(folder), total=0) / cpu_seconds(PLAIN, total=25)


def run() -> Iterator[str]:
    yield header("graded", "units")
    for name, flags in ("all seven questions", []), ("q1", ["-q", "q1"]), ("q2", ["-q", "q2"]):
        yield row(name, figure(units([partial(grade, PLAIN, *flags)] * 5)))
    if os.name == "posix":  # Windows does not report the CPU time of child processes.
        ratios = list(all_wrong_ratios())
        yield (
            f"\nA submission with every question wrong takes {median(ratios):.1f} times the CPU "
            f"time of a right one (the median of {len(ratios)}; the most was {max(ratios):.1f})."
        )
