"""A question, its criteria, and one student's check of it.

A question's `examine` function runs in the grader. It asks `exam.student` for results, and
gives each criterion its verdict. Where the student's code runs is no concern of its own.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, field
from random import Random
from typing import TYPE_CHECKING

from autograder.core.failure import Failure
from autograder.core.student import Student
from ghostbusters.errors import InputError, suggest
from autograder.run.edition import Edition

if TYPE_CHECKING:
    from autograder.grader.suite import Suite


@dataclass(frozen=True)
class Criterion:
    """One promise that an answer must keep."""

    name: str
    promise: str
    given: bool = False
    """Whether it earns no partial credit, as when the handout's own code keeps it."""


@dataclass(frozen=True)
class Question:
    """One part of the assignment."""

    name: str
    title: str
    points: int
    class_name: str
    """The class or function that the student writes."""
    partner: str | None = None
    """For an elapse question: the question that answers for `observe` in the same class."""
    _: KW_ONLY
    criteria: tuple[Criterion, ...] = ()
    examine: Callable[["Exam"], str] = lambda exam: ""
    """Gives the verdicts, and returns a line for those who pass."""
    driver: str = "autograder.drivers.functions"
    """The module that runs beside the student's code, and makes the calls."""
    answer: str = ""
    """The module of the reference solution, which the handout's file is cut from."""
    text: str = ""
    """Its section of the assignment, in Markdown."""
    group: str | None = None
    """For an optional question: the word after `--with`."""
    modes: tuple[str, ...] = ()
    """The kinds of scene that a suite holds for it."""

    @property
    def has_particles(self) -> bool:
        """Whether its class keeps `self.particles`."""
        return self.class_name.endswith("ParticleFilter")

    @property
    def is_joint(self) -> bool:
        """Whether one filter tracks all the ghosts."""
        return self.class_name == "JointParticleFilter"


@dataclass
class Verdict:
    """What has been found of one criterion."""

    criterion: Criterion
    tried: bool = False
    departures: list[str] = field(default_factory=list)
    """Notes that a suite can charge for."""
    advice: list[str] = field(default_factory=list)
    """Notes that never cost anything."""
    failure: Failure | None = None

    @property
    def word(self) -> str:
        """Right, note or wrong; or untried, if no scene got as far as this."""
        if self.failure:
            return "wrong"
        if self.departures or self.advice:
            return "note"
        return "right" if self.tried else "untried"


class Exam:
    """One student at one question. With `only`, every scene of another name is left out."""

    def __init__(
        self,
        question: Question,
        student: Student,
        suite: "Suite",
        edition: Edition,
        only: str | None = None,
    ) -> None:
        self.question, self.student, self.suite, self.edition = question, student, suite, edition
        self.verdicts = {criterion.name: Verdict(criterion) for criterion in question.criteria}
        self.rng: Random = suite.rng(question.name)
        """For a question that makes its own cases. Each suite gives other draws."""
        self.scenes: list[str] = []
        """The names of all that `wants` was asked about."""
        self.faulty_tool: str | None = None
        """What is wrong with a tool of the student's own, which this question's code may use."""
        self._only = only

    def wants(self, scene: str) -> bool:
        """Whether to run the scene of this name."""
        self.scenes.append(scene)
        return self._only is None or self._only.casefold() == scene.casefold()

    def check_scene_exists(self) -> None:
        """Once the question has been through its scenes: refuse an `only` that is none of them."""
        known, only = self.scenes, self._only
        if only and known and only.casefold() not in map(str.casefold, known):
            raise InputError(f'{self.question.name} has no scene "{only}". {suggest(only, known)}')

    @contextmanager
    def judging(self, criterion: str, scene: str = "") -> Iterator[None]:
        """A context that tries a criterion. A `Failure` in it is that criterion's alone."""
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
        if not any(verdict.failure is failure for verdict in self.verdicts.values()):
            for name in self.verdicts:
                self.fail(name, failure)
        for verdict in self.verdicts.values():
            verdict.tried, verdict.departures, verdict.advice = False, [], []
