"""The noisy distance sensor. The engine draws from it, and the filters compute with it.

>>> round(382 * likelihood(reading=5, distance=3))
32
"""

from functools import lru_cache
from random import Random

from ghostbusters.distribution import DiscreteDistribution

Reading = int | None
"""A noisy Manhattan distance, or None from a ghost in jail."""

MAX_ERROR = 7
_ERRORS = DiscreteDistribution(
    {error: 2 ** (MAX_ERROR - abs(error)) / 382 for error in range(-MAX_ERROR, MAX_ERROR + 1)}
)


def _reading(distance: int, error: int) -> int:
    return max(0, distance + error)


def draw_reading(distance: int, rng: Random) -> int:
    """What Pacman hears from a ghost at this distance."""
    return _reading(distance, _ERRORS.sample(rng))


@lru_cache(maxsize=8192)
def likelihood(reading: int, distance: int) -> float:
    """P(reading | distance): the chance of every error that leads to this reading."""
    return sum(chance for error, chance in _ERRORS.items() if _reading(distance, error) == reading)


@lru_cache(maxsize=8192)
def classic_likelihood(reading: int, distance: int) -> float:
    """The 2014 assignment's stand-in for it, which clips the distance and not the reading."""
    return sum(chance for error, chance in _ERRORS.items() if max(1, reading - error) == distance)
