"""The driver for the hunt's net, joining and eliminating, and the JSON form of a factor."""

import reprlib
from collections.abc import Iterator
from numbers import Real
from typing import Any

from autograder.run.host import Host
from ghostbusters import GameState, Layout
from ghostbusters.bayes import BayesNet, Factor

Data = dict[str, Any]


def construct(host: Host, maze: str) -> Iterator[object]:
    """Yield each variable of the student's net, with its parents and its values."""
    net = host.code(GameState(Layout.parse(maze)))
    if isinstance(net, BayesNet):
        yield {
            str(name): [list(map(str, net.parents(name))), _plain(net.domains[name])]
            for name in net.linearizeVariables()
        }
    else:
        yield reprlib.repr(net)


def join(host: Host, factors: list[Data]) -> Iterator[object]:
    """Yield the student's join."""
    yield packed(host.code([unpacked(factor) for factor in factors]))


def eliminate(host: Host, factor: Data, variable: str) -> Iterator[object]:
    """Yield the student's sum."""
    yield packed(host.code(unpacked(factor), variable))


def packed(factor: object) -> Data | str:
    """A factor as JSON, with its rows in their own order. Anything else becomes its `repr`."""
    if not isinstance(factor, Factor):
        return reprlib.repr(factor)
    left = len(factor.unconditionedVariables())
    return {
        "unconditioned": list(map(str, factor.variables()[:left])),
        "conditioned": list(map(str, factor.variables()[left:])),
        "domains": {str(name): _plain(values) for name, values in _domains(factor).items()},
        "numbers": [float(factor.getProbability(row)) for row in factor.assignments()],
    }


def unpacked(data: Any) -> Factor:
    """The factor that `packed` wrote."""
    domains = {name: list(map(frozen, values)) for name, values in data["domains"].items()}
    factor = Factor(data["unconditioned"], data["conditioned"], domains)
    for row, p in zip(factor.assignments(), data["numbers"], strict=True):
        factor.setProbability(row, p)
    return factor


def frozen(value: Any) -> Any:
    """A value with its tuples back, which JSON made lists."""
    return tuple(map(frozen, value)) if isinstance(value, list) else value


def _domains(factor: Factor) -> dict[str, Any]:
    """Those of other variables too, unless a student has left rubbish there."""
    try:
        return dict(factor.domains)
    except ValueError:
        return {name: factor.domains[name] for name in factor.variables()}


def _plain(value: object) -> object:
    if isinstance(value, tuple):
        return list(map(_plain, value))
    if isinstance(value, Real):
        return int(float(value)) if float(value).is_integer() else float(value)
    return value if isinstance(value, str) else reprlib.repr(value)
