"""A slip is a cause, with the names that show where it is in a student's code."""

from collections.abc import Iterable
from typing import NamedTuple

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure

DRAWS = "gauss normalvariate normal uniform"


class Slip(NamedTuple):
    """One kind of mistake."""

    id: str
    sentence: str
    near: str = ""
    """Names that its line may have, the likeliest first, parted by spaces."""
    evidence: str = ""


DEGREES = Slip(
    "degrees-for-radians",
    "An angle is converted to or from degrees. Every angle here is in radians, as sin, cos and "
    "atan2 have it.",
    "radians degrees",
)
VARIANCE = Slip(
    "variance-for-deviation",
    "A variance is confused with a deviation. Each noise is a standard deviation: use it as it is.",
)
SWAPPED_NOISES = Slip("noises-swapped", "One of the two noises is used in place of the other.")
FULL_TURN = Slip(
    "wrapped-from-zero",
    "An angle is wrapped to 0…2π, as `% (2 * pi)` does. Use wrap, for −π…π.",
    "tau pi",
)
REORDERED = Slip("order-changed", "The results are right, but not in the order of the particles.")


def only_cause(slips: Iterable[Slip], failure: Failure, exam: Exam) -> Cause | None:
    """The cause with its line, if just one slip fits."""
    fitting = {slip.id: slip for slip in slips}
    if len(fitting) != 1:
        return None
    [slip] = fitting.values()
    return Cause(slip.id, slip.sentence, slip.evidence)
