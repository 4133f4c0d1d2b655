"""What tests in several folders share."""

import io
import json
import os
import re
import select
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "tests" / "fixtures"
DATA = ROOT.parent / "shared" / "data"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="../shared/data is absent")
needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX terminals and processes")


def run(module, *args, cwd=ROOT, bare=True):
    """`python -m module`, as a user would run it. A bare Python has no site-packages."""
    return subprocess.run(
        [sys.executable, *["-S"] * bare, "-m", module, *map(str, args)],
        cwd=cwd,
        env={**os.environ, "PYTHONIOENCODING": "utf-8"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )


def run_json(module, *args, **options):
    result = run(module, *args, "--json", **options)
    assert result.returncode in (0, 1), result.stderr
    return json.loads(result.stdout)


def distance(p, q):
    """Total variation distance."""
    return sum(abs(p.get(key, 0) - q.get(key, 0)) for key in {*p, *q}) / 2


class Terminal:
    """`python -m ghostbusters` on an 80×24 pseudo-terminal."""

    def __init__(self, *args, **env):
        import pty

        self.master, self.slave = pty.openpty()
        settings = {"TERM": "xterm", "COLUMNS": "80", "LINES": "24", "NO_COLOR": "", **env}
        self.process = subprocess.Popen(
            [sys.executable, "-m", "ghostbusters", *map(str, args)],
            cwd=ROOT,
            env={**os.environ, **settings},
            stdin=self.slave,
            stdout=self.slave,
            stderr=self.slave,
        )
        self.output = b""

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.process.kill()
        self.process.wait()
        os.close(self.master)
        os.close(self.slave)

    def _read(self):
        ready = select.select([self.master], [], [], 0.05)[0]
        if ready:
            self.output += os.read(self.master, 65536)
        return ready

    def expect(self, pattern):
        deadline = time.monotonic() + 60
        while not re.search(pattern.encode(), self.output):
            assert time.monotonic() < deadline, self.output[-2000:]
            self._read()

    def type(self, keys):
        os.write(self.master, keys.encode())

    def finish(self):
        deadline = time.monotonic() + 60
        while self.process.poll() is None:
            assert time.monotonic() < deadline, self.output[-2000:]
            self._read()
        while self._read():
            pass
        return self.output.decode(errors="replace")  # Ctrl-C can cut a character in two.


def notebook_of(*cells):
    """The JSON of a notebook with these code cells."""
    code = [{"cell_type": "code", "metadata": {}, "source": one, "outputs": []} for one in cells]
    return json.dumps({"cells": code, "metadata": {}, "nbformat": 4, "nbformat_minor": 4})


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def zipped(files):
    return write_zip(io.BytesIO(), files).getvalue()


def write_folder(path, files):
    for name, content in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return path
