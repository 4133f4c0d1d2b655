"""The test cases of the four questions, each with its right answer.

The shape of a net is fixed here. Its names, values and numbers are drawn from the suite's random
generator, so each suite has its own. The order of the draws must not change, or a stored suite
would get other cases.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise, product
from random import Random
from string import ascii_uppercase
from typing import Any

from autograder.packs.bayes.driver import factor_to_json
from autograder.packs.bayes.query_driver import sum_of_products
from ghostbusters import Layout
from ghostbusters.bayes import BayesNet, Factor, normalize
from ghostbusters.bayes.domains import format_assignment, format_list
from ghostbusters.bayes.ordering import hidden_variables
from ghostbusters.game.sensor import MAX_ERROR

# b1: the net of the hunt

POSITION_VARIABLES = ("Pacman", "Ghost0", "Ghost1")
READING_VARIABLES = ("Observation0", "Observation1")
EDGES = {
    ("Pacman", "Observation0"),
    ("Ghost0", "Observation0"),
    ("Pacman", "Observation1"),
    ("Ghost1", "Observation1"),
}


def mazes(rng: Random) -> Iterator[tuple[str, Layout]]:
    """Yield a wide maze and a tall maze, each with the name of its scene."""
    long_side = rng.randint(11, 15)
    short_side = rng.randint(6, 8)
    yield "wide maze", _random_maze(rng, long_side, short_side)
    yield "tall maze", _random_maze(rng, short_side, long_side)


def grid(width: int, height: int, start: int = 0) -> set[tuple[int, int]]:
    """Return the cells from (start, start) to (width - 1, height - 1)."""
    return set(product(range(start, width), range(start, height)))


def largest_reading(layout: Layout) -> int:
    """Return the distance between opposite corners of the grid, plus the sensor's largest error."""
    return (layout.width - 1) + (layout.height - 1) + MAX_ERROR


def _random_maze(rng: Random, width: int, height: int) -> Layout:
    """Return a walled room that holds Pacman, two ghosts and one inner wall."""
    inside = list(product(range(1, width - 1), range(1, height - 1)))
    symbols = dict.fromkeys(inside, " ")
    symbols.update(zip(rng.sample(inside, 4), "PGG%", strict=True))
    rows = ("".join(symbols.get((x, y), "%") for x in range(width)) for y in range(height))
    return Layout.parse("\n".join(rows))


# b2 to b4: factors

_NAMES = ("Bell", "Crumb", "Door", "Echo", "Fog", "Glow", "Howl", "Key", "Lamp", "Moon", "Wind")
_DOMAINS: tuple[list[Any], ...] = (
    ["yes", "no"],
    [0, 1],
    ["low", "mid", "high"],
    [1, 2, 3],
    ["on", "off"],
)


class RandomNet:
    """A Bayes net of a given shape, with random names, values, tables and evidence.

    Each letter of the shape stands for a variable. The shape "AB BC D" has the edges A → B and
    B → C, and a variable D with no edges. The letters in `observed` are the evidence. Those in
    `three_valued` have three values, and the others have two.
    """

    def __init__(self, rng: Random, shape: str, observed: str = "", three_valued: str = "") -> None:
        letters = sorted(set(shape) - {" "})
        self._name_of = dict(zip(letters, rng.sample(_NAMES, len(letters)), strict=True))
        domains = {}
        for letter, name in self._name_of.items():
            size = 3 if letter in three_valued else 2
            domains[name] = rng.choice([values for values in _DOMAINS if len(values) == size])
        pairs = [self.names(word) for word in shape.split() if len(word) == 2]
        self.net = BayesNet(domains, [(parent, child) for parent, child in pairs], domains)
        for name, values in domains.items():
            self.net.fill(name, lambda *_, values=values: _random_distribution(rng, values))
        self.evidence = {name: rng.choice(domains[name]) for name in self.names(observed)}
        self.domains = self.net.narrowed(self.evidence)

    def names(self, letters: Iterable[str]) -> list[str]:
        """Return the names of the variables that these letters stand for."""
        return [self._name_of[letter] for letter in letters]

    def tables(self, letters: str = "") -> list[Factor]:
        """Return the tables of these variables, or of all of them, narrowed by the evidence."""
        names = self.names(letters or self._name_of)
        return [self.net.getCPTWithEvidence(name, self.evidence) for name in names]


