"""How one question counts."""

from dataclasses import dataclass

VISIBILITIES = ("visible", "hidden", "after_due_date", "after_published")
CREDITS = ("all_or_nothing", "partial")


@dataclass(frozen=True)
class Setting:
    """The instructor's choices for one question."""

    points: float
    visibility: str = "visible"
    credit: str = "all_or_nothing"
    """Or "partial": an equal share of the points for each criterion."""
    notes_cost: bool = False
    """Whether a departure that the student's edition tolerates is wrong all the same."""
    waive: tuple[str, ...] = ()
    """The criteria whose failures are only notes."""
