"""What a known mistake is: a model that computes the result which a common mistake would give.

The tables of known mistakes are in `start_mistakes`, `observe_mistakes` and `elapse_mistakes`, and
are built from the parts here. `reproduction` decides which mistake, if any, reproduces a student's
results. A known mistake only explains a failure, and never decides a mark.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from autograder.packs.tracking.explain.recorded_calls import RecordedCall
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    State,
    summed,
)
from ghostbusters.game.geometry import is_jail

Result = TypeVar("Result")
Condition = Callable[[RecordedCall], bool]


@dataclass(frozen=True)
class KnownMistake(Generic[Result]):
    """One way to get a call wrong. Several of them may share a cause.

    For example, `KnownMistake("no-move", lambda call: call.prior)` stands for an `elapseTime` that
    leaves the belief as it was.
    """

    cause_id: str
    result: Callable[[RecordedCall], Result]
    """Computes the mistake's result from a call's inputs. Weights need not be normalized."""
    only_if: Condition = lambda call: True
    """Tells whether the mistake has anything to say about a call. Other calls are not compared."""
    evidence: str = ""
    """A sentence to follow the cause's own, which tells apart the mistakes that share a cause."""


# Conditions for `only_if`.


def is_exact(call: RecordedCall) -> bool:
    """Return whether the filter does exact inference."""
    return call.is_exact


def has_particles(call: RecordedCall) -> bool:
    """Return whether the filter is a particle filter."""
    return not call.is_exact


def is_joint(call: RecordedCall) -> bool:
    """Return whether the filter tracks several ghosts."""
    return call.ghost_count > 1


def has_one_ghost(call: RecordedCall) -> bool:
    """Return whether the filter tracks a single ghost."""
    return call.ghost_count == 1


def has_capture(call: RecordedCall) -> bool:
    """Return whether the call observes a reading of None."""
    return bool(call.captured)


def has_no_capture(call: RecordedCall) -> bool:
    """Return whether the call observes no reading of None."""
    return not call.captured


def has_one_free_ghost(call: RecordedCall) -> bool:
    """Return whether the filter tracks a single ghost, whose reading is not None."""
    return call.ghost_count == 1 and not call.captured


def keeps_old_particles(call: RecordedCall) -> bool:
    """Return whether there were particles before the call, and each of them is still there."""
    has_all = all(call.after.get(state, 0) >= count for state, count in call.before.items())
    return bool(call.before) and has_all


# Parts that several tables use.


def prior_over_all_cells(call: RecordedCall) -> Distribution:
    """Return the prior, with an entry for every state that the student's loop would visit.

    An exact filter also visits the cells whose belief is 0. That matters for a mistake such as
    prior + likelihood, which gives those cells weight.
    """
    if call.is_exact and not call.captured:
        return dict.fromkeys(call.world.uniform(), 0.0) | call.prior
    return call.prior


def rounded_result(digits: int, call: RecordedCall) -> Distribution:
    """Return the right result, with each probability rounded to this many digits."""
    return summed((state, round(chance, digits)) for state, chance in call.expected.items())


def all_moves(call: RecordedCall, prior: Distribution) -> list[tuple[State, State, float]]:
    """Return each move as (old state, new state, probability), in the order of a usual loop.

    That is the order of `allPositions`: the floor cells, and then the jail. It matters for the
    mistakes in which one move overwrites the result of another.
    """
    floor_first = sorted(prior, key=lambda state: (is_jail(state[0]), state))
    return [(old, new, p) for old in floor_first for new, p in call.successors(old).items()]
