"""The grader's own arithmetic on factors. It matches rows as a database would.

It stands among the drivers because b4's lends it to the student's code, in the child process.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from math import prod
from typing import Any

from ghostbusters.bayes import Factor

Fold = Callable[[list[float]], float]


def contracted(
    factors: Sequence[Factor],
    domains: Mapping[str, Any],
    without: Collection[str] = (),
    multiply: Fold = prod,
    add: Fold = sum,
) -> Factor:
    """Σ over `without` of Π factors. A mistake can be tried out with another Π or Σ."""
    matches: list[tuple[dict[str, Any], list[float]]] = [({}, [])]
    for factor in factors:
        shared = [name for name in factor.variables() if name in matches[0][0]]
        index = defaultdict(list)
        for row in factor.assignments():
            index[tuple(map(row.get, shared))].append((row, factor.getProbability(row)))
        matches = [
            (left | right, [*numbers, p])
            for left, numbers in matches
            for right, p in index[tuple(map(left.get, shared))]
        ]
    names = [name for name in reversed(matches[0][0]) if name not in without]
    groups = defaultdict(list)
    for row, numbers in matches:
        groups[tuple(map(row.get, names))].append(multiply(numbers))
    is_left = {name: any(name in f.unconditionedVariables() for f in factors) for name in names}
    result = Factor(filter(is_left.get, names), (x for x in names if not is_left[x]), domains)
    for values, terms in groups.items():
        result.setProbability(dict(zip(names, values, strict=True)), add(terms))
    return result
