"""The driver for variable elimination, which lends the student a right join and eliminate.

It is apart from `drivers.factors`, so that neither is in the process while b2 or b3 is graded.
"""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from functools import partial
from types import FunctionType, ModuleType
from typing import Any

from autograder.packs.bayes.drivers.contraction import contracted
from autograder.packs.bayes.drivers.factors import Data, packed, unpacked
from autograder.run.edition import Edition
from autograder.run.host import Host
from ghostbusters import bayes
from ghostbusters.bayes import Factor
from ghostbusters.bayes.given import check_elimination, check_join
from ghostbusters.submission.default import LENT
from ghostbusters.submission.importer import module_name


def load(edition: Edition, name: str) -> Any:
    """If the code fails to load, try it without the file of b2 and b3, which it may import."""
    try:
        return edition.load(name)
    except Exception:
        with suppress(Exception):
            stand_in = ModuleType(module_name(edition.submission.locate("joinFactors")))
            vars(stand_in)["__getattr__"] = partial(getattr, bayes)
            sys.modules[stand_in.__name__] = stand_in
            return edition.load(name)
        raise


def infer(
    host: Host, tables: list[Data], query: list[str], evidence: Data, order: list[str] | None
) -> Iterator[object]:
    """Yield the student's answer. `host.watched` lists the eliminations on the way."""
    factors = {table["unconditioned"][0]: unpacked(table) for table in tables}
    edges = [(parent, child) for child, f in factors.items() for parent in f.variables()[1:]]
    net = bayes.constructEmptyBayesNet(factors, edges, tables[0]["domains"])
    for variable, factor in factors.items():
        net.setCPT(variable, factor)
    lender = _Lender()
    host.watched = lender.steps
    with ExitStack() as undo:
        for function in lender.joinFactors, lender.eliminate:
            _lend(function, host, undo)
        answer = host.code(net, query, evidence, order)
    yield packed(answer)


class _Lender:
    """The two operations, with a record of each elimination and of what became of its result."""

    def __init__(self) -> None:
        self.steps: list[Data] = []
        self._sums: list[Factor] = []

    def joinFactors(self, factors: Iterable[Factor]) -> Factor:
        factors = list(factors) if isinstance(factors, Iterable) else factors
        for step in self.steps:
            step["joined_later"] = True
        domains = check_join(factors)
        self._use(factors)
        return contracted(factors, domains)

    def eliminate(self, factor: Factor, variable: str) -> Factor:
        check_elimination(factor, variable)
        self._use([factor])
        self._sums.append(contracted([factor], factor.domains, without=[variable]))
        over = list(map(str, factor.variables()))
        self.steps.append(
            {"variable": variable, "over": over, "used": False, "joined_later": False}
        )
        return self._sums[-1]

    def _use(self, factors: list[Factor]) -> None:
        for step, result in zip(self.steps, self._sums, strict=True):
            step["used"] |= result in factors


def _lend(function: Callable[..., Factor], host: Host, undo: ExitStack) -> None:
    """Put a function in place of its namesake, wherever the student's code could find that."""
    name = function.__name__
    LENT[name] = function
    undo.callback(LENT.pop, name)
    for names in _namespaces(host):
        for alias, value in list(names.items()):
            if type(value) is FunctionType and name in (alias, value.__name__):
                undo.callback(names.__setitem__, alias, value)
                names[alias] = function


def _namespaces(host: Host) -> list[dict[str, Any]]:
    """The globals of the graded function, and of every module of the student's."""
    modules = [getattr(module, "__dict__", {}) for module in list(sys.modules.values())]
    own = [names for names in modules if names.get("__loader__") is host.edition.importer]
    return [getattr(host.code, "__globals__", {}), *own]
