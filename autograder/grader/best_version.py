"""Marking an answer that a notebook holds in more than one version.

A student may check an answer, change a helper further down, and check again. The file does not
say which check passed, so where the likeliest version loses marks, the others are marked too.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from autograder.core.marks import Mark
from autograder.editions.choice import edition_of
from autograder.run.edition import Edition
from autograder.run.notebooks.reading import has_cells
from autograder.run.notebooks.statements import statements_of
from autograder.run.notebooks.versions import choosing, chosen, versions
from autograder.run.submission import Submission
from ghostbusters.errors import InputError

_MOST_LINES = 5_000
"""A longer notebook has one version, since they are listed here, where no time limit holds."""


def best_mark(edition: Edition, name: str, mark_with: Callable[[Edition], Mark]) -> Mark:
    """The highest mark that a version of this answer gets, and at a tie the likeliest one's."""
    best = latest = mark_with(edition)
    others = _other_versions(edition.submission, name)
    while not (best.passed or best.pack_error or _never_returned(latest)):
        if (other := next(others, None)) is None:
            break
        latest = mark_with(edition_of(other))
        best = latest if latest.score > best.score or latest.passed else best
    return best


def _never_returned(mark: Mark) -> bool:
    """Whether the answer itself, once loaded, used up the time. Another version would as well."""
    return bool(mark.exam and mark.exam.student.timed_out and mark.exam.student.requests > 1)


def _other_versions(submission: Submission, name: str) -> Iterator[Submission]:
    with suppress(InputError, RecursionError):  # The first mark stands.
        file = submission.locate(name)
        text = submission.files[file]
        if has_cells(file, text) and chosen(text, name) is None and text.count("\n") < _MOST_LINES:
            for number in range(1, len(versions(name, statements_of(file, submission.files)))):
                files = submission.files | {file: choosing(text, name, number)}
                yield replace(submission, files=files)
