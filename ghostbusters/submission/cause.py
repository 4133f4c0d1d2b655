"""The record that says why a student's code went wrong."""

import re
from typing import NamedTuple

from ghostbusters.errors import InputError


class Cause(NamedTuple):
    """The proven reason for a failure.

    >>> cause = Cause("prior-ignored", "Your result ignores the previous belief.")
    >>> print(cause.with_evidence("See exact.py, line 12."))
    Your result ignores the previous belief. See exact.py, line 12.
    """

    id: str
    """Lowercase words with hyphens. A class's causes are counted by id, so it never changes."""
    sentence: str
    """What the student is told. It quotes no submission, and may be reworded freely."""
    evidence: str = ""
    """What shows the cause in one submission, such as a line or a value."""

    @classmethod
    def of_sentence(cls, sentence: str) -> "Cause":
        """Return a cause whose id is made from the words of its sentence."""
        words = re.findall(r"\w+", sentence.lower())
        return cls("-".join(words), sentence)

    def with_evidence(self, evidence: str) -> "Cause":
        """Return the same cause with this evidence."""
        return self._replace(evidence=evidence)

    def shown_by(self, evidence: str) -> "Cause":
        """Return the same as `with_evidence`, which was released under this name."""
        return self.with_evidence(evidence)

    def __str__(self) -> str:
        return f"{self.sentence} {self.evidence}".rstrip()


class Explained(InputError):
    """An error that already has its cause.

    A driver raises this when the student's code leaves data that cannot be used, such as a belief
    that is not a distribution.
    """

    def __init__(self, message: str, cause: Cause) -> None:
        super().__init__(message)
        self.cause = cause
