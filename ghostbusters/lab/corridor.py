"""An example in which a robot with a map feels for walls, but two corridors feel alike."""

from collections.abc import Iterator
from itertools import cycle
from random import Random

from ghostbusters.distribution import DiscreteDistribution
from ghostbusters.lab.grid import HEADINGS, Square, Update, beside
from ghostbusters.lab.hmm import HMM

MAP = """\
################
#            ###
# ########## ###
# ##########   #
# ############ #
#              #
################"""
SQUARES = [
    (x, y)
    for y, row in enumerate(reversed(MAP.splitlines()))
    for x, mark in enumerate(row)
    if mark == " "
]
START = (3, 5)
SLIP = 0.05
"""The chance that a move fails."""
WRONG_SIDE = 0.04
"""For each of the four sides, the chance that it is the one felt wrongly."""

# The heading and length of each straight part of one lap, clockwise from the start.
_LAP = [
    ("east", 9),
    ("south", 2),
    ("east", 2),
    ("south", 2),
    ("west", 13),
    ("north", 4),
    ("east", 2),
]

Walls = frozenset[str]


def move(square: Square, heading: str) -> dict[Square, float]:
    """Return P(next square | square, heading). The robot stays if it slips or meets a wall."""
    end = beside(square, heading)
    return {end: 1 - SLIP, square: SLIP} if end in SQUARES else {square: 1.0}


def feel(square: Square, heading: object) -> dict[Walls, float]:
    """Return P(the sides that feel like walls | square). At most one side is felt wrongly."""
    walls = frozenset(side for side in HEADINGS if beside(square, side) not in SQUARES)
    # `walls ^ {side}` is the same set with that one side added or removed.
    return {walls: 1 - 4 * WRONG_SIDE} | {walls ^ {side}: WRONG_SIDE for side in HEADINGS}


MODEL = HMM(dict.fromkeys(SQUARES, 1 / len(SQUARES)), move, feel)


def run(steps: int, rng: Random) -> Iterator[Update]:
    """Yield the updates as the robot is driven round the map. The filter is told each order."""
    lap = cycle(heading for heading, length in _LAP for _ in range(length))
    belief = MODEL.prior
    robot = START
    heading = next(lap)
    yield Update(0, "start", "the robot could be anywhere", belief, robot)
    for step in range(steps):
        if step:
            belief = MODEL.elapse(belief, heading)
            before = robot
            robot = DiscreteDistribution(move(robot, heading)).sample(rng)
            event = f"told to go {heading}"
            if robot == before:
                event += ", it slips"
            else:
                heading = next(lap)
            yield Update(step, "elapse", event, belief, robot)
        walls = DiscreteDistribution(feel(robot, heading=None)).sample(rng)
        belief = MODEL.observe(belief, walls)
        felt = ", ".join(side for side in HEADINGS if side in walls) or "no side"
        yield Update(step, "observe", f"it feels walls to the {felt}", belief, robot)
