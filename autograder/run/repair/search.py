"""Going through the edits, until one mends a failure."""

import ast
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, NamedTuple

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure, Replay, SoleCause
from autograder.core.student import DriverError
from autograder.run.repair.expressions import expression_edits
from autograder.run.repair.function import Edit, Function
from autograder.run.repair.kinds import Kind
from autograder.run.repair.statements import statement_edits
from autograder.run.repair.trials import Retaker, Trial

MOST_EDITS = 600
MOST_STEPS = 400_000
"""Rounds of the student's loops, after which no further edit is begun for a failure."""
MOST_STEPS_IN_ALL = 700_000
"""The same, for all the failures of a question."""
MOST_EXAMS = 4
"""How many edits may be put through the whole question."""
_STEPS_OF_AN_EXAM = 10_000_000
_RANKS = {kind: rank for rank, kind in enumerate(Kind)}
_OFFSETS = Kind.WRONG_NUMBER, Kind.OFF_BY_ONE, Kind.WRONG_OPERATOR, Kind.EXTRA_TERM
"""An edit of these kinds can make up for a fault in an earlier sum."""


class Repair(NamedTuple):
    """An edit that mends a criterion, and breaks no other."""

    function: Function
    edit: Edit
    is_whole: bool
    """Whether the question is passed with it."""
    other: str = ""
    """Another line at which the fault may be, as the same kind of edit does as well there."""

    @property
    def place(self) -> str:
        """Such as "exact.py, line 12"."""
        return self.function.place(self.edit.line)

    def cause(self, found: Cause | None = None, with_kind: bool = True) -> Cause:
        """What to tell. A cause that was `found` by other means comes first, and keeps its id."""
        function, (kind, line, _, _, part) = self.function, self.edit
        where, text = function.quote(line), ast.unparse(part) if part else ""
        if found and not self.is_whole:  # An edit can hide one of several faults by accident.
            return found.with_evidence(f"Look near {where}.")
        code = function.code_at(line)
        if with_kind and 0 < 2 * len(text) < len(code) and code.count(text) == 1:
            where += f", at `{text}`"
        sums = function.sums_behind(line) if kind in _OFFSETS else []
        if other := self.other or (sums and function.quote(sums[-1])):
            where += f", or else {other}"
        advice = f"{kind.cause.sentence} " if found and with_kind else ""
        cause_id, sentence, _ = found or kind.cause
        # With only a kind of edit to tell, another failure may yet show what the mistake does.
        told = SoleCause if found else Cause
        return told(cause_id, sentence, f"{advice}See {where}.")


class Search:
    """The student's functions that ran in one wrong call. The exam's driver is `with_repairs`."""

    def __init__(self, exam: Exam, replay: Replay | None) -> None:
        traced: list[Function | None] = []
        if replay:
            with suppress(DriverError, TypeError, IndexError):
                reply = exam.student.ask("trace", **vars(replay))
                traced = [] if reply.mishap else list(map(_read, reply.results[-1]))
        self._exam, self._retaker = exam, Retaker(exam, traced)
        self.functions = [function for function in traced if function]
        """In the order in which they were called. Take out any that are not to be edited."""
        self.suspected: set[str] = set()
        """Places known to be wrong. They come first, as an edit elsewhere may only avoid them."""

    def repair(
        self, failure: Failure, criterion: str | None = None, trials: Sequence[Trial] = ()
    ) -> Repair | None:
        """An edit with which the question is passed, or else one that mends this criterion.

        `trials` go from quick to slow, and the unedited code must fail the last. With none, the
        failure's scene is the trial.
        """
        if not self.functions:
            return None
        trials = trials or [Trial(self._exam.question.examine, scene=failure.scene or None)]
        # An edit that only hides an exception would seem to mend its criterion.
        must_pass = [criterion] if criterion and not failure.mishap else list(self._exam.verdicts)
        try:
            found = self._best(trials, must_pass, any_variable=bool(failure.mishap))
            return found if found and self._retaker.fails_unedited(trials[-1], must_pass) else None
        finally:
            self._retaker.restore()

    @contextmanager
    def applying(self, repair: Repair) -> Iterator[None]:
        """A context in which the student's code has this edit."""
        texts = {repair.function: repair.function.edited(repair.edit)}
        self._retaker.rewrite(texts, _STEPS_OF_AN_EXAM)
        try:
            yield
        finally:
            self._retaker.restore()

    def _best(
        self, trials: Sequence[Trial], must_pass: list[str], any_variable: bool
    ) -> Repair | None:
        retaker, exams = self._retaker, 0
        retaker.rewrite({}, 0)
        most_steps = min(retaker.steps + MOST_STEPS, MOST_STEPS_IN_ALL)
        whole = Trial(self._exam.question.examine, _STEPS_OF_AN_EXAM, meets_fault=False)
        best: Repair | None = None
        for function, edit in self._edits(any_variable):
            if self._exam.student.gone or retaker.steps > most_steps or exams == MOST_EXAMS:
                break
            if best and best.is_whole and edit.kind != best.edit.kind:
                break
            if best and best.place == function.place(edit.line) and edit.kind == best.edit.kind:
                continue
            texts = {function: function.edited(edit)}
            if any(retaker.left_wrong(trial, texts, must_pass) is None for trial in trials):
                continue
            before, wrong = retaker.steps, retaker.left_wrong(whole, texts, must_pass)
            retaker.rewrite({}, 0)
            exams, most_steps = exams + 1, most_steps + retaker.steps - before
            if wrong is None:  # The scene that refuted this edit may refute others, and quickly.
                trials = [*trials, replace(whole, scene=retaker.refuted_in or None)]
                continue
            if best and best.is_whole and not wrong:
                return best._replace(other=function.quote(edit.line))
            if not (best and wrong):
                best = Repair(function, edit, is_whole=not wrong)
        return best

    def _edits(self, any_variable: bool) -> list[tuple[Function, Edit]]:
        edits = [
            (function, edit)
            for function in self.functions
            for edit in (*statement_edits(function), *expression_edits(function, any_variable))
        ]
        return sorted(edits, key=lambda pair: self._rank(*pair))[:MOST_EDITS]

    def _rank(self, function: Function, edit: Edit) -> tuple[bool, int]:
        return function.place(edit.line) not in self.suspected, _RANKS[edit.kind]


def _read(data: dict[str, Any]) -> Function | None:
    """None for a function whose text is lost, or is not Python 3."""
    with suppress(SyntaxError, ValueError, LookupError, AttributeError):
        return Function(**data)
    return None
