"""Models of the common mistakes in b1 to b4. Each computes the result that its mistake would give.

`matching_net` and `matching_factor` return the ids of the mistakes that reproduce one result. A
match on one call proves little, so `explain` asks again on fresh inputs before it names a cause.
"""

from collections.abc import Iterable
from itertools import accumulate, product
from math import prod
from operator import mul
from statistics import fmean
from typing import Any

from autograder.core.exam import Criterion
from autograder.packs.bayes import judge
from autograder.packs.bayes.driver import factor_from_json
from autograder.packs.bayes.query_driver import Combine, sum_of_products
from autograder.packs.bayes.scenes import (
    EDGES,
    POSITION_VARIABLES,
    READING_VARIABLES,
    FactorCall,
    grid,
    largest_reading,
)
from ghostbusters import Layout
from ghostbusters.bayes import Factor, normalize
from ghostbusters.game.sensor import MAX_ERROR

# b1: the net of the hunt

WrongSets = list[tuple[str, Iterable[Any]]]
"""The id of each mistake, with the set that it would build. One mistake may have several forms."""


def matching_net(criterion: Criterion, layout: Layout, net: judge.Net, variable: str) -> set[str]:
    """Return the mistakes that would give a net's edges, or the domain of one of its variables."""
    actual: set[Any] | None = net.domains.get(variable)
    if criterion == judge.GRAPH:
        actual = net.edges
        wrong_sets = _wrong_edges()
    elif criterion == judge.POSITIONS:
        wrong_sets = _wrong_positions(layout)
    else:
        wrong_sets = _wrong_readings(layout)
    return {cause_id for cause_id, members in wrong_sets if set(members) == actual}


def _wrong_edges() -> WrongSets:
    from_pacman = {(parent, child) for parent, child in EDGES if parent == "Pacman"}
    wrong_sets: WrongSets = [
        ("edges-backwards", {(child, parent) for parent, child in EDGES}),
        ("reading-ignores-pacman", EDGES - from_pacman),
        ("reading-of-both-ghosts", set(product(POSITION_VARIABLES, READING_VARIABLES))),
    ]
    # Each pair has the ghost that is the parent of the first reading, and then of the second.
    for ghosts in ("Ghost0", "Ghost0"), ("Ghost1", "Ghost1"), ("Ghost1", "Ghost0"):
        from_ghosts = set(zip(ghosts, READING_VARIABLES, strict=True))
        wrong_sets.append(("reading-of-other-ghost", from_pacman | from_ghosts))
    return wrong_sets


def _wrong_positions(layout: Layout) -> WrongSets:
    width, height = layout.width, layout.height
    cells = grid(width, height)
    inside = grid(width - 1, height - 1, start=1)
    walls = {(x, y) for x, y in cells if layout.rows[height - 1 - y][x] == "%"}
    return [
        ("width-and-height-swapped", grid(height, width)),
        ("positions-too-far", grid(width + 1, height + 1)),
        ("positions-from-one", grid(width + 1, height + 1, start=1)),
        ("positions-too-short", grid(width - 1, height - 1)),
        ("border-left-out", inside),
        ("inner-walls-left-out", cells - (walls & inside)),
        ("walls-left-out", cells - walls),
        ("walls-left-out", layout.floor),  # The same, but without the jail.
    ]


def _wrong_readings(layout: Layout) -> WrongSets:
    count = largest_reading(layout) + 1
    return [
        ("largest-reading-left-out", range(count - 1)),
        ("readings-too-far", range(count + 1)),
        ("readings-too-far", range(count + 2)),
        ("noise-left-out", range(count - MAX_ERROR)),
        ("negative-readings", range(-MAX_ERROR, count)),
        ("zero-reading-left-out", range(1, count)),
    ]


# b2 to b4: factors

WrongSides = dict[str, tuple[set[str], set[str]]]
"""For each mistake, the unconditioned and the conditioned variables that it would give."""

_WRONG_PRODUCTS: dict[str, Combine] = {
    "factors-added": sum,
    "factors-added-to-one": lambda numbers: 1 + sum(numbers),
    "only-last-factor": lambda numbers: numbers[-1],
    "only-first-factor": lambda numbers: numbers[0],
    "only-two-factors": lambda numbers: prod(numbers[:2]),
    "first-factor-twice": lambda numbers: numbers[0] * prod(numbers),
}
_WRONG_SUMS: dict[str, Combine] = {
    "only-last-term": lambda terms: terms[-1],
    "only-first-term": lambda terms: terms[0],
    "only-two-terms": lambda terms: sum(terms[:2]),
    "terms-multiplied": prod,
    "terms-averaged": fmean,
    "largest-term": max,
    "sum-from-one": lambda terms: 1 + sum(terms),
}


