"""A conditional distribution, given as a dict of rows or as a function, and checked either way."""

from collections.abc import Callable, Hashable, Mapping
from math import fsum
from numbers import Real
from typing import Any

from ghostbusters.errors import InputError

Row = Mapping[Any, float]
Rows = Mapping[Any, Row] | Callable[[Any, Any], Row]

_ROUND_OFF = 2**-23
"""What each entry can add to the error of a row that was normalized in 32-bit floats."""


def checked(row: object, name: str) -> dict[Any, float]:
    """A copy of a row without its zeros or its round-off, if it is a distribution."""
    if not isinstance(row, Mapping):
        raise InputError(f"{name} is {row!r}, and must be a dict from outcomes to probabilities.")
    slack = (len(row) + 1) * _ROUND_OFF
    for outcome, chance in row.items():
        if not isinstance(chance, float | Real) or not 0 <= float(chance) <= 1 + slack:
            raise InputError(f"{name}[{outcome!r}] is {chance!r}, which is not a probability.")
    total = fsum(row.values())
    if abs(total - 1) > slack:
        raise InputError(f"{name} sums to {total:.10g}, and must sum to 1.")
    return {outcome: float(chance) / total for outcome, chance in row.items() if chance}


class Table:
    """P(outcome | state, action). A dict is checked at once, and a function at each call."""

    def __init__(self, name: str, rows: Rows) -> None:
        self.name = name
        self.rows: dict[Hashable, Row] = {}
        self.outcomes: dict[Hashable, None] = {}
        """The rows, and every outcome that they name. Both stay empty for a function."""
        self._function = rows if callable(rows) else None
        if isinstance(rows, Mapping):
            self.rows = {state: checked(row, f"{name}[{state!r}]") for state, row in rows.items()}
            self.outcomes = {outcome: None for row in rows.values() for outcome in row}
        elif not callable(rows):
            raise InputError(f"{name} must be a dict of rows, or a function of (state, action).")

    def row(self, state: Hashable, action: object = None) -> Row:
        """The outcomes that are possible, each with its chance."""
        if self._function:
            return checked(self._function(state, action), f"{self.name}({state!r}, {action!r})")
        if state not in self.rows:
            raise InputError(f"{self.name} has no row for the state {state!r}.")
        return self.rows[state]
