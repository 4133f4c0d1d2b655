"""Variable elimination, which answers a query without ever joining all of a net's tables."""

# BEGIN ANSWER SUPPORT
from decimal import localcontext

# END ANSWER
from typing import Any

from ghostbusters import bayes


def inferenceByVariableElimination(
    bayesNet: bayes.BayesNet,
    queryVariables: list[str],
    evidenceDict: dict[str, Any] | None = None,
    eliminationOrder: list[str] | None = None,
) -> bayes.Factor:
    """Return the factor P(queryVariables | evidenceDict).

    For each variable of `eliminationOrder` in turn, join the factors that mention it, and sum it
    out of that join. If it is the join's only unconditioned variable, the sum would be 1 in every
    row, so drop the join instead. Finally, join the factors that are left, and normalize.
    """
    # This checks the order, or chooses a good one if none was given.
    eliminationOrder = bayes.elimination_order(
        bayesNet, queryVariables, evidenceDict, eliminationOrder
    )
    # BEGIN ANSWER b4
    # On a small net, a plain list of the tables would do. See `large` for why this needs more.
    factors = bayes.large.Buckets(bayes.large.condensed(bayesNet, evidenceDict), eliminationOrder)
    with localcontext(bayes.large.WIDE):
        for variable in eliminationOrder:
            joined = bayes.joinFactors(factors.take(variable))
            if joined.unconditionedVariables() != {variable}:
                factors.add(bayes.eliminate(joined, variable))
        joint = bayes.joinFactors(factors.rest())
        joint = bayes.large.expanded(joint, bayesNet, queryVariables, evidenceDict)
        return bayes.normalize(joint, queryVariables)
    # END ANSWER
