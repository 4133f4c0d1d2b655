"""What `run_autograder` runs on Gradescope: grade one submission, and write results.json.

The grader runs as root. The student's code runs as `nobody`, from a copy of the library that
has no suite in it, after the folders that matter have been closed to everyone but root.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

from autograder.course.gradescope.deadline import grade_in_time
from autograder.course.marking import course_grader, for_student
from autograder.grader.report import Report
from autograder.grader.reports import feedback, heading
from autograder.grader.suite import Suite
from autograder.run.process import ROOT, Limits
from autograder.run.submission import Submission
from ghostbusters import InputError
from ghostbusters.files import printable, write_atomically

NOBODY = (65534, 65534)

_FOR_THE_CHILD = (
    *("ghostbusters", "layouts", "autograder/run", "autograder/editions", "autograder/core"),
    *("autograder/__init__.py", "autograder/old_names.py", "autograder/ghostbusters_loader.py"),
    *("autograder/grader/__init__.py", "autograder/grader/child_main.py"),
    *(
        "autograder/packs/__init__.py",
        "autograder/packs/*/__init__.py",
        "autograder/packs/*/drivers",
    ),
)
"""All that student code may read. No suite is among it, and nothing that judges or explains."""


def run(root: Path) -> None:
    """Grade root/submission into root/results."""
    started = time.monotonic()
    try:
        results = _results(root)
    except Exception as error:  # Without a valid file, the student would be told nothing.
        print(repr(error), file=sys.stderr)
        results = {"score": 0, "output": "The autograder failed. Please tell the course staff."}
    results |= {"output_format": "text", "execution_time": round(time.monotonic() - started)}
    write_atomically(root / "results/results.json", json.dumps(results, indent=1) + "\n")


def _results(root: Path) -> dict[str, Any]:
    suite = Suite.load(ROOT / "suite")
    limits = Limits(**json.loads((ROOT / "limits.json").read_text("utf-8")))
    try:
        submission = Submission.read(root / "submission")
    except InputError as error:
        reason = printable(str(error).replace(f"{root}{os.sep}", ""))
        return _document(Report.refused(suite, reason), suite, reason)
    with tempfile.TemporaryDirectory() as stage:
        if os.geteuid() == 0:
            limits = _lock_down(root, Path(stage), limits)
        else:
            print("warning: not run as root, so student code keeps this user.", file=sys.stderr)
        report = grade_in_time(course_grader(suite, limits), submission)
    return _document(report, suite, f"Graded by the rules of {report.edition}.")


def _document(report: Report, suite: Suite, output: str) -> dict[str, Any]:
    tests: list[dict[str, Any]] = [
        {
            "name": heading(mark),
            "number": mark.name[1:] if re.fullmatch(r"q\d+", mark.name) else mark.name,
            **({} if mark.pack_error else {"score": mark.score}),
            "max_score": mark.max_score,
            "status": "passed" if mark.passed else "failed",
            "output": feedback(mark),
            "output_format": "text",
            "visibility": suite.settings[mark.name].visibility,
        }
        for mark in report.marks
    ]
    shown = for_student(report, suite).marks
    if unmarked := ", ".join(mark.name for mark in shown if mark.pack_error):
        output += f" The total leaves out {unmarked}, with no mark. Please tell the course staff."
    for error in filter(None, (mark.pack_error for mark in report.marks)):
        print(printable(error), file=sys.stderr)
    # The score counts every question. Gradescope shows a student no total while one is hidden.
    return {"score": report.score, "output": output, "visibility": "visible", "tests": tests}


def _lock_down(root: Path, stage: Path, limits: Limits) -> Limits:
    """Close what is secret, and set up what `nobody` needs in order to run."""
    for name in "source", "results", "submission_metadata.json":
        if (root / name).exists():
            os.chown(root / name, 0, 0)
            (root / name).chmod(0o700)
    copy_for_child(stage)
    return replace(limits, python=_python_for_nobody(), root=stage, user=NOBODY)


def copy_for_child(stage: Path) -> None:
    """Fill a folder, which anybody may read, with what the grader's child imports."""
    for path in (path for pattern in _FOR_THE_CHILD for path in ROOT.glob(pattern)):
        copy = stage / path.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if path.is_dir() else shutil.copy)(path, copy)
    for path in stage, *stage.rglob("*"):
        path.chmod(0o755)


def _python_for_nobody() -> str:
    """A Python that `nobody` may run. The grader's own could be under root's home."""
    folders = [*os.get_exec_path(), "/usr/local/bin", "/usr/bin"]
    probe = "import json, sys; sys.exit(sys.version_info < (3, 10))"
    for python in sys.executable, *(os.path.join(folder, "python3") for folder in folders):
        try:
            subprocess.run(
                [python, "-c", probe],
                user=NOBODY[0],
                group=NOBODY[1],
                extra_groups=[],
                cwd="/",
                capture_output=True,
                check=True,
            )
        except (OSError, subprocess.CalledProcessError):
            continue
        return python
    raise RuntimeError("there is no Python 3.10 or later that an unprivileged user can run")


if __name__ == "__main__":
    run(Path(sys.argv[1]).resolve())
