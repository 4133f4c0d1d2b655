"""What runs on Gradescope: grading one submission in time, and writing results.json.

The grader runs as root. It first closes the suite and the results to all other users. The
student's code then runs as `nobody`, from a copy of the project that has no suite in it.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from autograder.core.marks import Mark
from autograder.course.marking import (
    course_grader,
    hidden_questions,
    retry_question,
    timed_out_questions,
    without_hidden_questions,
)
from autograder.grader.grading import Cancelled, Grader
from autograder.grader.reports import Report, feedback, heading
from autograder.grader.suite import Suite
from autograder.run.process import ROOT, Limits
from autograder.run.submission import Submission
from ghostbusters import InputError
from ghostbusters.files import printable, write_atomically

BUDGET_SECONDS = 560
"""The time for grading. Gradescope stops a run after 600 seconds, and the student then gets 0."""
SPARE_SECONDS = 5
"""The time that starting and stopping a child process may add to one question."""

NOBODY_USER = NOBODY_GROUP = 65534
CHILD_FILES = "child_files.json"
"""The name, in the zip, of the list of the only files that a student's code may read."""

_TELL_THE_STAFF = "Please tell the course staff."


def run(root: Path) -> None:
    """Grade the folder `root/submission`, and write `root/results/results.json`."""
    started = time.monotonic()
    try:
        results = _grade_submission(root)
    except Exception as error:  # Without a valid file, the student would be told nothing.
        print(repr(error), file=sys.stderr)
        results = {"score": 0, "output": f"The autograder failed. {_TELL_THE_STAFF}"}
    results |= {"output_format": "text", "execution_time": round(time.monotonic() - started)}
    write_atomically(root / "results/results.json", json.dumps(results, indent=1) + "\n")


def _grade_submission(root: Path) -> dict[str, Any]:
    suite = Suite.load(ROOT / "suite")
    limits = Limits(**json.loads((ROOT / "limits.json").read_text("utf-8")))
    try:
        submission = Submission.read(root / "submission")
    except InputError as error:
        reason = printable(str(error).replace(f"{root}{os.sep}", ""))
        return _results_document(Report.refused(suite, reason), suite, reason)
    with tempfile.TemporaryDirectory() as child_root:
        if os.geteuid() == 0:
            limits = _lock_down(root, Path(child_root), limits)
        else:
            print("warning: not run as root, so student code keeps this user.", file=sys.stderr)
        report = grade_in_time(course_grader(suite, limits), submission)
    return _results_document(report, suite, f"Graded by the rules of {report.edition}.")


def _results_document(report: Report, suite: Suite, output: str) -> dict[str, Any]:
    """Return the content of results.json. `output` is the text that stands above the tests."""
    visible_marks = without_hidden_questions(report, suite).marks
    if unmarked := ", ".join(mark.name for mark in visible_marks if mark.pack_error):
        output += f" The total leaves out {unmarked}, with no mark. {_TELL_THE_STAFF}"
    for mark in report.marks:
        if mark.pack_error:
            print(printable(mark.pack_error), file=sys.stderr)
    tests = [_test_document(mark, suite) for mark in report.marks]
    # The score counts every question. Gradescope shows a student no total while one is hidden.
    return {"score": report.score, "output": output, "visibility": "visible", "tests": tests}


def _test_document(mark: Mark, suite: Suite) -> dict[str, Any]:
    """Return one question's entry in results.json. It has no score if its pack failed."""
    test = {
        "name": heading(mark),
        "number": mark.name[1:] if re.fullmatch(r"q\d+", mark.name) else mark.name,
        "score": mark.score,
        "max_score": mark.max_score,
        "status": "passed" if mark.passed else "failed",
        "output": feedback(mark),
        "output_format": "text",
        "visibility": suite.settings[mark.name].visibility,
    }
    if mark.pack_error:
        del test["score"]
    return test


def longest_timeout(question_count: int) -> int:
    """Return the longest time limit, in seconds, at which all questions can hang within budget."""
    return BUDGET_SECONDS // question_count - SPARE_SECONDS


def grade_in_time(grader: Grader, submission: Submission, budget: float = BUDGET_SECONDS) -> Report:
    """Return a report within `budget` seconds, with 0 for any question that was not reached.

    The questions run one at a time, so that together they need no more memory than one does. The
    visible questions are finished before a hidden one starts, so their results cannot depend on it.
    A time-out gets a second try if that leaves time for every first try. Causes are sought only in
    time that no mark could need.
    """
    hidden = hidden_questions(grader.suite)
    visible = [name for name in grader.suite.settings if name not in hidden]
    not_reached = f"The autograder ran out of time before this question. {_TELL_THE_STAFF}"
    report = Report.refused(grader.suite, not_reached)
    untried = len(report.marks)
    deadline = time.monotonic() + budget

    def has_time_for(tries: int) -> bool:
        return time.monotonic() + tries * (grader.limits.seconds + SPARE_SECONDS) <= deadline

    alarm = threading.Timer(budget, grader.cancel)
    alarm.start()
    try:
        for questions in visible, hidden:
            for name in questions:
                graded = grader.grade(submission, [name], workers=1, explain=False)
                marks = [graded.marks[0] if mark.name == name else mark for mark in report.marks]
                report = replace(graded, marks=marks)
                untried -= 1
            for name in timed_out_questions(report):
                if name in questions and has_time_for(untried + 1):
                    report = retry_question(grader, submission, report, name, explain=False)
            # Each untried question may need two tries, and explaining counts as one more.
            for index, mark in enumerate(report.marks):
                if mark.name in questions and has_time_for(2 * untried + 1):
                    report.marks[index] = grader.explained(mark, submission)
    except Cancelled:
        if time.monotonic() < deadline - 0.1:  # Something other than the alarm cancelled it.
            raise
    finally:
        alarm.cancel()
    return report


def _lock_down(root: Path, child_root: Path, limits: Limits) -> Limits:
    """Close the secret files to other users, and return limits that run the child as `nobody`."""
    for name in "source", "results", "submission_metadata.json":
        if (root / name).exists():
            os.chown(root / name, 0, 0)
            (root / name).chmod(0o700)
    copy_for_child(json.loads((ROOT / CHILD_FILES).read_text("utf-8")), child_root)
    user = (NOBODY_USER, NOBODY_GROUP)
    return replace(limits, python=_python_for_nobody(), root=child_root, user=user)


def copy_for_child(names: Iterable[str], folder: Path) -> None:
    """Copy these files of the project into a folder, and let every user read them."""
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    for path in folder, *folder.rglob("*"):
        path.chmod(0o755)


def _python_for_nobody() -> str:
    """Return a Python that `nobody` may run. The grader's own could be under root's home."""
    folders = [*os.get_exec_path(), "/usr/local/bin", "/usr/bin"]
    version_check = "import json, sys; sys.exit(sys.version_info < (3, 10))"
    for python in sys.executable, *(os.path.join(folder, "python3") for folder in folders):
        try:
            subprocess.run(
                [python, "-c", version_check],
                user=NOBODY_USER,
                group=NOBODY_GROUP,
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
