"""The noisy distance sensor. The engine draws from it, and the filters compute with it.

>>> round(382 * likelihood(reading=5, distance=3))
32
"""

from functools import lru_cache
from random import Random

from ghostbusters.distribution import DiscreteDistribution

Reading = int | None
"""A noisy Manhattan distance, or None for a ghost in jail."""

MAX_ERROR = 7
_ERRORS = DiscreteDistribution(
    {error: 2 ** (MAX_ERROR - abs(error)) / 382 for error in range(-MAX_ERROR, MAX_ERROR + 1)}
)
"""The distribution of the sensor's error. 382 is the sum of the numerators."""


def _reading(distance: int, error: int) -> int:
    return max(0, distance + error)


def draw_reading(distance: int, rng: Random) -> int:
    """Return a random reading of a ghost at this Manhattan distance."""
    return _reading(distance, _ERRORS.sample(rng))


@lru_cache(maxsize=8192)
def likelihood(reading: int, distance: int) -> float:
    """Return P(reading | distance), summed over every error that leads to this reading."""
    return sum(chance for error, chance in _ERRORS.items() if _reading(distance, error) == reading)


@lru_cache(maxsize=8192)
def classic_likelihood(reading: int, distance: int) -> float:
    """Return the 2014 assignment's likelihood, which clips the distance instead of the reading."""
    return sum(chance for error, chance in _ERRORS.items() if max(1, reading - error) == distance)
