"""From a submission and a suite to marks."""

import os
import threading
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from autograder.core.failure import Failure
from autograder.core.student import Student
from autograder.core.exam import Exam
from autograder.run.in_memory import InMemory
from autograder.run.host import Host
from autograder.run.process import Child, Limits, NeverStarted
from autograder.run.in_process import InProcess
from autograder.core.marks import Mark, mark_of
from autograder.grader.report import Report
from autograder.questions import QUESTIONS
from autograder.grader.suite import Suite
from ghostbusters import InputError
from ghostbusters.errors import suggest
from autograder.run.edition import Edition
from autograder.editions.choice import edition_of
from autograder.run.submission import Submission

__all__ = ["Cancelled", "Grader", "Mark", "Report", "examine", "grade_object"]

COMMAND = "python -m autograder"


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
    ) -> Report:
        """The marks for the named questions, or for all that the suite counts."""
        names, edition = self.names(questions), edition_of(submission)
        with ThreadPoolExecutor(workers or min(4, os.cpu_count() or 1)) as pool:
            try:
                # The last questions take longest, so they go first.
                runs = [pool.submit(self._mark, name, edition, scene) for name in names[::-1]]
                return Report([run.result() for run in runs][::-1], edition.name)
            except BaseException as error:
                if not isinstance(error, Exception):
                    self.cancel()
                raise

    def names(self, questions: Iterable[str]) -> list[str]:
        """These questions, or all that the suite counts, in order."""
        wanted, counted = set(questions) or set(self.suite.settings), self.suite.settings
        for name in sorted(wanted - counted.keys()):
            group = name in QUESTIONS and QUESTIONS[name].group
            advice = f" Add --with {group}." if group else ""
            raise InputError(f"this suite has no {name}, only {', '.join(counted)}.{advice}")
        return [name for name in QUESTIONS if name in wanted]

    def cancel(self) -> None:
        """Stop every child process, and start no more."""
        with self._lock:
            self._cancelled = True
            for child in self._children:
                child.stop("Grading was interrupted.")

    def sit(self, name: str, edition: Edition, scene: str | None = None) -> tuple[Exam, Mark]:
        """One question, in a child process of its own."""
        try:
            return self._sit_once(name, edition, scene)
        except NeverStarted:  # Ctrl-C can reach a child in the instant before it can ignore it.
            try:
                return self._sit_once(name, edition, scene)
            except NeverStarted:
                raise InputError(f"{self.limits.python} cannot start the grader's child.") from None

    def _mark(self, name: str, edition: Edition, scene: str | None) -> Mark:
        class_name = QUESTIONS[name].class_name
        reason = edition.absence(class_name)
        absent = bool(reason) or not edition.submission.mentions(class_name)
        try:
            if not reason:
                edition.submission.locate(class_name)
        except InputError as error:
            reason = str(error)[0].upper() + str(error)[1:]
        if not reason:
            return self.sit(name, edition, scene)[1]
        mark = Mark(name, False, self.suite.settings[name].points, [reason], mishap=reason)
        return replace(mark, absent=absent, number=edition.numbers.get(name))

    def _sit_once(self, name: str, edition: Edition, scene: str | None) -> tuple[Exam, Mark]:
        question, submission = QUESTIONS[name], edition.submission
        limits = replace(self.limits, seconds=self.limits.seconds * edition.patience)
        with Child(limits) as child:
            exam = Exam(question, Student(child), self.suite, edition, scene)
            try:
                with self._lock:
                    if self._cancelled:
                        raise Cancelled
                    self._children.add(child)
                summary = examine(
                    exam,
                    driver=question.driver,
                    files=submission.files,
                    candidates=submission.candidates,
                    seconds=limits.seconds,
                    memory_bytes=limits.memory_bytes,
                )
            finally:
                with self._lock:
                    self._children.discard(child)
        if self._cancelled:
            raise Cancelled
        if child.flood:
            exam = Exam(question, exam.student, self.suite, edition)
            exam.abandon(Failure.of_mishap(child.flood))
        return exam, mark_of(exam, summary, child.printed, self._command)


def grade_object(name: str, subject: object, suite: Suite | None = None) -> Mark:
    """The mark for a class or function that is here already. It runs here, with no limits."""
    if name not in QUESTIONS:
        raise InputError(f"there is no question {name!r}. {suggest(str(name), QUESTIONS)}")
    question, edition, suite = QUESTIONS[name], InMemory(subject), suite or Suite.load()
    if question.group:
        suite = suite.including(question.group)
    Grader(suite).names([name])
    with InProcess(Host(edition, question.driver)) as runner:
        exam = Exam(question, Student(runner), suite, edition)
        return mark_of(exam, examine(exam), printed="", command=None)


def examine(exam: Exam, **for_the_runner: object) -> str:
    """Load the student's code, and have the question judge it. Returns its line for a pass."""
    question, summary = exam.question, ""
    try:
        loaded = exam.student.ask("load", class_name=question.class_name, **for_the_runner)
        if loaded.mishap:
            raise loaded.mishap.at("While your code was loading:")
        exam.faulty_tool = next((str(tool)[:400] for tool in loaded.results if tool), None)
        summary = question.examine(exam)
    except Failure as failure:
        exam.abandon(failure)
    exam.check_scene_exists()
    return summary
