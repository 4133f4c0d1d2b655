"""Trying the edits, until one mends a failure."""

import ast
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure, Replay
from autograder.core.student import DriverError
from autograder.run.repair.expressions import expression_edits
from autograder.run.repair.function import Edit, Function
from autograder.run.repair.kinds import Kind
from autograder.run.repair.statements import statement_edits

MOST_EDITS = 600
MOST_STEPS = 1_500_000
"""Rounds of the student's loops, after which no further edit is begun."""
MOST_EXAMS = 4
"""How many edits may be put through the whole question."""
_STEPS_OF_AN_EXAM = 30_000_000
_OFFSETS = Kind.WRONG_NUMBER, Kind.OFF_BY_ONE, Kind.WRONG_OPERATOR, Kind.EXTRA_TERM
"""An edit of these kinds can make up for a fault in an earlier sum."""
_RANKS = {kind: rank for rank, kind in enumerate(Kind)}


class Trial(NamedTuple):
    """A part of a question, which sorts out most edits in far less time than the whole."""

    examine: Callable[[Exam], object]
    most_steps: int = 100_000
    suite: Any = None
    """In place of the question's own."""
    scene: str | None = None
    """The only one to run."""


class SoleCause(Cause):
    """The cause of all that is wrong in a question."""


class Repair(NamedTuple):
    """An edit that mends a criterion, and breaks no other."""

    function: Function
    edit: Edit
    is_whole: bool
    """Whether the question is passed with it."""

    @property
    def place(self) -> str:
        """Such as "exact.py, line 12"."""
        return self.function.place(self.edit.line)

    def cause(self, found: Cause | None = None) -> Cause:
        """What to tell. A cause that was `found` by other means comes first, and keeps its id."""
        own, part = self.edit.kind.cause, self.edit.part
        evidence = f"See {self.function.quote(self.edit.line)}"
        if part and len(text := ast.unparse(part)) < 40 and len(evidence.split(text)) > 1:
            evidence += f", at `{text}`"
        if self.edit.kind in _OFFSETS and (lines := self.function.sums_behind(self.edit.line)):
            evidence += f", or else what goes into it from {self.function.quote(lines[-1])}"
        if found:
            own, evidence = found, f"{own.sentence} {evidence}"
        return (SoleCause if self.is_whole else Cause)(own.id, own.sentence, f"{evidence}.")


class _StillWrong(Exception):
    pass


class _Retake(Exam):
    """An exam that ends as soon as one criterion is wrong."""

    ends_at: Collection[str] = ()

    def fail(self, criterion: str, failure: Failure) -> None:
        if criterion in self.ends_at:
            raise _StillWrong
        super().fail(criterion, failure)


