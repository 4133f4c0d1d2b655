"""Importing a submission that may hold notebooks."""

import posixpath
import re
import sys
from collections.abc import Mapping
from functools import cache, partial
from types import ModuleType
from typing import Any

from autograder.run.notebooks.reading import has_cells, is_notebook, sections
from autograder.run.notebooks.session import Session
from autograder.run.notebooks.statements import ANY_NAME, statements_of
from autograder.run.notebooks.versions import Version, chosen, versions
from autograder.run.notebooks.written import Write, writes
from ghostbusters.errors import InputError
from ghostbusters.submission.blame import explain
from ghostbusters.submission.importer import Importer, remember_source


class NotebookImporter(Importer):
    """A notebook's module runs its cells when a name is asked of it, and only those it needs."""

    reserved = Importer.reserved | {"autograder"}

    def run(self, file: str, space: dict[str, Any]) -> None:
        if has_cells(file, self.files[file]):
            space["__getattr__"] = cache(partial(self._answer, file, self.files, dict(space)))
        else:
            super().run(file, space)

    def is_importable(self, file: str) -> bool:
        return file.lower().endswith((".py", ".pyw"))

    def _answer(self, file: str, files: Mapping[str, str], start: dict[str, Any], name: str) -> Any:
        """What a name is in a notebook. Each is made in a new module, with the names of `start`."""
        if name.startswith("__"):  # `inspect` and `pickle` ask every module for such names.
            raise AttributeError(name)
        self._remember_cells(file)
        version = versions(name, statements_of(file, files))[chosen(files[file], name) or 0]
        module = ModuleType(f"{start['__name__']}_{name}")
        space = vars(module)
        space.update(start, __name__=module.__name__)
        for step in version.needed:
            if name in step.binds and is_notebook(file):
                module.__file__ = step.place  # Where `inspect` looks for a class's source.
        sys.modules[module.__name__] = module  # For `pickle` and `dataclasses`.
        try:
            if any(step.binds & {name, ANY_NAME} for step in version.needed):
                self._session(file, space).make(name, version)
        except AttributeError as error:  # The caller would take this for a missing name.
            raise InputError(explain(error, self.files)) from None
        return space[name] if name in space else self._from_written_file(file, files, name)

    def _from_written_file(self, file: str, files: Mapping[str, str], name: str) -> Any:
        """An answer that only a `%%writefile` cell holds."""
        heading = re.compile(rf"^(class|def)\s+{name}\b", re.MULTILINE)
        for write in reversed(list(writes(file, files))):
            if self.is_importable(write.file) and heading.search(write.text):
                return getattr(self.load(write.file), name)
        raise AttributeError(f"{file} does not define {name}")

    def _session(self, file: str, space: dict[str, Any]) -> Session:
        return Session(space, self._write, partial(self._run_file, file, space))

    def _write(self, write: Write) -> None:
        if self.is_importable(write.file):
            self.files = {**self.files, write.file: write.text}

    def _run_file(self, notebook: str, space: dict[str, Any], name: str) -> None:
        """`%run`: a file's names become the notebook's."""
        path = posixpath.normpath(posixpath.join(posixpath.dirname(notebook), name))
        file = next((one for one in (path, f"{path}.py") if one in self.files), None)
        if file is None:
            raise FileNotFoundError(f"{name} was not handed in")
        if is_notebook(file):
            self._remember_cells(file)
            whole = Version((), tuple(statements_of(file, self.files)))
            self._session(file, space).make("", whole)
        else:
            super().run(file, space)

    def _remember_cells(self, file: str) -> None:
        text = self.files[file]
        for place, code in sections(file, text) if is_notebook(file) else [(file, text)]:
            remember_source(place, code)
