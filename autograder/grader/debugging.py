"""`--debug`, which runs a failing scene again in this process, where a debugger can reach it."""

import os
import pdb
import sys
from bdb import BdbQuit
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from types import FrameType
from typing import Any

from autograder.core.exam import Exam
from autograder.core.failure import Failure, Replay
from autograder.core.question import Question
from autograder.core.student import Student
from autograder.grader.examining import examine
from autograder.grader.grading import Grader
from autograder.grader.reports import as_text, terminal_width
from autograder.run.edition import Edition
from autograder.run.host import Driver, Host, InProcess
from autograder.run.submission import Submission
from ghostbusters.files import printable
from ghostbusters.submission.tracebacks import explain_error, is_student_file


class _FailingCallReturned(BaseException):
    """Raised to skip the rest of a scene, once the failing call has been made."""


class _DebugHost(Host):
    """A host that announces the failing call, and lets prints, breakpoints and errors through.

    A host holds the student's code while a driver calls it. An ordinary one captures the output,
    and turns an exception into a reply.
    """

    let_through = (BaseException,)
    failing_step: int | None = None
    """The position of the failing call among the calls of the current request."""
    stops = False
    """Whether to start pdb at the first line of the failing call."""

    @contextmanager
    def capturing(self) -> Iterator[None]:
        yield

    def before_call(self, step: int) -> None:
        if step == self.failing_step:
            _say("The next call is the one that goes wrong.")
            if self.stops:
                sys.settrace(self._stop_in_students_code)
        elif self.failing_step is not None and step > self.failing_step:
            _say("That call has returned.")
            raise _FailingCallReturned

    def _stop_in_students_code(self, frame: FrameType, event: str, argument: object) -> Any:
        """Act as a trace function that hands over to pdb in the student's first method."""
        code = frame.f_code
        if code.co_name == "__init__" or not is_student_file(
            code.co_filename, self.edition.own_files
        ):
            return None
        debugger = pdb.Pdb()
        debugger.set_trace(frame)
        return debugger.trace_dispatch


def debug(
    grader: Grader,
    submission: Submission,
    folder: Path,
    names: list[str],
    scene: str | None,
    stop: bool,
) -> bool:
    """Debug the first of the named questions that fails. Return whether no marks were lost.

    The failure is first found by ordinary grading, so breakpoints are hit only in its scene.
    `folder` holds the submission's files. With `stop`, pdb starts just before the failing call.
    """
    suite = grader.suite
    # `edition_of` adds the files in which this suite's answers are looked for.
    submission_as_graded = grader.edition_of(submission).submission
    edition = grader.edition_of(_with_full_paths(submission_as_graded, folder))
    for name in names:
        question = suite.questions[name]
        submission_as_graded.locate(question.class_name)  # This raises if the answer is missing.
        report = grader.grade(submission, [name], scene=scene)
        print(as_text(report, total=False, width=terminal_width()), flush=True)
        [mark] = report.marks
        if mark.exam is None or mark.pack_error:
            return False
        if mark.exam.failures:
            driver = suite.pack_of(question).driver(question)
            _replay(question, driver, edition, mark.exam.failures[0], stop)
            return mark.passed

    # Nothing fails, but the student may still want to reach a breakpoint. So the first question
    # is run again. If it is the only one and no scene was named, its first scene is enough.
    if scene is None and len(names) == 1 and mark.exam and mark.exam.scenes:
        scene = mark.exam.scenes[0]
    question = suite.questions[names[0]]
    what = f"{question.name}, {scene}," if scene else question.name
    _say(f"Nothing fails. Running {what} here all the same.")
    with _running_here(suite.pack_of(question).driver(question), edition) as (_, runner):
        examine(Exam(question, Student(runner), suite, edition, scene))
    return True


def _replay(
    question: Question, driver: Driver, edition: Edition, failure: Failure, stop: bool
) -> None:
    """Load the student's code in this process, and repeat the requests that led to a failure."""
    load = {"do": "load", "class_name": question.class_name}
    replay = failure.replay or Replay([load], step=0)
    failed_to_load = replay.requests[0]["do"] == "load"
    *earlier_requests, failing_request = [load] if failed_to_load else [load, *replay.requests]
    _say(f"Running this here, with no time limit: {failure.messages[0].removesuffix(':')}")
    if not stop:
        _say("Add --stop to stop just before it. A breakpoint() stops in the earlier calls too.")
    with _running_here(driver, edition) as (host, runner):
        for request in earlier_requests:
            runner.ask(request)
        host.failing_step = replay.step
        host.stops = stop
        runner.ask(failing_request)


@contextmanager
def _running_here(driver: Driver, edition: Edition) -> Iterator[tuple[_DebugHost, InProcess]]:
    """Provide a runner in this process. An exception in the student's code opens a post-mortem."""
    host = _DebugHost(edition, driver)
    former_tracer = sys.gettrace()
    former_folder = Path.cwd()
    try:
        os.chdir(edition.submission.folder or former_folder)  # The code may read files beside it.
        with InProcess(host) as runner, suppress(_FailingCallReturned, BdbQuit):
            yield host, runner
    except (Exception, SystemExit) as error:
        sys.settrace(former_tracer)
        print(printable(explain_error(error, edition.own_files)))
        _post_mortem(error, edition)
    finally:
        sys.settrace(former_tracer)
        os.chdir(former_folder)


def _post_mortem(error: BaseException, edition: Edition) -> None:
    """Open pdb in the innermost frame of the student's own code, if the traceback has one."""
    innermost = None
    entry = error.__traceback__
    while entry:
        if is_student_file(entry.tb_frame.f_code.co_filename, edition.own_files):
            innermost = entry
        entry = entry.tb_next
    if innermost:
        innermost.tb_next = None  # pdb opens at the end of the traceback.
        _say("Post-mortem: `p NAME` prints a value, `l` lists the code, and `q` quits.")
        with suppress(BdbQuit):
            pdb.post_mortem(error.__traceback__)


def _with_full_paths(submission: Submission, folder: Path) -> Submission:
    """Return the submission with each file under its full path, as an editor's debugger needs."""
    if not all((folder / name).is_file() for name in submission.files):
        return submission
    full_path = {name: (folder.resolve() / name).as_posix() for name in submission.files}
    return replace(
        submission,
        files={full_path[name]: text for name, text in submission.files.items()},
        candidates=tuple(full_path[name] for name in submission.candidates),
    )


def _say(text: str) -> None:
    print(f"--- {printable(text)}", flush=True)
