"""Which variables a query must sum out, and in what order.

The order changes only the cost: joining on a variable builds a factor over all its neighbours.
"""

from collections.abc import Iterable, Iterator
from heapq import heapify, heappop, heappush
from math import prod

from ghostbusters.bayes.domains import Assignment, Variable, format_list, variables_in
from ghostbusters.bayes.factor import check_size
from ghostbusters.bayes.net import BayesNet
from ghostbusters.errors import InputError

_CHOSEN_TOO_WIDE = (
    "No narrower join is left in the order that was chosen. Ask for fewer variables, give more "
    "evidence, or try an elimination order of your own."
)
_GIVEN_TOO_WIDE = "Give another elimination order, or none to have one chosen."


def hidden_variables(
    net: BayesNet, query: Iterable[Variable], evidence: Assignment | None
) -> list[Variable]:
    """Those that are neither asked for nor seen, parents first. This checks the query too."""
    query, evidence = variables_in(query), evidence or {}
    net.check_variables(query)
    net.narrowed(evidence)
    if not query:
        raise InputError("the query names no variable.")
    if both := [variable for variable in query if variable in evidence]:
        raise InputError(f"{format_list(both)} cannot be both in the query and in the evidence.")
    check_size(
        prod(len(net.domains[variable]) for variable in query),
        f"the answer for {format_list(query)}",
        "It has a row for each combination of their values, so ask for fewer variables at a time.",
    )
    kept = {*query, *evidence}
    return [variable for variable in net.linearizeVariables() if variable not in kept]


def elimination_order(
    net: BayesNet,
    query: Iterable[Variable],
    evidence: Assignment | None = None,
    order: Iterable[Variable] | None = None,
) -> list[Variable]:
    """The given order, once it has been checked, or with none given a good one."""
    hidden = hidden_variables(net, query, evidence)
    barren = _barren(net, hidden)
    graph = _Graph(net, {*barren}, evidence or {})
    if order is None:
        return barren + list(graph.cheapest_first([x for x in hidden if x in graph.rows]))
    order = list(variables_in(order))
    net.check_variables(order)
    if extra := variables_in({*order} - {*hidden}):
        raise InputError(
            f"the elimination order has {format_list(extra)}, which the query or the evidence needs."
        )
    if missing := variables_in({*hidden} - {*order}):
        raise InputError(f"the elimination order leaves out {format_list(missing)}.")
    for variable in order:
        if variable in graph.rows:
            graph.remove(variable, _GIVEN_TOO_WIDE)
    return order


def _barren(net: BayesNet, hidden: list[Variable]) -> list[Variable]:
    """Those with no query or evidence below them, children first. Each table then just drops."""
    children = net.outEdges()
    barren: dict[Variable, None] = {}
    for variable in reversed(hidden):
        if all(child in barren for child in children[variable]):
            barren[variable] = None
    return list(barren)


class _Graph:
    """Elimination without the numbers. Two variables are neighbours if they share a factor."""

    def __init__(self, net: BayesNet, barren: set[Variable], evidence: Assignment) -> None:
        tables = [name for name in net.linearizeVariables() if name not in barren]
        self._sizes = {name: len(net.domains[name]) for name in tables if name not in evidence}
        self._neighbours: dict[Variable, set[Variable]] = {name: set() for name in self._sizes}
        self.rows = dict(self._sizes)
        """For each variable that is left, the size of the join on it."""
        for name in tables:
            self._connect({name, *net.parents(name)} & self._sizes.keys())

    def remove(self, variable: Variable, advice: str) -> set[Variable]:
        """Eliminate a variable. Its neighbours, which are returned, now share a factor."""
        check_size(self.rows.pop(variable), f"the join on {variable}", advice)
        neighbours = self._neighbours.pop(variable)
        for other in neighbours:
            self._neighbours[other].remove(variable)
            self.rows[other] //= self._sizes[variable]
        self._connect(neighbours)
        return neighbours

    def cheapest_first(self, variables: list[Variable]) -> Iterator[Variable]:
        """Eliminate these variables, each time the one whose join is smallest."""
        rank = {variable: i for i, variable in enumerate(variables)}
        queue = [(self.rows[variable], i) for variable, i in rank.items()]
        heapify(queue)
        while queue:
            rows, i = heappop(queue)
            if self.rows.get(variables[i]) == rows:  # Otherwise this entry is out of date.
                yield variables[i]
                for other in self.remove(variables[i], _CHOSEN_TOO_WIDE) & rank.keys():
                    heappush(queue, (self.rows[other], rank[other]))

    def _connect(self, variables: set[Variable]) -> None:
        for one in variables:
            for other in variables - self._neighbours[one] - {one}:
                self._neighbours[one].add(other)
                self.rows[one] *= self._sizes[other]
