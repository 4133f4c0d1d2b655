"""A Bayes net: a graph without cycles, and a table P(X | parents of X) for each variable X."""

import reprlib
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from graphlib import CycleError, TopologicalSorter
from math import fsum
from typing import Any

from ghostbusters.bayes.domains import (
    Assignment,
    Domains,
    Value,
    Variable,
    format_list,
    format_assignment,
    unknown,
    variables_in,
)
from ghostbusters.bayes.factor import Factor
from ghostbusters.errors import InputError, tagged

Edge = tuple[Variable, Variable]
"""From a parent to its child."""

_TOLERANCE = 1e-6  # Wide enough for a row that was normalized in 32-bit floats.


class BayesNet:
    """A net whose tables are still to be set. Whatever it hands out is the caller's own copy."""

    def __init__(
        self,
        variables: Iterable[Variable],
        edges: Iterable[Edge],
        domains: Mapping[Variable, Iterable[Value]],
    ) -> None:
        self._parents: dict[Variable, dict[Variable, None]] = {
            variable: {} for variable in variables_in(variables)
        }
        for edge in edges:
            if not (isinstance(edge, tuple | list) and len(edge) == 2):
                raise InputError(f"an edge is a pair (parent, child), not {reprlib.repr(edge)}.")
            self.check_variables(edge)
            self._parents[edge[1]][edge[0]] = None
        try:
            self._linear = list(TopologicalSorter(self._parents).static_order())
        except CycleError as error:
            cycle = " -> ".join(map(str, error.args[1]))
            raise InputError(f"the edges form a cycle, {cycle}. A Bayes net has none.") from None
        given = Domains.of(domains)
        self.domains = Domains({variable: given.places(variable) for variable in self._parents})
        """What `variableDomainsDict` copies. A factor can share it."""
        self._tables: dict[Variable, Factor] = {}

    # The graph

    def variablesSet(self) -> set[Variable]:
        """Every variable."""
        return set(self._parents)

    def variableDomainsDict(self) -> dict[Variable, list[Value]]:
        """Each variable's values."""
        return self.domains.as_dict()

    def parents(self, variable: Variable) -> list[Variable]:
        """One variable's parents, in the order of the edges."""
        self.check_variables([variable])
        return list(self._parents[variable])

    def inEdges(self) -> dict[Variable, set[Variable]]:
        """Each variable's parents."""
        return {variable: set(parents) for variable, parents in self._parents.items()}

    def outEdges(self) -> dict[Variable, set[Variable]]:
        """Each variable's children."""
        children: dict[Variable, set[Variable]] = {variable: set() for variable in self._parents}
        for child, parents in self._parents.items():
            for parent in parents:
                children[parent].add(child)
        return children

    def linearizeVariables(self) -> list[Variable]:
        """The variables, each after its parents."""
        return list(self._linear)

    def check_variables(self, variables: Iterable[Variable]) -> None:
        """Refuse any name that the net does not have."""
        for variable in variables_in(variables):
            if variable not in self._parents:
                raise tagged("not-in-net", unknown(variable, self._parents, "the net has"))

    # The tables

    def getCPT(self, variable: Variable) -> Factor:
        """The conditional probability table P(variable | its parents)."""
        self.check_variables([variable])
        if variable not in self._tables:
            raise InputError(f"{variable} has no table yet. Give it one with setCPT or fill.")
        return copy(self._tables[variable])

    def setCPT(self, variable: Variable, factor: Factor) -> None:
        """Keep a copy of P(variable | its parents), which must sum to 1 for each of their rows."""
        table = Factor([variable], self.parents(variable), self.domains)
        if not (
            isinstance(factor, Factor)
            and factor.unconditionedVariables() == {variable}
            and factor.variablesSet() == table.variablesSet()
        ):
            raise InputError(f"the table of {variable} must be {table!r}, not {factor!r}.")
        for row in table.assignments():
            table.setProbability(row, float(factor.getProbability(row)))
        for given in self._parent_rows(variable):
            total = fsum(
                table.getProbability(given | {variable: x}) for x in self.domains[variable]
            )
            if abs(total - 1) > _TOLERANCE:
                where = f" where {format_assignment(given)}" if given else ""
                raise InputError(f"{table.title} sums to {total:.10g}{where}, and must sum to 1.")
        self._tables[variable] = table

    def fill(self, variable: Variable, rows: Mapping[Any, Any] | Callable[..., Any]) -> None:
        """`setCPT` from distributions, each a dict from the variable's values to probabilities.

        `rows` is a function of the parents' values, or a dict from those values: a tuple for
        several parents, a bare value for one. With no parents it is the distribution itself.
        """
        parents = self.parents(variable)
        table = Factor([variable], parents, self.domains)
        for given in self._parent_rows(variable):
            values = tuple(given[parent] for parent in parents)
            distribution = rows(*values) if callable(rows) else _look_up(rows, values)
            if not isinstance(distribution, Mapping):
                where = f" for {format_assignment(given)}" if given else ""
                raise InputError(f"{table.title} needs a dict of probabilities{where}.")
            for value, p in distribution.items():
                table.setProbability(given | {variable: value}, p)
        self.setCPT(variable, table)

    def _parent_rows(self, variable: Variable) -> Iterable[dict[Variable, Value]]:
        return Factor([], self._parents[variable], self.domains).assignments()

    # Evidence

    def narrowed(self, evidence: Assignment | None) -> Domains:
        """The domains, in which each evidence variable has only the value that was seen."""
        evidence = evidence or {}
        if not isinstance(evidence, Mapping):
            raise InputError(
                f"evidence is a dict from variables to values, not {reprlib.repr(evidence)}."
            )
        self.check_variables(evidence)
        for variable, value in evidence.items():
            self.domains.check(variable, value)
        return Domains({**self.domains, **{name: [value] for name, value in evidence.items()}})

    def getReducedVariableDomains(self, evidence: Assignment) -> dict[Variable, list[Value]]:
        """`narrowed`, as a plain dict."""
        return self.narrowed(evidence).as_dict()

    def getCPTWithEvidence(self, variable: Variable, evidence: Assignment | None = None) -> Factor:
        """One table, with only the rows that agree with the evidence."""
        return self.getCPT(variable).specializeVariableDomains(self.narrowed(evidence))

    def getAllCPTsWithEvidence(self, evidence: Assignment | None = None) -> list[Factor]:
        """Every table, with only the rows that agree with the evidence."""
        domains = self.narrowed(evidence)
        return [self.getCPT(name).specializeVariableDomains(domains) for name in self._parents]

    def __repr__(self) -> str:
        return f"<BayesNet of {format_list(self._parents)}>"

    def __str__(self) -> str:
        return "\n\n".join(
            str(self._tables.get(name) or f"{name} has no table. Its parents: {list(parents)}")
            for name, parents in self._parents.items()
        )


def _look_up(rows: object, values: tuple[Value, ...]) -> object:
    if not values or not isinstance(rows, Mapping):
        return rows
    return rows.get(values if len(values) > 1 else values[0])


def constructEmptyBayesNet(
    variables: Iterable[Variable],
    edges: Iterable[Edge],
    domains: Mapping[Variable, Iterable[Value]],
) -> BayesNet:
    """A net with these variables and edges, and no tables yet."""
    return BayesNet(variables, edges, domains)