def matching_factor(criterion: Criterion, call: FactorCall, result: Factor) -> set[str]:
    """Return the mistakes that would give a result's variables or its numbers, by the criterion.

    For the numbers, the result must have the same rows as the right answer.
    """
    if call.request == "infer":
        return _matching_answer(call, result)
    if criterion == judge.NUMBERS:
        return _matching_numbers(call, result)
    wrong_sides = _sides_of_join(call) if call.request == "join" else _sides_of_elimination(call)
    return {cause_id for cause_id, sides in wrong_sides.items() if sides == judge.sides(result)}


def _sides_of_join(call: FactorCall) -> WrongSides:
    """Return the variables that each mistake in a join would put left and right of the bar."""
    left, right = judge.sides(call.expected)
    ever_conditioned = {name for factor in call.inputs for name in factor.conditionedVariables()}
    return {
        "all-unconditioned": (left | right, set()),
        "shared-variable-conditioned": (left - ever_conditioned, ever_conditioned),
        "sides-swapped": (right, left),
    }


def _sides_of_elimination(call: FactorCall) -> WrongSides:
    """Return the variables that each mistake in an elimination would put on each side."""
    left, right = judge.sides(call.expected)
    variable = call.arguments["variable"]
    return {
        "variable-kept": (left | {variable}, right),
        "variable-conditioned": (left, right | {variable}),
        "conditioned-lost": (left, set()),
        "conditioned-freed": (left | right, set()),
        "sides-swapped": (right, left),
    }


def _matching_numbers(call: FactorCall, result: Factor) -> set[str]:
    """Return the mistakes in a join or an elimination that would give this result's numbers."""
    rows = result.getAllPossibleAssignmentDicts()  # This is the order of the student's loop.

    def numbers_of(factor: Factor) -> list[float]:
        return [factor.getProbability(row) for row in rows]

    actual = numbers_of(result)
    expected = numbers_of(call.expected)
    zeros = [0.0] * len(rows)
    total = sum(expected)
    wrong_numbers = {
        "rows-all-zero": zeros,
        "only-last-row": zeros[:-1] + expected[-1:],
        "only-first-row": expected[:1] + zeros[1:],
        "factor-normalized": [number / total for number in expected],
    }
    domains = call.expected.domains
    if call.request == "join":
        wrong_numbers["product-runs-on"] = list(accumulate(expected, mul))
        for cause_id, multiply in _WRONG_PRODUCTS.items():
            joined = sum_of_products(call.inputs, domains, multiply=multiply)
            wrong_numbers[cause_id] = numbers_of(joined)
    else:
        wrong_numbers["sum-runs-on"] = list(accumulate(expected))
        for cause_id, add in _WRONG_SUMS.items():
            summed = sum_of_products(call.inputs, domains, [call.arguments["variable"]], add=add)
            wrong_numbers[cause_id] = numbers_of(summed)

    matches = {cause_id for cause_id, numbers in wrong_numbers.items() if _close(actual, numbers)}
    if _is_rounded(actual, expected):
        matches.add("factor-rounded")
    return matches


def _close(actual: list[float], expected: list[float], tolerance: float = judge.TOLERANCE) -> bool:
    return all(abs(a - b) <= tolerance for a, b in zip(actual, expected, strict=True))


def _is_rounded(actual: list[float], expected: list[float]) -> bool:
    """Return whether the numbers are the expected ones, rounded to some number of places."""
    for places in range(1, 10):
        has_few_places = all(number == round(number, places) for number in actual)
        # A number that lies halfway may be rounded either way.
        if has_few_places and _close(actual, expected, tolerance=0.501 / 10**places):
            return True
    return False


def _matching_answer(call: FactorCall, result: Factor) -> set[str]:
    """Return the mistakes in variable elimination that would give this answer to a query."""
    expected = call.expected
    hidden = judge.variables_of(call.inputs) - expected.variablesSet()
    # Unlike `call.inputs`, these still have the rows that disagree with the evidence.
    whole_tables = [factor_from_json(table) for table in call.arguments["tables"]]
    matches = set()
    if result == sum_of_products(call.inputs, expected.domains, hidden):
        matches.add("query-not-normalized")
    if result == normalize(sum_of_products(whole_tables, whole_tables[0].domains, hidden)):
        matches.add("evidence-ignored")
    has_right_numbers = (
        judge.have_same_rows(result, expected) and judge.first_wrong_row(result, expected) is None
    )
    if has_right_numbers and not result.conditionedVariables():
        matches.add("evidence-unconditioned")
    return matches