class Search:
    """The student's functions that ran in one wrong call. The exam's driver is `with_repairs`."""

    def __init__(self, exam: Exam, replay: Replay | None) -> None:
        self._exam, self._steps = exam, 0
        self._traced: list[Function | None] = []
        if replay:
            with suppress(DriverError, TypeError, IndexError):
                reply = exam.student.ask("trace", **vars(replay))
                self._traced = [] if reply.mishap else list(map(_read, reply.results[-1]))
        self.functions = [function for function in self._traced if function]
        """In the order in which they were called. Take out any that are not to be edited."""

    def repair(
        self, failure: Failure, criterion: str | None = None, trials: Sequence[Trial] = ()
    ) -> Repair | None:
        """An edit with which the question is passed, or else one that mends this criterion.

        `trials` go from quick to slow, and the unedited code must fail the last. With none, the
        failure's scene is the trial.
        """
        examine = self._exam.question.examine
        trials = trials or [Trial(examine, scene=failure.scene or None)]
        # An edit that only hides an exception would seem to mend its criterion.
        must_pass = [criterion] if criterion and not failure.mishap else list(self._exam.verdicts)
        if not self.functions:
            return None
        try:
            found = self._first(trials, must_pass, any_variable=bool(failure.mishap))
            # Edits can spoil what outlives a call, such as a class's cache.
            return found if found and not self._passes(trials[-1], must_pass) else None
        finally:
            self._restore()

    @contextmanager
    def applying(self, repair: Repair) -> Iterator[None]:
        """A context in which the student's code has this edit."""
        self._rewrite({repair.function: repair.function.edited(repair.edit)}, _STEPS_OF_AN_EXAM)
        try:
            yield
        finally:
            self._restore()

    def near(self, *names: str) -> str:
        """With no repair: the last line that ran with the first of these names that any has."""
        for name in names:
            for function in self.functions:
                lines = [
                    node.lineno
                    for statement in ast.walk(function.tree)
                    if isinstance(statement, ast.stmt) and not hasattr(statement, "body")
                    if function.ran(statement)
                    for node in ast.walk(statement)
                    if isinstance(node, ast.expr | ast.stmt) and _is_named(node, name)
                ]
                if lines:
                    return f"Look near {function.quote(max(lines))}."
        return ""

    def _first(
        self, trials: Sequence[Trial], must_pass: list[str], any_variable: bool
    ) -> Repair | None:
        whole, exams, partial = Trial(self._exam.question.examine, _STEPS_OF_AN_EXAM), 0, None
        baselines: dict[int, set[str]] = {}

        def left_wrong(trial: Trial, texts: dict[Function, str]) -> set[str] | None:
            """The criteria that were wrong and still are, or None if the edit will not do."""
            retake = self._retake(trial, must_pass, texts)
            if retake is None:
                return None
            wrong = set(filter(retake.failed, retake.verdicts))
            if wrong and id(trial) not in baselines:
                unedited = self._retake(trial, (), {})
                baselines[id(trial)] = _not_right(unedited) if unedited else set()
            is_tried = trial is not whole or _not_right(retake).isdisjoint(must_pass)
            return wrong if not wrong or (is_tried and wrong <= baselines[id(trial)]) else None

        for function, edit, text in self._edits(any_variable):
            if self._exam.student.gone or self._steps > MOST_STEPS or exams == MOST_EXAMS:
                break
            if all(left_wrong(trial, {function: text}) is not None for trial in trials):
                exams, wrong = exams + 1, left_wrong(whole, {function: text})
                if wrong is not None and not wrong:
                    return Repair(function, edit, is_whole=True)
                if wrong and not partial:
                    partial = Repair(function, edit, is_whole=False)
        return partial

    def _edits(self, any_variable: bool) -> Iterator[tuple[Function, Edit, str]]:
        edits = [
            (function, edit)
            for function in self.functions
            for edit in (*statement_edits(function), *expression_edits(function, any_variable))
        ]
        edits.sort(key=lambda pair: _RANKS[pair[1].kind])
        seen = {function.source for function in self.functions}
        for function, edit in edits[:MOST_EDITS]:
            if (text := function.edited(edit)) not in seen:
                seen.add(text)
                yield function, edit, text

    def _passes(self, trial: Trial, must_pass: list[str]) -> bool:
        return self._retake(trial, must_pass, {}) is not None

    def _retake(
        self, trial: Trial, ends_at: Collection[str], texts: dict[Function, str]
    ) -> Exam | None:
        """The verdicts for the code with these texts, unless it fails where it must not."""
        exam = self._exam
        suite = trial.suite or exam.suite
        retake = _Retake(exam.question, exam.student, suite, exam.edition, trial.scene)
        retake.ends_at = ends_at
        with suppress(Failure, _StillWrong):
            if self._rewrite(texts, trial.most_steps):
                trial.examine(retake)
                return retake
        return None

    def _rewrite(self, texts: dict[Function, str], most_steps: int) -> bool:
        """Whether Python takes these texts. The other functions have their steps counted too."""
        sources = [one and texts.get(one, one.source) for one in self._traced]
        reply = self._exam.student.ask("rewrite", sources=sources, most_steps=most_steps)
        self._steps += sum(count for count in reply.results if isinstance(count, int))
        return not reply.mishap

    def _restore(self) -> None:
        self._exam.student.ask("rewrite", sources=[None] * len(self._traced), most_steps=0)


def _read(data: dict[str, Any]) -> Function | None:
    """None for a function whose text is lost, or is not Python 3."""
    with suppress(SyntaxError, ValueError, LookupError, AttributeError):
        return Function(**data)
    return None


def _not_right(exam: Exam) -> set[str]:
    return {name for name, verdict in exam.verdicts.items() if verdict.failure or not verdict.tried}


def _is_named(node: ast.AST, name: str) -> bool:
    if isinstance(node, ast.Return):
        return name == "return"
    return name in (getattr(node, "id", None), getattr(node, "attr", None))
