"""Giving a cause its line."""

from collections.abc import Callable, Sequence

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure
from autograder.run.repair import pointers
from autograder.run.repair.function import Function
from autograder.run.repair.search import Search

Pointer = Callable[[Sequence[Function]], str]


def with_line(
    cause: Cause | None,
    failure: Failure,
    exam: Exam,
    criterion: str | None,
    pointer: Pointer,
    with_kind: bool = True,
) -> Cause | None:
    """The line of an edit that mends the failure, or else of its exception, or the pointer's."""
    cause, search = cause or failure.cause, Search(exam, failure.replay)
    if repair := search.repair(failure, criterion):
        return repair.cause(cause, with_kind or not cause)
    if not cause:
        return None
    was_raised = failure.error != failure.mishap
    line = (pointers.last_line if was_raised else pointer)(search.functions)
    return cause.with_evidence(
        f"{cause.evidence} {line or pointers.last_line(search.functions)}".strip()
    )
