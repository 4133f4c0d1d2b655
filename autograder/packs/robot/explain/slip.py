"""A slip is a cause, with the functions whose calls show where it is in a student's code."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from autograder.core.exam import Exam
from autograder.core.failure import Cause

DRAWS = "gauss normalvariate uniform random"
CONVERSIONS = "radians degrees"
_MOST_LINES = 3


class Slip(NamedTuple):
    """One kind of mistake."""

    id: str
    sentence: str
    calls: str = ""
    """The names of those functions, parted by spaces."""
    evidence: str = ""


DEGREES = Slip(
    "degrees-for-radians",
    "An angle is converted to or from degrees. Every angle here is in radians, as sin, cos and "
    "atan2 have it.",
    CONVERSIONS,
)
VARIANCE = Slip(
    "variance-for-deviation",
    "A variance is confused with a deviation. Each noise is a standard deviation: use it as it is.",
)
SWAPPED_NOISES = Slip("noises-swapped", "One of the two noises is used in place of the other.")
FULL_TURN = Slip(
    "wrapped-from-zero", "An angle is wrapped to 0…2π, as `% (2 * pi)` does. Use wrap, for −π…π."
)
REORDERED = Slip("order-changed", "The results are right, but not in the order of the particles.")


def only_cause(slips: Iterable[Slip], exam: Exam, of: str, request: dict[str, Any]) -> Cause | None:
    """The cause, if just one slip fits. The request `of` is made again, to find its line."""
    fitting = {slip.id: slip for slip in slips}
    if len(fitting) != 1:
        return None
    [slip] = fitting.values()
    traced = exam.student.ask("trace", of=of, request=request).results if slip.calls else []
    called = {name: found[name] for found in traced for name in slip.calls.split() if name in found}
    lines = list(dict.fromkeys(str(line)[:100] for found in called.values() for line in found))
    see = f"You call {' and '.join(called)} at {'; '.join(lines)}."
    evidence = [slip.evidence, see if 0 < len(lines) <= _MOST_LINES else ""]
    return Cause(slip.id, slip.sentence, " ".join(filter(None, evidence)))
