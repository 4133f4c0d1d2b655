"""From a submission and a suite to marks."""

import os
import threading
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from autograder.checks.failure import Failure, Story
from autograder.checks.filters import check_filter
from autograder.checks.moves import check_agent
from autograder.checks.student import Student
from autograder.isolation.process import Child, Limits
from autograder.questions import QUESTIONS, Question
from autograder.suite import Suite
from ghostbusters import InputError
from ghostbusters.submission.edition import Edition, edition_of
from ghostbusters.submission.source import Submission


@dataclass(frozen=True)
class Mark:
    """The result of one question."""

    name: str
    passed: bool
    max_score: float
    messages: list[str]
    misconception: str | None = None
    story: Story | None = None
    mishap: str | None = None
    """In one line, why there was no result to judge: a crash, a time-out, a missing class."""
    timed_out: bool = False
    """Whether it ran out of time, which a busy machine can cause."""
    absent: bool = False
    """Whether the submission has no such class."""

    @property
    def score(self) -> float:
        """All of the points, or none."""
        return self.max_score if self.passed else 0


@dataclass(frozen=True)
class Report:
    """The result of one submission."""

    marks: list[Mark]
    edition: str = Edition.name

    @property
    def score(self) -> float:
        """The sum of the marks."""
        return round(sum(mark.score for mark in self.marks), 9)

    @property
    def max_score(self) -> float:
        """The most that the graded questions could give."""
        return round(sum(mark.max_score for mark in self.marks), 9)

    @classmethod
    def refused(cls, suite: Suite, reason: str) -> "Report":
        """No marks, because the submission could not be read."""
        return cls(
            [
                Mark(q, False, one.points, [reason], mishap=reason)
                for q, one in suite.settings.items()
            ]
        )


@dataclass(frozen=True)
class _Attempt:
    """What one child process showed."""

    failure: Failure | None
    summary: str = ""
    printed: str = ""


class Cancelled(Exception):
    """The grader was stopped, so what it saw last is no result."""


class Grader:
    """Grades any number of submissions against one suite. Threads may share it."""

    def __init__(self, suite: Suite | None = None, limits: Limits | None = None) -> None:
        self.suite, self.limits = suite or Suite.load(), limits or Limits()
        self._children: set[Child] = set()
        self._lock = threading.Lock()
        self._cancelled = False

    def grade(
        self, submission: Submission, questions: Iterable[str] = (), workers: int | None = None
    ) -> Report:
        """The marks for the named questions, or for all that the suite counts."""
        names = sorted(set(questions) or self.suite.settings)
        for name in names:
            if name not in self.suite.settings:
                raise InputError(
                    f"this suite has no {name}, only {', '.join(self.suite.settings)}."
                )
        edition = edition_of(submission)
        with ThreadPoolExecutor(workers or min(4, os.cpu_count() or 1)) as pool:
            try:
                # The last questions take longest, so they go first.
                runs = {q: pool.submit(self._attempt, QUESTIONS[q], edition) for q in names[::-1]}
                attempts = {name: run.result() for name, run in runs.items()}
            except BaseException as error:
                if not isinstance(error, Exception):
                    self.cancel()
                raise
        return Report([self._mark(name, attempts, edition) for name in names], edition.name)

    def cancel(self) -> None:
        """Stop every child process, and start no more."""
        with self._lock:
            self._cancelled = True
            for child in self._children:
                child.stop("Grading was interrupted.")

    def _mark(self, name: str, attempts: dict[str, _Attempt], edition: Edition) -> Mark:
        attempt, partner = attempts[name], QUESTIONS[name].partner
        failure, messages = attempt.failure, [attempt.summary]
        if failure and failure.in_partner and partner in self.suite.settings:
            # One bug costs once: if the partner has paid for observe, elapseTime is not blamed.
            other = attempts.get(partner) or self._attempt(QUESTIONS[partner], edition)
            if other.failure:
                failure = None
                messages = [f"elapseTime is right by itself. Whole turns wait for {partner}."]
        if failure:
            messages = list(failure.messages)
            if failure.misconception:
                messages.insert(2, f"Likely cause: {failure.misconception}")
        if attempt.printed:
            messages.append(f"Your code printed:\n{attempt.printed}")
        points = self.suite.settings[name].points
        if failure:
            details = failure.misconception, failure.story, failure.mishap
            late = "time limit" in (failure.mishap or "")
            absent = not edition.submission.mentions(QUESTIONS[name].class_name)
            return Mark(name, False, points, messages, *details, late, absent)
        return Mark(name, True, points, messages)

    def _attempt(self, question: Question, edition: Edition) -> _Attempt:
        try:
            edition.submission.locate(question.class_name)
        except InputError as error:
            return _Attempt(Failure.of_mishap(str(error)[0].upper() + str(error)[1:]))
        failure, summary = None, ""
        with Child(self.limits) as child:
            try:
                with self._lock:
                    if self._cancelled:
                        raise Cancelled
                    self._children.add(child)
                summary = self._check(Student(child), question, edition)
            except Failure as found:
                failure = found.with_traceback(None)
            finally:
                with self._lock:
                    self._children.discard(child)
        if self._cancelled:
            raise Cancelled
        if child.flood:
            failure = Failure.of_mishap(child.flood)
        return _Attempt(failure, summary, child.printed)

    def _check(self, student: Student, question: Question, edition: Edition) -> str:
        submission, limits = edition.submission, self.limits
        _, error = student.ask(
            "load",
            class_name=question.class_name,
            files=submission.files,
            candidates=submission.candidates,
            seconds=limits.seconds,
            memory_bytes=limits.memory_bytes,
        )
        if error:
            raise Failure.of_mishap(
                error, f"While {submission.locate(question.class_name)} was loading:"
            )
        if question.class_name == "GreedyBustersAgent":
            return check_agent(student, self.suite.arenas)
        return check_filter(student, question, self.suite.scenes_for(question.name), edition)
