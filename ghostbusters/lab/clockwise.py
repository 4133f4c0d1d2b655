"""A ghost circles a grid, and probing a square gives a colour that hints at how near it is."""

from collections.abc import Iterator
from itertools import product
from random import Random

from ghostbusters.distribution import DiscreteDistribution
from ghostbusters.lab.grid import HEADINGS, Square, Update, beside
from ghostbusters.lab.hmm import HMM

SIZE = 6
SQUARES = [(x, y) for x, y in product(range(SIZE), repeat=2)]

_COLOURS = ("red", "orange", "yellow", "green")
# For a ghost on the probed square, 1 or 2 squares away, 3 or 4, and farther.
_CHANCES = (
    (0.90, 0.06, 0.03, 0.01),
    (0.05, 0.75, 0.15, 0.05),
    (0.02, 0.13, 0.70, 0.15),
    (0.01, 0.03, 0.11, 0.85),
)


def clockwise_of(square: Square) -> Square:
    """The next square on the same ring around the centre."""
    x, y = (2 * coordinate - (SIZE - 1) for coordinate in square)
    if y >= -x and y > x:
        return beside(square, "east")
    if x >= y and x > -y:
        return beside(square, "south")
    return beside(square, "west" if y < x else "north")


def move(square: Square, probe: object) -> dict[Square, float]:
    """Clockwise with 1/2. Staying and each other neighbour share the rest."""
    onward = clockwise_of(square)
    near = [square, *(beside(square, heading) for heading in HEADINGS)]
    others = [end for end in near if end in SQUARES and end != onward]
    return {onward: 0.5} | dict.fromkeys(others, 0.5 / len(others))


def colour(square: Square, probe: Square) -> dict[str, float]:
    """P(colour | the ghost's square, the probed square)."""
    distance = abs(square[0] - probe[0]) + abs(square[1] - probe[1])
    return dict(zip(_COLOURS, _CHANCES[min(3, (distance + 1) // 2)], strict=True))


MODEL = HMM(dict.fromkeys(SQUARES, 1 / len(SQUARES)), move, colour)


def run(steps: int, rng: Random) -> Iterator[Update]:
    """At every fourth step, probe the likeliest square four times. In between, only wait."""
    belief, ghost = MODEL.prior, MODEL.prior.sample(rng)
    yield Update(0, "start", "the ghost could be anywhere", belief, ghost)
    for step in range(steps):
        if step:
            belief, ghost = (
                MODEL.elapse(belief),
                DiscreteDistribution(move(ghost, None)).sample(rng),
            )
            yield Update(step, "elapse", "time passes, and the belief blurs", belief, ghost)
        for _ in range(4 if step % 4 == 0 else 0):
            probe = belief.argMax()
            seen = DiscreteDistribution(colour(ghost, probe)).sample(rng)
            belief = MODEL.observe(belief, seen, probe)
            yield Update(step, "observe", f"a probe of {probe} shows {seen}", belief, ghost, probe)
