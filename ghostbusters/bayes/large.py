"""Lets variable elimination handle thousands of variables. A net of a few dozen needs none of this.

The textbook's algorithm has three problems on a long chain with a reading at each step:

- The factor that moves along the chain gains an evidence variable at each step. `condensed` puts
  one variable in place of all the evidence, and `expanded` undoes that at the end.
- Each step searches all the factors for those that mention its variable. `Buckets` files them in
  advance. With these two, the time grows in proportion to the length of the chain.
- The probability of all the evidence underflows a float. `WIDE` is arithmetic in which it cannot.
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
_OBSERVED = "seen"
"""The only value of the variable that stands for all the evidence."""


def condensed(net: BayesNet, evidence: Assignment | None) -> list[Factor]:
    """Return the net's tables as `Decimal`s, with one variable in place of all the evidence."""
    evidence = evidence or {}
    domains = Domains({**net.domains, _EVIDENCE: [_OBSERVED]})
    factors = []
    for variable in net.linearizeVariables():
        table = net.getCPT(variable)
        observed = {name: evidence[name] for name in table.variables() if name in evidence}
        parents = [name for name in net.parents(variable) if name not in observed]
        factor = Factor([_EVIDENCE if variable in observed else variable], parents, domains)
        for row in factor.assignments():
            probability = Decimal.from_float(table.getProbability(row | observed))
            factor.setProbability(row, cast(float, probability))
        factors.append(factor)
    return factors


def expanded(
    joint: Factor, net: BayesNet, query: Iterable[Variable], evidence: Assignment | None
) -> Factor:
    """Return P(query, evidence) from a join of condensed factors, with the evidence named again."""
    result = Factor([*variables_in(query), *(evidence or {})], [], net.narrowed(evidence))
    for row in result.assignments():
        result.setProbability(row, joint.getProbability(row | {_EVIDENCE: _OBSERVED}))
    return result


class Buckets:
    """A collection of factors, each filed under the first of its variables to be eliminated."""

    def __init__(self, factors: Iterable[Factor], order: Sequence[Variable]) -> None:
        self._turn_of = {variable: turn for turn, variable in enumerate(order)}
        self._last_bucket = len(order)  # It is for the factors that have nothing to eliminate.
        self._buckets: dict[int, list[Factor]] = defaultdict(list)
        for factor in factors:
            self.add(factor)

    def add(self, factor: Factor) -> None:
        """Put a factor in its bucket."""
        turn = min(self._turn_of.get(name, self._last_bucket) for name in factor.variables())
        self._buckets[turn].append(factor)

    def take(self, variable: Variable) -> list[Factor]:
        """Remove and return the factors that mention the next variable of the order."""
        return self._buckets.pop(self._turn_of[variable])

    def rest(self) -> list[Factor]:
        """Return the factors that mention no variable of the order."""
        return self._buckets[self._last_bucket]
