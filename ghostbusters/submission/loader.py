"""A student's code, ready to play.

By itself the library loads Python files. A package beside it can do more, such as notebooks, zips
and other courses' files, by having a module `ghostbusters_loader` with an `open_code` of its own.
"""

import re
from collections.abc import Container
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, Protocol

from ghostbusters.answers import PACKAGE
from ghostbusters.errors import InputError
from ghostbusters.files import read_text
from ghostbusters.game.models import CALIBRATED, Model
from ghostbusters.submission.importer import Importer


class LoadedCode(Protocol):
    """What a game needs of a student's files."""

    name: str
    """The assignment that they were written for."""
    model: Model
    own_files: Container[str]
    """The files whose frames in a traceback are the student's."""

    def mentions(self, name: str) -> bool:
        """Whether any file defines this class or function. This runs no code."""

    def load(self, name: str) -> Any:
        """Run the code, and return that class or function."""


def open_code(path: Path | None = None) -> LoadedCode:
    """The code at a path, or else the student's own files in this handout."""
    if loader := plug_in():
        code: LoadedCode = loader.open_code(path)
        return code
    return PlainFiles(path or PACKAGE.parent)


@cache
def plug_in() -> Any:
    """The loader that a package beside this one offers, or None."""
    packages = sorted(path.parent.name for path in PACKAGE.parent.glob("*/ghostbusters_loader.py"))
    return import_module(f"{packages[0]}.ghostbusters_loader") if packages else None


class PlainFiles:
    """One Python file, or those of one folder."""

    name = "the Ghostbusters assignment"
    model = CALIBRATED

    def __init__(self, path: Path) -> None:
        paths = sorted(path.glob("*.py")) if path.is_dir() else [path]
        self._files = {one.name: read_text(one, max_bytes=1_000_000) for one in paths}
        self._path, self._importer = path, Importer(self._files)
        self.own_files: Container[str] = self._files

    def mentions(self, name: str) -> bool:
        return bool(self._defining(name))

    def load(self, name: str) -> Any:
        found = self._defining(name)
        if len(found) != 1:
            raise InputError(f"{self._path}: one file must define {name}, and {len(found)} do.")
        return getattr(self._importer.load(found[0]), name)

    def _defining(self, name: str) -> list[str]:
        heading = re.compile(rf"^(class|def)\s+{name}\b", re.MULTILINE)
        return [file for file, text in self._files.items() if heading.search(text)]
