"""A log as a filter takes it: a move, the sightings at its end, the next move, and so on."""

from cmath import rect
from collections.abc import Iterator
from heapq import merge
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from ghostbusters.robot import calibration
from ghostbusters.robot.log import Log
from ghostbusters.robot.readings import Move, Sighting

BLIND_STEP = 1.0
"""Seconds. A blind stretch is cut into moves, so that doubt of the heading spreads the place."""


class LogStep(NamedTuple):
    """A move that ends at `time`, and what was seen then, if anything."""

    time: float
    move: Move
    sightings: list[Sighting]


class _Order(NamedTuple):
    """The speeds that the robot has from this time on."""

    time: float
    forward: float
    turning: float


class _Seen(NamedTuple):
    time: float
    sightings: list[Sighting]


def steps_of(log: Log) -> Iterator[LogStep]:
    """The steps from the first sighting to the last."""
    began = now = log.measurements[0].time
    order = _Order(now, 0, 0)
    path = 0j  # Its real part is forward and its imaginary part left, as the move began.
    turn = turned = 0.0
    for event in _events(log):
        if event.time > now:
            seconds, now = event.time - now, event.time
            path += rect(order.forward * seconds, turn + order.turning * seconds / 2)
            turn += order.turning * seconds
            turned += abs(order.turning) * seconds
        if isinstance(event, _Order):
            order = event
        sightings = event.sightings if isinstance(event, _Seen) else []
        if sightings or now - began >= BLIND_STEP:
            yield LogStep(now, calibration.as_move(path, turn, now - began, turned), sightings)
            began, path, turn, turned = now, 0j, 0.0, 0.0


def _events(log: Log) -> Iterator[_Order | _Seen]:
    """Both tables as one, in order of time, up to the last sighting."""
    end = log.measurements[-1].time
    orders: Iterator[_Order | _Seen] = (
        _Order(time + calibration.LAG, *calibration.speeds(forward, turning))
        for time, forward, turning in log.odometry
        if time + calibration.LAG < end
    )
    views: Iterator[_Order | _Seen] = (
        _Seen(time, list(map(calibration.as_sighting, seen)))
        for time, seen in groupby(log.measurements, attrgetter("time"))
    )
    return iter(merge(orders, views, key=attrgetter("time")))
