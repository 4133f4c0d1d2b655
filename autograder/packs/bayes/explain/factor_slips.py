"""Known slips in joining, eliminating and querying, by the criterion that each breaks."""

from math import prod
from statistics import fmean

from autograder.core.exam import Criterion
from autograder.core.failure import Cause
from autograder.packs.bayes.drivers.contraction import Fold, contracted
from autograder.packs.bayes.explain.factor_tests import Slips, filling_slips, has_numbers, has_sides
from autograder.packs.bayes.judge.results import (
    NUMBERS,
    VARIABLES,
    FactorCall,
)
from ghostbusters.bayes import normalize
from ghostbusters.bayes.ordering import hidden_variables

_PRODUCTS: dict[Cause, Fold] = {
    Cause("factors-added", "The factors' numbers are added. A join multiplies them."): sum,
    Cause(
        "factors-added-to-one", "The factors' numbers are added to 1. A join multiplies them."
    ): lambda ps: 1 + sum(ps),
    Cause(
        "only-last-factor", "Only the last factor counts. Multiply each one into the product."
    ): lambda ps: ps[-1],
    Cause(
        "only-first-factor", "Only the first factor counts. Multiply each one into the product."
    ): lambda ps: ps[0],
    Cause(
        "only-two-factors", "Only the first two factors count. There may be any number."
    ): lambda ps: prod(ps[:2]),
    Cause("first-factor-twice", "The first factor is multiplied in twice."): lambda ps: (
        ps[0] * prod(ps)
    ),
}

_SUMS: dict[Cause, Fold] = {
    Cause(
        "only-last-term",
        "Each row keeps only the last of its terms. Add to the row instead of overwriting it.",
    ): (lambda ps: ps[-1]),
    Cause(
        "only-first-term", "Each row keeps only the first of its terms. Sum over every value."
    ): lambda ps: ps[0],
    Cause(
        "only-two-terms", "Only two values are summed. A variable may have any number."
    ): lambda ps: sum(ps[:2]),
    Cause("terms-multiplied", "The terms are multiplied. Eliminating adds them."): prod,
    Cause("terms-averaged", "The terms are averaged. Eliminating only adds them."): fmean,
    Cause("largest-term", "Each row keeps the largest of its terms. Eliminating adds them."): max,
    Cause("sum-from-one", "The sum starts from 1. It should start from 0."): lambda ps: 1 + sum(ps),
}


def in_a_join(call: FactorCall) -> dict[Criterion, Slips]:
    """What `joinFactors` could make of this call."""
    factors, right, domains = call.given, call.right, call.given[0].domains
    left, every = right.unconditionedVariables(), right.variablesSet()
    given = {name for factor in factors for name in factor.conditionedVariables()}
    variables = {
        Cause(
            "all-unconditioned",
            "Every variable is unconditioned. One that is only ever conditioned stays so.",
        ): (has_sides(every, set())),
        Cause(
            "shared-variable-conditioned",
            "A variable that is on both sides ends up conditioned. It should be unconditioned.",
        ): (has_sides(every - given, given)),
        Cause(
            "sides-swapped",
            "The two sides are swapped. Factor takes the unconditioned variables first.",
        ): (has_sides(every - left, left)),
    }
    numbers = {
        cause: has_numbers(contracted(factors, domains, multiply=fold))
        for cause, fold in _PRODUCTS.items()
    }
    return {VARIABLES: variables, NUMBERS: {**numbers, **filling_slips(right, prod)}}


def in_a_sum(call: FactorCall) -> dict[Criterion, Slips]:
    """What `eliminate` could make of this call."""
    [factor], right, variable = call.given, call.right, call.request["variable"]
    left, given = right.unconditionedVariables(), right.conditionedVariables()
    variables = {
        Cause(
            "variable-kept",
            "The variable is still in the result. Take it out of the unconditioned variables.",
        ): (has_sides(left | {variable}, given)),
        Cause(
            "variable-conditioned",
            "The variable has become conditioned. It should be gone altogether.",
        ): (has_sides(left, given | {variable})),
        Cause(
            "conditioned-lost", "The conditioned variables are lost. They stay as they were."
        ): has_sides(left, set()),
        Cause(
            "conditioned-freed",
            "The conditioned variables have become unconditioned. They stay as they were.",
        ): (has_sides(left | given, set())),
        Cause(
            "sides-swapped",
            "The two sides are swapped. Factor takes the unconditioned variables first.",
        ): (has_sides(given, left)),
    }
    numbers = {
        cause: has_numbers(contracted([factor], factor.domains, [variable], add=fold))
        for cause, fold in _SUMS.items()
    }
    return {VARIABLES: variables, NUMBERS: {**numbers, **filling_slips(right, sum)}}


def in_a_query(call: FactorCall) -> dict[Criterion, Slips]:
    """What `inferenceByVariableElimination` could make of this call."""
    case, right = call.case, call.right
    assert case is not None
    net, tables = case.net, case.net.getAllCPTsWithEvidence()
    hidden = hidden_variables(net, call.request["query"], case.evidence)
    joint = contracted(case.tables(), case.domains, hidden)
    blind = normalize(contracted(tables, net.domains, hidden))
    unnormalized: Slips = {
        Cause(
            "query-not-normalized", "The result is not normalized. Return what normalize returns."
        ): joint.__eq__
    }
    variables: Slips = {
        **unnormalized,
        Cause(
            "evidence-ignored",
            "The evidence is ignored. Pass evidenceDict to getAllCPTsWithEvidence.",
        ): blind.__eq__,
        Cause(
            "evidence-unconditioned",
            "The numbers are right, but the evidence is still unconditioned. normalize moves it.",
        ): (lambda theirs: has_numbers(right)(theirs) and not theirs.conditionedVariables()),
    }
    return {VARIABLES: variables, NUMBERS: unnormalized}
