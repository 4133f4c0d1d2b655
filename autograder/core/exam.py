"""One student's code at one question, and the verdict on each criterion.

A question's `examine` function runs in the grader. It asks `exam.student` for results, and
gives each criterion its verdict. Where the student's code runs is no concern of its own.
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
    """One promise that an answer must keep."""

    name: str
    promise: str
    given: bool = False
    """Whether it earns no partial credit, as when the handout's own code keeps it."""


@dataclass
class Verdict:
    """What has been found of one criterion."""

    criterion: Criterion
    tried: bool = False
    chargeable_notes: list[str] = field(default_factory=list)
    """Notes that a suite can charge for."""
    advice: list[str] = field(default_factory=list)
    """Notes that never cost anything."""
    failure: Failure | None = None


class Exam:
    """One student at one question. With `only`, every scene of another name is left out."""

    def __init__(
        self,
        question: Any,
        student: Student,
        suite: Any,
        edition: Rules,
        only: str | None = None,
    ) -> None:
        self.question, self.student, self.edition = question, student, edition
        self.name: str = question.name
        self.verdicts = {criterion.name: Verdict(criterion) for criterion in question.criteria}
        self.suite = suite
        """For a pack whose scenes are stored in the suite."""
        self.rng: Random = suite.rng(self.name)
        """For a question that makes its own cases. Each suite gives other draws."""
        self.scenes: list[str] = []
        """The names of all that `wants` was asked about."""
        self.summary = ""
        """The question's line for a pass."""
        self.printed = ""
        """The beginning of all that the code printed."""
        self.abandoned = False
        self.pack_error: str | None = None
        """Where the question's own code failed. Then there is no mark."""
        self._only = only

    @property
    def failures(self) -> list[Failure]:
        """Each failure once, though it may have broken several criteria."""
        return list(dict.fromkeys(v.failure for v in self.verdicts.values() if v.failure))

    def wants(self, scene: str) -> bool:
        """Whether to run the scene of this name."""
        self.scenes.append(scene)
        return self._only is None or self._only.casefold() == scene.casefold()

    def check_scene_exists(self) -> None:
        """Once the question has been through its scenes: refuse an `only` that is none of them."""
        known, only = self.scenes, self._only
        if only and known and only.casefold() not in map(str.casefold, known):
            raise InputError(f'{self.name} has no scene "{only}". {suggest(only, known)}')

    @contextmanager
    def judging(self, criterion: str, scene: str = "") -> Iterator[None]:
        """A context that tries a criterion. A `Failure` in it is that criterion's alone."""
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
        """Keep a criterion's first failure. Unless it says otherwise, the latest call made it."""
        verdict = self.verdicts[criterion]
        if verdict.failure is None:
            if failure.replay is None:
                failure.replay, failure.printed = self.student.latest()
            verdict.failure = failure.with_traceback(None)

    def failed(self, criterion: str) -> bool:
        """Whether a criterion is wrong already."""
        return self.verdicts[criterion].failure is not None

    def abandon(self, failure: Failure) -> None:
        """Nothing more can be tried, so no criterion can be called right."""
        self.abandoned = True
        if failure not in self.failures:
            for name in self.verdicts:
                self.fail(name, failure)
        for verdict in self.verdicts.values():
            verdict.tried, verdict.chargeable_notes, verdict.advice = False, [], []
