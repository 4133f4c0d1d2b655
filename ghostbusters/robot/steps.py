"""Turns a log into the filter's input: a move, the sightings at its end, the next move, and so on.

The odometry has about 65 rows a second. All the rows between two camera frames are added up
into a single move.
"""

from cmath import rect
from collections.abc import Iterator
from dataclasses import dataclass
from heapq import merge
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from ghostbusters.robot import calibration
from ghostbusters.robot.log import Log
from ghostbusters.robot.model_pair import Move, Sighting

LONGEST_MOVE = 1.0
"""With no landmark in view, a move ends after this many seconds.

Over many short moves, an uncertain heading spreads the position, as it does for the real robot.
"""


class LogStep(NamedTuple):
    """A move that ends at `time`, and the sightings at that time, of which there may be none."""

    time: float
    move: Move
    sightings: list[Sighting]


class _Speeds(NamedTuple):
    """The speeds that the robot has from `time` on."""

    time: float
    forward: float
    turning: float


class _CameraFrame(NamedTuple):
    time: float
    sightings: list[Sighting]


@dataclass
class _Drive:
    """The robot's motion since `start_time`, as seen from the pose that it had then."""

    start_time: float
    displacement: complex = 0j
    """The real part is forward, and the imaginary part is to the left."""
    turn: float = 0.0
    total_turning: float = 0.0

    def extend(self, speeds: _Speeds, seconds: float) -> None:
        """Add a short time at constant speeds, as a straight line in its average direction."""
        direction = self.turn + speeds.turning * seconds / 2
        self.displacement += rect(speeds.forward * seconds, direction)
        self.turn += speeds.turning * seconds
        self.total_turning += abs(speeds.turning) * seconds

    def as_move(self, end_time: float) -> Move:
        seconds = end_time - self.start_time
        return calibration.as_move(self.displacement, self.turn, seconds, self.total_turning)


def steps_of(log: Log) -> Iterator[LogStep]:
    """Yield the steps of a log, from its first sighting to its last."""
    now = log.measurements[0].time
    speeds = _Speeds(now, forward=0, turning=0)
    drive = _Drive(start_time=now)
    for event in _events(log):
        if event.time > now:  # Odometry from before the first sighting only sets the speeds.
            drive.extend(speeds, event.time - now)
            now = event.time
        if isinstance(event, _Speeds):
            speeds = event
            sightings = []
        else:
            sightings = event.sightings
        if sightings or now - drive.start_time >= LONGEST_MOVE:
            yield LogStep(now, drive.as_move(now), sightings)
            drive = _Drive(start_time=now)


def _events(log: Log) -> Iterator[_Speeds | _CameraFrame]:
    """Return the changes of speed and the camera frames in order of time, up to the last frame."""
    end_time = log.measurements[-1].time
    speed_changes: Iterator[_Speeds | _CameraFrame] = (
        _Speeds(time + calibration.LAG, *calibration.actual_speeds(forward, turning))
        for time, forward, turning in log.odometry
        if time + calibration.LAG < end_time
    )
    frames: Iterator[_Speeds | _CameraFrame] = (
        _CameraFrame(time, [calibration.as_sighting(raw) for raw in raw_sightings])
        for time, raw_sightings in groupby(log.measurements, key=attrgetter("time"))
    )
    return iter(merge(speed_changes, frames, key=attrgetter("time")))
