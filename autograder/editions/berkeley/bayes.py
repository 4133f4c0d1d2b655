"""Running answers to Berkeley's four questions on Bayes nets, on our `Factor` and `BayesNet`."""

from collections.abc import Callable
from functools import cache, wraps
from inspect import signature
from types import ModuleType, SimpleNamespace
from typing import Any

from ghostbusters import bayes

_BERKELEY_PARAMETERS = {
    bayes.Factor: {
        "__init__": (
            "inputUnconditionedVariables inputConditionedVariables inputVariableDomainsDict"
        ),
        "getProbability": "assignmentDict",
        "setProbability": "assignmentDict probability",
        "specializeVariableDomains": "newVariableDomainsDict",
    },
    bayes.BayesNet: {
        "getReducedVariableDomains": "evidenceDict",
        "getCPTWithEvidence": "variable evidenceDict",
        "getAllCPTsWithEvidence": "evidenceDict",
    },
}
"""Berkeley's names for each method's parameters, which a student may pass by keyword."""


def _with_keywords(function: Callable[..., Any], parameters: str) -> Callable[..., Any]:
    """Return `function` in a form that also accepts these names for its parameters, in order.

    `parameters` has Berkeley's name for each of the function's parameters, separated by spaces.
    """
    our_names = dict(zip(parameters.split(), signature(function).parameters, strict=True))

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        renamed = {our_names.get(name, name): value for name, value in keywords.items()}
        return function(*arguments, **renamed)

    return call


@cache  # A second call then does nothing, so no method is wrapped twice.
def accept_berkeley_keywords() -> None:
    """Make `Factor` and `BayesNet` accept Berkeley's parameter names, in this whole process."""
    for library_class, methods in _BERKELEY_PARAMETERS.items():
        for name, parameters in methods.items():
            method = getattr(library_class, name)
            setattr(library_class, name, _with_keywords(method, f"self {parameters}"))


STAND_IN_MODULES: dict[str, dict[str, Any]] = {
    "bayesNet": {
        "Factor": bayes.Factor,
        "BayesNet": bayes.BayesNet,
        "constructEmptyBayesNet": _with_keywords(
            bayes.constructEmptyBayesNet, "variableList edgeTuplesList variableDomainsDict"
        ),
        "normalize": bayes.normalize,
    },
    "hunters": {"GameState": object},  # The handout uses it only in an annotation.
}


# The driver for b4 puts a right join and a right eliminate into `bayes` while the query runs.
# These functions therefore look them up at each call.
def _join(factors: Any) -> Any:
    return bayes.joinFactors(factors)


def _join_by_variable(factors: Any, joinVariable: str) -> Any:
    return bayes.joinFactorsByVariable(factors, joinVariable)


def _eliminate(factor: bayes.Factor, eliminationVariable: str) -> bayes.Factor:
    return bayes.eliminate(factor, eliminationVariable)


_FACTOR_OPERATIONS = {
    "joinFactors": _join,
    "eliminate": _eliminate,
    "eliminateWithCallTracking": lambda *arguments, **keywords: _eliminate,
    "joinFactorsByVariable": _join_by_variable,
    "joinFactorsByVariableWithCallTracking": lambda *arguments, **keywords: _join_by_variable,
}
"""What inference.py imports from factorOperations.py."""


def prepare_query(module: ModuleType) -> None:
    """Make the student's inference.py use our factor operations in place of the student's own.

    Then the mark for variable elimination (b4) does not depend on the join (b2) or on summing
    out a variable (b3).
    """
    names = vars(module)
    operations = names.get("factorOperations")
    if isinstance(operations, ModuleType):
        names["factorOperations"] = SimpleNamespace(**(vars(operations) | _FACTOR_OPERATIONS))
    names.update(_FACTOR_OPERATIONS)
    # Berkeley's grader gets the function from this factory, and ignores the module's own copy.
    factory = names.get("inferenceByVariableEliminationWithCallTracking")
    if callable(factory):
        names["inferenceByVariableElimination"] = factory([])
