"""A robot has a map and feels for walls, but two of the corridors feel alike."""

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

# One lap, clockwise from the start.
_LEGS = {"east": 9}, {"south": 2, "east": 2}, {"south": 2, "west": 13}, {"north": 4, "east": 2}

Walls = frozenset[str]


def move(square: Square, heading: str) -> dict[Square, float]:
    """The robot moves as told, unless it slips or a wall is in the way."""
    end = beside(square, heading)
    return {end: 1 - SLIP, square: SLIP} if end in SQUARES else {square: 1.0}


def feel(square: Square, heading: object) -> dict[Walls, float]:
    """P(the sides that feel like walls | square). At most one side is wrong."""
    walls = frozenset(side for side in HEADINGS if beside(square, side) not in SQUARES)
    return {walls: 1 - 4 * WRONG_SIDE} | {walls ^ {side}: WRONG_SIDE for side in HEADINGS}


MODEL = HMM(dict.fromkeys(SQUARES, 1 / len(SQUARES)), move, feel)


def run(steps: int, rng: Random) -> Iterator[Update]:
    """Somebody who can see the robot drives it round the map. The filter only hears the orders."""
    lap = cycle(heading for leg in _LEGS for heading, length in leg.items() for _ in range(length))
    belief, robot, heading = MODEL.prior, START, next(lap)
    yield Update(0, "start", "the robot could be anywhere", belief, robot)
    for step in range(steps):
        if step:
            belief = MODEL.elapse(belief, heading)
            before, robot = robot, DiscreteDistribution(move(robot, heading)).sample(rng)
            event = f"told to go {heading}" + (", it slips" if robot == before else "")
            yield Update(step, "elapse", event, belief, robot)
            heading = heading if robot == before else next(lap)
        walls = DiscreteDistribution(feel(robot, None)).sample(rng)
        belief = MODEL.observe(belief, walls)
        felt = ", ".join(side for side in HEADINGS if side in walls) or "no side"
        yield Update(step, "observe", f"it feels walls to the {felt}", belief, robot)
