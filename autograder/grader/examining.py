"""The two things that a question does with a student's code: judging it, and then explaining it."""

import os

from autograder.core.exam import Exam
from autograder.core.failure import Failure, SoleCause, as_cause
from autograder.core.student import DriverError
from autograder.grader.pack import Pack, located
from autograder.run.driver import Driver
from autograder.run.process import NeverStarted
from autograder.run.repair.driver import with_repairs


def examine(exam: Exam, **for_the_runner: object) -> str:
    """Load the student's code, and have the question judge it. Returns its line for a pass."""
    try:
        _load(exam, **for_the_runner)
        exam.summary = str(exam.question.examine(exam) or "")
    except Failure as failure:
        exam.abandon(failure)
    return exam.summary


def judge(exam: Exam, pack: Pack, **for_the_runner: object) -> None:
    """The same, but an error in the pack's own code is the pack's, and not the student's."""
    try:
        examine(exam, **for_the_runner)
    except NeverStarted:
        raise
    except DriverError as error:
        exam.pack_error = unmarked(pack, str(error).removeprefix(f"{pack.folder.parent}/"))
    except (Exception, SystemExit) as error:
        exam.pack_error = unmarked(pack, located(error, pack.folder))
    else:
        exam.check_scene_exists()
        if exam.student.requests == 1 and not exam.failures:
            exam.pack_error = unmarked(pack, "Its examine never calls the student's code.")


def unmarked(pack: Pack, fault: str) -> str:
    """What a student is told of an error in a pack."""
    return f"This question has no mark, because of an error in the pack {pack.name}. {fault}"


def needs_explaining(exam: Exam) -> bool:
    """Whether there is a cause to seek."""
    has_findings = any(failure.findings is not None for failure in exam.failures)
    return bool(exam.question.explain) and has_findings and not exam.pack_error


def explain(failures: list[Failure], exam: Exam) -> None:
    """Give these failures their causes. Whatever goes wrong here costs only an explanation."""
    for failure in failures:
        if exam.question.explain and failure.findings is not None:
            try:
                failure.cause = as_cause(exam.question.explain(failure, exam)) or failure.cause
            except Failure:
                pass  # The student's code failed in a probe, so there is no proof of a cause.
            except (Exception, SystemExit):
                if os.environ.get("GHOSTBUSTERS_STRICT"):
                    raise
            if isinstance(failure.cause, SoleCause):
                for other in failures:
                    other.cause = failure.cause
                return


def load(exam: Exam, **for_the_runner: object) -> None:
    """Have a runner load the student's code for explaining, where it may be edited."""
    if isinstance(driver := for_the_runner.get("driver"), Driver):
        for_the_runner["driver"] = with_repairs(driver)
    _load(exam, **for_the_runner)


def _load(exam: Exam, **for_the_runner: object) -> None:
    loaded = exam.student.ask("load", class_name=exam.question.class_name, **for_the_runner)
    if loaded.mishap:
        raise loaded.mishap.at("While your code was loading:")
