"""Giving a cause its line."""

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure
from autograder.run.repair.search import Search


def with_line(
    cause: Cause | None, failure: Failure, exam: Exam, criterion: str, *names: str
) -> Cause | None:
    """The line of an edit that mends the failure, or else the last that has one of these names."""
    cause, search = cause or failure.cause, Search(exam, failure.replay)
    if repair := search.repair(failure, criterion):
        return repair.cause(cause)
    if cause and not (cause.evidence or failure.error != failure.mishap):  # A traceback has lines.
        return cause.shown_by(search.near(*names, "return"))
    return cause
