"""Importing a submission that may hold notebooks."""

from typing import Any

from autograder.run.notebooks.answers import answer_finder
from autograder.run.notebooks.reading import is_notebook
from ghostbusters.submission.importer import Importer


class NotebookImporter(Importer):
    """A notebook's module runs its cells when a name is asked of it, and only those it needs."""

    reserved = Importer.reserved | {"autograder"}

    def run(self, file: str, space: dict[str, Any]) -> None:
        if is_notebook(file):
            space["__getattr__"] = answer_finder(file, self.files[file], dict(space))
        else:
            super().run(file, space)

    def is_importable(self, file: str) -> bool:
        return not is_notebook(file)
