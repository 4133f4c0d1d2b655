"""Building the zip that Gradescope takes. It holds the suite, and no reference solution."""

import io
import json
import tempfile
import zipfile
from collections.abc import Sequence
from pathlib import Path

from autograder.course.gradescope.deadline import most_seconds
from autograder.course.handouts.shipping import needed_files, project_files
from autograder.grader.settings_file import PACKS
from autograder.grader.suite import Suite

MAX_SECONDS = most_seconds(7)
"""For one question of the seven. A suite with more questions allows each less."""

_HERE = Path(__file__).resolve().parent
_RUN_THERE = (
    "__init__",
    "marking",
    "gradescope/__init__",
    "gradescope/deadline",
    "gradescope/running",
)


def build_upload(suite: Suite, seconds: float, packages: Sequence[str] = ()) -> bytes:
    """The zip's content. Its setup.sh has pip install the packages."""
    files = {name: path.read_bytes() for name, path in project_files()}
    for name in _RUN_THERE:
        files[f"autograder/course/{name}.py"] = (_HERE.parent / f"{name}.py").read_bytes()
    files["limits.json"] = json.dumps({"seconds": seconds}).encode()
    if packages:
        files["requirements.txt"] = "".join(f"{name}\n" for name in packages).encode()
    with tempfile.TemporaryDirectory() as folder:
        suite.save(Path(folder))
        files |= {
            f"suite/{path.name}": path.read_bytes() for path in sorted(Path(folder).glob("*.json"))
        }
    for pack in suite.outside_packs:
        files |= {f"suite/{PACKS}/{pack.name}/{k}": data for k, data in needed_files(pack).items()}
    # A checkout on Windows may have given the scripts line ends that no shell accepts.
    scripts = {
        name: (_HERE / "scripts" / name).read_bytes().replace(b"\r\n", b"\n")
        for name in ("setup.sh", "run_autograder")
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in (scripts | files).items():
            member = zipfile.ZipInfo(name)
            member.create_system = 3  # Unix, so that the mode below is believed.
            member.external_attr = (0o100755 if name in scripts else 0o100644) << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()
