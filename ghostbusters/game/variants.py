"""Variants of the game. Any name gives a sensor and a ghost, each made of two or three rules.

>>> variant = Variant.named("fall-2027")
>>> [rule.kind for rule in variant.sensor_rules]
['saturates', 'lopsided', 'rounds']

This module only carries out the rules, with random draws, so a handout may hold it. A filter needs
their probabilities, which it gets as `Models`. Those are the two functions that students write, or
the ones from `variant_probabilities.py`.
"""

import hashlib
import reprlib
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from random import Random
from typing import SupportsFloat, TypeVar

from ghostbusters.documents import Field
from ghostbusters.errors import InputError
from ghostbusters.game.geometry import Cell
from ghostbusters.game.ghosts import Cells, GhostAgent
from ghostbusters.game.layout import Layout
from ghostbusters.game.models import CALIBRATED, Model
from ghostbusters.game.sensor import Sensor
from ghostbusters.game.variant_rules import (
    DEFECT_KINDS,
    ERROR_KINDS,
    GHOST_RULE_KINDS,
    RULE_KINDS,
    SENSOR_RULE_KINDS,
    Rule,
    RuleKind,
    Situation,
)

Option = TypeVar("Option")
SensorFunction = Callable[[int, int], float]
"""Takes a reading and a distance, and returns P(reading | distance)."""
GhostFunction = Callable[[Cell, Cell, Layout], Mapping[Cell, float]]
"""Takes the members of a `Situation`, and returns the probability of each next cell."""

_MOST_RULES = 3
_LARGEST_SIZE = 50


@dataclass(frozen=True)
class Variant:
    """A name, and the rules of its sensor and of its ghost in the order in which they apply."""

    name: str
    sensor_rules: tuple[Rule, ...]
    ghost_rules: tuple[Rule, ...]

    @classmethod
    def named(cls, name: str) -> "Variant":
        """Return the variant that a name gives. Letter case and outer spaces do not matter."""
        name = _standard_spelling(name)
        choices = _Choices(name)
        sensor_kinds = choices.several(list(ERROR_KINDS), 1)
        # A count that is listed twice is twice as likely.
        sensor_kinds += choices.several(list(DEFECT_KINDS), choices.one([1, 2, 2]))
        sensor_kinds = choices.several(sensor_kinds, len(sensor_kinds))  # This shuffles them.
        ghost_kinds = choices.several(list(GHOST_RULE_KINDS), choices.one([2, 3, 3]))
        sensor_rules = tuple(map(choices.rule, sensor_kinds))
        return cls(name, sensor_rules, tuple(map(choices.rule, ghost_kinds)))

    @classmethod
    def stored_in(cls, owner: Field) -> "Variant | None":
        """Return the variant whose `document()` a JSON object has under "variant", or None.

        The rules are the stored ones, whatever the name would give today.
        """
        document = owner.get("variant", None)
        if document.value is None:
            return None
        document.keys(["name", "sensor", "ghost"])
        return cls(
            _standard_spelling(document["name"].text()),
            _read_rules(document["sensor"], SENSOR_RULE_KINDS),
            _read_rules(document["ghost"], GHOST_RULE_KINDS),
        )

    def document(self) -> dict[str, object]:
        """Return the name and the rules as JSON data."""
        return {
            "name": self.name,
            "sensor": list(map(_rule_document, self.sensor_rules)),
            "ghost": list(map(_rule_document, self.ghost_rules)),
        }

    def check_name(self, name: str, owner: str) -> None:
        """Raise `InputError` if `name` is not this variant's. `owner` says whose variant it is."""
        if _standard_spelling(name) != self.name:
            raise InputError(
                f'--variant is "{name}", but {owner} is for the variant "{self.name}". '
                "Leave out --variant to use that one."
            )

    def draw_reading(self, distance: int, rng: Random) -> int:
        """Carry out the sensor's rules once, and return the reading."""
        number = distance
        for rule in self.sensor_rules:
            if rng.random() < rule.chance:
                number = rng.choice(rule.outcome(number, distance))
        return max(0, number)

    def draw_move(self, situation: Situation, rng: Random) -> Cell:
        """Carry out the ghost's rules once, and return its next cell."""
        cells: Cells = situation.moves()
        for rule in self.ghost_rules:
            if rng.random() < rule.chance:
                kept = rule.outcome(cells, situation)
                if kept:  # A rule never empties the list.
                    cells = kept
        return rng.choice(cells)

    def sensor_in_words(self) -> list[str]:
        """Return the paragraphs that describe the sensor's procedure."""
        return [
            "The sensor starts with a number, which is the true distance. It then goes through "
            "all of these rules in order. Each rule works on the number that the rule before left.",
            *_numbered(self.sensor_rules),
            "The number may be negative along the way. After the last rule, the sensor reports "
            "the number, or 0 if it is negative. A rule that does not take effect leaves the "
            "number as it is, and all random choices are independent.",
        ]

    def ghost_in_words(self) -> list[str]:
        """Return the paragraphs that describe the ghost's procedure."""
        return [
            "The ghost starts with a list of cells: its own, and each floor cell that is one step "
            "north, south, east or west of it. It then goes through all of these rules in order. "
            "Each rule works on the list that the rule before left.",
            *_numbered(self.ghost_rules),
            "After the last rule, the ghost goes to one of the cells on the list, and all of "
            "those are equally likely. A rule that does not take effect leaves the list as it is, "
            "and all random choices are independent.",
        ]


