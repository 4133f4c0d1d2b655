"""Berkeley's four questions on Bayes nets. Their `Factor` and `BayesNet` are ours."""

from collections.abc import Callable
from functools import cache, partial, wraps
from inspect import signature
from types import ModuleType, SimpleNamespace
from typing import Any

from autograder.run.edition import Edition
from ghostbusters import bayes

# Their names for the parameters, which a student may pass by keyword.
_KEYWORDS = {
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


def _renamed(function: Callable[..., Any], their_names: str) -> Callable[..., Any]:
    """The same function, which also answers to these names for its parameters."""
    ours = dict(zip(their_names.split(), signature(function).parameters, strict=True))

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        return function(*arguments, **{ours.get(name, name): x for name, x in keywords.items()})

    return call


@cache
def _accept_their_keywords() -> None:
    for owner, methods in _KEYWORDS.items():
        for name, theirs in methods.items():
            setattr(owner, name, _renamed(getattr(owner, name), f"self {theirs}"))


MODULES: dict[str, dict[str, Any]] = {
    "bayesNet": {
        "Factor": bayes.Factor,
        "BayesNet": bayes.BayesNet,
        "constructEmptyBayesNet": _renamed(
            bayes.constructEmptyBayesNet, "variableList edgeTuplesList variableDomainsDict"
        ),
        "normalize": bayes.normalize,
    },
    "hunters": {"GameState": object},  # It appears only in an annotation.
}


def _join_by_variable(factors: Any, joinVariable: str) -> Any:
    return bayes.joinFactorsByVariable(factors, joinVariable)


def _eliminate(factor: bayes.Factor, eliminationVariable: str) -> bayes.Factor:
    return bayes.eliminate(factor, eliminationVariable)


# What b4 imports from factorOperations.py. The grader lends `bayes` a right join and eliminate.
_LENT = {
    "joinFactors": lambda factors: bayes.joinFactors(factors),
    "eliminate": _eliminate,
    "eliminateWithCallTracking": lambda *_, **__: _eliminate,
    "joinFactorsByVariable": _join_by_variable,
    "joinFactorsByVariableWithCallTracking": lambda *_, **__: _join_by_variable,
}


def _function(name: str, edition: Edition) -> Any:
    _accept_their_keywords()
    return Edition.load(edition, name)


def _net(edition: Any) -> Any:
    theirs = _function("constructBayesNet", edition)
    return lambda gameState: theirs(edition.state(gameState))


def _query(edition: Edition) -> Any:
    name = "inferenceByVariableElimination"
    names = vars(edition.importer.load(edition.submission.locate(name)))
    if isinstance(theirs := names.get("factorOperations"), ModuleType):
        names["factorOperations"] = SimpleNamespace(**vars(theirs) | _LENT)
    names.update(_LENT)
    if callable(factory := names.get(f"{name}WithCallTracking")):
        names[name] = factory([])  # Their course calls this, and never the name made from it.
    return _function(name, edition)


LOADERS: dict[str, Callable[[Edition], Any]] = {
    "constructBayesNet": _net,
    "joinFactors": partial(_function, "joinFactors"),
    "eliminate": partial(_function, "eliminate"),
    "inferenceByVariableElimination": _query,
}
