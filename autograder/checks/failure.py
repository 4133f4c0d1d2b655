"""What a check found wrong."""

from dataclasses import dataclass, field

from ghostbusters import Cell, Layout, Reading
from ghostbusters.game.models import CALIBRATED, Model


@dataclass(frozen=True)
class Moment:
    """One call, with the student's belief and the right one for each ghost in view."""

    turn: int
    method: str
    pacman: Cell
    readings: tuple[Reading, ...]
    yours: list[dict[Cell, float]]
    right: list[dict[Cell, float]]


@dataclass(frozen=True)
class Story:
    """A scene up to its first wrong call, which is the last of the moments."""

    layout: Layout
    ghosts: list[int]
    """Which ghosts are in view, from 0."""
    moments: list[Moment]
    drawing: str
    """The last moment in plain text."""
    model: Model = CALIBRATED


@dataclass(frozen=True)
class Suspicion:
    """The known slips that would give the result of a wrong call, best fit first."""

    slips: list[str]
    method: str
    capture: bool
    """Whether a ghost read None in that call."""


@dataclass(eq=False)
class Failure(Exception):
    """The first thing that went wrong in a question."""

    messages: list[str] = field(default_factory=list)
    misconception: str | None = None
    """A fixed sentence, so that a class's can be counted."""
    story: Story | None = None
    in_partner: bool = False
    """Whether it arose in a method that the question's partner answers for."""
    suspicion: Suspicion | None = None
    mishap: str | None = None

    @classmethod
    def of_mishap(cls, error: str, where: str = "", in_partner: bool = False) -> "Failure":
        """The code gave no result to judge."""
        cause = error.partition("\n")[0]
        messages = [where, error] if where and "not implemented yet" not in cause else [error]
        return cls(messages, in_partner=in_partner, mishap=cause)
