"""The `Grader`, which turns a submission and a suite into a report.

Each question is judged in a child process of its own, and then marked. Causes are sought only
when every question has its mark, in a second child process with its own time limit. So a search
for a cause can never change a mark.
"""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, TypeVar

from autograder.core.exam import Exam
from autograder.core.failure import Failure
from autograder.core.feedback import Rerun, with_feedback
from autograder.core.marks import Mark, mark_of
from autograder.core.question import Question
from autograder.core.student import DriverError, Student
from autograder.editions.choice import edition_of
from autograder.grader import examining
from autograder.grader.best_version import best_mark
from autograder.grader.pack import describe_error
from autograder.grader.reports import Report, refusal
from autograder.grader.suite import Suite
from autograder.run.edition import Edition
from autograder.run.process import Child, Limits, NeverStarted, child_setup
from autograder.run.submission import Submission
from ghostbusters import InputError

__all__ = ["Cancelled", "Grader", "Limits", "Mark", "Report", "Submission", "Suite"]

COMMAND = "python -m autograder"
CHILD_MAIN = "autograder.grader.child_main"

Item = TypeVar("Item")


class Cancelled(Exception):
    """Grading was stopped by `Grader.cancel`, so there is no result."""


class Grader:
    """Grades any number of submissions against one suite. Several threads may share it.

    >>> Grader().grade(Submission.default(), ["q1"]).score
    3

    A report tells the student how to run a failing scene again. `command` is the start of that
    command line, and `folder` says in words where it must be typed.
    """

    def __init__(
        self,
        suite: Suite | None = None,
        limits: Limits | None = None,
        command: str = COMMAND,
        folder: str = "your assignment's folder",
    ) -> None:
        self.suite = suite or Suite.load()
        self.limits = limits or Limits()
        self._rerun = Rerun(command, folder) if command else None
        self._children: set[Child] = set()
        self._lock = threading.Lock()
        self._cancelled = False

    def grade(
        self,
        submission: Submission,
        questions: Iterable[str] = (),
        workers: int | None = None,
        scene: str | None = None,
        explain: bool = True,
    ) -> Report:
        """Return the report on the named questions, or on all that the suite counts.

        `workers` is the number of questions to grade at once. `scene` restricts grading to the
        scene of that name. With `explain=False`, no second child process looks for causes.
        """
        names = self.names(questions)
        edition = self.edition_of(submission)
        marks = self._in_parallel(lambda name: self._mark(name, edition, scene), names, workers)
        if explain:
            marks = self._in_parallel(lambda mark: self._explain(mark, edition), marks, workers)
        return Report(marks, edition.name)

    def explained(self, mark: Mark, submission: Submission) -> Mark:
        """Return a mark that was given with `explain=False`, with its causes added."""
        return self._explain(mark, self.edition_of(submission)) if mark.exam else mark

    def names(self, questions: Iterable[str]) -> list[str]:
        """Return the names of these questions in the suite's order, or all if none is given."""
        return self.suite.select(questions)

    def edition_of(self, submission: Submission) -> Edition:
        """Return the edition of a submission, set up to look for this suite's answers."""
        questions = self.suite.questions.values()
        answer_files = {question.class_name: question.answer_file for question in questions}
        return edition_of(submission.seeking(answer_files))

    def cancel(self) -> None:
        """Stop every child process, and start no more."""
        with self._lock:
            self._cancelled = True
            for child in self._children:
                child.stop("Grading was interrupted.")

    def _in_parallel(
        self, work: Callable[[Item], Mark], items: Sequence[Item], workers: int | None
    ) -> list[Mark]:
        """Return `work(item)` for each item, in order. Ctrl-C stops the work that is under way."""
        with ThreadPoolExecutor(workers or min(4, os.cpu_count() or 1)) as pool:
            try:
                # The last questions take longest, so they are started first.
                marks = list(pool.map(work, reversed(items)))
            except (KeyboardInterrupt, SystemExit):
                self.cancel()
                raise
        return marks[::-1]

    def _mark(self, name: str, edition: Edition, scene: str | None) -> Mark:
        """Return the mark for one question. Of a notebook's versions of it, the best counts."""
        class_name = self.suite.questions[name].class_name
        return best_mark(
            edition, class_name, lambda version: self._mark_version(name, version, scene)
        )

    def _mark_version(self, name: str, edition: Edition, scene: str | None) -> Mark:
        """Judge one version of an answer, and return its mark with what was observed.

        An `Edition` holds the submission as well as the rules for it, and the submission says
        which version to load. So each version arrives as an `Edition` of its own.
        """
        question, setting = self.suite.questions[name], self.suite.settings[name]
        if reason := _why_it_cannot_run(question, edition):
            number_in_students_handout = edition.numbers.get(name)
            return replace(
                refusal(self.suite, name, reason),
                absent=not edition.mentions(question.class_name),
                number=number_in_students_handout,
            )
        exam = self._judge(question, edition, scene)
        mark = mark_of(exam, setting, question.title)
        return replace(with_feedback(mark, exam, setting, self._rerun), exam=exam)

    def _judge(self, question: Question, edition: Edition, scene: str | None) -> Exam:
        """Return the finished exam. A child process that dies as it starts gets a second try."""
        for _ in range(2):  # Ctrl-C can reach a child in the instant before it can ignore it.
            with suppress(NeverStarted):
                return self._judge_in_child(question, edition, scene)
        raise InputError(f"{self.limits.python} cannot start the grader's child process.")

    def _judge_in_child(self, question: Question, edition: Edition, scene: str | None) -> Exam:
        """Return the finished exam, for which the student's code has run in a new child process."""
        pack = self.suite.pack_of(question)
        with self._child(edition) as child:
            exam = Exam(question, Student(child), self.suite, edition, scene)
            try:
                # The grader's own process imports the driver first. No student's code runs in
                # this process, so an error can only be the pack's.
                pack.driver(question).load()
            except (Exception, SystemExit) as error:
                examining.blame_pack(exam, pack, describe_error(error, pack.folder))
                return exam
            examining.judge(exam, pack, **self._load_request(question, edition))
        if child.flood:
            # The code printed too much, which may only be noticed after it has passed. A blank
            # exam discards those verdicts. It runs nothing, so it needs no `scene`.
            exam = Exam(question, exam.student, self.suite, edition)
            exam.abandon(Failure.of_error(child.flood))
        exam.printed = child.printed
        return exam

    def _explain(self, mark: Mark, edition: Edition) -> Mark:
        """Return the mark with the causes of its failures, which are sought in a new child process.

        Two exams take part. The judged one holds the failures, and each failure is given its cause
        in place. The other one only carries the probes to the new child, and is then dropped.
        """
        judged = mark.exam
        if judged is None or not examining.needs_explaining(judged):
            return mark
        # The judged exam's edition holds the version of the answer that got the mark. `Exam`
        # declares it only as `Rules`, so the type checker needs this test.
        if isinstance(judged.edition, Edition):
            edition = judged.edition
        question = self.suite.questions[mark.name]
        with suppress(Failure, DriverError, NeverStarted, OSError), self._child(edition) as child:
            probing = Exam(question, Student(child), self.suite, edition)
            examining.load(probing, **self._load_request(question, edition))
            examining.explain(judged.failures, probing)
        return with_feedback(mark, judged, self.suite.settings[mark.name], self._rerun)

    @contextmanager
    def _child(self, edition: Edition) -> Iterator[Child]:
        """Start a child process that `cancel` can stop, and end it after the `with` block."""
        limits = replace(self.limits, seconds=self.limits.seconds * edition.patience)
        with Child(limits, CHILD_MAIN) as child:
            try:
                with self._lock:
                    if self._cancelled:
                        raise Cancelled
                    self._children.add(child)
                yield child
            finally:
                with self._lock:
                    self._children.discard(child)
        if self._cancelled:
            raise Cancelled

    def _load_request(self, question: Question, edition: Edition) -> dict[str, Any]:
        """Return what a child needs: the code, its limits, and the folders it may not read."""
        driver = self.suite.pack_of(question).driver(question)
        return child_setup(edition, driver, self.limits, self.suite.closed_folders())


def _why_it_cannot_run(question: Question, edition: Edition) -> str | None:
    """Return a sentence if the submission has no answer to this question, or has several."""
    try:
        if reason := edition.absence(question.class_name):
            return reason
        edition.submission.locate(question.class_name)
    except InputError as error:
        message = str(error)
        return message[0].upper() + message[1:]
    return None
