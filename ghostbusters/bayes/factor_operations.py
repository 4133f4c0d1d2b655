"""The two operations of exact inference: multiplying factors, and summing a variable out."""

from collections.abc import Iterable

# BEGIN ANSWER SUPPORT
from math import prod

# END ANSWER
from ghostbusters.bayes import Factor
from ghostbusters.bayes.given import check_elimination, check_join


def joinFactors(factors: Iterable[Factor]) -> Factor:
    """The product, row by row: f(x) = Πᵢ fᵢ(x).

    A variable is unconditioned if it is so in any of the factors, and otherwise conditioned.
    """
    factors = list(factors)
    domains = check_join(factors)
    # BEGIN ANSWER b2
    unconditioned = {name for factor in factors for name in factor.unconditionedVariables()}
    conditioned = {name for factor in factors for name in factor.conditionedVariables()}
    joined = Factor(unconditioned, conditioned - unconditioned, domains)
    for row in joined.assignments():
        joined.setProbability(row, prod(factor.getProbability(row) for factor in factors))
    return joined
    # END ANSWER


def eliminate(factor: Factor, variable: str) -> Factor:
    """The sum over one unconditioned variable: g(y) = Σₓ f(x, y)."""
    check_elimination(factor, variable)
    domains = factor.domains
    # BEGIN ANSWER b3
    unconditioned = factor.unconditionedVariables() - {variable}
    summed = Factor(unconditioned, factor.conditionedVariables(), domains)
    for row in summed.assignments():
        terms = (factor.getProbability(row | {variable: value}) for value in domains[variable])
        summed.setProbability(row, sum(terms))
    return summed
    # END ANSWER
