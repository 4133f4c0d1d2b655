"""What adjustments do to one student's marks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from autograder.course.sheets.spelling import figure


@dataclass(frozen=True)
class Adjustment:
    """A question's new mark or, with no question, a change to the total."""

    question: str
    points: float
    reason: str = ""
    is_percentage: bool = False


@dataclass(frozen=True)
class Adjusted:
    """Marks after their adjustments."""

    scores: dict[str, float]
    total: float
    told: list[tuple[Adjustment, str]]
    """Each adjustment that applied, with a sentence on the mark before it and the reason."""


def adjust(scores: Mapping[str, float], adjustments: Sequence[Adjustment]) -> Adjusted:
    """Apply adjustments, but none to a question that `scores` leaves out.

    A percentage is of the questions' sum, so the order of the rows does not matter.

    >>> rows = [Adjustment("", -10, "late", is_percentage=True), Adjustment("q1", 3, "appeal")]
    >>> [sentence for _, sentence in adjust({"q1": 0, "q2": 4}, rows).told]
    ['q1 from 0 to 3: appeal', 'the total by -10%, from 7 to 6.3: late']
    """
    new, told = dict(scores), []
    for one in adjustments:
        if one.question in new:
            told.append((one, _sentence(one.question, new[one.question], one.points, one.reason)))
            new[one.question] = one.points
    earned = total = round(sum(new.values()), 9)
    # Gains come first, so that a total which stops at 0 does not rise again.
    for one in sorted((a for a in adjustments if not a.question), key=lambda a: a.points < 0):
        change = round(earned * one.points / 100, 2) if one.is_percentage else one.points
        before, total = total, max(0, round(total + change, 9))
        what = f"the total by {one.points:+g}{'%' * one.is_percentage},"
        told.append((one, _sentence(what, before, total, one.reason)))
    return Adjusted(new, total, told)


def _sentence(what: str, before: float, after: float, reason: str) -> str:
    return f"{what} from {figure(before)} to {figure(after)}" + f": {reason}" * bool(reason)
