"""`--debug`: a failing scene again, in this process, where a debugger can reach it."""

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
from autograder.grader.reports import as_text
from autograder.run.driver import Driver
from autograder.run.edition import Edition
from autograder.run.host import Host
from autograder.run.in_process import InProcess
from autograder.run.submission import Submission
from ghostbusters.files import printable
from ghostbusters.submission.blame import explain, is_own


class _Reached(BaseException):
    """The wrong call has returned, so the rest of its scene is of no interest."""


class _OpenHost(Host):
    """Lets prints, breakpoints and exceptions through, and announces the wrong call."""

    let_through = (BaseException,)
    wrong_step: int | None = None
    stops = False

    @contextmanager
    def capturing(self) -> Iterator[None]:
        yield

    def before_call(self, step: int) -> None:
        if step == self.wrong_step:
            _say("The next call is the one that goes wrong.")
            if self.stops:
                sys.settrace(self._stop_in_own_code)
        elif self.wrong_step is not None and step > self.wrong_step:
            _say("That call has returned.")
            raise _Reached

    def _stop_in_own_code(self, frame: FrameType, event: str, argument: object) -> Any:
        code = frame.f_code
        if code.co_name == "__init__" or not is_own(code.co_filename, self.edition.own_files):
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
    """Debug the first of these questions that fails, and say whether they all passed.

    The fault is found as in grading, so that breakpoints are hit only in the scene that has it.
    """
    suite, edition = grader.suite, grader.edition_of(submission)
    on_disk = grader.edition_of(_on_disk(edition.submission, folder))
    for question in map(suite.questions.__getitem__, names):
        edition.submission.locate(question.class_name)
        report = grader.grade(submission, [question.name], scene=scene)
        print(as_text(report, total=False), flush=True)
        exam = report.marks[0].exam
        if exam is None or exam.pack_error:
            return False
        if exam.failures:
            _replay(
                question, suite.pack_of(question).driver(question), on_disk, exam.failures[0], stop
            )
            return report.marks[0].passed
    question = suite.questions[names[0]]
    scene = scene or next(iter(exam.scenes if exam and len(names) == 1 else []), None)
    _say(f"Nothing fails. Running {names[0]}{f', {scene},' if scene else ''} here all the same.")
    with _session(suite.pack_of(question).driver(question), on_disk) as (_, runner):
        examine(Exam(question, Student(runner), suite, on_disk, scene))
    return True


def _replay(
    question: Question, driver: Driver, edition: Edition, failure: Failure, stop: bool
) -> None:
    load = {"do": "load", "class_name": question.class_name}
    replay = failure.replay or Replay([load], 0)
    *earlier, last = [load, *replay.requests] if replay.requests[0]["do"] != "load" else [load]
    _say("Running that here, with no time limit. This is what will go wrong:")
    print(printable(failure.messages[0]))
    if not stop:
        _say("Add --stop to stop just before it. A breakpoint() stops in the earlier calls too.")
    with _session(driver, edition) as (host, runner):
        for request in earlier:
            runner.ask(request)
        host.wrong_step, host.stops = replay.step, stop
        runner.ask(last)


@contextmanager
def _session(driver: Driver, edition: Edition) -> Iterator[tuple[_OpenHost, InProcess]]:
    """A context in which an exception in the student's code opens a post-mortem."""
    host, tracer, former = _OpenHost(edition, driver), sys.gettrace(), Path.cwd()
    try:
        os.chdir(edition.submission.folder or former)  # The code may read files beside it.
        with InProcess(host) as runner, suppress(_Reached, BdbQuit):
            yield host, runner
    except (Exception, SystemExit) as error:
        sys.settrace(tracer)
        print(printable(explain(error, edition.own_files)))
        _post_mortem(error, edition)
    finally:
        sys.settrace(tracer)
        os.chdir(former)


def _post_mortem(error: BaseException, edition: Edition) -> None:
    """It opens in the student's innermost frame. An error with none has nothing to show."""
    trace, innermost = error.__traceback__, None
    while trace:
        if is_own(trace.tb_frame.f_code.co_filename, edition.own_files):
            innermost = trace
        trace = trace.tb_next
    if innermost:
        innermost.tb_next = None
        _say("Post-mortem: `p NAME` prints a value, `l` lists the code, and `q` quits.")
        with suppress(BdbQuit):
            pdb.post_mortem(error.__traceback__)


def _on_disk(submission: Submission, folder: Path) -> Submission:
    """The same files under their full paths, by which an editor's debugger knows them."""
    if not all((folder / name).is_file() for name in submission.files):
        return submission
    path = {name: (folder.resolve() / name).as_posix() for name in submission.files}
    files = {path[name]: text for name, text in submission.files.items()}
    candidates = tuple(path[name] for name in submission.candidates)
    return replace(submission, files=files, candidates=candidates)


def _say(text: str) -> None:
    print(f"--- {printable(text)}", flush=True)
