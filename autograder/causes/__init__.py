"""Finding out why a wrong answer is wrong. Nothing here ever decides a mark.

A cause is named only if it accounts for what the student's code really did.
"""

from typing import NamedTuple


class Cause(NamedTuple):
    """Why a call went wrong."""

    sentence: str
    """It quotes no student, so that a class's can be counted."""
    evidence: str = ""
    """What shows it in this student's code."""
