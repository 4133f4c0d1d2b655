"""Tests of the helper methods that the later editions have students write before any filter.

Each test asks only for what the handout does. It returns None if the method is right, and otherwise
the end of a sentence that begins with the method's name.
"""

import random
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from math import isclose
from typing import Any, NamedTuple

from autograder.core.failure import Cause
from ghostbusters import GameState, JointInferenceModule, Layout, RandomGhost, manhattanDistance
from ghostbusters.game.sensor import classic_likelihood

_SHARES = {(1, 3): 0.0, (2, 3): 0.25, (3, 3): 0.125, (4, 3): 0.625, (5, 3): 0.0}
"""The distribution for the tests. Its first and last keys must never be drawn."""
_DRAWS = 1_000
_TOLERANCE = 0.11
"""By Hoeffding's bound, a right `sample` strays this far less than once in a billion tests."""
_MAZE = """\
%%%%%%%%%%%%%%
%   P      GG%
%            %
%%%%%%%%%%%%%%"""


def find_mistake(helper: str, adapter: Any, question: str | None) -> Cause | None:
    """Test one helper method of a loaded filter class, and return its mistake if it has one.

    `question` is the method's number in the student's handout, if that is known. The random
    generator is put back afterwards, so the test does not change any later result.
    """
    check = _CHECKS[helper]
    random_state = random.getstate()
    try:
        mistake = check.test(adapter)
    except NotImplementedError:
        mistake = "is not implemented yet"
    except Exception as error:
        mistake = f"raises {type(error).__name__}"
    finally:
        random.setstate(random_state)
    if mistake is None:
        return None
    where = f" (your question {question})" if question else ""
    return Cause(check.cause_id, f"Your {check.full_name}{where} {mistake}.")


def _distribution(adapter: Any, total: float) -> Any:
    """Return an instance of the student's distribution, with `_SHARES` scaled to this total."""
    distribution = adapter.distribution_class()
    distribution.update({cell: share * total for cell, share in _SHARES.items()})
    return distribution


def _test_normalize(adapter: Any) -> str | None:
    # The small total catches code that treats any total near 0 as if it were 0.
    for total, condition in (8, ""), (8e-7, " when their total is small"):
        distribution = _distribution(adapter, total)
        distribution.normalize()
        if distribution == _distribution(adapter, total):
            return f"leaves the weights as they were{condition}"
        if not all(isclose(distribution.get(cell, 0), share) for cell, share in _SHARES.items()):
            return "does not divide each weight by the total that they had at first"
    distribution = _distribution(adapter, total=0)
    with suppress(ZeroDivisionError):
        distribution.normalize()
        if not any(distribution.values()):
            return None
    return "does not leave the weights alone when their total is 0"


def _test_sample(adapter: Any) -> str | None:
    for total in 1, 8, 0.08:  # The weights may sum to 1, to more, or to less.
        condition = "" if total == 1 else " when the weights do not sum to 1"
        distribution = _distribution(adapter, total)
        draws = [distribution.sample() for _ in range(_DRAWS)]
        if not all(isinstance(draw, tuple) and draw in _SHARES for draw in draws):
            return f"does not always return one of the keys{condition}"
        counts = Counter(draws)
        for cell, share in _SHARES.items():
            tolerance = _TOLERANCE if share else 0
            if abs(counts[cell] / _DRAWS - share) > tolerance:
                return f"does not draw the keys in proportion to their weights{condition}"
    for size in range(3, 30):  # With rounding, some of these totals are just over or under 1.
        impossible = (size, 3)
        distribution = adapter.distribution_class()
        distribution.update({**{(x, 3): 1 / size for x in range(size)}, impossible: 0.0})
        if impossible in [distribution.sample() for _ in range(2 * size)]:
            return "can return a key whose weight is 0"
    return None


def _test_likelihood(adapter: Any) -> str | None:
    layout = Layout.parse(_MAZE)
    ghosts = [RandomGhost(1), RandomGhost(2)]
    instance = adapter(ghosts if issubclass(adapter, JointInferenceModule) else ghosts[1])
    with suppress(Exception):  # An error in the start is not this method's mistake.
        instance.initialize(GameState(layout, model=adapter.model))
    likelihood = instance.wrapped.getObservationProb
    pacman, jail = layout.pacman, ghosts[1].jail
    copy_of_jail = (jail[0], jail[1])  # It is equal to `jail`, and is another object.
    cells = [cell for cell in layout.legalPositions if cell != pacman]

    if not likelihood(None, pacman, jail, jail) > 0:
        return "gives 0 for the reading None from a ghost in jail, where it should give 1"
    if not likelihood(None, pacman, copy_of_jail, jail) > 0:
        return "compares the ghost's cell to the jail with `is`, where equal tuples need =="
    if any(likelihood(None, pacman, cell, jail) for cell in cells):
        return "does not give 0 for the reading None from a ghost that is not in jail"
    for reading in 1, 2, 5, 12, 0:  # 0 is last, so that it is named only if it alone is wrong.
        if likelihood(reading, pacman, jail, jail):
            return f"does not give 0 for a number read from a ghost in jail, such as {reading}"
        for cell in cells:
            expected = classic_likelihood(reading, manhattanDistance(pacman, cell))
            if not isclose(likelihood(reading, pacman, cell, jail), expected):
                which = "a reading" if reading else "the reading 0"
                return f"does not give P(reading | Manhattan distance) for {which}"
    return None


class _Check(NamedTuple):
    cause_id: str
    full_name: str
    test: Callable[[Any], str | None]


_CHECKS = {
    "normalize": _Check("own-normalize-faulty", "DiscreteDistribution.normalize", _test_normalize),
    "sample": _Check("own-sample-faulty", "DiscreteDistribution.sample", _test_sample),
    "getObservationProb": _Check(
        "own-getObservationProb-faulty", "getObservationProb", _test_likelihood
    ),
}
