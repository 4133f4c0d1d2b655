"""Print the table of docs/platforms.md: the time and memory of `class`, for two sizes of class.

Run it with `python -m benchmarks.whole_class`, on Linux. It takes a few minutes.
"""

import subprocess
import sys
import tempfile
import zipfile
from dataclasses import replace
from pathlib import Path

from autograder.core.marks import Setting
from autograder.grader.suite import Suite
from benchmarks.mazes import PLAIN, ROOT
from benchmarks.tables import figure, header, row

CLASS_SIZES = (100, 1_000)
PADDING = ("# " + "x" * 97 + "\n") * 1_000
"""100 kB of comments, so that a run which kept every submission in memory would show it."""

# This runs the command, and then prints its own CPU time, its children's, and its peak in kB.
_MEASURED_RUN = """
import os, resource, sys
from autograder.cli.main import main
assert main(sys.argv[1:]) == 0
times = os.times()
print(sum(times[:2]), sum(times[2:4]), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def write_class(folder: Path, size: int) -> list[str]:
    """Write a Canvas class in which everybody is right, and return the arguments that grade it."""
    answer = (PLAIN / "exact.py").read_text("utf-8") + PADDING
    export = ["Student,ID,Section,Ghostbusters (1)"]
    adjustments = ["student,question,points,reason"]
    with zipfile.ZipFile(folder / "download.zip", "w", zipfile.ZIP_DEFLATED) as download:
        for user in range(1, size + 1):
            late = "_LATE" if user % 10 == 0 else ""
            download.writestr(f"student{late}_{user}_{50_000 + user}_exact.py", answer)
            export.append(f"Student {user},{user},A,")
            if late:
                adjustments.append(f"{user},days late,1,")
    (folder / "export.csv").write_text("\n".join(export), "utf-8")
    (folder / "adjustments.csv").write_text("\n".join(adjustments), "utf-8")
    replace(Suite.load(), settings={"q1": Setting(3)}).save(folder / "suite")
    return [
        *("class", str(folder / "download.zip"), "--out", str(folder / "out")),
        *("--suite", str(folder / "suite"), "--gradebook", str(folder / "export.csv")),
        *("--adjust", str(folder / "adjustments.csv"), "--late-penalty", "10%", "--jobs", "2"),
    ]


def measure(title: str, arguments: list[str]) -> str:
    """Run the command, and return its row of the table."""
    command = [sys.executable, "-c", _MEASURED_RUN, *arguments]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=True)
    own_seconds, children_seconds, peak = map(float, result.stdout.splitlines()[-1].split())
    return row(title, figure(own_seconds), figure(children_seconds), f"{peak / 1024:.0f} MB")


if __name__ == "__main__":
    print(header("students", "CPU seconds of `class`", "of its children", "peak memory of `class`"))
    for class_size in CLASS_SIZES:
        with tempfile.TemporaryDirectory() as temporary:
            class_arguments = write_class(Path(temporary), class_size)
            print(measure(f"{class_size:,}", class_arguments), flush=True)
            print(measure(f"{class_size:,} again, all unchanged", class_arguments), flush=True)
