"""The pictures of a failure: a maze, and the beliefs on it after each call."""

from dataclasses import dataclass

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
