"""The squares, headings and results that the two grid examples share."""

from dataclasses import dataclass
from math import log2

from ghostbusters.lab.hmm import Belief

Square = tuple[int, int]

HEADINGS: dict[str, Square] = {"north": (0, 1), "east": (1, 0), "south": (0, -1), "west": (-1, 0)}


def beside(square: Square, heading: str) -> Square:
    """Return the neighbouring square in one direction."""
    dx, dy = HEADINGS[heading]
    return square[0] + dx, square[1] + dy


@dataclass(frozen=True)
class Update:
    """The belief after one phase of a step: the passage of time, or an observation."""

    step: int
    phase: str
    """One of "start", "elapse" and "observe"."""
    event: str
    """What happened, in words."""
    belief: Belief
    truth: Square
    probe: Square | None = None

    @property
    def entropy(self) -> float:
        """The entropy of the belief in bits, which measures how spread out it is."""
        # A tiny p adds nothing, and 1 / p could overflow.
        return sum(p * log2(1 / p) for p in self.belief.values() if p > 1e-300)
