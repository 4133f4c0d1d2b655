"""One student's attempt at one question, with the verdict on each criterion.

A question's `examine` function receives an `Exam`. It asks `exam.student` for results, compares
them with the right ones, and raises a `Failure` inside `exam.judging` when they differ:

    with exam.judging("sum"):
        if exam.student.call(1, 2) != 3:
            raise Failure(["For 1 and 2:", "The result is not 3."])

`examine` always runs in the grader's process, wherever the student's code runs.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from random import Random
from typing import Any

from autograder.core.failure import Failure
from autograder.core.rules import Rules
from autograder.core.student import Student
from ghostbusters.errors import InputError, suggest


@dataclass(frozen=True)
class Criterion:
    """One requirement that an answer must meet."""

    name: str
    """One word, which reports show and a suite can waive."""
    promise: str
    """The requirement in words, such as "no other path is likelier"."""
    given: bool = False
    """Whether the handout's own code meets it already. It then earns no partial credit."""


@dataclass
class Verdict:
    """What has been decided about one criterion so far."""

    criterion: Criterion
    tried: bool = False
    """Whether at least one test of this criterion has been passed."""
    chargeable_notes: list[str] = field(default_factory=list)
    """Notes that cost marks if the suite sets `notes_cost`."""
    advice: list[str] = field(default_factory=list)
    """Notes that never cost marks."""
    failure: Failure | None = None
    """The first failure of this criterion, if it has one."""


class Exam:
    """The grading of one question for one student. If `only` names a scene, no other is run."""

    def __init__(
        self,
        question: Any,
        student: Student,
        suite: Any,
        edition: Rules,
        only: str | None = None,
    ) -> None:
        self.question = question
        self.name: str = question.name
        self.student = student
        self.edition = edition
        """The version of the assignment that the student's files were written for."""
        self.suite = suite
        """The suite, which holds the scenes of packs that store them."""
        self.rng: Random = suite.rng(self.name)
        """A generator for a question that draws its own cases. Each suite gives other draws."""
        self.verdicts = {criterion.name: Verdict(criterion) for criterion in question.criteria}
        self.scenes: list[str] = []
        """The names of all the scenes that `wants` has been asked about."""
        self.summary = ""
        """The line that `examine` returned, which is shown if the question is passed."""
        self.notes: list[str] = []
        """Notes about the student's file that belong to no criterion, and never cost marks."""
        self.printed = ""
        """The beginning of what the student's code printed."""
        self.abandoned = False
        """Whether judging stopped early, because the student's code could not go on."""
        self.pack_error: str | None = None
        """If the question's own code raised an exception, a message about it. There is no mark."""
        self._only = only

    @property
    def failures(self) -> list[Failure]:
        """The failures so far. One that costs several criteria is listed once."""
        failures = [verdict.failure for verdict in self.verdicts.values() if verdict.failure]
        return list(dict.fromkeys(failures))

    def wants(self, scene: str) -> bool:
        """Return whether to run the scene with this name. `--scene` can leave it out.

        The name is also recorded, which is how the exam learns what scenes the question has.
        """
        self.scenes.append(scene)
        return self._only is None or self._only.casefold() == scene.casefold()

    def check_scene_exists(self) -> None:
        """Raise an `InputError` if `only` named none of the scenes that the question offered."""
        if not self._only or not self.scenes:
            return
        if self._only.casefold() not in map(str.casefold, self.scenes):
            suggestion = suggest(self._only, self.scenes)
            raise InputError(f'{self.name} has no scene "{self._only}". {suggestion}')

    @contextmanager
    def judging(self, criterion: str, scene: str = "") -> Iterator[None]:
        """Test a criterion in a `with` block. A `Failure` in the block costs only that criterion.

        Judging goes on after the block, unless the student's process has ended.
        """
        if criterion not in self.verdicts:
            raise KeyError(f"{self.name} has no criterion {criterion!r}")
        try:
            yield
        except Failure as failure:
            failure.scene = failure.scene or scene
            self.fail(criterion, failure)
            if self.student.gone:
                raise
        else:
            self.verdicts[criterion].tried = True

    def fail(self, criterion: str, failure: Failure) -> None:
        """Record a failure of a criterion, unless that criterion has one already.

        A failure that has no `replay` of its own is attributed to the student's latest call.
        """
        verdict = self.verdicts[criterion]
        if verdict.failure is not None:
            return
        if failure.replay is None:
            failure.replay, failure.printed = self.student.latest()
        verdict.failure = failure.with_traceback(None)

    def failed(self, criterion: str) -> bool:
        """Return whether a criterion has failed already."""
        return self.verdicts[criterion].failure is not None

    def abandon(self, failure: Failure) -> None:
        """Stop judging because of this failure. No criterion then counts as met.

        Unless the failure has been recorded already, it goes to every criterion that has none.
        """
        self.abandoned = True
        if failure not in self.failures:
            for name in self.verdicts:
                self.fail(name, failure)
        for verdict in self.verdicts.values():
            verdict.tried = False
            verdict.chargeable_notes = []
            verdict.advice = []
