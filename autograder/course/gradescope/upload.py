"""Building the zip that Gradescope takes.

It holds the suite and none of the project's reference answers. It holds an instructor's reference
only if their pack compares with it. On Gradescope, a student's code can read neither of those.
"""

import json
import tempfile
from collections.abc import Sequence
from pathlib import Path

from autograder.course.gradescope.running import CHILD_FILES
from autograder.course.handouts.shipping import child_files, pack_files, project_files
from autograder.course.handouts.writing import zip_bytes
from autograder.grader.suite import PACKS, Suite
from autograder.packs.models.authoring import case_files
from autograder.run.process import ROOT

_SCRIPTS = ("setup.sh", "run_autograder")
_COURSE_FILES = (
    "autograder/course/__init__.py",
    "autograder/course/marking.py",
    "autograder/course/gradescope/__init__.py",
    "autograder/course/gradescope/running.py",
)
"""The part of this package that runs on Gradescope. `project_files` leaves all of it out."""


def build_upload(suite: Suite, seconds: float, packages: Sequence[str] = ()) -> bytes:
    """Return the zip. Each question gets `seconds`, and setup.sh installs `packages` with pip."""
    files = {name: _read_script(name) for name in _SCRIPTS}
    files |= {name: path.read_bytes() for name, path in project_files()}
    files |= {name: (ROOT / name).read_bytes() for name in _COURSE_FILES}
    files |= {f"suite/{name}": content for name, content in _suite_files(suite).items()}
    files["limits.json"] = json.dumps({"seconds": seconds}).encode()
    files[CHILD_FILES] = json.dumps(child_files(suite.questions.values()), indent=1).encode()
    if packages:
        files["requirements.txt"] = "".join(f"{name}\n" for name in packages).encode()
    return zip_bytes(files, executables=_SCRIPTS)


def _read_script(name: str) -> bytes:
    """Return a shell script with Unix line ends, which a checkout on Windows may have changed."""
    return (Path(__file__).with_name("scripts") / name).read_bytes().replace(b"\r\n", b"\n")


def _suite_files(suite: Suite) -> dict[str, bytes]:
    """Return a suite's own files, and those that the instructor's packs need for grading."""
    with tempfile.TemporaryDirectory() as folder:
        suite.save(Path(folder))
        files = {path.name: path.read_bytes() for path in sorted(Path(folder).glob("*.json"))}
    files |= case_files(suite.variant, suite.rng)
    for pack in suite.outside_packs:
        files |= {f"{PACKS}/{pack.name}/{name}": data for name, data in pack_files(pack).items()}
    return files
