"""A stand-in for the sensor in the `busters` module. The names are Berkeley's."""

from autograder.editions.berkeley import util
from ghostbusters import Cell, manhattanDistance
from ghostbusters.distribution import DEFAULT_RNG
from ghostbusters.game.geometry import is_jail
from ghostbusters.game.sensor import MAX_ERROR, classic_likelihood, draw_reading, likelihood

__all__ = [
    "SONAR_DENOMINATOR",
    "SONAR_MAX",
    "SONAR_NOISE_PROBS",
    "SONAR_NOISE_RANGE",
    "SONAR_NOISE_VALUES",
    "getNoisyDistance",
    "getObservationDistribution",
    "getObservationProbability",
    "observationDistributions",
]

SONAR_MAX = MAX_ERROR
SONAR_NOISE_VALUES = list(range(-MAX_ERROR, MAX_ERROR + 1))
SONAR_NOISE_RANGE = len(SONAR_NOISE_VALUES)
SONAR_NOISE_PROBS = [likelihood(100 + error, 100) for error in SONAR_NOISE_VALUES]
SONAR_DENOMINATOR = float(round(1 / SONAR_NOISE_PROBS[0]))

observationDistributions: dict[int, util.Counter] = {}
"""As in the original, every caller gets the same Counter for a reading."""


def getObservationDistribution(noisyDistance: int | None) -> util.Counter:
    """P(reading | distance) for each distance that allows it."""
    return util.Counter() if noisyDistance is None else _kept_table(noisyDistance)


def _kept_table(reading: int) -> util.Counter:
    table = observationDistributions.get(reading)
    if table is None:
        gaps = sorted({max(1, reading + error) for error in SONAR_NOISE_VALUES})
        table = util.Counter({gap: classic_likelihood(reading, gap) for gap in gaps})
    return observationDistributions.setdefault(reading, table)


def getObservationProbability(noisyDistance: int, trueDistance: int) -> float:
    if noisyDistance is None:
        raise TypeError("getObservationProbability needs a number, and was given the reading None")
    return classic_likelihood(noisyDistance, trueDistance)


def getNoisyDistance(pos1: Cell, pos2: Cell) -> int | None:
    return None if is_jail(pos2) else draw_reading(manhattanDistance(pos1, pos2), DEFAULT_RNG)
