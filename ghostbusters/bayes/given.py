"""The operations on factors that students are given, and the checks that their own begin with.

`joinFactors` and `eliminate` are looked up at each call. In a handout they are the student's own,
and while b4 is graded they are the grader's.
"""

import reprlib
from collections import Counter
from collections.abc import Iterable, Sequence
from math import prod

from ghostbusters.bayes.domains import (
    Assignment,
    Domains,
    Value,
    Variable,
    format_assignment,
    unknown_variable,
    variables_in,
)
from ghostbusters.bayes.factor import Factor, check_size
from ghostbusters.bayes.net import BayesNet
from ghostbusters.bayes.ordering import hidden_variables
from ghostbusters.errors import ImpossibleEvidence, InputError, tagged
from ghostbusters.submission.default import default_class


def joinFactorsByVariable(
    factors: Iterable[Factor], variable: Variable
) -> tuple[list[Factor], Factor]:
    """Return a list of the factors that do not mention a variable, and the join of the others."""
    factors = _list_of_factors(factors)
    with_variable = [factor for factor in factors if variable in factor.variables()]
    without_variable = [factor for factor in factors if variable not in factor.variables()]
    if not with_variable:
        known = dict.fromkeys(name for factor in factors for name in factor.variables())
        raise unknown_variable(variable, known, "the factors have")
    return without_variable, default_class("joinFactors")(with_variable)


def normalize(factor: Factor, query: Iterable[Variable] = ()) -> Factor:
    """Return a new factor that sums to 1: P(Q | e) = P(Q, e) / Σ_q P(q, e).

    A variable that has only one value counts as evidence, unless `query` names it. The evidence is
    conditioned in the result. If every row is 0, this raises `ImpossibleEvidence`.
    """
    _check_is_factor(factor)
    evidence = _evidence_in(factor, variables_in(query))
    if unobserved := factor.conditionedVariables() - evidence.keys():
        message = (
            f"{factor.title} cannot be normalized: it is a distribution for each value of "
            f"{min(unobserved, key=str)}, and not one distribution."
        )
        raise tagged("not-one-distribution", InputError(message))
    total = sum(map(factor.getProbability, factor.assignments()))
    if total == 0:
        problem = "nothing is possible"
        if evidence:
            problem = f"the evidence {format_assignment(evidence)} is impossible"
        raise ImpossibleEvidence(f"{problem}: every row of {factor.title} is 0.")

    unconditioned = [name for name in factor.variables() if name not in evidence]
    if not unconditioned:  # Every variable looks like evidence, so each stays on its side.
        was_unconditioned = factor.unconditionedVariables()
        unconditioned = [name for name in factor.variables() if name in was_unconditioned]
    conditioned = [name for name in evidence if name not in unconditioned]
    result = Factor(unconditioned, conditioned, factor.domains)
    for row in result.assignments():
        result.setProbability(row, float(factor.getProbability(row) / total))
    return result


def inferenceByEnumeration(
    bayesNet: BayesNet, queryVariables: Iterable[Variable], evidenceDict: Assignment | None = None
) -> Factor:
    """Return P(query | evidence), by joining every table and then summing out hidden variables.

    P(Q | e) ∝ Σₕ Πᵢ P(xᵢ | parents of xᵢ). The join grows exponentially with the size of the net.
    """
    query = variables_in(queryVariables)
    hidden = hidden_variables(bayesNet, query, evidenceDict)
    check_size(
        prod(len(bayesNet.domains[variable]) for variable in (*query, *hidden)),
        "the join of every table",
        "Use inferenceByVariableElimination: a good elimination order keeps the joins small.",
    )
    joint = default_class("joinFactors")(bayesNet.getAllCPTsWithEvidence(evidenceDict))
    for variable in hidden:
        joint = default_class("eliminate")(joint, variable)
    return normalize(joint, query)


def check_join(factors: Sequence[Factor]) -> Domains:
    """Return the domains for the join of some factors, or raise `InputError` if it is invalid."""
    if not _list_of_factors(factors):
        raise tagged("no-factors", InputError("there are no factors to join."))
    domains = _common_domains(factors)
    counts = Counter(name for factor in factors for name in factor.unconditionedVariables())
    for variable, count in counts.items():
        # A variable with one value is evidence, which may be unconditioned in several factors.
        if count > 1 and len(domains[variable]) > 1:
            message = (
                f"{variable} is unconditioned in {count} of the factors, so their product is not a "
                "probability. Is one factor there twice, or both by itself and inside a join?"
            )
            raise tagged("unconditioned-twice", InputError(message))
    return domains


def check_elimination(factor: Factor, variable: Variable) -> None:
    """Raise an `InputError` unless the variable can be summed out of this factor."""
    _check_is_factor(factor)
    _check_has_variable(factor, variable)
    if variable in factor.conditionedVariables():
        message = (
            f"{variable} is conditioned in {factor.title}, so it cannot be summed out. "
            f"Join on {variable} first."
        )
        raise tagged("sum-of-conditioned", InputError(message))
    if factor.unconditionedVariables() == {variable}:
        message = (
            f"{variable} is the only unconditioned variable of {factor.title}, so the sum is 1 in "
            "every row. Drop the factor instead."
        )
        raise tagged("only-unconditioned", InputError(message))


def _evidence_in(factor: Factor, query: Sequence[Variable]) -> dict[Variable, Value]:
    """Return the value of each variable that has only one, apart from those of the query."""
    for name in query:
        _check_has_variable(factor, name)
    return {
        name: factor.domains[name][0]
        for name in factor.variables()
        if len(factor.domains[name]) == 1 and name not in query
    }


def _check_has_variable(factor: Factor, variable: Variable) -> None:
    if variable not in factor.variables():
        raise unknown_variable(variable, factor.variables(), f"{factor.title} has")


def _check_is_factor(factor: object) -> None:
    if not isinstance(factor, Factor):
        raise InputError(f"a Factor is needed here, not {reprlib.repr(factor)}.")


def _list_of_factors(factors: Iterable[Factor]) -> list[Factor]:
    """Return a collection of factors as a list, or raise an `InputError` if it is not one."""
    if not isinstance(factors, Iterable):
        raise InputError(f"a list of factors is needed here, not {reprlib.repr(factors)}.")
    factors = list(factors)
    for factor in factors:
        _check_is_factor(factor)
    return factors


def _common_domains(factors: Sequence[Factor]) -> Domains:
    """Return all the factors' domains together. They must agree on the variables that they use."""
    if all(factor.domains is factors[0].domains for factor in factors):
        return factors[0].domains
    used: dict[Variable, tuple[Value, ...]] = {}
    for factor in factors:
        for name in factor.variables():
            values = factor.domains[name]
            earlier_values = used.setdefault(name, values)
            if set(earlier_values) != set(values):
                raise InputError(
                    f"the factors disagree on the values of {name}: {reprlib.repr(earlier_values)} "
                    f"and {reprlib.repr(values)}. Narrow them all by the same evidence."
                )
    every_domain: dict[Variable, Iterable[Value]] = {}
    for factor in factors:
        every_domain.update(factor.variableDomainsDict())
    return Domains({**every_domain, **used})
