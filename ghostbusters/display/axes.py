"""A chart's axes: round numbers to mark, and how far along each value lies.

>>> Axis.fitting([0, 3.7, 6.3], logarithmic=False).ticks
(0, 2, 4, 6, 8)
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor, log10

from ghostbusters.lessons.figures import Chart


@dataclass(frozen=True)
class Axis:
    """It runs from `low` to `high`."""

    low: float
    high: float
    ticks: tuple[float, ...]
    logarithmic: bool = False

    @classmethod
    def fitting(cls, values: Sequence[float], logarithmic: bool, snug: bool = False) -> "Axis":
        """An axis from round number to round number, or if `snug` just as long as the values."""
        if logarithmic:
            powers = [log10(value) for value in values if value > 0] or [0]
            first = floor(min(powers))
            ticks = tuple(10.0**k for k in range(first, max(first + 1, ceil(max(powers))) + 1))
            return cls(ticks[0], ticks[-1], ticks, True)
        low, high = min(values, default=0), max(values, default=0)
        low = low if snug else min(0, low)
        high = high if high > low else low + 1
        unit = 10 ** floor(log10((high - low) / 5))
        unit = max(1, unit) if all(isinstance(value, int) for value in values) else unit
        step = next(unit * k for k in (1, 2, 5, 10) if (high - low) / (unit * k) <= 5)
        ticks = tuple(step * k for k in range(floor(low / step), ceil(high / step - 1e-9) + 1))
        if snug:
            return cls(low, high, tuple(tick for tick in ticks if low <= tick <= high))
        return cls(ticks[0], ticks[-1], ticks)

    def place(self, value: float) -> float:
        """From 0 at the axis's start to 1 at its end."""
        value = min(max(value, self.low), self.high)
        if self.logarithmic:
            return log10(value / self.low) / log10(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


def axes_of(chart: Chart) -> tuple[Axis, Axis]:
    """The x axis and the y axis."""
    xs, ys = ([point[k] for curve in chart.curves for point in curve.points] for k in (0, 1))
    return Axis.fitting(xs, chart.logarithmic, snug=True), Axis.fitting(ys, chart.logarithmic)


def tick_label(value: float) -> str:
    """Such as 0.25 or 10,000."""
    return f"{value:,g}"