@dataclass(frozen=True)
class VariantSensor(Sensor):
    """A variant's real sensor. A game can draw from it, but it does not know its probabilities."""

    variant: Variant

    def draw_reading(self, distance: int, rng: Random) -> int:
        return self.variant.draw_reading(distance, rng)

    def weigh_readings(self, distance: int) -> Mapping[int, float]:
        raise InputError(
            "a filter needs the probabilities of this variant's sensor. Pass "
            "model=exact_models(variant).model to the game or the replay."
        )

    def can_give(self, reading: int, distance: int) -> bool:
        """Return whether the rules can lead to this reading."""
        numbers = {distance}
        for rule in self.variant.sensor_rules:
            changed = {after for number in numbers for after in rule.outcome(number, distance)}
            numbers = changed if rule.chance == 1 else changed | numbers
        return any(max(0, number) == reading for number in numbers)


class VariantGhost(GhostAgent):
    """A variant's real ghost. It can play, but a filter needs `Models.ghost` in its place."""

    kind = "variant"
    watches_ghosts = False

    def __init__(self, index: int, variant: Variant, layout: Layout) -> None:
        super().__init__(index)
        self._variant = variant
        self._layout = layout

    def draw_move(self, cell: Cell, moves: Cells, pacman: Cell, others: Cells, rng: Random) -> Cell:
        return self._variant.draw_move(Situation(cell, pacman, self._layout), rng)


class Models:
    """What a filter assumes about a variant, from a sensor function and a ghost function.

    The functions' results are remembered, so even a slow function can play a game.
    """

    def __init__(self, sensor_function: SensorFunction, ghost_function: GhostFunction) -> None:
        self.sensor_function = sensor_function
        self.ghost_function = ghost_function
        self.model = Model(CALIBRATED.name, lru_cache(8192)(self._likelihood), captures=True)
        """The `model` to give to a game or a replay."""
        self._remembered_moves = lru_cache(65_536)(self._moves)

    def ghost(self, index: int, layout: Layout) -> GhostAgent:
        """Return the ghost to give to the filter that tracks the ghost with this number."""
        return _AssumedGhost(index, self._remembered_moves, layout)

    def _likelihood(self, reading: int, distance: int) -> float:
        chance = self.sensor_function(reading, distance)
        if not isinstance(chance, SupportsFloat):
            raise InputError(
                f"reading_probability({reading}, {distance}) returned {reprlib.repr(chance)}. "
                "It must return a number."
            )
        return _as_probability(chance)

    def _moves(self, ghost: Cell, pacman: Cell, layout: Layout) -> dict[Cell, float]:
        chances = self.ghost_function(ghost, pacman, layout)
        moves = layout.moves(ghost).values()
        if not (
            isinstance(chances, Mapping)
            and all(isinstance(chance, SupportsFloat) for chance in chances.values())
            and any(chances.get(move) for move in moves)
        ):
            raise InputError(
                f"for a ghost at {ghost}, move_probabilities returned {reprlib.repr(chances)}. "
                "It must return a dict from the ghost's next cells to their probabilities."
            )
        return {move: _as_probability(chances.get(move, 0)) for move in moves}


