"""The grading rules that `class` and Gradescope share: second tries and hidden questions."""

from dataclasses import replace

from autograder.core.marks import Mark
from autograder.grader.grading import COMMAND, Grader
from autograder.grader.reports import Report
from autograder.grader.suite import Suite
from autograder.run.process import Limits
from autograder.run.submission import Submission


def course_grader(suite: Suite, limits: Limits) -> Grader:
    """Return a grader whose reports offer a debugging command only if students have the scenes."""
    public = Suite.load()
    is_public = suite.scenes == public.scenes and suite.arenas == public.arenas
    return Grader(suite, limits, command=COMMAND if is_public else "")


def timed_out_questions(report: Report) -> list[str]:
    """Return the questions that ran out of time, for which a busy machine may be to blame.

    It is not to blame if one call was seen looping, so such a question gets no second try.
    """
    return [mark.name for mark in report.marks if mark.timed_out and not mark.looping]


def retry_question(
    grader: Grader, submission: Submission, report: Report, question: str, explain: bool = True
) -> Report:
    """Grade one question again, and return the report with the better of its two marks.

    Call this while nothing else is being graded, so that the question has the machine to itself.
    """
    (new_mark,) = grader.grade(submission, [question], workers=1, explain=explain).marks
    marks = [
        new_mark if mark.name == question and _is_as_good(new_mark, mark) else mark
        for mark in report.marks
    ]
    return replace(report, marks=marks)


def _is_as_good(mark: Mark, other: Mark) -> bool:
    """Compare two marks by their verdicts, so that the choice holds if the points change."""
    return (mark.passed, mark.share) >= (other.passed, other.share)


def hidden_questions(suite: Suite) -> list[str]:
    """Return the questions whose results students may not see, or may not see yet."""
    return [name for name, setting in suite.settings.items() if setting.visibility != "visible"]


def with_questions_released(suite: Suite) -> Suite:
    """Return the suite as it is once marks are published: only a "hidden" question stays hidden."""
    settings = {
        name: setting if setting.visibility == "hidden" else replace(setting, visibility="visible")
        for name, setting in suite.settings.items()
    }
    return replace(suite, settings=settings)


def without_hidden_questions(report: Report, suite: Suite) -> Report:
    """Return the report that a student may see. Its totals leave out the hidden questions too."""
    hidden = hidden_questions(suite)
    return replace(report, marks=[mark for mark in report.marks if mark.name not in hidden])
