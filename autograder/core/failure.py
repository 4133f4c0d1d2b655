"""What a check found wrong."""

from dataclasses import dataclass, field
from typing import Any

from autograder.packs.tracking.judge.laws import Measure, World
from autograder.packs.tracking.scenes import Call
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
    first_ghost: int = 1
    """The number that the student's code gives the first ghost."""


@dataclass(frozen=True)
class WrongCall:
    """A filter's wrong call, as the search for its cause needs it."""

    criterion: str
    world: World
    call: Call
    index: int
    """The call's place in its scene."""
    repeat: int
    before: Measure
    after: Measure | None
    """The student's belief, or their particles counted. None if the call gave no result."""
    about: str = ""
    """What is wrong with particles: their "count", one call's "spread", or a "sum" over calls."""


@dataclass(frozen=True)
class Replay:
    """Requests that make the wrong call again. It gives the last one's result number `step`."""

    requests: list[dict[str, Any]]
    step: int


@dataclass(eq=False)
class Failure(Exception):
    """One fault. Its first two messages say where it was found, and what was found."""

    messages: list[str] = field(default_factory=list)
    misconception: str | None = None
    """The cause. It is a sentence that quotes no student, so that a class's can be counted."""
    story: Story | None = None
    wrong_call: WrongCall | None = None
    mishap: str | None = None
    evidence: str = ""
    """What shows that cause in this student's code, such as a line of it."""
    scene: str = ""
    replay: Replay | None = None
    printed: str = ""
    """By the wrong call."""

    @classmethod
    def of_mishap(cls, error: str, where: str = "") -> "Failure":
        """The code gave no result to judge."""
        return cls([error], mishap=error.partition("\n")[0]).at(where)

    def at(self, where: str) -> "Failure":
        """This mishap, with the place where it happened. Unwritten code needs none."""
        if where and not self.unwritten:
            self.messages.insert(0, where)
        return self

    @property
    def unwritten(self) -> bool:
        """Whether the student has yet to begin."""
        return "not implemented yet" in (self.mishap or "")
