"""Checks of the tools that the later handouts have students write before any filter.

Each says what is wrong, to follow the method's name, or None. They ask only what the handout does.
"""

import random
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from math import isclose
from typing import Any

from ghostbusters import GameState, JointInferenceModule, Layout, RandomGhost, manhattanDistance
from ghostbusters.game.sensor import classic_likelihood

_WEIGHTS = {(1, 3): 0.0, (2, 3): 2.0, (3, 3): 1.0, (4, 3): 5.0, (5, 3): 0.0}
_DRAWS = 1_000
_SLACK = 0.11
"""By Hoeffding's bound, a right `sample` strays so far less than once in a billion checks."""
_MAZE = "%%%%%%%%%%%%%%\n%   P      GG%\n%            %\n%%%%%%%%%%%%%%"


def fault(check: Callable[[Any], str | None], wrapper: Any) -> str | None:
    """What a check finds in the tools of a class from `Edition.load`. It spends no random draws."""
    dice = random.getstate()
    try:
        return check(wrapper)
    except NotImplementedError:
        return "is not implemented yet"
    except Exception as error:
        return f"raises {type(error).__name__}"
    finally:
        random.setstate(dice)


def _filled(wrapper: Any, scale: float) -> Any:
    distribution = wrapper.distribution()
    distribution.update({cell: weight * scale for cell, weight in _WEIGHTS.items()})
    return distribution


def normalize(wrapper: Any) -> str | None:
    for scale in 1, 1e-7:
        distribution = _filled(wrapper, scale)
        distribution.normalize()
        if distribution == _filled(wrapper, scale):
            return "leaves the weights as they were" + " when their total is small" * (scale < 1)
        if not all(isclose(distribution.get(c, 0), w / 8) for c, w in _WEIGHTS.items()):
            return "does not divide each weight by the total that they had at first"
    distribution = _filled(wrapper, 0)
    with suppress(ZeroDivisionError):
        distribution.normalize()
        if not any(distribution.values()):
            return None
    return "does not leave the weights alone when their total is 0"


def sample(wrapper: Any) -> str | None:
    for scale in 1 / 8, 1, 1 / 100:
        when = "" if scale == 1 / 8 else " when the weights do not sum to 1"
        distribution = _filled(wrapper, scale)
        draws = [distribution.sample() for _ in range(_DRAWS)]
        if not all(isinstance(draw, tuple) and draw in _WEIGHTS for draw in draws):
            return f"does not always return one of the keys{when}"
        counts = Counter(draws)
        for cell, weight in _WEIGHTS.items():
            if abs(counts[cell] / _DRAWS - weight / 8) > (_SLACK if weight else 0):
                return f"does not draw the keys in proportion to their weights{when}"
    for size in range(3, 30):  # Some of these sums come to just over or under 1.
        distribution = wrapper.distribution()
        distribution.update({(x, 3): 1 / size if x < size else 0.0 for x in range(size + 1)})
        if (size, 3) in [distribution.sample() for _ in range(2 * size)]:
            return "can return a key whose weight is 0"
    return None


def getObservationProb(wrapper: Any) -> str | None:
    layout, ghosts = Layout.parse(_MAZE), [RandomGhost(1), RandomGhost(2)]
    is_joint = issubclass(wrapper, JointInferenceModule)
    module = wrapper(ghosts if is_joint else ghosts[1])
    with suppress(Exception):  # A faulty start is not this method's fault.
        module.initialize(GameState(layout, model=wrapper.model))
    chance, pacman, jail = module.inner.getObservationProb, layout.pacman, ghosts[1].jail
    cells = [cell for cell in layout.legalPositions if cell != pacman]
    if not chance(None, pacman, jail, jail) > 0:
        return "gives 0 for the reading None from a ghost in jail, where it should give 1"
    if not chance(None, pacman, (jail[0], jail[1]), jail) > 0:
        return "compares the ghost's cell to the jail with `is`, where equal tuples need =="
    if any(chance(None, pacman, cell, jail) for cell in cells):
        return "does not give 0 for the reading None from a ghost that is not in jail"
    for reading in 1, 2, 5, 12, 0:
        if chance(reading, pacman, jail, jail):
            return f"does not give 0 for a number read from a ghost in jail, such as {reading}"
        for cell in cells:
            right = classic_likelihood(reading, manhattanDistance(pacman, cell))
            if not isclose(chance(reading, pacman, cell, jail), right):
                which = "a reading" if reading else "the reading 0"
                return f"does not give P(reading | Manhattan distance) for {which}"
    return None


CHECKS = {"normalize": normalize, "sample": sample, "getObservationProb": getObservationProb}