@dataclass(frozen=True)
class FactorCall:
    """One call of a student's function that should return a factor."""

    scene: str
    description: str
    """What the call does, such as "joining P(A) and P(B | A)"."""
    request: str
    """The name of the driver's function that makes the call."""
    arguments: dict[str, Any]
    """The arguments of the driver's function, as JSON."""
    inputs: list[Factor]
    """The factors from which the result is computed."""
    expected: Factor
    checks_order: bool = False
    """Whether this is a query whose eliminations are judged, as none of them can be skipped."""

    @property
    def heading(self) -> str:
        """The first line of the report of a failure in this call."""
        return f'Scene "{self.scene}", {self.description}:'


def join_calls(rng: Random) -> Iterator[FactorCall]:
    """Yield the calls of `joinFactors`, the simplest first."""
    yield _join("product rule", RandomNet(rng, "AB").tables("AB"))
    yield _join("child first", RandomNet(rng, "AB BC").tables("CB"))
    yield _join("shared parent", RandomNet(rng, "AB AC").tables("BC"))
    yield _join("nothing shared", RandomNet(rng, "AB C", three_valued="C").tables("BC"))
    yield _join("three factors", RandomNet(rng, "AB AC").tables("BAC"))
    yield _join("evidence", RandomNet(rng, "AB BC", observed="AC", three_valued="B").tables("BC"))
    yield _join("one factor", RandomNet(rng, "AB").tables("B"))
    net = RandomNet(rng, "AB BC AD CD", three_valued="D")
    yield _join("earlier join", [*net.tables("D"), sum_of_products(net.tables("BC"), net.domains)])
    for number in 1, 2:
        shape, letters = _random_shape(rng, size=5)
        net = RandomNet(rng, shape, three_valued=letters[-2:])
        yield _join(f"random net {number}", net.tables(letters[:4]))


def elimination_calls(rng: Random) -> Iterator[FactorCall]:
    """Yield the calls of `eliminate`, the simplest first."""
    yield _elimination("two variables", RandomNet(rng, "AB"), joined="AB", eliminated="A")
    net = RandomNet(rng, "AB", three_valued="A")
    yield _elimination("three values", net, joined="BA", eliminated="A")
    yield _elimination("conditioned", RandomNet(rng, "AB BC"), joined="BC", eliminated="B")
    net = RandomNet(rng, "AB BC CD", observed="AD", three_valued="B")
    yield _elimination("evidence", net, joined="BCD", eliminated="B")
    net = RandomNet(rng, "AB BC", observed="C", three_valued="B")
    yield _elimination("only evidence is left", net, joined="BC", eliminated="B")
    for number in 1, 2, 3:
        shape, letters = _random_shape(rng, size=5)
        net = RandomNet(rng, shape, three_valued=letters[2:4])
        yield _elimination(
            f"random net {number}", net, joined=letters[:3], eliminated=letters[number - 1]
        )


