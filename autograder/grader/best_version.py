"""Marking an answer that a notebook holds in more than one version.

A student may check an answer, change a helper further down, and check again. The saved file does
not say which check passed. So if the likeliest version loses marks, the others are marked too.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from autograder.core.marks import Mark
from autograder.editions.choice import edition_of
from autograder.run.edition import Edition
from autograder.run.file_kinds import has_cells
from autograder.run.submission import Submission
from ghostbusters.errors import InputError

_MAX_LINES = 5_000
"""A longer notebook gets one version, as the grader's own process lists them with no time limit."""


def best_mark(edition: Edition, name: str, mark_with: Callable[[Edition], Mark]) -> Mark:
    """Return the highest mark that any version of an answer gets. The likeliest wins a tie.

    `name` is the answer's class or function. `mark_with` marks the version that an edition's
    submission selects, and `edition` selects the likeliest.
    """
    best = mark_with(edition)
    if best.passed or best.pack_error or _never_returned(best):
        return best
    for submission in _other_versions(edition.submission, name):
        mark = mark_with(edition_of(submission))
        if mark.passed:
            return mark
        if mark.share > best.share:
            best = mark
        if _never_returned(mark):
            break
    return best


def _never_returned(mark: Mark) -> bool:
    """Return whether the answer loaded and then used up the time, as other versions would too."""
    if mark.exam is None:
        return False
    has_loaded = mark.exam.student.requests > 1  # The first request loads the answer.
    return has_loaded and mark.exam.student.timed_out


def _other_versions(submission: Submission, name: str) -> Iterator[Submission]:
    """Yield a copy of the submission for each version of the answer after the first."""
    try:
        count = _count_versions(submission, name)
    except (InputError, RecursionError):  # The first mark stands.
        return
    for index in range(1, count):
        yield replace(submission, versions={name: index})


def _count_versions(submission: Submission, name: str) -> int:
    file = submission.locate(name)
    text = submission.files[file]
    if not has_cells(file, text) or text.count("\n") >= _MAX_LINES:
        return 1
    from autograder.run.notebooks.statements import statements_of
    from autograder.run.notebooks.versions import versions

    return len(versions(name, statements_of(file, submission.files)))
