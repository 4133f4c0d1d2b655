"""What keeps variable elimination linear in time, and free of underflow, on thousands of variables.

A net of a few dozen variables needs none of this.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import MIN_EMIN, Context, Decimal
from typing import cast

from ghostbusters.bayes.domains import Assignment, Domains, Variable, variables_in
from ghostbusters.bayes.factor import Factor
from ghostbusters.bayes.net import BayesNet

WIDE = Context(prec=28, Emin=MIN_EMIN)
"""Decimal arithmetic in which no product of probabilities is too small. Floats end at 10⁻³²⁴."""

_EVIDENCE = "<the evidence>"


def condensed(net: BayesNet, evidence: Assignment | None) -> list[Factor]:
    """The tables given the evidence, in decimals, with one variable in place of all those seen.

    Otherwise the factor that moves along a chain would gain a variable at each reading.
    """
    evidence = evidence or {}
    domains = Domains({**net.domains, _EVIDENCE: ["seen"]})
    factors = []
    for variable in net.linearizeVariables():
        table = net.getCPT(variable)
        seen = {name: evidence[name] for name in table.variables() if name in evidence}
        parents = [name for name in net.parents(variable) if name not in seen]
        factor = Factor([_EVIDENCE if variable in seen else variable], parents, domains)
        for row in factor.assignments():
            p = Decimal.from_float(table.getProbability(row | seen))
            factor.setProbability(row, cast(float, p))
        factors.append(factor)
    return factors


def expanded(
    joint: Factor, net: BayesNet, query: Iterable[Variable], evidence: Assignment | None
) -> Factor:
    """P(query, evidence) from the join of condensed factors, with the evidence named again."""
    result = Factor([*variables_in(query), *(evidence or {})], [], net.narrowed(evidence))
    for row in result.assignments():
        result.setProbability(row, joint.getProbability(row | {_EVIDENCE: "seen"}))
    return result


class Buckets:
    """Factors, each filed under the first of its variables to go, so that none is searched for."""

    def __init__(self, factors: Iterable[Factor], order: Sequence[Variable]) -> None:
        self._turn = {variable: turn for turn, variable in enumerate(order)}
        self._buckets: dict[int, list[Factor]] = defaultdict(list)
        for factor in factors:
            self.add(factor)

    def add(self, factor: Factor) -> None:
        """File a factor."""
        never = len(self._turn)
        self._buckets[min(self._turn.get(x, never) for x in factor.variables())].append(factor)

    def take(self, variable: Variable) -> list[Factor]:
        """Remove the factors that mention this variable, whose turn it is."""
        return self._buckets.pop(self._turn[variable])

    def rest(self) -> list[Factor]:
        """The factors that mention no variable of the order."""
        return self._buckets[len(self._turn)]
