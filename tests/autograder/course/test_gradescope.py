import dataclasses
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import pytest

from autograder.cli.main import main
from autograder.core.marks import Mark, Setting
from autograder.course.gradescope.running import copy_for_child, grade_in_time, longest_timeout
from autograder.course.handouts.shipping import child_files
from autograder.grader.grading import Grader
from autograder.grader.reports import Report
from autograder.grader.suite import Suite
from autograder.run.process import Limits
from autograder.run.submission import Submission
from tests.autograder import catalogue
from tests.autograder.catalogue import QUESTIONS
from tests.autograder.catalogue.bayes import PLAIN as BAYES
from tests.support import needs_posix

pytestmark = needs_posix


def deploy(root, *flags):
    """Unpack the upload into Gradescope's tree."""
    assert main(["gradescope", str(root / "upload.zip"), *flags]) == 0
    with zipfile.ZipFile(root / "upload.zip") as archive:
        archive.extractall(root / "source")
        assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111
    shutil.copy(root / "source/run_autograder", root)
    (root / "run_autograder").chmod(0o755)
    (root / "submission").mkdir()


def results(root):
    environment = {**os.environ, "AUTOGRADER_ROOT": str(root)}
    subprocess.run([root / "run_autograder"], env=environment, cwd="/", check=False)
    return json.loads((root / "results/results.json").read_text("utf-8"))


@pytest.mark.slow
def test_a_right_submission_gets_results_by_the_specification(tmp_path):
    settings = {**Suite.load().settings, "q7": Setting(10, "after_published")}
    dataclasses.replace(Suite.load(), settings=settings).save(tmp_path / "private")
    deploy(tmp_path, "--suite", str(tmp_path / "private"))
    shutil.copytree(catalogue.PLAIN, tmp_path / "submission/hw")
    assert subprocess.call(["bash", tmp_path / "source/setup.sh"]) == 0
    found = results(tmp_path)
    assert (found["score"], found["output_format"]) == (31, "text")
    assert [test["visibility"] for test in found["tests"]] == ["visible"] * 6 + ["after_published"]
    assert {test["status"] for test in found["tests"]} == {"passed"}
    assert not list((tmp_path / "source").rglob("exact.py"))
    assert (tmp_path / "source/autograder/editions/berkeley/recognition.py").exists()


@pytest.mark.slow
def test_when_every_question_hangs_the_result_is_valid_and_in_time(tmp_path):
    deploy(tmp_path, "--timeout", "0.25")
    (tmp_path / "submission/all.py").write_text(
        "while True: pass\n" + "\n".join(catalogue.plain_files().values())
    )
    assert ["time limit" in test["output"] for test in results(tmp_path)["tests"]] == [True] * 7
    assert 7 * (longest_timeout(7) + 5) < 600
    assert main(["gradescope", str(tmp_path / "slow.zip"), "--timeout", "90"]) == 2


@pytest.mark.slow
def test_an_empty_submission_and_a_broken_grader_both_leave_valid_results(tmp_path):
    deploy(tmp_path)
    assert "no Python file" in results(tmp_path)["output"]
    shutil.rmtree(tmp_path / "source/ghostbusters")
    found = results(tmp_path)
    assert found["score"] == 0
    assert "did not finish" in found["output"]


@pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="only root can change user")
@pytest.mark.slow
def test_student_code_can_neither_read_the_suite_nor_write_the_results():
    # pytest's own folders are closed to other users, which would prove nothing.
    with tempfile.TemporaryDirectory() as name:
        shared = Path(name)
        deploy(shared)
        shared.chmod(0o755)
        (shared / "submission/exact.py").write_text(
            f"import os\nos.chdir({name!r})\n"
            "print(os.getuid(), os.access('run_autograder', os.R_OK),"
            " os.access('source/suite/scenes.json', os.R_OK),"
            " os.access('results/results.json', os.W_OK), os.access('results', os.W_OK))\n"
            "class ExactInference: ..."
        )
        assert "65534 True False False False" in results(shared)["tests"][0]["output"]


