"""Opening a student's code so that a game can use it.

By itself the library loads plain Python files. A package beside it can add other formats, such as
notebooks, zips and other courses' files. To do so, it provides a module `ghostbusters_loader` that
has its own `open_code` function. That module also knows the variant of a handout.
"""

import re
from collections.abc import Container
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, Protocol

from ghostbusters.answers import PACKAGE, in_handout
from ghostbusters.errors import InputError
from ghostbusters.files import read_text
from ghostbusters.game.models import CALIBRATED, Model
from ghostbusters.game.variants import Variant
from ghostbusters.submission.importer import Importer


class LoadedCode(Protocol):
    """What a game needs from a student's files."""

    name: str
    """The assignment for which the files were written."""
    model: Model
    own_files: Container[str]
    """The file names that mark a frame in a traceback as the student's."""

    def mentions(self, name: str) -> bool:
        """Return whether any file defines this class or function, without running any code."""

    def load(self, name: str) -> Any:
        """Run the student's code, and return the class or function with this name."""


def open_code(path: Path | None = None) -> LoadedCode:
    """Return the code at `path`, or without a path the student's own files in this handout."""
    if loader := plug_in():
        code: LoadedCode = loader.open_code(path)
        return code
    return PlainFiles(path or PACKAGE.parent)


def handout_variant() -> Variant | None:
    """Return the variant of this handout, or None if it has none or if this is not a handout."""
    loader = plug_in()
    return loader.handout_variant() if loader and in_handout() else None


@cache
def plug_in() -> Any:
    """Return the `ghostbusters_loader` module of a package beside this one, or None."""
    packages = sorted(path.parent.name for path in PACKAGE.parent.glob("*/ghostbusters_loader.py"))
    return import_module(f"{packages[0]}.ghostbusters_loader") if packages else None


class PlainFiles:
    """The `LoadedCode` for one Python file, or for the Python files of one folder."""

    name = "the Ghostbusters assignment"
    model = CALIBRATED

    def __init__(self, path: Path) -> None:
        paths = sorted(path.glob("*.py"), key=str) if path.is_dir() else [path]
        self._path = path
        self._files = {file.name: read_text(file, max_bytes=1_000_000) for file in paths}
        self._importer = Importer(self._files)
        self.own_files: Container[str] = self._files

    def mentions(self, name: str) -> bool:
        return bool(self._files_defining(name))

    def load(self, name: str) -> Any:
        files = self._files_defining(name)
        if len(files) != 1:
            raise InputError(f"{self._path}: one file must define {name}, and {len(files)} do.")
        return getattr(self._importer.load(files[0]), name)

    def _files_defining(self, name: str) -> list[str]:
        heading = re.compile(rf"^(class|def)\s+{name}\b", re.MULTILINE)
        return [file for file, text in self._files.items() if heading.search(text)]
