"""Lets the game play any code that the grader can load, such as a notebook or Berkeley's files.

The library must not import the grader, so it looks for a file of this name in the packages that
lie beside it.
"""

from pathlib import Path

from autograder.editions.choice import edition_of
from autograder.run.edition import Edition
from autograder.run.submission import Submission
from ghostbusters.documents import Field
from ghostbusters.files import read_text
from ghostbusters.game.variants import Variant


def open_code(path: Path | None) -> Edition:
    """Return the code in a folder, a zip, a notebook or a file. With None, the handout's own."""
    return edition_of(Submission.read(path) if path else Submission.default())


def handout_variant() -> Variant | None:
    """Return the variant that the handout's questions are about, or None if it has none."""
    # Every game in a handout asks this, and loading the whole suite would delay its start.
    path = Path(__file__).with_name("public_suite") / "suite.json"
    if not path.is_file():
        return None
    return Variant.stored_in(Field.parse(read_text(path, max_bytes=1_000_000), str(path)))


def models_pass() -> bool:
    """Return whether the handout's own answers to m1 and m2 are right."""
    from autograder.grader.grading import Grader, Suite  # Most games need no grader.

    suite = Suite.load(packs=["models"])
    report = Grader(suite).grade(Submission.default(), ["m1", "m2"], explain=False)
    return all(mark.passed and mark.exam and not mark.exam.failures for mark in report.marks)
