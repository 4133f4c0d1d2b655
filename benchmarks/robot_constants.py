"""Measures the constants of ghostbusters/robot/calibration.py against a robot's ground truth."""

from bisect import bisect
from cmath import phase, rect
from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise
from math import cos
from operator import mul
from statistics import fmean, median, pstdev

from ghostbusters.robot import wrap
from ghostbusters.robot.log import Log, RawSighting
from ghostbusters.robot.truth import Truth

TITLES = (
    *("lag (s)", "slowing", "range / depth", "range / distance"),
    *("scatter of range / depth", "scatter of bearing (rad)"),
)


def measure(log: Log, truth: Truth) -> list[float]:
    """Return a figure for each of `TITLES`."""
    sightings = list(_with_true_offsets(log, truth))
    depth_ratios = [raw.range / offset.real for raw, offset in sightings]
    distance_ratios = [raw.range / abs(offset) for raw, offset in sightings]
    bearing_errors = [wrap(raw.bearing - phase(offset)) for raw, offset in sightings]
    return [
        *_lag_and_slowing(log, truth),
        median(depth_ratios),
        median(distance_ratios),
        _scatter(depth_ratios),
        _scatter(bearing_errors),
    ]


def _with_true_offsets(log: Log, truth: Truth) -> Iterator[tuple[RawSighting, complex]]:
    """Yield each sighting with the landmark's true offset from the robot, as ahead + left·i."""
    for raw in log.measurements:
        if pose := truth.at(raw.time):
            offset_on_map = complex(*raw.landmark) - complex(pose.x, pose.y)
            yield raw, offset_on_map * rect(1, -pose.heading)


def _lag_and_slowing(log: Log, truth: Truth) -> tuple[float, float]:
    """Return the lag that best explains each second's turn, and the least-squares slowing."""
    commanded_advance = _commanded_in_a_second(log, column=1)
    commanded_turn = _commanded_in_a_second(log, column=2)
    true_turns, true_advances = {}, {}
    for time in range(int(log.odometry.times[0]) + 2, int(log.odometry.times[-1]) - 1):
        before, after = truth.at(time), truth.at(time + 1)
        if before and after:
            turn = wrap(after.heading - before.heading)
            chord = complex(after.x - before.x, after.y - before.y)
            true_turns[time] = turn
            true_advances[time] = abs(chord) * cos(phase(chord) - before.heading - turn / 2)

    def turn_error(lag: float) -> float:
        return pstdev(turn - commanded_turn(time - lag) for time, turn in true_turns.items())

    lag = min((k / 20 for k in range(11)), key=turn_error)
    turns = [abs(commanded_turn(time - lag)) for time in true_advances]
    losses = [commanded_advance(time - lag) - advance for time, advance in true_advances.items()]
    slowing = fmean(map(mul, turns, losses)) / fmean(turn**2 for turn in turns)
    return lag, slowing


def _commanded_in_a_second(log: Log, column: int) -> Callable[[float], float]:
    """Return a function that integrates a commanded speed over the second after a given time."""
    times, speeds = log.odometry.times, log.odometry.columns[column]
    durations = (end - start for start, end in pairwise(times))
    totals = list(accumulate(map(mul, speeds, durations), initial=0.0))

    def total_until(time: float) -> float:
        row = bisect(times, time) - 1
        return totals[row] + speeds[row] * (time - times[row])

    return lambda time: total_until(time + 1) - total_until(time)


def _scatter(values: list[float]) -> float:
    """Return a standard deviation that ignores outliers: 1.48 × the median absolute deviation."""
    middle = median(values)
    return 1.4826 * median(abs(value - middle) for value in values)
