"""A factor: a table with one number for each assignment of its variables.

>>> coin = Factor(["Coin"], [], {"Coin": ["heads", "tails"]})
>>> coin.setProbability({"Coin": "heads"}, 0.25)
>>> [coin.getProbability(row) for row in coin.getAllPossibleAssignmentDicts()]
[0.25, 0.0]
"""

import reprlib
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from itertools import islice, product
from math import inf, isclose, log10, prod

from ghostbusters.bayes.domains import (
    Assignment,
    Domains,
    Value,
    Variable,
    format_list,
    variables_in,
)
from ghostbusters.errors import InputError, tagged

MAX_ROWS = 1_000_000
_MOST_ROWS_SHOWN = 200


class Factor:
    """The table P(unconditioned | conditioned). Every row holds 0 at first.

    In P(A, B | C), the unconditioned variables A and B are left of the bar, and C is conditioned.

    `domains` is a dict from each variable to its values. It may have more variables than the
    factor does, and so may an assignment that picks a row.
    """

    def __init__(
        self,
        unconditioned: Iterable[Variable],
        conditioned: Iterable[Variable],
        domains: Mapping[Variable, Iterable[Value]],
    ) -> None:
        self._unconditioned = variables_in(unconditioned)
        self._conditioned = variables_in(conditioned)
        if on_both_sides := self.unconditionedVariables() & self.conditionedVariables():
            names = format_list(variables_in(on_both_sides))
            message = f"{names} cannot be both unconditioned and conditioned in one factor."
            raise tagged("on-both-sides", InputError(message))
        self.domains = Domains.of(domains)
        """The values of each variable. This mapping is immutable, so factors can share it."""
        # The order is reversed so that the first variable changes fastest from row to row.
        self._indices = {name: self.domains.indices(name) for name in reversed(self.variables())}
        rows = prod(map(len, self._indices.values()))
        check_size(rows, self.title, "Use fewer variables or values, or another elimination order.")
        self._numbers = [0.0] * rows

    def unconditionedVariables(self) -> set[Variable]:
        """Return the variables to the left of the bar, as a new set."""
        return set(self._unconditioned)

    def conditionedVariables(self) -> set[Variable]:
        """Return the variables to the right of the bar, as a new set."""
        return set(self._conditioned)

    def variables(self) -> tuple[Variable, ...]:
        """Return the unconditioned variables, followed by the conditioned variables."""
        return self._unconditioned + self._conditioned

    def variablesSet(self) -> set[Variable]:
        """Return all the variables, as a new set."""
        return set(self._indices)

    def variableDomainsDict(self) -> dict[Variable, list[Value]]:
        """Return a copy of all the domains that it was made with, even for other variables."""
        return self.domains.as_dict()

    def assignments(self) -> Iterator[dict[Variable, Value]]:
        """Yield the assignment of each row, such as `{"Coin": "heads"}`."""
        for values in product(*self._indices.values()):
            yield dict(zip(self._indices, values, strict=True))

    def getAllPossibleAssignmentDicts(self) -> list[dict[Variable, Value]]:
        """Return a list with the assignment of each row, such as `{"Coin": "heads"}`."""
        return list(self.assignments())

    def getProbability(self, assignment: Assignment) -> float:
        """Return the number in the row that agrees with this assignment."""
        return self._numbers[self._row_index(assignment)]

    def setProbability(self, assignment: Assignment, p: float) -> None:
        """Put `p`, which must be finite and at least 0, in the row of this assignment."""
        try:
            is_usable = bool(0 <= p < inf)
        except (TypeError, ValueError, ArithmeticError):
            is_usable = False
        if not is_usable:
            raise InputError(
                f"{self.title} cannot hold {reprlib.repr(p)}, which is not a probability."
            )
        self._numbers[self._row_index(assignment)] = p

    def specializeVariableDomains(self, domains: Mapping[Variable, Iterable[Value]]) -> "Factor":
        """Return a new factor with only the rows that lie within these narrower domains.

        A variable that `domains` does not mention keeps all its values.
        """
        # `Domains` are immutable, so they need no copy if they cover all of this factor.
        can_share = isinstance(domains, Domains) and all(name in domains for name in self._indices)
        if not can_share:
            domains = {**self.variableDomainsDict(), **domains}
        narrowed = Factor(self._unconditioned, self._conditioned, domains)
        narrowed._numbers = [self.getProbability(row) for row in narrowed.assignments()]
        return narrowed

    @property
    def title(self) -> str:
        """The factor's name, such as `P(Alarm | Burglary, Earthquake)`."""
        given = f" | {format_list(self._conditioned)}" if self._conditioned else ""
        return f"P({format_list(self._unconditioned)}{given})"

    def _row_index(self, assignment: Assignment) -> int:
        """Return the index in `_numbers` of an assignment's row.

        Each variable is one digit of the index. With two variables of three values each, the
        values with indices 2 and 1 are in row 2·3 + 1.
        """
        row = 0
        try:
            for variable, index_of in self._indices.items():
                row = row * len(index_of) + index_of[assignment[variable]]
        except (LookupError, TypeError):
            pass  # The errors are raised below, so that a traceback shows only one.
        else:
            return row

        shown = reprlib.repr(assignment)
        if not isinstance(assignment, Mapping):
            raise InputError(f"an assignment is a dict from variables to values, not {shown}.")
        if variable in assignment:  # The loop above stopped at this variable.
            self.domains.check(variable, assignment[variable])
        message = f"{self.title} needs a value for {variable}, and the assignment {shown} has none."
        raise tagged("value-missing", InputError(message))

    def __eq__(self, other: object) -> bool:
        """Compare the variables and values in any order, and the numbers apart from round-off."""
        return (
            isinstance(other, Factor)
            and self.unconditionedVariables() == other.unconditionedVariables()
            and self.conditionedVariables() == other.conditionedVariables()
            and all(
                self._indices[name].keys() == other._indices[name].keys() for name in self._indices
            )
            and all(
                isclose(self.getProbability(row), other.getProbability(row))
                for row in self.assignments()
            )
        )

    def __hash__(self) -> int:
        return hash(frozenset(self._indices))  # The numbers can change, so only variables count.

    def __copy__(self) -> "Factor":
        return self.specializeVariableDomains(self.domains)

    # Printing

    def __repr__(self) -> str:
        return f"<Factor {self.title}>"

    def __str__(self) -> str:
        """Return the title, and under it the first rows in aligned columns."""
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        return "\n".join([_printable(self.title), *lines, self._rows_not_shown()]).rstrip()

    def _repr_html_(self) -> str:
        """Return the first rows as an HTML table, which a notebook shows."""
        header, *rows = self._cells()
        caption = escape(_printable(self.title))
        body = "".join(_html_row("td", row) for row in rows)
        table = (
            f'<table><caption style="white-space: nowrap">{caption}</caption>'
            f"<thead>{_html_row('th', header)}</thead><tbody>{body}</tbody></table>"
        )
        footnote = self._rows_not_shown()
        return f"{table}<p>{footnote}</p>" if footnote else table

    def _cells(self) -> list[list[str]]:
        """Return the text of each cell of the header and of the rows that are shown."""
        cells = [[*map(_printable, self._indices), "probability"]]
        for row, number in zip(
            islice(self.assignments(), _MOST_ROWS_SHOWN), self._numbers, strict=False
        ):
            cells.append([*map(_printable, row.values()), f"{float(number):.6g}"])
        return cells

    def _rows_not_shown(self) -> str:
        """Return the last line of a table that is cut short, or "" if every row is shown."""
        count = len(self._numbers) - _MOST_ROWS_SHOWN
        return f"and {count:,} more rows" if count > 0 else ""


def check_size(rows: int, subject: str, advice: str) -> None:
    """Raise an `InputError` if a factor would be too large, before any memory is spent on it."""
    if rows > MAX_ROWS:
        count = f"{rows:,}" if rows < 10**15 else f"about 10^{log10(rows):.0f}"
        raise InputError(
            f"{subject} would have {count} rows, and the limit is {MAX_ROWS:,}. {advice}"
        )


def _printable(value: object) -> str:
    """Return a value as text that cannot break a line or send a command to a terminal."""
    text = str(value)
    return text if text.isprintable() else repr(text)


def _html_row(tag: str, texts: list[str]) -> str:
    cells = "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)
    return f"<tr>{cells}</tr>"
