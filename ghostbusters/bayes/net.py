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
    format_assignment,
    format_list,
    unknown_variable,
    variables_in,
)
from ghostbusters.bayes.factor import Factor
from ghostbusters.errors import InputError, tagged

Edge = tuple[Variable, Variable]
"""A parent and its child."""

_TOLERANCE = 1e-6  # Wide enough for a row that was normalized in 32-bit floats.


class BayesNet:
    """A Bayes net. It starts with no tables, and `setCPT` or `fill` gives a variable its table.

    Every set, dict and table that a method returns is a copy, which the caller may change.
    """

    def __init__(
        self,
        variables: Iterable[Variable],
        edges: Iterable[Edge],
        domains: Mapping[Variable, Iterable[Value]],
    ) -> None:
        # Each inner dict is a set of parents that keeps the order of the edges.
        self._parents: dict[Variable, dict[Variable, None]] = {
            variable: {} for variable in variables_in(variables)
        }
        for edge in edges:
            if not (isinstance(edge, tuple | list) and len(edge) == 2):
                raise InputError(f"an edge is a pair (parent, child), not {reprlib.repr(edge)}.")
            self.check_variables(edge)
            parent, child = edge
            self._parents[child][parent] = None
        try:
            self._parents_first = list(TopologicalSorter(self._parents).static_order())
        except CycleError as error:
            _, variables_in_cycle = error.args
            cycle = " -> ".join(map(str, variables_in_cycle))
            raise InputError(f"the edges form a cycle, {cycle}. A Bayes net has none.") from None
        all_domains = Domains.of(domains)
        self.domains = Domains({name: all_domains.indices(name) for name in self._parents})
        """The values of each variable. This mapping is immutable, so factors can share it."""
        self._tables: dict[Variable, Factor] = {}

    # The graph

    def variablesSet(self) -> set[Variable]:
        """Return the set of all the variables."""
        return set(self._parents)

    def variableDomainsDict(self) -> dict[Variable, list[Value]]:
        """Return a dict from each variable to the list of its values."""
        return self.domains.as_dict()

    def parents(self, variable: Variable) -> list[Variable]:
        """Return a variable's parents, in the order in which their edges were given."""
        self.check_variables([variable])
        return list(self._parents[variable])

    def inEdges(self) -> dict[Variable, set[Variable]]:
        """Return a dict from each variable to the set of its parents."""
        return {variable: set(parents) for variable, parents in self._parents.items()}

    def outEdges(self) -> dict[Variable, set[Variable]]:
        """Return a dict from each variable to the set of its children."""
        children: dict[Variable, set[Variable]] = {variable: set() for variable in self._parents}
        for child, parents in self._parents.items():
            for parent in parents:
                children[parent].add(child)
        return children

    def linearizeVariables(self) -> list[Variable]:
        """Return the variables in an order in which each comes after its parents."""
        return list(self._parents_first)

    def check_variables(self, variables: Iterable[Variable]) -> None:
        """Raise an `InputError` if any of these names is not a variable of the net."""
        for variable in variables_in(variables):
            if variable not in self._parents:
                error = unknown_variable(variable, self._parents, "the net has")
                raise tagged("not-in-net", error)

    # The tables

    def getCPT(self, variable: Variable) -> Factor:
        """Return the conditional probability table (CPT), P(variable | its parents)."""
        self.check_variables([variable])
        if variable not in self._tables:
            raise InputError(f"{variable} has no table yet. Give it one with setCPT or fill.")
        return copy(self._tables[variable])

    def setCPT(self, variable: Variable, factor: Factor) -> None:
        """Store a copy of `factor` as the table P(variable | its parents).

        The table must sum to 1 for each assignment of the parents.
        """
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
                table.getProbability(given | {variable: value}) for value in self.domains[variable]
            )
            if abs(total - 1) > _TOLERANCE:
                where = f" where {format_assignment(given)}" if given else ""
                raise InputError(f"{table.title} sums to {total:.10g}{where}, and must sum to 1.")
        self._tables[variable] = table

    def fill(self, variable: Variable, rows: Mapping[Any, Any] | Callable[..., Any]) -> None:
        """Set a variable's table from one distribution for each assignment of its parents.

        A distribution is a dict from the variable's values to probabilities. `rows` is either a
        function that takes the parents' values and returns the distribution, or a dict of
        distributions. Its keys are tuples of values if there are several parents, and bare values
        if there is one. If there are no parents, `rows` may be the distribution itself.
        """
        parents = self.parents(variable)
        table = Factor([variable], parents, self.domains)
        for given in self._parent_rows(variable):
            values = tuple(given[parent] for parent in parents)
            distribution = _distribution_for(rows, values)
            if not isinstance(distribution, Mapping):
                where = f" for {format_assignment(given)}" if given else ""
                raise InputError(f"{table.title} needs a dict of probabilities{where}.")
            for value, probability in distribution.items():
                table.setProbability(given | {variable: value}, probability)
        self.setCPT(variable, table)

    def _parent_rows(self, variable: Variable) -> Iterable[dict[Variable, Value]]:
        """Return every assignment of a variable's parents."""
        return Factor([], self._parents[variable], self.domains).assignments()

    # Evidence

    def narrowed(self, evidence: Assignment | None) -> Domains:
        """Return the domains, with each evidence variable narrowed to its observed value."""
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
        """Return the same domains as `narrowed`, but as a plain dict of lists."""
        return self.narrowed(evidence).as_dict()

    def getCPTWithEvidence(self, variable: Variable, evidence: Assignment | None = None) -> Factor:
        """Return a variable's table, with only the rows that agree with the evidence."""
        return self.getCPT(variable).specializeVariableDomains(self.narrowed(evidence))

    def getAllCPTsWithEvidence(self, evidence: Assignment | None = None) -> list[Factor]:
        """Return a list of all the tables, with only the rows that agree with the evidence."""
        domains = self.narrowed(evidence)
        return [self.getCPT(name).specializeVariableDomains(domains) for name in self._parents]

    def __repr__(self) -> str:
        return f"<BayesNet of {format_list(self._parents)}>"

    def __str__(self) -> str:
        sections = []
        for name, parents in self._parents.items():
            if name in self._tables:
                sections.append(str(self._tables[name]))
            else:
                sections.append(f"{name} has no table. Its parents: {list(parents)}")
        return "\n\n".join(sections)


def _distribution_for(rows: object, values: tuple[Value, ...]) -> object:
    """Return what the `rows` of `BayesNet.fill` hold for these values of the parents."""
    if callable(rows):
        return rows(*values)
    if not values or not isinstance(rows, Mapping):
        return rows
    return rows.get(values if len(values) > 1 else values[0])


def constructEmptyBayesNet(
    variables: Iterable[Variable],
    edges: Iterable[Edge],
    domains: Mapping[Variable, Iterable[Value]],
) -> BayesNet:
    """Return a net with these variables and edges, and no tables yet.

    An edge is a pair (parent, child). `domains` is a dict from each variable to its values.
    """
    return BayesNet(variables, edges, domains)
