"""Run the tests, first making .venv and installing what they need. Arguments go to pytest."""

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
    # Only the tools are wanted: a stale installed copy could hide a fault in the clone.
    subprocess.run([*pip, "uninstall", "--yes", "ghostbusters"], check=True)
    stamp.write_bytes(project)


if __name__ == "__main__":
    # The tests start Python hundreds of times, and each start would compile the project afresh.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    set_up()
    spread = ["-n", "auto", "--dist", "worksteal"]
    sys.exit(subprocess.call([PYTHON, "-m", "pytest", "-q", *spread, *sys.argv[1:]], cwd=ROOT))
