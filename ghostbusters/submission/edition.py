"""Which version of the assignment a submission was written for."""

from importlib import import_module
from typing import Any

from ghostbusters.errors import InputError
from ghostbusters.game.models import CALIBRATED
from ghostbusters.submission.importer import Importer
from ghostbusters.submission.source import Submission

ADAPTERS = ("autograder.berkeley",)
"""Optional plug-ins, each with `recognise(submission) -> Edition | None`. None need be there."""


class Edition:
    """This project's own assignment. An adapter overrides what differs in another."""

    name = "the Ghostbusters assignment"
    model = CALIBRATED
    none_means_jail = True
    """False where a None reading acts only through the likelihood."""
    strict_moves = True
    """False where particles may move by any draw from the prediction, given the old cells."""

    def __init__(self, submission: Submission) -> None:
        self.submission = submission
        self.importer = Importer(submission.files)

    def load(self, class_name: str) -> Any:
        """Run the student's code, and return a class with this project's interface."""
        file = self.submission.locate(class_name)
        found = getattr(self.importer.load(file), class_name, None)
        if not isinstance(found, type):
            raise InputError(f"{file} does not define the class {class_name} at its top level.")
        return found


def edition_of(submission: Submission) -> Edition:
    """The first adapter's edition that fits, or else the native one. This runs no student code."""
    for name in ADAPTERS:
        try:
            edition: Edition | None = import_module(name).recognise(submission)
        except ModuleNotFoundError:
            continue
        if edition:
            return edition
    return Edition(submission)
