"""Things that a call is seen to do, which may be its fault or may be harmless beside it."""

from collections.abc import Iterator
from typing import NamedTuple

from autograder.core.failure import Cause
from autograder.packs.tracking.drivers.methods import ELAPSE
from autograder.packs.tracking.explain.probes import WatchedCall


class Habit(NamedTuple):
    """It is named if the edit that mends the call also ends it."""

    cause: Cause
    line: str
    is_never_harmless: bool = False
    """Whether it can be named all the same where no edit mends the call."""


_BY_SIGN = {
    "shrinks": Cause(
        "legal-positions-changed",
        "You change self.legalPositions itself, where a copy of it is needed.",
    ),
    "repeats normalize": Cause(
        "normalized-in-loop", "You normalize inside the loop, while the sum is still unfinished."
    ),
    "repeats sample": Cause(
        "drawn-in-loop", "You draw inside the loop that weighs, before all the weights are in."
    ),
    "stores again": Cause(
        "stored-in-loop", "You replace the old state inside the loop that is still reading it."
    ),
}
_SEEDED = Cause(
    "seeded-in-every-call", "You seed the generator in every call, so its draws repeat."
)
_OVERWRITTEN = Cause(
    "prediction-written-into-prior",
    "You write the prediction into the old belief while you are still reading it. "
    "Build it in a new, empty distribution: a second name for the old one is not a copy.",
)


def habits(watched: WatchedCall) -> Iterator[Habit]:
    """All that the trace of a call shows."""
    signs = watched.seen.signs
    for line in watched.called("seed") if watched.n else ():
        yield Habit(_SEEDED, line)
    for sign, cause in _BY_SIGN.items():
        if sign in signs:
            yield Habit(cause, signs[sign])
    if watched.call.method == ELAPSE and "reads on" in signs:
        line = signs["overwrites"]
        cause = _OVERWRITTEN.with_evidence(f"The old belief first changes at {line}.")
        yield Habit(cause, line, is_never_harmless=True)
