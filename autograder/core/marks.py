"""How the verdicts of an exam become a mark. Causes play no part in that."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from autograder.core.exam import Exam, Verdict

VISIBILITIES = ("visible", "hidden", "after_due_date", "after_published")
CREDITS = ("all_or_nothing", "partial")


@dataclass(frozen=True)
class Setting:
    """The instructor's choices about how one question counts."""

    points: float
    visibility: str = "visible"
    """When students see the result. The choices are Gradescope's, listed in `VISIBILITIES`."""
    credit: str = "all_or_nothing"
    """Either "all_or_nothing", or "partial" for an equal share of the points per criterion."""
    notes_cost: bool = False
    """Whether a criterion is lost for what our handout forbids and the student's tolerates."""
    waive: tuple[str, ...] = ()
    """The criteria whose failures are reported as notes, and cost nothing."""


class CriterionResult(NamedTuple):
    """One criterion as a report shows it."""

    name: str
    promise: str
    """The requirement in words."""
    verdict: str
    """One of "right", "note" and "wrong", or "untried" if no scene reached this criterion."""
    misconception: str | None = None
    """The sentence of the cause of its failure."""
    cause: str | None = None
    """The id of that cause."""


@dataclass(frozen=True)
class Mark:
    """The result of one question."""

    name: str
    passed: bool
    max_score: float
    messages: list[str]
    """The paragraphs that the student reads."""
    misconception: str | None = None
    """The sentence of the first cause that was found."""
    story: Any = None
    """The data from which a page draws the first failing scene, if the pack has pictures."""
    mishap: str | None = None
    """If the code gave no result, one line that says why: a crash, a time-out, a missing class."""
    timed_out: bool = False
    """Whether marks were lost to the time limit, which a busy machine can cause."""
    absent: bool = False
    """Whether the submission does not define the class or function at all."""
    criteria: tuple[CriterionResult, ...] = ()
    share: float = 0
    """The fraction of the points that was earned, if the question was not passed."""
    number: str | None = None
    """The number of this question in the student's own handout, if that handout is not ours."""
    cause: str | None = None
    """The id of the first cause that was found."""
    title: str = ""
    unwritten: bool = False
    """Whether the only thing wrong is that the answer has not been written yet."""
    pack_error: str | None = None
    """If the question's own code failed, a message about it. The score of 0 must not be kept."""
    exam: Exam | None = field(default=None, repr=False, compare=False)
    """The exam behind this mark, which explaining and debugging need."""
    looping: bool = False
    """Whether it timed out in one call that kept computing, which a busy machine cannot explain."""

    @property
    def score(self) -> float:
        """The points earned: all of them for a pass, and otherwise the share."""
        if self.passed:
            return self.max_score
        return round(self.share * self.max_score, 2) or 0  # JSON shows 0, and not 0.0.


def mark_of(exam: Exam, setting: Setting, title: str) -> Mark:
    """Return the mark for a finished exam. `with_feedback` adds its messages afterwards."""
    number = exam.edition.numbers.get(exam.name)
    if exam.pack_error:
        return Mark(
            name=exam.name,
            passed=False,
            max_score=setting.points,
            messages=[exam.pack_error],
            mishap=exam.pack_error,
            number=number,
            title=title,
            pack_error=exam.pack_error,
        )
    waived = waived_criteria(exam, setting)
    lost = [
        verdict
        for name, verdict in exam.verdicts.items()
        if name not in waived and _is_lost(verdict, setting)
    ]
    has_partial_credit = setting.credit == "partial" and bool(lost)
    return Mark(
        name=exam.name,
        passed=not lost,
        max_score=setting.points,
        messages=[],
        timed_out=exam.student.timed_out and bool(lost),
        looping=exam.student.looping and bool(lost),
        criteria=tuple(
            CriterionResult(name, verdict.criterion.promise, _verdict_word(verdict, name in waived))
            for name, verdict in exam.verdicts.items()
        ),
        share=_share_earned(exam, lost) if has_partial_credit else 0,
        number=number,
        title=title,
        unwritten=_is_only_unwritten(lost),
    )


def waived_criteria(exam: Exam, setting: Setting) -> tuple[str, ...]:
    """Return the names of the criteria that are waived for this student.

    A waiver gives nothing to code that could not be judged, as when it hangs or is unwritten.
    """
    if exam.abandoned:
        return ()
    met_a_criterion = any(
        verdict.tried for verdict in exam.verdicts.values() if not verdict.criterion.given
    )
    gave_a_wrong_result = not all(failure.mishap for failure in exam.failures)
    return setting.waive if met_a_criterion or gave_a_wrong_result else ()


def _is_lost(verdict: Verdict, setting: Setting) -> bool:
    return bool(verdict.failure or (setting.notes_cost and verdict.chargeable_notes))


def _is_only_unwritten(lost: list[Verdict]) -> bool:
    """Return whether these criteria were lost only because the answer has not been written.

    After a blank method, the handout's own code may fail too, since it relies on that method.
    """
    unwritten = [verdict for verdict in lost if verdict.failure and verdict.failure.unwritten]
    others = [verdict for verdict in lost if verdict not in unwritten]
    first_is_unwritten = bool(lost) and lost[0] in unwritten
    return first_is_unwritten and all(verdict.criterion.given for verdict in others)


def _share_earned(exam: Exam, lost: list[Verdict]) -> float:
    """Return the fraction of the criteria that were met or waived.

    A criterion that the handout's code meets is left out, unless the student has broken it.
    One that was never tried counts, and earns nothing. So one met, one lost and one untried
    criterion give 1/3.
    """
    kept = [
        verdict
        for verdict in exam.verdicts.values()
        if verdict not in lost and not verdict.criterion.given
    ]
    # A criterion that has a failure, and is not lost, has been waived.
    earned = [verdict for verdict in kept if verdict.tried or verdict.failure]
    return len(earned) / (len(kept) + len(lost))


def _verdict_word(verdict: Verdict, is_waived: bool) -> str:
    if verdict.failure and not is_waived:
        return "wrong"
    if verdict.failure or verdict.chargeable_notes or verdict.advice:
        return "note"
    return "right" if verdict.tried else "untried"
