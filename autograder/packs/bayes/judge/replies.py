"""Reading the factor or the net in a reply, or else saying why there is none."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from autograder.core.failure import Failure
from autograder.core.student import GARBLED, Reply

Result = TypeVar("Result")

Refusals = Mapping[str, str]
"""Some words of one of the library's errors, and the cause that they show."""

_ANYWHERE: Refusals = {
    "needs a value for": "A factor is given an assignment that lacks one of its variables.",
    "an assignment is a dict": "A row is named by something that is not an assignment dict.",
    "must be a flat list of names": "The variables are not given as one flat collection of names.",
    "must be a dict from each variable": "The domains are not given as a dict.",
    "the domains have no variable": "A variable is used that has no entry in the domains.",
    "must be a list of values": "A domain is a single value. It should be a list of them.",
    "cannot be the keys of a dict": "A value in a domain is itself a list, a set or a dict.",
    "more than once": "A domain repeats a value. List each value once.",
    "the net has no variable": "A name is used that is not among the net's variables.",
    "a Factor is needed here": "Something that is not a Factor is passed in place of one.",
    "a list of factors is needed": "The factors are not passed as a list.",
}


def returned(
    reply: Reply, kind: str, read: Callable[[Any], Result], where: str, refusals: Refusals
) -> Result | Failure:
    """What `read` makes of the one result. A result of another kind comes as its `repr`."""
    if failure := reply.mishap:
        for sign, cause in {**refusals, **_ANYWHERE}.items():
            if sign in (failure.mishap or ""):
                failure.misconception = failure.misconception or cause
        return failure.at(where)
    try:
        [data] = reply.results
        if not isinstance(data, str):
            return read(data)
    except (TypeError, ValueError, LookupError, AttributeError):
        return Failure.of_mishap(GARBLED)
    failure = Failure.of_mishap(f"It returned {data[:200]}, which is not a {kind}.", where)
    if data == "None":
        failure.misconception = f"The function ends without returning its {kind}."
    return failure
