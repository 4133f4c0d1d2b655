"""Judging a student's code again, with one function's text replaced."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from autograder.core.exam import Exam
from autograder.core.failure import Failure
from autograder.core.student import Reply, Student
from autograder.run.repair.function import Function

Texts = dict[Function, str]


@dataclass(frozen=True, eq=False)
class Trial:
    """A question, or a part of it that sorts out most edits in far less time."""

    examine: Callable[[Exam], object]
    most_steps: int = 100_000
    """Rounds of the student's loops."""
    suite: Any = None
    """In place of the question's own."""
    scene: str | None = None
    """The only one to run."""
    meets_fault: bool = True
    """Whether an edit that changes no result here is of no use."""


class _StillWrong(Exception):
    pass


class _Recorder(Student):
    """The same student, whose results are kept."""

    def __init__(self, student: Student) -> None:
        vars(self).update(vars(student))
        self._student, self.results = student, list[object]()

    def ask(self, do: str, **request: Any) -> Reply:
        reply = self._student.ask(do, **request)
        self.gone = self._student.gone
        self.results.append((reply.results, reply.watched, bool(reply.mishap)))
        return reply


class _Retake(Exam):
    """An exam that ends as soon as certain criteria are wrong."""

    def __init__(self, exam: Exam, trial: Trial, must_pass: Collection[str]) -> None:
        self.recorder, self._must_pass = _Recorder(exam.student), must_pass
        suite = trial.suite or exam.suite
        super().__init__(exam.question, self.recorder, suite, exam.edition, trial.scene)
        self.is_finished, self.ended_in = False, ""

    def fail(self, criterion: str, failure: Failure) -> None:
        if criterion in self._must_pass:
            self.ended_in = failure.scene
            raise _StillWrong
        super().fail(criterion, failure)

    def not_right(self) -> set[str]:
        return {name for name, one in self.verdicts.items() if one.failure or not one.tried}


class Retaker:
    """Runs trials on the functions that `driver.trace` found. None stands for one left alone."""

    def __init__(self, exam: Exam, traced: Sequence[Function | None]) -> None:
        self._exam, self._traced = exam, traced
        self._unedited: dict[Trial, _Retake] = {}
        self.refuted_in = ""
        """The scene in which the latest trial failed."""
        self.steps = 0
        """Those that the student's loops have taken, until the latest `rewrite`."""

    def left_wrong(self, trial: Trial, texts: Texts, must_pass: Collection[str]) -> set[str] | None:
        """The other criteria that were wrong and still are, or None if the edit will not do."""
        retake = self._retake(trial, texts, must_pass)
        self.refuted_in = retake.ended_in
        if not retake.is_finished:
            return None
        # To turn a fault into a departure that the edition tolerates is not to mend it.
        if len(must_pass) == 1 and any(retake.verdicts[one].chargeable_notes for one in must_pass):
            return None
        wrong = set(filter(retake.failed, retake.verdicts))
        if not (wrong or trial.meets_fault):
            return wrong
        if trial not in self._unedited:
            self._unedited[trial] = self._retake(trial, {}, ())
        unedited = self._unedited[trial]
        if trial.meets_fault and retake.recorder.results == unedited.recorder.results:
            return None
        was_tried = not any(unedited.failed(one) and one in retake.not_right() for one in must_pass)
        return wrong if not wrong or (was_tried and wrong <= unedited.not_right()) else None

    def fails_unedited(self, trial: Trial, must_pass: Collection[str]) -> bool:
        """Whether the fault is still there. An edit can spoil a cache that outlives it."""
        return not self._retake(trial, {}, must_pass).is_finished

    def rewrite(self, texts: Texts, most_steps: int) -> bool:
        """Whether Python takes these texts. The other functions have their steps counted too."""
        sources = [one and texts.get(one, one.source) for one in self._traced]
        reply = self._exam.student.ask("rewrite", sources=sources, most_steps=most_steps)
        self.steps = next((n for n in reply.results if isinstance(n, int)), self.steps)
        return not reply.mishap

    def restore(self) -> None:
        """Give the student's functions their own code again."""
        self._exam.student.ask("rewrite", sources=[None] * len(self._traced), most_steps=0)

    def _retake(self, trial: Trial, texts: Texts, must_pass: Collection[str]) -> _Retake:
        retake = _Retake(self._exam, trial, must_pass)
        with suppress(Failure, _StillWrong):
            if self.rewrite(texts, trial.most_steps):
                trial.examine(retake)
                retake.is_finished = True
        return retake
