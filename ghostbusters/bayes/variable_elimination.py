"""Variable elimination: enumeration, with each sum moved as far inside the product as it goes."""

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
    """P(query | evidence): join on each hidden variable and sum it out, in the order given.

    A join whose only unconditioned variable is the one to go would sum to 1, and is dropped.
    """
    eliminationOrder = bayes.elimination_order(
        bayesNet, queryVariables, evidenceDict, eliminationOrder
    )
    # BEGIN ANSWER b4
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
