"""The driver for b4, which lends the student a right `joinFactors` and `eliminate`.

A mistake in b2 or b3 therefore costs nothing in b4, and the driver can record each elimination.
This module is apart from `driver` so that a right join is never in the child process while b2 or
b3 is graded. The grader computes its own right answers with the same `sum_of_products`.
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from math import prod
from types import FunctionType, ModuleType
from typing import Any

from autograder.packs.bayes.driver import JsonObject, factor_from_json, factor_to_json
from autograder.run.edition import Edition
from autograder.run.host import Host
from ghostbusters import bayes
from ghostbusters.bayes import Factor
from ghostbusters.bayes.given import check_elimination, check_join
from ghostbusters.submission.default import LENT
from ghostbusters.submission.importer import module_name

Combine = Callable[[list[float]], float]
"""A way to make one number of several, such as `sum`."""
_Product = tuple[dict[str, Any], list[float]]
"""An assignment, and the number that each factor has for it."""


def load(edition: Edition, name: str) -> Any:
    """Return the student's function, even if it imports a file of b2 and b3 that cannot load.

    If loading fails, the student's file with `joinFactors` is replaced by a stand-in, and loading
    is tried again. If that fails too, the student is shown the first error, which is their own.
    """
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
    host: Host,
    tables: list[JsonObject],
    query: list[str],
    evidence: JsonObject,
    order: list[str] | None,
) -> Iterator[object]:
    """Yield the student's answer to a query, and record its eliminations in `host.watched`."""
    net = _net_of(tables)
    operations = _RecordingOperations()
    host.watched = operations.eliminations
    with ExitStack() as undo:
        _lend(operations.joinFactors, host, undo)
        _lend(operations.eliminate, host, undo)
        answer = host.code(net, query, evidence, order)
    yield factor_to_json(answer)


def sum_of_products(
    factors: Sequence[Factor],
    domains: Mapping[str, Any],
    summed_out: Collection[str] = (),
    multiply: Combine = prod,
    add: Combine = sum,
) -> Factor:
    """Return the join of some factors, with the variables of `summed_out` eliminated from it.

    The rows are matched as a database matches them, so this shares no method with the reference
    answers. A known mistake can pass its own way to `multiply` or to `add`.
    """
    products = _match_rows(factors)
    first_row, _ = products[0]  # Every row has the same variables.
    variables = [variable for variable in reversed(first_row) if variable not in summed_out]
    terms_by_values = defaultdict(list)
    for row, numbers in products:
        terms_by_values[tuple(map(row.get, variables))].append(multiply(numbers))

    unconditioned = {name for factor in factors for name in factor.unconditionedVariables()}
    result = Factor(
        [variable for variable in variables if variable in unconditioned],
        [variable for variable in variables if variable not in unconditioned],
        domains,
    )
    for values, terms in terms_by_values.items():
        result.setProbability(dict(zip(variables, values, strict=True)), add(terms))
    return result


def _match_rows(factors: Sequence[Factor]) -> list[_Product]:
    """Return each assignment of all the factors' variables, with every factor's number for it.

    For P(A) and P(B | A), one item is `({"A": a, "B": b}, [P(a), P(b | a)])`.
    """
    products: list[_Product] = [({}, [])]
    for factor in factors:
        first_row, _ = products[0]
        shared = [variable for variable in factor.variables() if variable in first_row]
        rows_by_shared_values = defaultdict(list)
        for row in factor.assignments():
            entry = row, factor.getProbability(row)
            rows_by_shared_values[tuple(map(row.get, shared))].append(entry)
        products = [
            (row_so_far | row, [*numbers, number])
            for row_so_far, numbers in products
            for row, number in rows_by_shared_values[tuple(map(row_so_far.get, shared))]
        ]
    return products


def _net_of(tables: list[JsonObject]) -> bayes.BayesNet:
    """Return the net that has these conditional probability tables."""
    # A table's first variable is its own, and the others are that variable's parents.
    factors = {table["unconditioned"][0]: factor_from_json(table) for table in tables}
    edges = [
        (parent, child) for child, factor in factors.items() for parent in factor.variables()[1:]
    ]
    net = bayes.constructEmptyBayesNet(factors, edges, tables[0]["domains"])
    for variable, factor in factors.items():
        net.setCPT(variable, factor)
    return net


class _RecordingOperations:
    """A right join and a right elimination, which keep a record of how they are used."""

    def __init__(self) -> None:
        self.eliminations: list[JsonObject] = []
        """The fields of a `judge.Elimination` for each call of `eliminate`."""
        self._results: list[Factor] = []
        """What each call of `eliminate` returned."""
        self._has_joined = False

    def joinFactors(self, factors: Iterable[Factor]) -> Factor:
        # Anything that is not iterable is left for `check_join` to refuse, with a clear message.
        factors = list(factors) if isinstance(factors, Iterable) else factors
        self._has_joined = True
        for elimination in self.eliminations:
            elimination["joined_later"] = True
        domains = check_join(factors)
        self._record_use_of(factors)
        return sum_of_products(factors, domains)

    def eliminate(self, factor: Factor, variable: str) -> Factor:
        check_elimination(factor, variable)
        self._record_use_of([factor])
        result = sum_of_products([factor], factor.domains, summed_out=[variable])
        self._results.append(result)
        self.eliminations.append(
            {
                "variable": variable,
                "scope": [str(name) for name in factor.variables()],
                "result_used": False,
                "joined_earlier": self._has_joined,
                "joined_later": False,
            }
        )
        return result

    def _record_use_of(self, factors: list[Factor]) -> None:
        for elimination, result in zip(self.eliminations, self._results, strict=True):
            if result in factors:
                elimination["result_used"] = True


def _lend(function: Callable[..., Factor], host: Host, undo: ExitStack) -> None:
    """Replace each function of the same name that the student's code can reach, until `undo`.

    The library looks the name up in `LENT`. The student's own modules may have imported the
    function already, even under another name, so their globals are searched too.
    """
    name = function.__name__
    LENT[name] = function
    undo.callback(LENT.pop, name)
    for namespace in _student_namespaces(host):
        for alias, value in list(namespace.items()):
            if type(value) is FunctionType and name in (alias, value.__name__):
                undo.callback(namespace.__setitem__, alias, value)
                namespace[alias] = function


def _student_namespaces(host: Host) -> list[dict[str, Any]]:
    """Return the globals of the graded function, and those of each of the student's modules."""
    namespaces = [getattr(host.code, "__globals__", {})]
    for module in list(sys.modules.values()):
        namespace = getattr(module, "__dict__", {})
        if namespace.get("__loader__") is host.edition.importer:
            namespaces.append(namespace)
    return namespaces
