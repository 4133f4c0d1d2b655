"""What a lesson's pictures show, as plain data. display/ draws them, as text or as SVG."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ghostbusters.game.geometry import Cell
from ghostbusters.game.layout import Layout

Points = Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Curve:
    """One line of a chart. With a `key`, its points are a series in the lesson's JSON too."""

    label: str
    points: Points
    key: str = ""

    @property
    def is_sparse(self) -> bool:
        """Whether its points are few enough to mark each one."""
        return len(self.points) < 13


@dataclass(frozen=True)
class Chart:
    """Curves on labelled axes. A `logarithmic` chart has powers of ten on both."""

    x_label: str
    y_label: str
    curves: Sequence[Curve]
    logarithmic: bool = False
    event: tuple[float, str] | None = None
    """An x to rule a line at, and what happened there."""


@dataclass(frozen=True)
class HeatMap:
    """A belief on a maze, with Pacman, the cells that he has been to, and the real ghost."""

    caption: str
    layout: Layout
    belief: Mapping[Cell, float]
    path: Sequence[Cell] = ()
    """It ends where Pacman is. With none, he is at his start."""
    ghost: Cell | None = None
    faintest: float = 0.0
    """The least strength of a cell that has any belief. Above 0, a blank cell has none at all."""

    @property
    def pacman(self) -> Cell:
        """Where he is."""
        return self.path[-1] if self.path else self.layout.pacman

    @property
    def walled_in(self) -> bool:
        """Whether Pacman has no move but Stop."""
        return len(self.layout.moves(self.pacman)) == 1

    @property
    def peak(self) -> float:
        """The largest belief in a cell of the maze, which gets the strongest shade."""
        return max(0.0, *(self.belief.get(cell, 0.0) for cell in self.layout.floor))

    @property
    def summary(self) -> str:
        """The numbers that give the shades their scale."""
        truth = f", on G {_percent(self.belief.get(self.ghost, 0.0))}" if self.ghost else ""
        return f"peak {_percent(self.peak)}{truth}"

    def strength(self, chance: float) -> float:
        """How strongly to shade a cell with this belief: its share of the peak."""
        return max(self.faintest, chance / self.peak) if chance > 0 else 0.0


@dataclass(frozen=True)
class Figure:
    """A heading, over panels that stand side by side."""

    heading: str
    panels: Sequence[Chart | HeatMap]
    note: str = ""
    """What a reader must know first."""


def _percent(chance: float) -> str:
    """Only a probability that is exactly 0 reads 0%."""
    if 0 < chance < 0.001:
        return "<0.1%"
    return f"{chance:.1%}" if 0 < chance < 0.1 else f"{chance:.0%}"