def query_calls(rng: Random) -> Iterator[FactorCall]:
    """Yield the calls of `inferenceByVariableElimination`."""
    yield _query("cause and effect", RandomNet(rng, "AB BC", observed="C"), query="A", order="B")
    yield _query("no evidence", RandomNet(rng, "AB BC"), query="C", order="AB")
    yield _query("a factor drops", RandomNet(rng, "AB AC AD", observed="B"), query="A", order="CD")
    net = RandomNet(rng, "AB AC CD", observed="A", three_valued="D")
    yield _query("evidence above", net, query="D", order="BC")
    yield _query("two parts", RandomNet(rng, "AB CD DE", observed="E"), query="BC", order="DA")

    # Every hidden variable of this ring affects the answer.
    ring = RandomNet(rng, "AB BC CD AE EF FG DG", observed="G", three_valued="C")
    order = "".join(rng.sample("BCDEF", 5))
    yield _query("ring", ring, query="A", order=order, checks_order=True)
    yield _query("ring backwards", ring, query="A", order=order[::-1], checks_order=True)

    net = RandomNet(rng, "AC BC CD CE", observed="DE")
    yield _query("no order given", net, query="A", order=None)
    for number in 1, 2, 3:
        shape, letters = _random_shape(rng, size=6)
        # The first letter is the query, the next 0, 1 or 2 are evidence, and the rest are hidden.
        net = RandomNet(rng, shape, observed=letters[1:number], three_valued=letters[-1])
        yield _query(f"random net {number}", net, query=letters[0], order=letters[number:])
    yield _query("nothing to eliminate", RandomNet(rng, "AB", observed="B"), query="A", order="")


def _join(scene: str, factors: list[Factor]) -> FactorCall:
    """Return the call that joins these factors."""
    titles = " and ".join(factor.title for factor in factors)
    return FactorCall(
        scene,
        description=f"joining {titles}",
        request="join",
        arguments={"factors": [factor_to_json(factor) for factor in factors]},
        inputs=factors,
        expected=sum_of_products(factors, factors[0].domains),
    )


def _elimination(scene: str, net: RandomNet, joined: str, eliminated: str) -> FactorCall:
    """Return the call that eliminates one letter's variable from the join of some tables."""
    factor = sum_of_products(net.tables(joined), net.domains)
    [variable] = net.names(eliminated)
    return FactorCall(
        scene,
        description=f"eliminating {variable} from {factor.title}",
        request="eliminate",
        arguments={"factor": factor_to_json(factor), "variable": variable},
        inputs=[factor],
        expected=sum_of_products([factor], net.domains, summed_out=[variable]),
    )


def _query(
    scene: str, net: RandomNet, query: str, order: str | None, checks_order: bool = False
) -> FactorCall:
    """Return the call that asks for the letters of `query`, given the net's evidence."""
    query_names = net.names(query)
    order_names = None if order is None else net.names(order)
    hidden = hidden_variables(net.net, query_names, net.evidence)
    tables = net.tables()
    given = f" | {format_assignment(net.evidence)}" if net.evidence else ""
    return FactorCall(
        scene,
        description=f"finding P({format_list(query_names)}{given}) with the order {order_names}",
        request="infer",
        arguments={
            "tables": [factor_to_json(table) for table in net.net.getAllCPTsWithEvidence()],
            "query": query_names,
            "evidence": net.evidence,
            "order": order_names,
        },
        inputs=tables,
        expected=normalize(sum_of_products(tables, net.domains, summed_out=hidden)),
        checks_order=checks_order,
    )


def _random_shape(rng: Random, size: int) -> tuple[str, str]:
    """Return a shape with `size` variables and random edges, and its letters in a random order."""
    letters = ascii_uppercase[:size]
    edges = ["".join(pair) for pair in combinations(letters, 2) if rng.random() < 0.4]
    return " ".join([*letters, *edges]), "".join(rng.sample(letters, size))


def _random_distribution(rng: Random, values: list[Any]) -> dict[Any, float]:
    """Return probabilities that all differ, in whole hundredths so that they are easy to check."""
    while True:
        # Cut the range from 0 to 100 at random points. The lengths of the pieces are the percents.
        cuts = [0, *sorted(rng.sample(range(3, 98), len(values) - 1)), 100]
        percents = [high - low for low, high in pairwise(cuts)]
        if len(set(percents)) == len(values):
            return {value: percent / 100 for value, percent in zip(values, percents, strict=True)}
