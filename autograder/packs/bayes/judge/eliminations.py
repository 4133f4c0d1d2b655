"""What a student's calls of `eliminate` show: the order that was followed, and factors lost."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from autograder.core.failure import Cause, Failure
from autograder.core.student import GARBLED
from ghostbusters.bayes import Factor
from ghostbusters.bayes.domains import listed


@dataclass(frozen=True)
class Elimination:
    """One call of `eliminate`."""

    variable: str
    over: frozenset[str]
    """The variables of the factor that it was given."""
    used: bool
    """Whether its result went into a later join or elimination."""
    joined_later: bool
    """Whether any join came after it."""


def eliminations_in(watched: Any) -> list[Elimination]:
    """The steps that the driver saw."""
    try:
        return [
            Elimination(
                str(x["variable"]), frozenset(map(str, x["over"])), x["used"], x["joined_later"]
            )
            for x in watched or ()
        ]
    except (TypeError, KeyError):
        raise Failure.of_error(GARBLED) from None


def disorder(
    steps: list[Elimination], tables: list[Factor], order: Sequence[str]
) -> tuple[str, Cause | None] | None:
    """What is wrong, unless each variable goes in its turn from no more than the join on it.

    Other calls may come between, as when a student compares their answer with enumeration.
    """
    everything = {name for table in tables for name in table.variables()}
    scopes, later = [table.variablesSet() for table in tables], iter(steps)
    for variable in order:
        needed = {name for scope in scopes if variable in scope for name in scope}
        scopes = [*(scope for scope in scopes if variable not in scope), needed - {variable}]
        if not any(x.variable == variable and x.over & everything <= needed for x in later):
            return _worded(steps, order, everything, variable, needed)
    return None


def _worded(
    steps: list[Elimination],
    order: Sequence[str],
    everything: set[str],
    variable: str,
    needed: set[str],
) -> tuple[str, Cause | None]:
    gone = list(dict.fromkeys(step.variable for step in steps))
    if not steps:
        return "Your code never called eliminate, so its order cannot be seen.", None
    if steps[0].over >= everything:
        return (
            f"You summed {gone[0]} out of a factor over all {len(everything)} variables.",
            Cause(
                "joined-before-summing",
                "Every table is joined before a variable is summed out, which is enumeration. Join "
                "only the factors that mention the variable, and eliminate it at once.",
            ),
        )
    if gone != list(order):
        return (
            f"You eliminated {listed(gone)}, and the order is {listed(order)}.",
            Cause("order-ignored", "The variables do not go in the order of eliminationOrder.")
            if set(gone) == set(order)
            else None,
        )
    over = next(step.over for step in steps if step.variable == variable) & everything
    return (
        f"You summed {variable} out of a factor over {listed(sorted(over))}. "
        f"The join on it needs only {listed(sorted(needed))}.",
        None,
    )
