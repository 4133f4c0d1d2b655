"""`int / int`, which Python 2 floors and Python 3 does not.

`a / b` is run as `a / divisor(b)`. Python asks a subclass of `int` first, even when it stands on
the right, so this serves `a /= b` too.
"""

import operator
from collections.abc import Callable
from typing import Any


class Quotient(float):
    """The true quotient, which counts as the floored one where an integer is needed.

    It is for a file that does not show its Python: `1 / n` and `range(n / k)` both work.
    """

    floored: int

    def __new__(cls, value: float, floored: int) -> "Quotient":
        quotient = super().__new__(cls, value)
        quotient.floored = floored
        return quotient

    def __getnewargs__(self) -> Any:
        return float(self), self.floored

    def __index__(self) -> int:
        return self.floored

    def _with(self, other: Any, operate: Callable[[Any, Any], Any]) -> Any:
        if not isinstance(other, int | float):
            return NotImplemented
        value = operate(float(self), float(other))
        return Quotient(value, operate(self.floored, other)) if isinstance(other, int) else value

    def __add__(self, other: Any) -> Any:
        return self._with(other, operator.add)

    def __sub__(self, other: Any) -> Any:
        return self._with(other, operator.sub)

    def __mul__(self, other: Any) -> Any:
        return self._with(other, operator.mul)

    def __rsub__(self, other: Any) -> Any:
        if isinstance(other, Quotient):
            return float(other) - float(self)
        return self._with(other, lambda mine, theirs: theirs - mine)

    __radd__, __rmul__ = __add__, __mul__


class _Flooring(int):
    def __rtruediv__(self, other: Any) -> Any:
        return other // int(self) if isinstance(other, int) else NotImplemented


class _Undecided(int):
    def __rtruediv__(self, other: Any) -> Any:
        if not isinstance(other, int):
            return NotImplemented
        return Quotient(other / int(self), other // int(self))


def flooring(divisor: Any) -> Any:
    """A divisor for Python 2."""
    return _Flooring(divisor) if type(divisor) is int else divisor


def undecided(divisor: Any) -> Any:
    """A divisor for either Python."""
    return _Undecided(divisor) if type(divisor) is int else divisor
