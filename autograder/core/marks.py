"""How an exam's verdicts become a mark. No cause has a say in that."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from autograder.core.exam import Exam, Verdict
from autograder.core.setting import Setting


class CriterionResult(NamedTuple):
    """One criterion in a report."""

    name: str
    promise: str
    verdict: str
    """Right, note or wrong; or untried, if no scene got as far as this."""
    misconception: str | None = None
    cause: str | None = None


@dataclass(frozen=True)
class Mark:
    """The result of one question."""

    name: str
    passed: bool
    max_score: float
    messages: list[str]
    misconception: str | None = None
    """The sentence of the first fault's cause."""
    story: Any = None
    mishap: str | None = None
    """In one line, why there was no result to judge: a crash, a time-out, a missing class."""
    timed_out: bool = False
    """Whether it ran out of time, which a busy machine can cause."""
    absent: bool = False
    """Whether the submission has no such class."""
    criteria: tuple[CriterionResult, ...] = ()
    share: float = 0
    """Of the points, for a question that was not passed."""
    number: str | None = None
    """What the student's own handout calls this question, if that is not ours."""
    cause: str | None = None
    """The id of the first fault's cause."""
    title: str = ""
    unwritten: bool = False
    """Whether nothing is wrong but that the answer is still to be written."""
    pack_error: str | None = None
    """Where the question's own code failed. Then this is no mark, and its 0 must not be kept."""
    exam: Exam | None = field(default=None, repr=False, compare=False)
    """The verdicts behind it, for whoever explains or debugs them."""

    @property
    def score(self) -> float:
        """All of the points, or else its share of them."""
        return self.max_score if self.passed else round(self.share * self.max_score, 2) or 0


def mark_of(exam: Exam, setting: Setting, title: str) -> Mark:
    """The mark for a finished exam, with no feedback yet."""
    number = exam.edition.numbers.get(exam.name)
    if exam.pack_error:
        error, points = exam.pack_error, setting.points
        return Mark(
            exam.name, False, points, [error], mishap=error, number=number, title=title,
            pack_error=error,
        )  # fmt: skip
    verdicts, waived = list(exam.verdicts.values()), waived_in(exam, setting)
    binding = [v for v in verdicts if v.criterion.name not in waived]
    lost = [v for v in binding if v.failure or (setting.notes_cost and v.chargeable_notes)]
    counted = [v for v in verdicts if v in lost or not v.criterion.given]
    earned = [v for v in counted if (v.tried or v.failure) and v not in lost]
    return Mark(
        exam.name,
        not lost,
        setting.points,
        [],
        timed_out=exam.student.timed_out and bool(lost),
        criteria=tuple(
            CriterionResult(v.criterion.name, v.criterion.promise, _word(v, v not in binding))
            for v in verdicts
        ),
        share=len(earned) / len(counted) if setting.credit == "partial" and lost else 0,
        number=number,
        title=title,
        unwritten=bool(lost) and all(v.failure and v.failure.unwritten for v in lost),
    )


def waived_in(exam: Exam, setting: Setting) -> tuple[str, ...]:
    """A waiver gives nothing to code that could not be judged, as when it hangs or is unwritten."""
    was_judged = any(v.tried for v in exam.verdicts.values() if not v.criterion.given)
    gave_results = not all(failure.mishap for failure in exam.failures)
    return setting.waive if (was_judged or gave_results) and not exam.abandoned else ()


def _word(verdict: Verdict, is_waived: bool) -> str:
    if verdict.failure and not is_waived:
        return "wrong"
    if verdict.failure or verdict.chargeable_notes or verdict.advice:
        return "note"
    return "right" if verdict.tried else "untried"