def test_nothing_that_a_student_sees_depends_on_a_hidden_result(
    tmp_path, save_suite, exact, forgetful
):
    suite = save_suite(q1=Setting(3, "hidden"), q2=Setting(4))
    deploy(tmp_path, "--suite", suite)
    seen, scores = [], []
    for code in exact, forgetful:
        (tmp_path / "submission/exact.py").write_text(code)
        found = results(tmp_path)
        visible = [test for test in found["tests"] if test["visibility"] == "visible"]
        seen.append((found["output"], visible))
        scores.append(found["score"])
        assert [test["visibility"] for test in found["tests"]] == ["hidden", "visible"]
    assert scores == [7, 4]
    assert seen[0] == seen[1]


def test_every_question_can_start_from_the_copy_that_student_code_may_read(tmp_path):
    copy_for_child(child_files(QUESTIONS.values()), tmp_path)
    # The tracking pack's scenes.py defines only the types of a scene, which its drivers import.
    scene_types = tmp_path / "autograder/packs/tracking/scenes.py"
    names = {path.stem for path in (tmp_path / "autograder").rglob("*") if path != scene_types}
    assert not {"questions", "judge", "explain", "authoring", "scenes", "course"} & names
    assert not list(tmp_path.rglob("*.json"))
    modules = {"autograder.grader.child_main", *(one.driver for one in QUESTIONS.values())}
    program = f"import autograder.editions.berkeley.recognition, {', '.join(modules)}"
    assert subprocess.call([sys.executable, "-S", "-c", program], cwd=tmp_path) == 0


@pytest.mark.slow
def test_the_optional_questions_are_graded_too(tmp_path):
    deploy(tmp_path, "--with", "bayes")
    for name, text in BAYES.items():
        (tmp_path / "submission" / name).write_text(text)
    scores = {test["number"]: test["score"] for test in results(tmp_path)["tests"]}
    assert scores == {**dict.fromkeys("1234567", 0), "b1": 2, "b2": 3, "b3": 2, "b4": 2}


@pytest.mark.slow
def test_the_instructors_packages_are_given_to_pip(tmp_path):
    deploy(tmp_path, "--package", "numpy>=2,<3", "scipy")
    (tmp_path / "python3").write_text(
        f'#!/bin/sh\n[ "$3" != install ] || cp "$5" {tmp_path}/installed'
    )
    (tmp_path / "python3").chmod(0o755)
    environment = {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    subprocess.run(["bash", tmp_path / "source/setup.sh"], env=environment, check=True)
    assert (tmp_path / "installed").read_text("utf-8") == "numpy>=2,<3\nscipy\n"
    assert main(["gradescope", str(tmp_path / "x.zip"), "--package", "a\n--pre"]) == 2


class AlwaysLate(Grader):
    """Every question takes its whole time limit, by a clock of its own."""

    clock, asked = 0, ()

    def grade(self, submission, questions, workers, explain):
        self.clock += self.limits.seconds + 5
        self.asked += (*questions,)
        return Report([Mark(name, False, 1, [], timed_out=True) for name in questions])


@pytest.mark.parametrize(
    ("seconds", "order"), [(30, "23456723456711"), (60, "23456721"), (75, "2345671")]
)
def test_second_tries_fit_in_the_time_and_hidden_questions_come_last(monkeypatch, seconds, order):
    settings = {**Suite.load().settings, "q1": Setting(3, "hidden")}
    grader = AlwaysLate(dataclasses.replace(Suite.load(), settings=settings), Limits(seconds))
    monkeypatch.setattr(time, "monotonic", lambda: grader.clock)
    grade_in_time(grader, None)
    assert grader.asked == tuple(f"q{number}" for number in order)
    assert grader.clock < 600


def test_more_questions_get_less_time_each():
    assert all(count * (longest_timeout(count) + 5) < 600 for count in range(1, 30))
    assert longest_timeout(11) >= Limits.seconds


def test_at_the_deadline_the_marks_so_far_are_kept(exact):
    class Stuck(Grader):
        def grade(self, submission, questions, workers, explain):
            if questions == ["q1"]:
                return Report([Mark("q1", True, 3, [])])
            return super().grade(submission, questions, workers, explain=explain)

    code = {"exact.py": "import time\ntime.sleep(99)\n" + exact}
    report = grade_in_time(Stuck(), Submission(code, tuple(code)), budget=0.3)
    assert [mark.score for mark in report.marks] == [3, 0, 0, 0, 0, 0, 0]
    assert "ran out of time before" in report.marks[1].messages[0]
