"""The operations on factors that students are given, and the checks that their own begin with.

`joinFactors` and `eliminate` are looked up at each call: in a handout they are the
student's, and while b4 is graded they are the grader's.
"""

import reprlib
from collections import Counter
from collections.abc import Iterable, Sequence
from math import prod

from ghostbusters.bayes.domains import (
    Assignment,
    Domains,
    Variable,
    format_assignment,
    unknown,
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
    """The factors that do not mention the variable, and the join of those that do."""
    factors = _checked(factors)
    mention = [factor for factor in factors if variable in factor.variables()]
    if not mention:
        known = dict.fromkeys(name for factor in factors for name in factor.variables())
        raise unknown(variable, known, "the factors have")
    rest = [factor for factor in factors if variable not in factor.variables()]
    return rest, default_class("joinFactors")(mention)


def normalize(factor: Factor, query: Iterable[Variable] = ()) -> Factor:
    """P(Q | e) = P(Q, e) / Σ_q P(q, e).

    A variable that has only one value counts as evidence, unless `query` names it.
    """
    _checked([factor])
    domains, query = factor.domains, variables_in(query)
    for name in query:
        if name not in factor.variables():
            raise unknown(name, factor.variables(), f"{factor.title} has")
    evidence = {
        name: domains[name][0]
        for name in factor.variables()
        if len(domains[name]) == 1 and name not in query
    }
    if undecided := factor.conditionedVariables() - evidence.keys():
        raise tagged(
            "not-one-distribution",
            InputError(
                f"{factor.title} cannot be normalized: it is a distribution for each value of "
                f"{min(undecided, key=str)}, and not one distribution."
            ),
        )
    total = sum(map(factor.getProbability, factor.assignments()))
    if not total:
        what = (
            f"the evidence {format_assignment(evidence)} is impossible"
            if evidence
            else "nothing is possible"
        )
        raise ImpossibleEvidence(f"{what}: every row of {factor.title} is 0.")
    # If every variable looks like evidence, the unconditioned ones stay to the left of the bar.
    left = [name for name in factor.variables() if name not in evidence] or [
        name for name in factor.variables() if name in factor.unconditionedVariables()
    ]
    result = Factor(left, [name for name in evidence if name not in left], domains)
    for row in result.assignments():
        result.setProbability(row, float(factor.getProbability(row) / total))
    return result


def inferenceByEnumeration(
    bayesNet: BayesNet, queryVariables: Iterable[Variable], evidenceDict: Assignment | None = None
) -> Factor:
    """P(Q | e) ∝ Σₕ Πᵢ P(xᵢ | parents of xᵢ): join every table, and then sum out the hidden."""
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
    """Refuse factors that cannot be joined. The result is the domains for their join."""
    if not _checked(factors):
        raise tagged("no-factors", InputError("there are no factors to join."))
    domains = _common_domains(factors)
    counts = Counter(name for factor in factors for name in factor.unconditionedVariables())
    for variable, count in counts.items():
        if count > 1 and len(domains[variable]) > 1:
            raise tagged(
                "unconditioned-twice",
                InputError(
                    f"{variable} is unconditioned in {count} of the factors, so their product "
                    "is no "
                    "probability. Is one factor there twice, or both alone and in a join?"
                ),
            )
    return domains


def check_elimination(factor: Factor, variable: Variable) -> None:
    """Refuse a variable that cannot be summed out of this factor."""
    _checked([factor])
    if variable not in factor.variables():
        raise unknown(variable, factor.variables(), f"{factor.title} has")
    if variable in factor.conditionedVariables():
        raise tagged(
            "sum-of-conditioned",
            InputError(
                f"{variable} is conditioned in {factor.title}, so it cannot be summed out. "
                f"Join on {variable} first."
            ),
        )
    if factor.unconditionedVariables() == {variable}:
        raise tagged(
            "only-unconditioned",
            InputError(
                f"{variable} is the only unconditioned variable of {factor.title}, so the sum "
                "is 1 in "
                "every row. Drop the factor instead."
            ),
        )


def _checked(factors: Iterable[Factor]) -> list[Factor]:
    if not isinstance(factors, Iterable):
        raise tagged(
            "no-factor-list",
            InputError(f"a list of factors is needed here, not {reprlib.repr(factors)}."),
        )
    found = list(factors)
    for factor in found:
        if not isinstance(factor, Factor):
            raise tagged(
                "no-factor", InputError(f"a Factor is needed here, not {reprlib.repr(factor)}.")
            )
    return found


def _common_domains(factors: Sequence[Factor]) -> Domains:
    if all(factor.domains is factors[0].domains for factor in factors):
        return factors[0].domains
    own: dict[Variable, tuple[object, ...]] = {}
    for factor in factors:
        for name in factor.variables():
            if set(own.setdefault(name, factor.domains[name])) != set(factor.domains[name]):
                raise InputError(
                    f"the factors disagree on the values of {name}: {reprlib.repr(own[name])} and "
                    f"{reprlib.repr(factor.domains[name])}. Narrow them all by the same evidence."
                )
    others = {name: values for f in factors for name, values in f.variableDomainsDict().items()}
    return Domains({**others, **own})
