"""Which variables a query must sum out, and in what order.

The order changes the cost, and never the answer. Joining on a variable builds a factor over all
the variables that share a factor with it, and a good order keeps those factors small.
"""

from collections.abc import Iterable, Iterator
from heapq import heapify, heappop, heappush
from math import prod

from ghostbusters.bayes.domains import Assignment, Variable, format_list, variables_in
from ghostbusters.bayes.factor import check_size
from ghostbusters.bayes.net import BayesNet
from ghostbusters.errors import InputError

_ADVICE_ON_CHOSEN_ORDER = (
    "No narrower join is left in the order that was chosen. Ask for fewer variables, give more "
    "evidence, or try an elimination order of your own."
)
_ADVICE_ON_GIVEN_ORDER = "Give another elimination order, or none to have one chosen."


def hidden_variables(
    net: BayesNet, query: Iterable[Variable], evidence: Assignment | None
) -> list[Variable]:
    """Return the variables that are in neither the query nor the evidence, parents first.

    This raises an `InputError` if the query or the evidence is not valid for the net.
    """
    query = variables_in(query)
    evidence = evidence or {}
    net.check_variables(query)
    net.narrowed(evidence)  # This checks the evidence.
    if not query:
        raise InputError("the query names no variable.")
    if in_both := [variable for variable in query if variable in evidence]:
        raise InputError(f"{format_list(in_both)} cannot be both in the query and in the evidence.")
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
    """Return `order` as a list after checking it, or choose a good order if it is None.

    A valid order has every hidden variable and no other, and needs no join that is too large. A
    chosen order starts with the barren variables, which have no query or evidence among their
    descendants, and so cannot affect the answer. It then always takes the smallest join.
    """
    hidden = hidden_variables(net, query, evidence)
    barren = _barren_variables(net, hidden)
    graph = _InteractionGraph(net, set(barren), evidence or {})
    if order is None:
        others = [variable for variable in hidden if variable in graph.join_rows]
        return barren + list(graph.eliminate_smallest_first(others))

    order = list(variables_in(order))
    net.check_variables(order)
    if extra := variables_in(set(order) - set(hidden)):
        raise InputError(
            f"the elimination order has {format_list(extra)}, which the query or the evidence "
            "needs."
        )
    if missing := variables_in(set(hidden) - set(order)):
        raise InputError(f"the elimination order leaves out {format_list(missing)}.")
    for variable in order:
        if variable in graph.join_rows:
            graph.eliminate(variable, _ADVICE_ON_GIVEN_ORDER)
    return order


def _barren_variables(net: BayesNet, hidden: list[Variable]) -> list[Variable]:
    """Return the hidden variables with no query or evidence among their descendants.

    Children come before their parents. In that order each table sums to 1, and is just dropped.
    """
    children = net.outEdges()
    barren: dict[Variable, None] = {}  # This is a set that keeps its order.
    for variable in reversed(hidden):
        if all(child in barren for child in children[variable]):
            barren[variable] = None
    return list(barren)


class _InteractionGraph:
    """A graph in which two variables are neighbours if they share a factor.

    It follows variable elimination without any numbers, to find the size of each join in advance.
    Barren variables and the evidence add no rows to a join, so they are left out.
    """

    def __init__(self, net: BayesNet, barren: set[Variable], evidence: Assignment) -> None:
        relevant = [name for name in net.linearizeVariables() if name not in barren]
        self._sizes = {name: len(net.domains[name]) for name in relevant if name not in evidence}
        self._neighbours: dict[Variable, set[Variable]] = {name: set() for name in self._sizes}
        self.join_rows = dict(self._sizes)
        """For each variable that is left, the number of rows in the join on it."""
        for name in relevant:
            self._connect({name, *net.parents(name)} & self._sizes.keys())

    def eliminate(self, variable: Variable, advice: str) -> set[Variable]:
        """Remove a variable and return its neighbours, which now share a factor.

        If the join on the variable is too large, this raises an `InputError` with the advice.
        """
        check_size(self.join_rows.pop(variable), f"the join on {variable}", advice)
        neighbours = self._neighbours.pop(variable)
        for neighbour in neighbours:
            self._neighbours[neighbour].remove(variable)
            self.join_rows[neighbour] //= self._sizes[variable]
        self._connect(neighbours)
        return neighbours

    def eliminate_smallest_first(self, variables: list[Variable]) -> Iterator[Variable]:
        """Eliminate and yield each variable, always taking the first whose join is smallest."""
        index_of = {variable: index for index, variable in enumerate(variables)}
        queue = [(self.join_rows[variable], index) for variable, index in index_of.items()]
        heapify(queue)
        while queue:
            rows, index = heappop(queue)
            variable = variables[index]
            if self.join_rows.get(variable) != rows:
                continue  # The variable is gone, or the queue has a newer entry for it.
            yield variable
            for neighbour in self.eliminate(variable, _ADVICE_ON_CHOSEN_ORDER) & index_of.keys():
                heappush(queue, (self.join_rows[neighbour], index_of[neighbour]))

    def _connect(self, variables: set[Variable]) -> None:
        """Make all of these variables neighbours of each other."""
        for variable in variables:
            for new_neighbour in variables - self._neighbours[variable] - {variable}:
                self._neighbours[variable].add(new_neighbour)
                self.join_rows[variable] *= self._sizes[new_neighbour]
