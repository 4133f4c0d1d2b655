"""Run the tests. The first run makes .venv and installs the development tools there.

    python3 tests/run.py            the quick tests, which exercise every part
    python3 tests/run.py --all      those and the tests that are marked slow
    python3 tests/run.py --slow     only the slow tests

Any other argument goes to pytest, as in `python3 tests/run.py tests/game -k layout`.
"""

import argparse
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def set_up():
    """Install the development tools, unless pyproject.toml is as it was the last time."""
    stamp, project = VENV / "installed.toml", (ROOT / "pyproject.toml").read_bytes()
    if PYTHON.exists() and stamp.exists() and stamp.read_bytes() == project:
        return
    print("Setting up .venv ...", flush=True)
    venv.create(VENV, with_pip=True, clear=True)
    pip = [PYTHON, "-m", "pip", "--quiet"]
    subprocess.run([*pip, "install", "--no-compile", f"{ROOT}[dev]"], check=True)
    # Only the tools are wanted: a stale installed copy could hide a bug in the clone.
    subprocess.run([*pip, "uninstall", "--yes", "ghostbusters"], check=True)
    stamp.write_bytes(project)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    parser.set_defaults(markers="not slow")
    parser.add_argument("--all", dest="markers", action="store_const", const="")
    parser.add_argument("--slow", dest="markers", action="store_const", const="slow")
    options, for_pytest = parser.parse_known_args()

    # The tests start Python hundreds of times, and each start would compile the project afresh.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    set_up()
    on_every_core = ["-n", "auto", "--dist", "worksteal"]
    pytest = [PYTHON, "-m", "pytest", "-q", "-m", options.markers, *on_every_core]
    return subprocess.call([*pytest, *for_pytest], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main())
