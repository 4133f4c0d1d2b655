"""Bayes nets of a given shape, whose names, values and numbers the suite decides."""

from collections.abc import Iterable
from itertools import combinations, pairwise
from random import Random
from string import ascii_uppercase
from typing import Any

from ghostbusters.bayes import BayesNet, Factor

_NAMES = ("Bell", "Crumb", "Door", "Echo", "Fog", "Glow", "Howl", "Key", "Lamp", "Moon", "Wind")
_VALUES: tuple[list[Any], ...] = (
    ["yes", "no"],
    [0, 1],
    ["low", "mid", "high"],
    [1, 2, 3],
    ["on", "off"],
)


class Case:
    """A shape such as "AB BC D" has the edges A → B and B → C, and D by itself.

    The letters in `seen` are the evidence. Those in `wide` have three values, and the rest two.
    """

    def __init__(self, rng: Random, shape: str, seen: str = "", wide: str = "") -> None:
        letters = sorted(set(shape) - {" "})
        self._names = dict(zip(letters, rng.sample(_NAMES, len(letters)), strict=True))
        domains = {
            name: rng.choice([values for values in _VALUES if len(values) == 2 + (letter in wide)])
            for letter, name in self._names.items()
        }
        edges = [(self._names[e[0]], self._names[e[1]]) for e in shape.split() if len(e) == 2]
        self.net = BayesNet(domains, edges, domains)
        for name, values in domains.items():
            self.net.fill(name, lambda *_, values=values: _distribution(rng, values))
        self.evidence = {name: rng.choice(domains[name]) for name in self.names(seen)}
        self.domains = self.net.narrowed(self.evidence)

    def names(self, letters: Iterable[str]) -> list[str]:
        """The variables that these letters stand for."""
        return [self._names[letter] for letter in letters]

    def tables(self, letters: Iterable[str] = ()) -> list[Factor]:
        """The tables of these variables, or of all, narrowed by the evidence."""
        names = self.names(letters or self._names)
        return [self.net.getCPTWithEvidence(name, self.evidence) for name in names]


def random_shape(rng: Random, size: int) -> tuple[str, str]:
    """A shape of so many variables, and its letters in a random order."""
    letters = ascii_uppercase[:size]
    edges = ["".join(pair) for pair in combinations(letters, 2) if rng.random() < 0.4]
    return " ".join([*letters, *edges]), "".join(rng.sample(letters, size))


def _distribution(rng: Random, values: list[Any]) -> dict[Any, float]:
    """Whole hundredths, so that a case can be worked by hand. No two are equal."""
    while True:
        cuts = [0, *sorted(rng.sample(range(3, 98), len(values) - 1)), 100]
        shares = [high - low for low, high in pairwise(cuts)]
        if len(set(shares)) == len(values):
            return {value: share / 100 for value, share in zip(values, shares, strict=True)}
