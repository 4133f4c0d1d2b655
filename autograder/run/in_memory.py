"""A student's class or function that is in memory already, as in a notebook."""

import sysconfig
from pathlib import Path
from typing import Any

from autograder.run.edition import Edition
from autograder.run.submission import Submission
from ghostbusters.answers import PACKAGE


class _NotLibraries:
    """Every file that is neither Python's, an installed package's, nor this project's."""

    def __init__(self) -> None:
        names = "stdlib", "platstdlib", "purelib", "platlib"
        ours = PACKAGE, PACKAGE.with_name("autograder")
        folders = [*(Path(sysconfig.get_path(name)) for name in names), *ours]
        self._prefixes = ("<frozen", *(str(folder / "_")[:-1] for folder in folders))

    def __contains__(self, filename: object) -> bool:
        name = str(filename)
        is_library = name.startswith(self._prefixes) or "-packages" in name or ".zip" in name
        return bool(name) and not is_library


class InMemory(Edition):
    """Our own assignment, with nothing left to load."""

    def __init__(self, subject: object) -> None:
        super().__init__(Submission({}, ()))
        self._subject, self.own_files = subject, _NotLibraries()

    def load(self, class_name: str) -> Any:
        return self._subject
