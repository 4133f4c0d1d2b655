"""Grading one submission within Gradescope's ten minutes, after which it would score 0."""

import threading
import time
from dataclasses import replace

from autograder.course.marking import timed_out, try_again, withheld
from autograder.grader.grading import Cancelled, Grader
from autograder.grader.report import Report
from autograder.run.submission import Submission

BUDGET_SECONDS = 560
"""Of Gradescope's 600. The rest is for starting, and for writing the results."""
SPARE_SECONDS = 5
"""What starting and stopping may add to one question's time limit."""

_NOT_REACHED = "The autograder ran out of time before this question. Please tell the course staff."


def most_seconds(questions: int) -> int:
    """The longest time limit at which so many questions can all hang, one after another."""
    return BUDGET_SECONDS // questions - SPARE_SECONDS


def grade_in_time(grader: Grader, submission: Submission, budget: float = BUDGET_SECONDS) -> Report:
    """Grade one question at a time, so that the memory limit of one is the limit of all.

    The visible questions are finished before any other starts, so they cannot depend on one.
    A time-out gets a second try, if that leaves time for every first try. Causes are sought
    only in time that no mark could need.
    """
    secret = withheld(grader.suite)
    visible = [name for name in grader.suite.settings if name not in secret]
    report = Report.refused(grader.suite, _NOT_REACHED)
    end, untried = time.monotonic() + budget, len(report.marks)
    alarm = threading.Timer(budget, grader.cancel)

    def has_time_for(tries: int) -> bool:
        return time.monotonic() + tries * (grader.limits.seconds + SPARE_SECONDS) <= end

    alarm.start()
    try:
        for group in visible, secret:
            for name in group:
                graded = grader.grade(submission, [name], workers=1, explain=False)
                marks = [graded.marks[0] if mark.name == name else mark for mark in report.marks]
                report, untried = replace(graded, marks=marks), untried - 1
            for name in timed_out(report):
                if name in group and has_time_for(untried + 1):
                    report = try_again(grader, submission, report, name, explain=False)
            for k, mark in enumerate(report.marks):
                if mark.name in group and has_time_for(2 * untried + 1):
                    report.marks[k] = grader.explained(mark, submission)
    except Cancelled:
        if time.monotonic() < end - 0.1:  # It was not the alarm.
            raise
    finally:
        alarm.cancel()
    return report
