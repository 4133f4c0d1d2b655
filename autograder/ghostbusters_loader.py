"""Lets the game play whatever the grader can load. The library finds this file by its name."""

from pathlib import Path

from autograder.editions.choice import edition_of
from autograder.run.edition import Edition
from autograder.run.submission import Submission


def open_code(path: Path | None) -> Edition:
    """The code in a folder, a zip, a notebook or a file, or else this handout's own."""
    return edition_of(Submission.read(path) if path else Submission.default())
