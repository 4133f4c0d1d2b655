"""Berkeley's four questions on Bayes nets. Their `Factor` and `BayesNet` are ours."""

from collections.abc import Callable
from functools import partial
from types import ModuleType, SimpleNamespace
from typing import Any

from ghostbusters import bayes
from ghostbusters.submission.edition import Edition

MODULES: dict[str, dict[str, Any]] = {
    "bayesNet": {
        "Factor": bayes.Factor,
        "BayesNet": bayes.BayesNet,
        "constructEmptyBayesNet": bayes.constructEmptyBayesNet,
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
    return _function(name, edition)


LOADERS: dict[str, Callable[[Edition], Any]] = {
    "constructBayesNet": _net,
    "joinFactors": partial(_function, "joinFactors"),
    "eliminate": partial(_function, "eliminate"),
    "inferenceByVariableElimination": _query,
}
