"""A factor: a table with one number for each assignment of its variables.

>>> coin = Factor(["Coin"], [], {"Coin": ["heads", "tails"]})
>>> coin.setProbability({"Coin": "heads"}, 0.25)
>>> [coin.getProbability(row) for row in coin.getAllPossibleAssignmentDicts()]
[0.25, 0.0]
"""

import reprlib
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, product
from math import inf, isclose, log10, prod

from ghostbusters.bayes import printing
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


class Factor:
    """P(unconditioned | conditioned), with every row 0 at first.

    `domains` gives each variable's values. It may have more variables than the factor, and so may
    an assignment.
    """

    def __init__(
        self,
        unconditioned: Iterable[Variable],
        conditioned: Iterable[Variable],
        domains: Mapping[Variable, Iterable[Value]],
    ) -> None:
        self._unconditioned = variables_in(unconditioned)
        self._conditioned = variables_in(conditioned)
        if both := self.unconditionedVariables() & self.conditionedVariables():
            raise tagged(
                "on-both-sides",
                InputError(
                    f"{format_list(variables_in(both))} cannot be both unconditioned and conditioned "
                    "in one factor."
                ),
            )
        self.domains = Domains.of(domains)
        """What `variableDomainsDict` copies. A new factor can share it."""
        # From one row to the next, the first variable changes fastest.
        self._places = {name: self.domains.places(name) for name in reversed(self.variables())}
        rows = prod(map(len, self._places.values()))
        check_size(rows, self.title, "Use fewer variables or values, or another elimination order.")
        self._numbers = [0.0] * rows

    def unconditionedVariables(self) -> set[Variable]:
        """The variables to the left of the bar, as a new set."""
        return set(self._unconditioned)

    def conditionedVariables(self) -> set[Variable]:
        """The variables to the right of the bar, as a new set."""
        return set(self._conditioned)

    def variables(self) -> tuple[Variable, ...]:
        """The unconditioned variables, and then the conditioned."""
        return self._unconditioned + self._conditioned

    def variablesSet(self) -> set[Variable]:
        """All its variables, as a new set."""
        return set(self._places)

    def variableDomainsDict(self) -> dict[Variable, list[Value]]:
        """A copy of the domains that it was made with, those of other variables too."""
        return self.domains.as_dict()

    def assignments(self) -> Iterator[dict[Variable, Value]]:
        """The assignment of each row, one at a time."""
        for values in product(*self._places.values()):
            yield dict(zip(self._places, values, strict=True))

    def getAllPossibleAssignmentDicts(self) -> list[dict[Variable, Value]]:
        """The assignment of each row."""
        return list(self.assignments())

    def getProbability(self, assignment: Assignment) -> float:
        """The number in the row that agrees with this assignment."""
        return self._numbers[self._row(assignment)]

    def setProbability(self, assignment: Assignment, p: float) -> None:
        """Put a number in the row that agrees with this assignment."""
        try:
            usable = bool(0 <= p < inf)
        except (TypeError, ValueError, ArithmeticError):
            usable = False
        if not usable:
            raise InputError(f"{self.title} cannot hold {reprlib.repr(p)}: it is no probability.")
        self._numbers[self._row(assignment)] = p

    def specializeVariableDomains(self, domains: Mapping[Variable, Iterable[Value]]) -> "Factor":
        """A new factor with only the rows that lie within these narrower domains."""
        if not (isinstance(domains, Domains) and all(name in domains for name in self._places)):
            domains = {**self.variableDomainsDict(), **domains}
        narrowed = Factor(self._unconditioned, self._conditioned, domains)
        narrowed._numbers = [self.getProbability(row) for row in narrowed.assignments()]
        return narrowed

    @property
    def title(self) -> str:
        """Such as `P(Alarm | Burglary, Earthquake)`."""
        given = f" | {format_list(self._conditioned)}" if self._conditioned else ""
        return f"P({format_list(self._unconditioned)}{given})"

    def _row(self, assignment: Assignment) -> int:
        row = 0
        try:
            for variable, places in self._places.items():
                row = row * len(places) + places[assignment[variable]]
        except (LookupError, TypeError):
            pass
        else:
            return row
        if not isinstance(assignment, Mapping):
            raise tagged(
                "no-assignment",
                InputError(
                    "an assignment is a dict from variables to values, not "
                    f"{reprlib.repr(assignment)}."
                ),
            )
        if variable in assignment:
            self.domains.check(variable, assignment[variable])
        raise tagged(
            "value-missing",
            InputError(
                f"{self.title} needs a value for {variable}, and the assignment "
                f"{reprlib.repr(assignment)} has none."
            ),
        )

    def __eq__(self, other: object) -> bool:
        """The same variables and values in any order, and the same numbers but for round-off."""
        return (
            isinstance(other, Factor)
            and self.unconditionedVariables() == other.unconditionedVariables()
            and self.conditionedVariables() == other.conditionedVariables()
            and all(self._places[v].keys() == other._places[v].keys() for v in self._places)
            and all(
                isclose(self.getProbability(row), other.getProbability(row))
                for row in self.assignments()
            )
        )

    def __hash__(self) -> int:
        return hash(frozenset(self._places))

    def __copy__(self) -> "Factor":
        return self.specializeVariableDomains(self.domains)

    def __repr__(self) -> str:
        return f"<Factor {self.title}>"

    def __str__(self) -> str:
        return self._table().as_text()

    def _repr_html_(self) -> str:
        return self._table().as_html()

    def _table(self) -> printing.Table:
        shown = islice(zip(self.assignments(), self._numbers, strict=True), printing.MOST_ROWS)
        rows = [(list(row.values()), p) for row, p in shown]
        return printing.Table(self.title, list(self._places), rows, len(self._numbers))


def check_size(rows: int, what: str, advice: str) -> None:
    """Refuse a factor that is too large, before any memory is spent on it."""
    if rows > MAX_ROWS:
        count = f"{rows:,}" if rows < 10**15 else f"about 10^{log10(rows):.0f}"
        raise InputError(f"{what} would have {count} rows, and the limit is {MAX_ROWS:,}. {advice}")
