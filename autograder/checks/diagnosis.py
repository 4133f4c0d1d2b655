"""Naming the cause of a filter's wrong call."""

from autograder.checks.failure import Failure, Suspicion
from autograder.checks.tracking import Run
from autograder.exam import Exam


def cross_examine(failure: Failure, suspicion: Suspicion, run: Run, step: int, exam: Exam) -> None:
    """Make the wrong call again under watch, and add to the failure what that shows."""
    failure.printed = run.watch(suspicion.repeat, step)[1].printed
