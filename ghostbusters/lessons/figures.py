"""A lesson's pictures, as plain data. `ghostbusters.display` draws them, as text or as SVG.

A `Figure` is a row of panels. A panel is a `Chart` of curves, a `HeatMap` of a belief, or a
`ParticleRow` that shows each particle.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil, floor, log10

from ghostbusters.game.geometry import Cell
from ghostbusters.game.layout import Layout

Points = Sequence[tuple[float, float]]

_MOST_MARKED_POINTS = 12
_MOST_TICK_INTERVALS = 5
_UNWEIGHED_SIZE = 0.25


@dataclass(frozen=True)
class Curve:
    """One line in a chart. If it has a `key`, its points also appear in the lesson's JSON."""

    label: str
    points: Points
    key: str = ""

    @property
    def is_sparse(self) -> bool:
        """Whether there are few enough points to give each of them a marker."""
        return len(self.points) <= _MOST_MARKED_POINTS


@dataclass(frozen=True)
class Axis:
    """The range of a chart's axis, and the round numbers that are marked on it.

    >>> Axis.linear([0, 3.7, 6.3]).ticks
    (0, 2, 4, 6, 8)
    """

    low: float
    high: float
    ticks: tuple[float, ...]
    is_logarithmic: bool = False

    @classmethod
    def linear(cls, values: Sequence[float], tight: bool = False) -> "Axis":
        """Return an axis that includes 0 and the values, and that ends on ticks.

        If `tight`, the axis runs only from the smallest value to the largest.
        """
        low, high = min(values, default=0), max(values, default=0)
        if not tight:
            low = min(0, low)
        if not high > low:
            high = low + 1
        unit = 10 ** floor(log10((high - low) / _MOST_TICK_INTERVALS))
        if all(isinstance(value, int) for value in values):
            unit = max(1, unit)
        round_steps = (unit * factor for factor in (1, 2, 5, 10))
        step = next(step for step in round_steps if (high - low) / step <= _MOST_TICK_INTERVALS)
        first, last = floor(low / step), ceil(high / step - 1e-9)
        ticks = tuple(step * multiple for multiple in range(first, last + 1))
        if tight:
            return cls(low, high, tuple(tick for tick in ticks if low <= tick <= high))
        return cls(ticks[0], ticks[-1], ticks)

    @classmethod
    def logarithmic(cls, values: Sequence[float]) -> "Axis":
        """Return an axis of whole powers of ten that includes all the positive values."""
        exponents = [log10(value) for value in values if value > 0] or [0]
        first = floor(min(exponents))
        last = max(first + 1, ceil(max(exponents)))
        ticks = tuple(10.0**exponent for exponent in range(first, last + 1))
        return cls(ticks[0], ticks[-1], ticks, is_logarithmic=True)

    @property
    def labels(self) -> dict[float, str]:
        """The text for each tick, such as "0.25" or "10,000"."""
        return {tick: f"{tick:,g}" for tick in self.ticks}

    def fraction(self, value: float) -> float:
        """Return how far along the axis a value lies, from 0 at its start to 1 at its end."""
        value = min(max(value, self.low), self.high)
        if self.is_logarithmic:
            return log10(value / self.low) / log10(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


@dataclass(frozen=True)
class Chart:
    """Curves on labelled axes. In a `logarithmic` chart, both axes are logarithmic."""

    x_label: str
    y_label: str
    curves: Sequence[Curve]
    logarithmic: bool = False
    event: tuple[float, str] | None = None
    """An x at which to draw a vertical line, and a description of what happened there."""

    def axes(self) -> tuple[Axis, Axis]:
        """Return an x axis and a y axis that fit all the curves."""
        xs = [x for curve in self.curves for x, _ in curve.points]
        ys = [y for curve in self.curves for _, y in curve.points]
        if self.logarithmic:
            return Axis.logarithmic(xs), Axis.logarithmic(ys)
        return Axis.linear(xs, tight=True), Axis.linear(ys)


@dataclass(frozen=True)
class HeatMap:
    """A belief drawn on a maze, with Pacman, his path, and optionally the real ghost."""

    caption: str
    layout: Layout
    belief: Mapping[Cell, float]
    path: Sequence[Cell] = ()
    """The cells that Pacman has visited, ending where he is now."""
    ghost: Cell | None = None
    faintest: float = 0.0
    """The least strength for a cell whose belief is not 0. Set it if "exactly 0" must stand out."""

    @property
    def pacman(self) -> Cell:
        """Pacman's cell, which is his start if there is no path."""
        return self.path[-1] if self.path else self.layout.pacman

    @property
    def has_trail(self) -> bool:
        """Whether Pacman has been in more than one cell."""
        return len(set(self.path)) > 1

    @property
    def walled_in(self) -> bool:
        """Whether Pacman's only legal move is Stop."""
        return len(self.layout.moves(self.pacman)) == 1

    @property
    def peak(self) -> float:
        """The largest belief in any floor cell, which gets the strongest shade."""
        return max(0.0, *(self.belief.get(cell, 0.0) for cell in self.layout.floor))

    @property
    def summary(self) -> str:
        """The text under the map: the peak, and the belief in the real ghost's cell."""
        text = f"peak {_percent(self.peak)}"
        if self.ghost:
            text += f", on G {_percent(self.belief.get(self.ghost, 0.0))}"
        return text

    def strength(self, probability: float) -> float:
        """Return how strongly to shade a probability, from 0 for none to 1 for the peak."""
        return max(self.faintest, probability / self.peak) if probability > 0 else 0.0


@dataclass(frozen=True)
class Pile:
    """The particles in one cell."""

    label: str
    count: int
    weight: float | None = None
    """The weight of each of these particles, or None if they have not been weighed."""


@dataclass(frozen=True)
class ParticleRow:
    """A row of cells with their particles piled up on them, above a table of the numbers."""

    x_label: str
    """What the piles' labels mean."""
    piles: Sequence[Pile]

    @property
    def is_weighed(self) -> bool:
        """Whether the particles have weights."""
        return any(pile.weight is not None for pile in self.piles)

    def size(self, pile: Pile) -> float:
        """Return the area of a pile's particles, from 0 for no weight to 1 for the heaviest."""
        if pile.weight is None:
            return _UNWEIGHED_SIZE
        heaviest = max((other.weight or 0.0 for other in self.piles if other.count), default=0.0)
        return min(1.0, pile.weight / heaviest) if heaviest else 0.0

    def table(self) -> dict[str, list[str]]:
        """Return each row of the table under its name, with one entry for each pile."""
        rows = {
            self.x_label: [pile.label for pile in self.piles],
            "particles": [str(pile.count) if pile.count else "" for pile in self.piles],
        }
        if self.is_weighed:
            rows["w of each"] = [f"{pile.weight:.3f}" if pile.count else "" for pile in self.piles]
        return rows


Panel = Chart | HeatMap | ParticleRow


@dataclass(frozen=True)
class Figure:
    """A heading above panels that stand side by side. Without panels, it is a passage of text."""

    heading: str
    panels: Sequence[Panel]
    note: str = ""
    """A paragraph that the reader needs before looking at the panels."""


def _percent(probability: float) -> str:
    """Return a probability as a percentage, which reads "0%" only if it is exactly 0."""
    if 0 < probability < 0.001:
        return "<0.1%"
    if 0 < probability < 0.1:
        return f"{probability:.1%}"
    return f"{probability:.0%}"
