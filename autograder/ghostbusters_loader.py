"""Lets the game play any code that the grader can load, such as a notebook or Berkeley's files.

The library must not import the grader, so it looks for a file of this name in the packages that
lie beside it.
"""

from pathlib import Path

from autograder.editions.choice import edition_of
from autograder.run.edition import Edition
from autograder.run.submission import Submission


def open_code(path: Path | None) -> Edition:
    """Return the code in a folder, a zip, a notebook or a file. With None, the handout's own."""
    return edition_of(Submission.read(path) if path else Submission.default())
