"""An example in which a ghost circles a grid, and the colour of a probe hints at its distance."""

from collections.abc import Iterator
from itertools import product
from random import Random

from ghostbusters.distribution import DiscreteDistribution
from ghostbusters.lab.grid import HEADINGS, Square, Update, beside
from ghostbusters.lab.hmm import HMM

SIZE = 6
SQUARES = [(x, y) for x, y in product(range(SIZE), repeat=2)]

_COLOURS = ("red", "orange", "yellow", "green")
# Each row has the colours' probabilities at a distance of 0, 1 or 2, 3 or 4, and 5 or more.
_CHANCES = (
    (0.90, 0.06, 0.03, 0.01),
    (0.05, 0.75, 0.15, 0.05),
    (0.02, 0.13, 0.70, 0.15),
    (0.01, 0.03, 0.11, 0.85),
)


def clockwise_of(square: Square) -> Square:
    """Return the next square, going clockwise, on the same ring around the centre."""
    # Measured from the centre, the two diagonals cut each ring into its four sides.
    x, y = (2 * coordinate - (SIZE - 1) for coordinate in square)
    if y >= -x and y > x:
        return beside(square, "east")
    if x >= y and x > -y:
        return beside(square, "south")
    return beside(square, "west" if y < x else "north")


def move(square: Square, probe: object) -> dict[Square, float]:
    """Return P(next square | square): clockwise with 1/2, and the other moves share the rest.

    `HMM` passes the action to both tables. Here that is the probe, which does not affect a move.
    """
    onward = clockwise_of(square)
    near = [square, *(beside(square, heading) for heading in HEADINGS)]
    others = [end for end in near if end in SQUARES and end != onward]
    return {onward: 0.5} | dict.fromkeys(others, 0.5 / len(others))


def colour(square: Square, probe: Square) -> dict[str, float]:
    """Return P(colour | the ghost's square, the probed square)."""
    distance = abs(square[0] - probe[0]) + abs(square[1] - probe[1])
    row = min((distance + 1) // 2, len(_CHANCES) - 1)
    return dict(zip(_COLOURS, _CHANCES[row], strict=True))


MODEL = HMM(dict.fromkeys(SQUARES, 1 / len(SQUARES)), move, colour)


def run(steps: int, rng: Random) -> Iterator[Update]:
    """Yield the updates of a run, which probes the likeliest square 4 times in every 4th step."""
    belief = MODEL.prior
    ghost = MODEL.prior.sample(rng)
    yield Update(0, "start", "the ghost could be anywhere", belief, ghost)
    for step in range(steps):
        if step:
            belief = MODEL.elapse(belief)
            ghost = DiscreteDistribution(move(ghost, probe=None)).sample(rng)
            yield Update(step, "elapse", "time passes, and the belief blurs", belief, ghost)
        if step % 4 != 0:
            continue
        for _ in range(4):
            probe = belief.argMax()
            seen = DiscreteDistribution(colour(ghost, probe)).sample(rng)
            belief = MODEL.observe(belief, seen, probe)
            yield Update(step, "observe", f"a probe of {probe} shows {seen}", belief, ghost, probe)
