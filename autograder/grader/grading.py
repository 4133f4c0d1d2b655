"""From a submission and a suite to marks.

Each question is judged in a child process of its own, and marked. Only when all are marked are
causes sought, each in a second child with its own time.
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
from autograder.core.feedback import with_feedback
from autograder.core.marks import Mark, mark_of
from autograder.core.question import Question
from autograder.core.student import DriverError, Student
from autograder.editions.choice import edition_of
from autograder.grader import examining
from autograder.grader.best_version import best_mark
from autograder.grader.pack import located
from autograder.grader.report import Report, refusal
from autograder.grader.suite import Suite
from autograder.run.edition import Edition
from autograder.run.guards import path_key
from autograder.run.process import Child, Limits, NeverStarted
from autograder.run.submission import Submission
from ghostbusters import InputError

__all__ = ["Cancelled", "Grader", "Limits", "Mark", "Report", "Submission", "Suite"]

COMMAND = "python -m autograder"
CHILD_MAIN = "autograder.grader.child_main"

Item = TypeVar("Item")


class Cancelled(Exception):
    """The grader was stopped, so what it saw last is no result."""


class Grader:
    """Grades any number of submissions against one suite. Threads may share it.

    `command` begins the line that a failure offers for debugging.
    """

    def __init__(
        self, suite: Suite | None = None, limits: Limits | None = None, command: str = COMMAND
    ) -> None:
        self.suite, self.limits, self._command = suite or Suite.load(), limits or Limits(), command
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
        """The marks for the named questions, or for all that the suite counts."""
        names, edition = self.names(questions), self.edition_of(submission)
        marks = self._each(lambda name: self._mark(name, edition, scene), names, workers)
        if explain:
            marks = self._each(lambda mark: self._explained(mark, edition), marks, workers)
        return Report(marks, edition.name)

    def explained(self, mark: Mark, submission: Submission) -> Mark:
        """A mark that was given with `explain=False`, with its causes."""
        return self._explained(mark, self.edition_of(submission)) if mark.exam else mark

    def names(self, questions: Iterable[str]) -> list[str]:
        """These questions, or all that the suite counts, in order."""
        return self.suite.select(questions)

    def edition_of(self, submission: Submission) -> Edition:
        """The way to load this suite's answers from a submission."""
        answers = {one.class_name: one.answer_file for one in self.suite.questions.values()}
        return edition_of(submission.seeking(answers))

    def cancel(self) -> None:
        """Stop every child process, and start no more."""
        with self._lock:
            self._cancelled = True
            for child in self._children:
                child.stop("Grading was interrupted.")

    def _each(
        self, work: Callable[[Item], Mark], items: Sequence[Item], workers: int | None
    ) -> list[Mark]:
        with ThreadPoolExecutor(workers or min(4, os.cpu_count() or 1)) as pool:
            try:
                # The last questions take longest, so they go first.
                return list(pool.map(work, items[::-1]))[::-1]
            except BaseException as error:
                if not isinstance(error, Exception):
                    self.cancel()
                raise

    def _mark(self, name: str, edition: Edition, scene: str | None) -> Mark:
        answer = self.suite.questions[name].class_name
        return best_mark(edition, answer, lambda one: self._mark_version(name, one, scene))

    def _mark_version(self, name: str, edition: Edition, scene: str | None) -> Mark:
        question, setting = self.suite.questions[name], self.suite.settings[name]
        if reason := _why_not_run(question, edition):
            absent = not edition.mentions(question.class_name)
            mark = refusal(self.suite, name, reason)
            return replace(mark, absent=absent, number=edition.numbers.get(name))
        exam = self._judged(question, edition, scene)
        mark = with_feedback(mark_of(exam, setting, question.title), exam, setting, self._command)
        return replace(mark, exam=exam)

    def _judged(self, question: Question, edition: Edition, scene: str | None) -> Exam:
        for _ in range(2):  # Ctrl-C can reach a child in the instant before it can ignore it.
            with suppress(NeverStarted):
                return self._judged_once(question, edition, scene)
        raise InputError(f"{self.limits.python} cannot start the grader's child.")

    def _judged_once(self, question: Question, edition: Edition, scene: str | None) -> Exam:
        pack = self.suite.pack_of(question)
        with self._child(edition) as child:
            exam = Exam(question, Student(child), self.suite, edition, scene)
            try:
                pack.driver(question).load()  # Here, so that its errors cannot be the student's.
            except (Exception, SystemExit) as error:
                exam.pack_error = examining.unmarked(pack, located(error, pack.folder))
                return exam
            examining.judge(exam, pack, **self._for_the_child(question, edition))
        if child.flood:
            exam = Exam(question, exam.student, self.suite, edition)
            exam.abandon(Failure.of_error(child.flood))
        exam.printed = child.printed
        return exam

    def _explained(self, mark: Mark, edition: Edition) -> Mark:
        question, judged = self.suite.questions[mark.name], mark.exam
        if judged is None or not examining.needs_explaining(judged):
            return mark
        if isinstance(judged.edition, Edition):  # That of the version which got the mark.
            edition = judged.edition
        with suppress(Failure, DriverError, NeverStarted, OSError), self._child(edition) as child:
            exam = Exam(question, Student(child), self.suite, edition)
            examining.load(exam, **self._for_the_child(question, edition))
            examining.explain(judged.failures, exam)
        return with_feedback(mark, judged, self.suite.settings[mark.name], self._command)

    @contextmanager
    def _child(self, edition: Edition) -> Iterator[Child]:
        """A child process that `cancel` can stop."""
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

    def _for_the_child(self, question: Question, edition: Edition) -> dict[str, Any]:
        """The code, the limits, and the packs' files, which the code may not read."""
        folders = [pack.folder for pack in self.suite.outside_packs]
        return {
            "driver": self.suite.pack_of(question).driver(question),
            "files": edition.submission.files,
            "candidates": edition.submission.candidates,
            "seconds": self.limits.seconds * edition.patience,
            "memory_bytes": self.limits.memory_bytes,
            "closed": [path_key(one / part) for one in folders for part in (".", "__pycache__")],
        }


def _why_not_run(question: Question, edition: Edition) -> str | None:
    """A sentence, if the submission has no one answer to this question."""
    try:
        if reason := edition.absence(question.class_name):
            return reason
        edition.submission.locate(question.class_name)
    except InputError as error:
        return str(error)[0].upper() + str(error)[1:]
    return None
