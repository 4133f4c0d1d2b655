"""The driver for b1 to b3, and the JSON form in which a factor travels between processes.

This module runs beside the student's code, so it must import nothing that can join factors or
eliminate a variable. The judge asks for `construct`, `join` and `eliminate` by name.
"""

import reprlib
from collections.abc import Iterator
from numbers import Real
from typing import Any

from autograder.run.host import Host
from ghostbusters import GameState, Layout
from ghostbusters.bayes import BayesNet, Factor

JsonObject = dict[str, Any]


def construct(host: Host, maze: str) -> Iterator[object]:
    """Yield a dict from each variable of the student's net to its parents and its values.

    If the student's function returns something other than a net, yield the `repr` of that.
    """
    net = host.code(GameState(Layout.parse(maze)))
    if not isinstance(net, BayesNet):
        yield reprlib.repr(net)
        return
    yield {
        str(variable): {
            "parents": [str(parent) for parent in net.parents(variable)],
            "values": _value_to_json(net.domains[variable]),
        }
        for variable in net.linearizeVariables()
    }


def join(host: Host, factors: list[JsonObject]) -> Iterator[object]:
    """Yield what the student's `joinFactors` returns for these factors."""
    yield factor_to_json(host.code([factor_from_json(factor) for factor in factors]))


def eliminate(host: Host, factor: JsonObject, variable: str) -> Iterator[object]:
    """Yield what the student's `eliminate` returns for this factor and variable."""
    yield factor_to_json(host.code(factor_from_json(factor), variable))


def factor_to_json(factor: object) -> JsonObject | str:
    """Return a factor as JSON that keeps the order of its rows, or the `repr` of anything else."""
    if not isinstance(factor, Factor):
        return reprlib.repr(factor)
    variables = [str(variable) for variable in factor.variables()]
    unconditioned_count = len(factor.unconditionedVariables())  # These come first in the list.
    domains = _usable_domains(factor)
    return {
        "unconditioned": variables[:unconditioned_count],
        "conditioned": variables[unconditioned_count:],
        "domains": {str(variable): _value_to_json(domains[variable]) for variable in domains},
        "numbers": [float(factor.getProbability(row)) for row in factor.assignments()],
    }


def factor_from_json(data: Any) -> Factor:
    """Return the factor that `factor_to_json` wrote."""
    domains = {variable: restore_tuples(values) for variable, values in data["domains"].items()}
    factor = Factor(data["unconditioned"], data["conditioned"], domains)
    for row, probability in zip(factor.assignments(), data["numbers"], strict=True):
        factor.setProbability(row, probability)
    return factor


def restore_tuples(value: Any) -> Any:
    """Return a value from JSON with each of its lists turned back into a tuple."""
    if isinstance(value, list):
        return tuple(restore_tuples(item) for item in value)
    return value


def _usable_domains(factor: Factor) -> dict[str, Any]:
    """Return all the domains of a factor, or only those of its own variables if another is bad.

    A student may empty the domain of the variable that was eliminated, which does no harm.
    """
    try:
        return dict(factor.domains)
    except ValueError:
        return {variable: factor.domains[variable] for variable in factor.variables()}


def _value_to_json(value: object) -> object:
    """Return a value of a domain, or a tuple of values, in a form that JSON can hold."""
    if isinstance(value, tuple):
        return [_value_to_json(item) for item in value]
    if isinstance(value, Real):
        number = float(value)
        return int(number) if number.is_integer() else number
    return value if isinstance(value, str) else reprlib.repr(value)
