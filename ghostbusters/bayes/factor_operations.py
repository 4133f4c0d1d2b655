"""The two operations of exact inference: multiplying factors, and summing a variable out."""

from collections.abc import Iterable

# BEGIN ANSWER SUPPORT
from math import prod

# END ANSWER
from ghostbusters.bayes import Factor
from ghostbusters.bayes.given import check_elimination, check_join


def joinFactors(factors: Iterable[Factor]) -> Factor:
    """Return a new factor that is the product of `factors`, row by row: f(x) = Πᵢ fᵢ(x).

    For example, the join of P(A | B) and P(B | C) is P(A, B | C). A variable is unconditioned in
    the result if it is unconditioned in any of the factors. The other variables are conditioned.
    """
    factors = list(factors)
    domains = check_join(factors)  # The values of each variable, which a new Factor needs.
    # BEGIN ANSWER b2
    unconditioned = {name for factor in factors for name in factor.unconditionedVariables()}
    conditioned = {name for factor in factors for name in factor.conditionedVariables()}
    joined = Factor(unconditioned, conditioned - unconditioned, domains)
    for row in joined.assignments():
        joined.setProbability(row, prod(factor.getProbability(row) for factor in factors))
    return joined
    # END ANSWER


def eliminate(factor: Factor, variable: str) -> Factor:
    """Return a new factor in which `variable` is summed out: g(y) = Σₓ f(x, y).

    For example, eliminating B from P(A, B | C) gives P(A | C). `variable` is one of the
    unconditioned variables, and every other variable stays on its side of the bar.
    """
    check_elimination(factor, variable)
    domains = factor.domains  # The values of each variable, which a new Factor needs.
    # BEGIN ANSWER b3
    unconditioned = factor.unconditionedVariables() - {variable}
    summed = Factor(unconditioned, factor.conditionedVariables(), domains)
    for row in summed.assignments():
        terms = (factor.getProbability(row | {variable: value}) for value in domains[variable])
        summed.setProbability(row, sum(terms))
    return summed
    # END ANSWER
