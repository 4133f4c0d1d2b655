"""Reading the factor or the net in a reply, or else saying why there is none."""

from collections.abc import Callable
from typing import Any, TypeVar

from autograder.core.failure import Cause, Failure
from autograder.core.student import GARBLED, Reply

Result = TypeVar("Result")


def returned(
    reply: Reply, kind: str, read: Callable[[Any], Result], where: str
) -> Result | Failure:
    """What `read` makes of the one result. A result of another kind comes as its `repr`."""
    if failure := reply.mishap:
        return failure.at(where)
    try:
        [data] = reply.results
        if not isinstance(data, str):
            return read(data)
    except (TypeError, ValueError, LookupError, AttributeError):
        return Failure.of_error(GARBLED)
    failure = Failure.of_error(f"It returned {data[:200]}, which is not a {kind}.", where)
    if data == "None":
        failure.cause = Cause(
            "nothing-returned", f"The function ends without returning its {kind}."
        )
    return failure
