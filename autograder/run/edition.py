"""Loading the answers in a submission, as the edition that it was written for requires."""

import os
from collections.abc import Container, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any

from autograder.core.rules import Rules
from autograder.run.file_kinds import has_cells, is_notebook, needs_kernel
from autograder.run.submission import Submission
from ghostbusters.answers import PACKAGE
from ghostbusters.errors import InputError
from ghostbusters.game.models import CALIBRATED
from ghostbusters.submission.importer import Importer


class SubmissionImporter(Importer):
    """An importer for a submission that may have notebooks and data files beside its modules.

    Loading a notebook runs nothing. When a name is looked up in the notebook's module, only the
    statements that this name needs are run.
    """

    reserved = Importer.reserved | {"autograder"}

    def __init__(self, files: Mapping[str, str], root: Path | None = None) -> None:
        super().__init__(files, root)
        self._versions: dict[str, dict[str, int]] = {}
        """For each file from which answers were loaded, the version of each of those answers."""
        if any(has_cells(file, text) for file, text in files.items()):
            # Import this now, because a child process later loses access to the grader's files.
            from autograder.run.notebooks.loading import NotebookLoader

            self._notebooks = NotebookLoader(self)

    def load_answer(self, file: str, name: str, version: int = 0) -> Any:
        """Return the value of `name` in a file, or None if the file does not define it.

        A notebook may give a name different values at different points, which are its versions.
        `version` is an index into the list that `notebooks.versions` makes of them.
        """
        self._versions.setdefault(file, {})[name] = version
        return getattr(self.load(file), name, None)

    def run(self, file: str, namespace: dict[str, Any]) -> None:
        """Run a Python file in `namespace`. For a notebook, only prepare to look names up."""
        if not self._runs_as_notebook(file):
            super().run(file, namespace)
            return
        versions = self._versions.setdefault(file, {})
        look_up = partial(self._notebooks.value_of, file, self.files, dict(namespace), versions)
        # Python calls a module's `__getattr__` with each name that the module does not have.
        namespace["__getattr__"] = cache(look_up)

    def is_importable(self, file: str) -> bool:
        return file.lower().endswith((".py", ".pyw"))

    def _runs_as_notebook(self, file: str) -> bool:
        text = self.files[file]
        if file in self._versions:  # The grader has asked this file for an answer.
            return has_cells(file, text)
        # An export that another file imports is an ordinary module, if Python can run it as one.
        return is_notebook(file) or needs_kernel(text)


class Edition(Rules):
    """This project's own assignment. Another edition overrides what differs."""

    model = CALIBRATED
    """The sensor and ghost model with which the game plays this edition's code."""

    def __init__(self, submission: Submission) -> None:
        self.submission = submission
        self.importer = SubmissionImporter(submission.files, submission.folder)
        self.own_files: Container[str] = submission.files
        """The file names that mark a frame in a traceback as the student's."""

    def mentions(self, class_name: str) -> bool:
        """Return whether any file defines this class or function."""
        return self.submission.mentions(class_name)

    def load(self, class_name: str) -> Any:
        """Run the student's code, and return a class or function with this project's interface."""
        file = self.submission.locate(class_name)
        version = self.submission.versions.get(class_name, 0)
        answer = self.importer.load_answer(file, class_name, version)
        if not callable(answer):
            raise InputError(f"{file} does not define {class_name} at its top level.")
        return answer

    def absence(self, class_name: str) -> str | None:
        """Return an explanation if this edition never asked for the class. No code is run."""
        return None

    def unwrap(self, module: Any) -> Any:
        """Return the student's own object inside an instance of a class that `load` returned."""
        return module


class InMemory(Edition):
    """The edition for a class or function that is already loaded, as in a running notebook."""

    def __init__(self, answer: object) -> None:
        super().__init__(Submission({}, ()))
        self._answer = answer
        self.own_files = _FilesOutsideLibraries()

    def load(self, class_name: str) -> Any:
        return self._answer


class _FilesOutsideLibraries:
    """Contains every file that belongs neither to Python, nor to a package, nor to this project.

    A running notebook has no list of the student's files, so any such file is taken to be theirs.
    """

    def __init__(self) -> None:
        import sysconfig  # Only a running notebook needs it.

        kinds = "stdlib", "platstdlib", "purelib", "platlib"
        folders = [Path(sysconfig.get_path(kind)) for kind in kinds]
        folders += [PACKAGE, PACKAGE.with_name("autograder")]
        self._prefixes = ("<frozen", *(os.path.join(folder, "") for folder in folders))

    def __contains__(self, filename: object) -> bool:
        name = str(filename)
        # "-packages" covers both site-packages and dist-packages.
        is_library = name.startswith(self._prefixes) or "-packages" in name or ".zip" in name
        return bool(name) and not is_library
