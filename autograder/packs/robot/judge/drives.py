"""The cases for `move_particles`. Each is made backwards, from where the particles should end."""

from cmath import rect
from collections.abc import Iterator
from dataclasses import dataclass
from math import pi
from random import Random
from typing import Any

from ghostbusters.robot import Move, Pose, wrap


@dataclass(frozen=True)
class Drive:
    """One move of a few particles."""

    scene: str
    move: Move
    starts: list[Pose]
    ends: list[Pose]
    """Where each comes to, but for the noise."""
    seed: int
    copies: int = 1
    """Of each particle, in a call with noise."""
    calls: int = 1
    near_pi: bool = False
    """Whether the noise alone carries headings across ±π."""

    @property
    def is_noisy(self) -> bool:
        """Whether it is there to try the noise."""
        return self.move.position_noise > 0

    @property
    def still(self) -> Move:
        """The same move with no noise."""
        return self.move._replace(position_noise=0.0, heading_noise=0.0)

    def request(self, move: Move, copies: int = 1, calls: int = 1) -> dict[str, Any]:
        """The arguments for the driver."""
        given = {"particles": list(map(list, self.starts)), "move": list(move), "seed": self.seed}
        return given | {"copies": copies, "calls": calls}


def drives(rng: Random) -> Iterator[Drive]:
    """All the scenes, the simplest first."""

    def number(low: float, high: float) -> float:
        return round(rng.uniform(low, high), 2)

    def drive(scene: str, move: Move, headings: list[float], **more: Any) -> Drive:
        ends = [Pose(number(-5, 5), number(-5, 5), heading) for heading in headings]
        starts = [_start(end, move) for end in ends]
        return Drive(scene, move, starts, ends, rng.getrandbits(48), **more)

    def all_round() -> list[float]:
        quarters = [number(0.2, 0.6), number(1.8, 2.2), -number(1.0, 1.4), -number(2.4, 2.7)]
        return [*quarters, number(2.95, 3.1), -number(2.95, 3.1)]

    def curve(position_noise: float = 0.0, heading_noise: float = 0.0) -> Move:
        return Move(number(1, 2), number(0.3, 0.8), number(0.5, 1), position_noise, heading_noise)

    yield drive("straight ahead", Move(number(1, 2), 0.0, 0.0, 0.0, 0.0), all_round())
    yield drive("sideways", Move(0.0, number(1, 2), 0.0, 0.0, 0.0), all_round())
    yield drive("on the spot", Move(0.0, 0.0, number(0.5, 1), 0.0, 0.0), all_round())
    yield drive("left turn", curve(), all_round())
    back = Move(-number(1, 2), -number(0.3, 0.8), -number(0.5, 1), 0.0, 0.0)
    yield drive("reversing", back, all_round())

    # A noise is far from the other, and from its own square and root, so that no slip can hide.
    small, large = (0.04, 0.08), (0.2, 0.3)
    yield drive("copies", curve(number(*small), number(*large)), [number(1.5, 1.6)], copies=3000)
    headings = [number(1.1, 2.7) for _ in range(5)]
    yield drive("cloud", curve(number(*large), number(*small)), headings, copies=600)
    yield drive("one particle", curve(number(*large), number(*small)), [number(1.1, 2)], calls=400)
    halt = Move(0.0, 0.0, 0.0, number(*small), number(*large))
    yield drive("facing west", halt, [pi - 0.05, 0.05 - pi], copies=250, near_pi=True)


def _start(end: Pose, move: Move) -> Pose:
    """The pose from which this move leads to `end`."""
    facing = wrap(end.heading - move.turn)
    place = complex(end.x, end.y) - complex(move.forward, move.left) * rect(1, facing)
    return Pose(place.real, place.imag, facing)
