"""What a class and Gradescope share: second tries, and what a student may be told."""

from dataclasses import replace

from autograder.grader.grading import COMMAND, Grader
from autograder.grader.report import Report
from autograder.grader.suite import Suite
from autograder.run.process import Limits
from autograder.run.submission import Submission


def course_grader(suite: Suite, limits: Limits) -> Grader:
    """A grader that offers a command for debugging only if students have the scenes for it."""
    public = Suite.load()
    is_public = (suite.scenes, suite.arenas) == (public.scenes, public.arenas)
    return Grader(suite, limits, command=COMMAND if is_public else "")


def timed_out(report: Report) -> list[str]:
    """The questions that ran out of time. A busy machine may be to blame, so none is final yet."""
    return [mark.name for mark in report.marks if mark.timed_out]


def try_again(
    grader: Grader, submission: Submission, report: Report, question: str, explain: bool = True
) -> Report:
    """The report after a second try at one question. Call it while nothing else is graded."""
    (again,) = grader.grade(submission, [question], workers=1, explain=explain).marks
    marks = [
        again if mark.name == question and again.score >= mark.score else mark
        for mark in report.marks
    ]
    return replace(report, marks=marks)


def withheld(suite: Suite) -> list[str]:
    """The questions whose results a student may not see, or not yet."""
    return [name for name, setting in suite.settings.items() if setting.visibility != "visible"]


def for_student(report: Report, suite: Suite) -> Report:
    """The report without the withheld questions, which its totals then leave out too."""
    secret = withheld(suite)
    return replace(report, marks=[mark for mark in report.marks if mark.name not in secret])
