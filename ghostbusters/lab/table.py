"""The probability tables of an HMM, which may be dicts or functions, and their validation."""

from collections.abc import Callable, Hashable, Mapping
from math import fsum
from numbers import Real
from typing import Any

from ghostbusters.errors import InputError

Row = Mapping[Any, float]
Rows = Mapping[Any, Row] | Callable[[Any, Any], Row]

_ROUND_OFF = 2**-23
"""The most that each entry adds to the error of a row that was normalized in 32-bit floats."""


def checked_row(row: object, name: str) -> dict[Any, float]:
    """Return a normalized copy of a row, without its zeros.

    Raises an `InputError` that mentions `name` unless the row is a dict of probabilities that sum
    to 1, apart from round-off.
    """
    if not isinstance(row, Mapping):
        raise InputError(f"{name} is {row!r}, and must be a dict from outcomes to probabilities.")
    tolerance = (len(row) + 1) * _ROUND_OFF
    for outcome, chance in row.items():
        if not isinstance(chance, float | Real) or not 0 <= float(chance) <= 1 + tolerance:
            raise InputError(f"{name}[{outcome!r}] is {chance!r}, which is not a probability.")
    total = fsum(row.values())
    if abs(total - 1) > tolerance:
        raise InputError(f"{name} sums to {total:.10g}, and must sum to 1.")
    return {outcome: float(chance) / total for outcome, chance in row.items() if chance}


class Table:
    """A conditional distribution P(outcome | state, action).

    A dict of rows is validated at once. A function's result is validated at every call.
    """

    def __init__(self, name: str, rows: Rows) -> None:
        self.name = name
        self.rows: dict[Hashable, Row] = {}
        """The row of each state. It is empty if the table is a function."""
        self.outcomes: dict[Hashable, None] = {}
        """Every outcome that those rows name, as an ordered set."""
        self._function = rows if callable(rows) else None
        if isinstance(rows, Mapping):
            self.rows = {
                state: checked_row(row, f"{name}[{state!r}]") for state, row in rows.items()
            }
            self.outcomes = {outcome: None for row in rows.values() for outcome in row}
        elif not callable(rows):
            raise InputError(f"{name} must be a dict of rows, or a function of (state, action).")

    def row(self, state: Hashable, action: object = None) -> Row:
        """Return the probability of each outcome that is possible in this state."""
        if self._function:
            return checked_row(self._function(state, action), f"{self.name}({state!r}, {action!r})")
        if state not in self.rows:
            raise InputError(f"{self.name} has no row for the state {state!r}.")
        return self.rows[state]
