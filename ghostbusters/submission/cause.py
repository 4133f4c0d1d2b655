"""Why a student's code went wrong."""

import re
from typing import NamedTuple

from ghostbusters.errors import InputError


class Cause(NamedTuple):
    """One kind of mistake. Code compares ids, so a sentence can be reworded freely."""

    id: str
    """Such as "weights-overwritten". It never changes, and a class's causes are counted by it."""
    sentence: str
    """It quotes no student."""
    evidence: str = ""
    """What shows it in this student's code, such as a line."""

    @classmethod
    def of_sentence(cls, sentence: str) -> "Cause":
        """A cause that was given no id has its own words for one."""
        return cls("-".join(re.findall(r"\w+", sentence.lower())), sentence)

    def with_evidence(self, evidence: str) -> "Cause":
        """The same cause, with this evidence."""
        return self._replace(evidence=evidence)

    shown_by = with_evidence  # The name under which this method was released.

    def __str__(self) -> str:
        return f"{self.sentence} {self.evidence}".rstrip()


class Explained(InputError):
    """A fault in what student code left behind, found by someone who knows its cause."""

    def __init__(self, message: str, cause: Cause) -> None:
        super().__init__(message)
        self.cause = cause
