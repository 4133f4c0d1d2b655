"""What marking and reporting need to know about the edition that a submission was written for."""

from collections.abc import Mapping
from types import MappingProxyType


class Rules:
    """The rules of this project's own assignment. Another edition overrides what differs."""

    name = "the Ghostbusters assignment"
    numbers: Mapping[str, str] = MappingProxyType({})
    """For each of our questions, its number in the edition's own handout."""
    patience = 1
    """The factor by which a question's time limit is extended. One call still gets the limit."""

    def reworded(self, text: str, class_name: str) -> str:
        """Return a message about this class with the edition's method names in place of ours."""
        return text

    def source_notes(self, class_name: str) -> Mapping[str, list[str]]:
        """Return the notes, by criterion, that come from reading the class's source code."""
        return {}
