"""Reading the poses or the weights in a reply, or else saying why there are none."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from autograder.core.exam import Criterion, Exam
from autograder.core.failure import Cause, Failure
from autograder.core.student import GARBLED, Reply

Item = TypeVar("Item")

TOLERANCE = 1e-4
"""For a length, an angle or a weight. Single-precision arithmetic stays within it."""

_NOTHING = Cause("nothing-returned", "The function ends without returning its list.")
_ONE_ITEM = Cause(
    "one-item-returned",
    "Only one item comes back, as when `return` stands inside the loop, or `append` after it.",
)


def items_in(reply: Reply, n: int, kind: str, read: Callable[[Any], Item]) -> list[Item]:
    """The items of all the calls, which had n particles each. Anything else is a `Failure`."""
    if reply.mishap:
        raise reply.mishap
    try:
        items = [read(item) for data in reply.results for item in _items(data, n, kind)]
    except (TypeError, ValueError, LookupError):
        items = []
    if not items:
        raise Failure.of_error(GARBLED)
    return items


def fail_all(exam: Exam, criteria: Iterable[Criterion], failure: Failure, scene: str) -> None:
    """A scene that gave no result breaks each promise that it was there to try."""
    failure.scene = scene
    if failure.unwritten:
        raise failure
    for criterion in criteria:
        exam.fail(criterion.name, failure)
    if exam.student.gone:
        raise failure


def spelt(values: Iterable[float]) -> str:
    """Such as "(1.5, -2, 0.785)"."""
    return f"({', '.join(f'{value:.6g}' for value in values)})"


def _items(data: Any, n: int, kind: str) -> Any:
    if "whole" in data:
        failure = Failure.of_error(f"It returned {data['whole'][:200]}, which is not a list.")
        failure.cause = _NOTHING if data["whole"] == "None" else None
    elif "item" in data:
        failure = Failure.of_error(f"Its list holds {data['item'][:200]}, which is not {kind}.")
    elif (count := len(data["items"])) != n:
        failure = Failure.of_error(
            f"Its list has the length {count:,}, and should have {n:,}: one item for each particle."
        )
        failure.cause = _ONE_ITEM if count == 1 else None
    else:
        return data["items"]
    raise failure