def _as_probability(number: SupportsFloat) -> float:
    """Return a number that m1 or m2 would accept as a float that a filter can compute with.

    It may be a `Fraction` or a `Decimal`, or a 0 that rounding has made slightly negative.
    """
    return max(float(number), 0.0)


class _AssumedGhost(GhostAgent):
    """The ghost that a filter imagines, whose moves have the probabilities of a function."""

    kind = VariantGhost.kind
    watches_ghosts = False

    def __init__(self, index: int, function: GhostFunction, layout: Layout) -> None:
        super().__init__(index)
        self._function = function
        self._layout = layout

    def weigh_moves(self, cell: Cell, moves: Cells, pacman: Cell, others: Cells) -> list[float]:
        chances = self._function(cell, pacman, self._layout)
        return [chances.get(move, 0.0) for move in moves]


class _Choices:
    """Makes the choices that turn a name into rules, with the name's hash as the only randomness.

    Unlike the methods of `Random`, this is certain to choose alike in every version of Python.
    """

    def __init__(self, name: str) -> None:
        self._digits = int.from_bytes(hashlib.sha256(name.encode()).digest(), "big")

    def one(self, options: Sequence[Option]) -> Option:
        """Return one of the options, and use up as much of the hash as that choice takes."""
        self._digits, index = divmod(self._digits, len(options))
        return options[index]

    def several(self, options: Sequence[Option], count: int) -> list[Option]:
        """Return `count` different options, in the order in which they were chosen."""
        chosen: list[Option] = []
        for _ in range(count):
            chosen.append(self.one([option for option in options if option not in chosen]))
        return chosen

    def rule(self, kind_name: str) -> Rule:
        """Return a rule of this kind, with a probability and a size that the kind allows."""
        kind = RULE_KINDS[kind_name]
        chance = self.one(kind.percentages) / 100
        return Rule(kind_name, chance, size=self.one(kind.sizes or [0]))


def _standard_spelling(name: str) -> str:
    """Return a name in the form in which names are compared: " Fall-2027" gives "fall-2027"."""
    spelling = unicodedata.normalize("NFC", name.strip().lower())
    if not spelling or not spelling.isprintable():
        raise InputError(f"{name!r} cannot name a variant. Use plain text, such as fall-2027.")
    return spelling


def _numbered(rules: Sequence[Rule]) -> list[str]:
    return [f"{number}. {rule}" for number, rule in enumerate(rules, start=1)]


def _rule_document(rule: Rule) -> dict[str, object]:
    size = {"size": rule.size} if rule.size else {}
    return {"kind": rule.kind, "chance": rule.chance, **size}


def _read_rules(document: Field, kinds: Mapping[str, RuleKind]) -> tuple[Rule, ...]:
    entries = document.entries()
    if len(entries) > _MOST_RULES:
        raise document.error(f"there are {len(entries)} rules, and the limit is {_MOST_RULES}.")
    rules = []
    for entry in entries:
        kind = entry["kind"].choice(kinds)
        has_size = bool(kinds[kind].sizes)
        entry.keys(["kind", "chance", "size"] if has_size else ["kind", "chance"])
        size = entry["size"].integer(1, _LARGEST_SIZE) if has_size else 0
        rules.append(Rule(kind, entry["chance"].number(0, 1), size))
    return tuple(rules)
