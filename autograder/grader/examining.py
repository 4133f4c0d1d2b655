"""The two steps of grading one question: judging the student's code, and explaining its failures.

The steps are the same whether the code runs in a child process or in this one. In each function,
`load_request` is whatever else the runner needs in order to load the code, such as its files.
"""

import os

from autograder.core.exam import Exam
from autograder.core.failure import Failure, as_cause
from autograder.core.student import DriverError
from autograder.grader.pack import Pack, describe_error
from autograder.run.process import NeverStarted

STRICT = "GHOSTBUSTERS_STRICT"
"""If this environment variable is set, as in our tests, a bug in an explainer is raised."""


def load(exam: Exam, **load_request: object) -> None:
    """Have the runner load the student's class or function. Raise a `Failure` if it cannot."""
    reply = exam.student.ask("load", class_name=exam.question.class_name, **load_request)
    exam.notes += reply.notes
    if reply.mishap:
        raise reply.mishap.at("While your code was loading:")


def examine(exam: Exam, **load_request: object) -> str:
    """Load the student's code and let the question judge it. Return the question's summary."""
    try:
        load(exam, **load_request)
        exam.summary = str(exam.question.examine(exam) or "")
    except Failure as failure:
        exam.abandon(failure)
    return exam.summary


def judge(exam: Exam, pack: Pack, **load_request: object) -> None:
    """Run `examine`, and record any exception from the pack's own code in `exam.pack_error`.

    Such an exception is not the student's doing, so the question gets no mark instead of a 0.
    """
    try:
        examine(exam, **load_request)
    except NeverStarted:
        raise
    except DriverError as error:
        blame_pack(exam, pack, str(error).replace(f"{pack.folder}{os.sep}", f"{pack.name}/", 1))
    except (Exception, SystemExit) as error:
        blame_pack(exam, pack, describe_error(error, pack.folder))
    else:
        exam.check_scene_exists()
        only_loaded = exam.student.requests == 1
        if only_loaded and not exam.failures:
            blame_pack(exam, pack, "Its examine never calls the student's code.")


def blame_pack(exam: Exam, pack: Pack, problem: str) -> None:
    """Record that this exam can have no mark, because of a problem in the pack."""
    exam.pack_error = (
        f"This question has no mark, because of an error in the pack {pack.name}. {problem}"
    )


def needs_explaining(exam: Exam) -> bool:
    """Return whether the question has an explainer, and a failure for it to work on."""
    has_findings = any(failure.findings is not None for failure in exam.failures)
    return bool(exam.question.explain) and has_findings and not exam.pack_error


def explain(failures: list[Failure], exam: Exam) -> None:
    """Give each failure the cause that the question's explainer finds for it.

    The explainer makes its probes through `exam`, which need not be the one that was judged.
    The mark is final by now, so whatever goes wrong here costs only an explanation.
    """
    for failure in failures:
        if failure.findings is None:
            continue
        try:
            failure.cause = as_cause(exam.question.explain(failure, exam)) or failure.cause
        except Failure:
            pass  # The student's code failed in a probe, so no cause has been proven.
        except (Exception, SystemExit):
            if os.environ.get(STRICT):
                raise
