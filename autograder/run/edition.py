"""Loading a submission's answers, in the way of the edition that it was written for."""

from collections.abc import Container
from typing import Any

from autograder.core.rules import Rules
from autograder.run.notebooks.importing import NotebookImporter
from autograder.run.submission import Submission
from ghostbusters.errors import InputError


class Edition(Rules):
    """This project's own assignment. Another edition overrides what differs."""

    def __init__(self, submission: Submission) -> None:
        self.submission = submission
        self.importer = NotebookImporter(submission.files, submission.folder)
        self.own_files: Container[str] = submission.files
        """The files whose frames in a traceback are the student's."""

    def mentions(self, class_name: str) -> bool:
        """Whether any file defines this class or function."""
        return self.submission.mentions(class_name)

    def load(self, class_name: str) -> Any:
        """Run the student's code, and return a class or function with this project's interface."""
        file = self.submission.locate(class_name)
        found = getattr(self.importer.load(file), class_name, None)
        if not callable(found):
            raise InputError(f"{file} does not define {class_name} at its top level.")
        return found

    def absence(self, class_name: str) -> str | None:
        """A sentence, if the edition never asked for this class. This runs no student code."""
        return None

    def unwrap(self, module: Any) -> Any:
        """The student's own object, within an instance of a class from `load`."""
        return module
