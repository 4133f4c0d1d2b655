"""Measuring a robot's wheels and camera against its ground truth."""

from bisect import bisect
from cmath import phase, rect
from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise
from math import cos
from statistics import fmean, median, pstdev

from ghostbusters.robot import wrap
from ghostbusters.robot.log import Log
from ghostbusters.robot.truth import Truth

TITLES = (
    *("lag (s)", "slowing", "range / depth", "range / distance"),
    *("scatter of range / depth", "scatter of bearing (rad)"),
)


def measure(log: Log, truth: Truth) -> list[float]:
    """A figure for each of TITLES."""
    views = list(_views(log, truth))
    by_depth = [reported / seen.real for reported, _, seen in views]
    by_distance = [reported / abs(seen) for reported, _, seen in views]
    bearings = [wrap(bearing - phase(seen)) for _, bearing, seen in views]
    camera = median(by_depth), median(by_distance), _scatter(by_depth), _scatter(bearings)
    return [*_wheels(log, truth), *camera]


def _views(log: Log, truth: Truth) -> Iterator[tuple[float, float, complex]]:
    """Each range and bearing, with where the landmark really was: ahead + left·i."""
    for time, landmark, reported, bearing in log.measurements:
        if true := truth.at(time):
            seen = (complex(*landmark) - complex(*true[:2])) * rect(1, -true.heading)
            yield reported, bearing, seen


def _wheels(log: Log, truth: Truth) -> tuple[float, float]:
    """The lag that best explains each second's turn, and the least-squares slowing."""
    driven, turned = _ordered(log, 1), _ordered(log, 2)
    seconds = []
    for time in range(int(log.odometry.times[0]) + 2, int(log.odometry.times[-1]) - 1):
        if (before := truth.at(time)) and (after := truth.at(time + 1)):
            turn = wrap(after.heading - before.heading)
            chord = complex(after.x - before.x, after.y - before.y)
            seconds.append((time, abs(chord) * cos(phase(chord) - before.heading - turn / 2), turn))
    lag = min(
        (k / 20 for k in range(11)),
        key=lambda lag: pstdev(turn - turned(time - lag) for time, _, turn in seconds),
    )
    pairs = [(abs(turned(time - lag)), driven(time - lag) - way) for time, way, _ in seconds]
    return lag, fmean(turn * lost for turn, lost in pairs) / fmean(turn**2 for turn, _ in pairs)


def _ordered(log: Log, column: int) -> Callable[[float], float]:
    """How far, or through what angle, the robot was told to go in the second after a time."""
    times, speeds = log.odometry.times, log.odometry.columns[column]
    spans = (speed * (b - a) for speed, (a, b) in zip(speeds, pairwise(times), strict=False))
    totals = list(accumulate(spans, initial=0.0))

    def until(time: float) -> float:
        k = bisect(times, time) - 1
        return totals[k] + speeds[k] * (time - times[k])

    return lambda time: until(time + 1) - until(time)


def _scatter(values: list[float]) -> float:
    """A standard deviation that outliers do not move: 1.48 × the median absolute deviation."""
    middle = median(values)
    return 1.4826 * median(abs(value - middle) for value in values)
