import dataclasses
import json
import os
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

import pytest

from autograder.cli.main import main
from autograder.course.upload import MAX_SECONDS
from autograder.settings import DEFAULTS, Setting
from autograder.suite import Suite
from tests.autograder import catalogue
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
    return json.loads((root / "results/results.json").read_text())


def test_a_right_submission_gets_results_by_the_specification(tmp_path):
    settings = {**DEFAULTS, "q7": Setting(10, "after_published")}
    dataclasses.replace(Suite.load(), settings=settings).save(tmp_path / "private")
    deploy(tmp_path, "--suite", str(tmp_path / "private"))
    shutil.copytree(catalogue.PLAIN, tmp_path / "submission/hw")
    assert subprocess.call(["bash", tmp_path / "source/setup.sh"]) == 0
    found = results(tmp_path)
    assert (found["score"], found["output_format"]) == (31, "text")
    assert [test["visibility"] for test in found["tests"]] == ["visible"] * 6 + ["after_published"]
    assert {test["status"] for test in found["tests"]} == {"passed"}
    assert not list((tmp_path / "source").rglob("exact.py"))


def test_when_every_question_hangs_the_result_is_valid_and_in_time(tmp_path):
    deploy(tmp_path, "--timeout", "0.5")
    (tmp_path / "submission/all.py").write_text(
        "while True: pass\n" + "\n".join(catalogue.plain_files().values())
    )
    assert ["time limit" in test["output"] for test in results(tmp_path)["tests"]] == [True] * 7
    assert 7 * (MAX_SECONDS + 5) < 600
    assert main(["gradescope", str(tmp_path / "slow.zip"), "--timeout", "90"]) == 2


def test_an_empty_submission_and_a_broken_grader_both_leave_valid_results(tmp_path):
    deploy(tmp_path)
    assert "no Python file" in results(tmp_path)["output"]
    shutil.rmtree(tmp_path / "source/ghostbusters")
    found = results(tmp_path)
    assert found["score"] == 0
    assert "did not finish" in found["output"]


@pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="only root can change user")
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
