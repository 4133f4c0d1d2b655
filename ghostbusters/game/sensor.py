"""The noisy distance sensor. The engine draws from it, and the filters compute with it.

>>> round(382 * StandardSensor().likelihood(reading=5, distance=3))
32

To make another sensor, subclass `Sensor` and override `weigh_readings`.

>>> class OffByOneSensor(Sensor):
...     def weigh_readings(self, distance):
...         return {distance: 3, distance + 1: 1}
>>> OffByOneSensor().likelihood(reading=4, distance=3)
0.25
"""

import reprlib
from collections.abc import Mapping
from functools import cached_property, lru_cache
from math import inf
from random import Random

from ghostbusters.distribution import DiscreteDistribution
from ghostbusters.errors import InputError
from ghostbusters.game.memo import Memo

Reading = int | None
"""A noisy Manhattan distance, or None for a ghost in jail."""

MAX_ERROR = 7
_ERRORS = DiscreteDistribution(
    {error: 2 ** (MAX_ERROR - abs(error)) / 382 for error in range(-MAX_ERROR, MAX_ERROR + 1)}
)
"""The distribution of the standard sensor's error. 382 is the sum of the numerators."""


class Sensor:
    """The base class of all sensors. A subclass overrides `weigh_readings`, and nothing else."""

    def weigh_readings(self, distance: int) -> Mapping[int, float]:
        """Return a weight for each reading that a ghost at this Manhattan distance can give.

        A reading is a whole number of 0 or more, and the weights need not sum to 1. The result for
        each distance is remembered, so make a new sensor instead of changing one that is in use.
        """
        raise NotImplementedError(f"{type(self).__name__}.weigh_readings is not implemented yet")

    def likelihood(self, reading: int, distance: int) -> float:
        """Return P(reading | distance). The filters compute with this."""
        return self._distributions[distance][reading]

    def draw_reading(self, distance: int, rng: Random) -> int:
        """Return a random reading of a ghost at this distance. The game draws with this."""
        return self._distributions[distance].sample(rng)

    def can_give(self, reading: int, distance: int) -> bool:
        """Return whether a ghost at this distance can give this reading."""
        return self.likelihood(reading, distance) > 0

    @cached_property
    def _distributions(self) -> Memo[int, DiscreteDistribution[int]]:
        return Memo(self._checked_distribution)

    def _checked_distribution(self, distance: int) -> DiscreteDistribution[int]:
        """Return the normalized weights at a distance. Raise `InputError` if they are unusable."""
        weights = self.weigh_readings(distance)
        if not (
            isinstance(weights, Mapping)
            and all(isinstance(reading, int) and reading >= 0 for reading in weights)
            and all(weight >= 0 for weight in weights.values())
            and 0 < sum(weights.values()) < inf
        ):
            raise InputError(
                f"{type(self).__name__}.weigh_readings({distance}) returned "
                f"{reprlib.repr(weights)}. It must return a dict from whole numbers of 0 or more "
                "to finite weights of 0 or more, and not all the weights may be 0."
            )
        distribution = DiscreteDistribution(weights)
        distribution.normalize()
        return distribution


class StandardSensor(Sensor):
    """The game's usual sensor. Each further step of error, up to 7, is half as likely."""

    def weigh_readings(self, distance: int) -> Mapping[int, float]:
        readings = range(_reading(distance, -MAX_ERROR), distance + MAX_ERROR + 1)
        return {reading: likelihood(reading, distance) for reading in readings}


STANDARD_SENSOR = StandardSensor()


def _reading(distance: int, error: int) -> int:
    return max(0, distance + error)


def draw_reading(distance: int, rng: Random) -> int:
    """Return the standard sensor's random reading of a ghost at this Manhattan distance."""
    return STANDARD_SENSOR.draw_reading(distance, rng)


@lru_cache(maxsize=8192)
def likelihood(reading: int, distance: int) -> float:
    """Return the standard sensor's P(reading | distance), summed over the errors that give it."""
    return sum(chance for error, chance in _ERRORS.items() if _reading(distance, error) == reading)


@lru_cache(maxsize=8192)
def classic_likelihood(reading: int, distance: int) -> float:
    """Return the 2014 assignment's likelihood, which clips the distance instead of the reading."""
    return sum(chance for error, chance in _ERRORS.items() if max(1, reading - error) == distance)
