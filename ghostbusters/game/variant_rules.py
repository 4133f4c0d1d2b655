"""The kinds of rule from which a variant's sensor and ghost are made.

Each kind has its words, which students read, beside the function that carries it out.

- A sensor's rule is given the number that the earlier rules left. It returns the numbers that it
  may change that into, which are equally likely.
- A ghost's rule is given the cells that are still on the ghost's list. It returns those that stay.
  If it returns none, the list is left as it was.

Recordings and suites store a rule by the name of its kind, so a kind's meaning never changes.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, NamedTuple

from ghostbusters.game.geometry import JAIL_ROW, Cell, manhattanDistance
from ghostbusters.game.ghosts import Cells
from ghostbusters.game.layout import Layout


class Situation(NamedTuple):
    """All that a ghost's move depends on."""

    ghost: Cell
    pacman: Cell
    layout: Layout

    @classmethod
    def at_random(cls, rng: Random) -> "Situation":
        """Return a small maze with scattered walls, in which the ghost has somewhere to go."""
        while True:
            # Inside its outer wall the maze has 5 rows of 8 cells, and about a third are walls.
            marks = rng.choices("% ", weights=[1, 2], k=40)
            # `Layout.parse` demands a P and a G, though the two cells are drawn below. At the start
            # of the bottom row, they also stop that row from being taken for the row of jails.
            marks[32:34] = "P", "G"
            rows = [f"%{''.join(marks[start : start + 8])}%" for start in range(0, 40, 8)]
            layout = Layout.parse("\n".join(["%" * 10, *rows, "%" * 10]))
            ghost, pacman = rng.sample(layout.legalPositions, 2)
            if len(layout.moves(ghost)) > 1:
                return cls(ghost, pacman, layout)

    def drawing(self) -> str:
        """Return the maze as text, with the ghost, Pacman, and the x and y of the cells."""
        layout = self.layout
        marks = dict.fromkeys(layout.floor, ".") | {self.ghost: "G", self.pacman: "P"}
        lines = [
            f"{y:3} " + " ".join(marks.get((x, y), "%") for x in range(layout.width))
            for y in range(layout.height - 1, JAIL_ROW, -1)
        ]
        lines.append("    " + " ".join(str(x % 10) for x in range(layout.width)))
        lines.append("G is the ghost, P is Pacman, and % is a wall. x runs right, and y runs up.")
        return "\n".join(lines)

    def moves(self) -> tuple[Cell, ...]:
        """Return the cells where the ghost can be next: its floor neighbours, and its own cell."""
        return tuple(self.layout.moves(self.ghost).values())

    def exits(self, cell: Cell) -> int:
        """Return how many of a cell's four neighbours are floor."""
        return len(self.layout.moves(cell)) - 1  # One of the moves is to stay.

    def gap(self, cell: Cell) -> int:
        """Return the Manhattan distance from a cell to Pacman."""
        return manhattanDistance(cell, self.pacman)


class RuleKind(NamedTuple):
    """One kind of rule, with the parameters that a new variant may give it."""

    title: str
    """A short sentence that names the rule, such as "It saturates." Reports quote it."""
    action: str
    """What happens if the rule takes effect, in words. `{size}` stands for the rule's size."""
    effect: Callable[[Any, int, Any], Sequence[Any]]
    """`effect(number, size, distance)` for a sensor, or `effect(cells, size, situation)` for a
    ghost. The module's docstring says what each returns."""
    percentages: Sequence[int]
    """The probabilities with which the rule may take effect, in hundredths."""
    sizes: Sequence[int] = ()
    """The values that the rule's whole-number parameter may have. Some kinds have no parameter."""


@dataclass(frozen=True)
class Rule:
    """One step of a procedure. It takes effect with the probability `chance`."""

    kind: str
    chance: float
    size: int = 0

    def outcome(self, before: Any, given: Any) -> Sequence[Any]:
        """Return what this rule makes of a number or a list, if it takes effect.

        For a sensor's rule, `before` is the number and `given` is the true distance. For a ghost's
        rule, they are the list of cells and the `Situation`.

        >>> list(Rule("jitters", chance=0.8, size=2).outcome(before=10, given=7))
        [8, 9, 10, 11, 12]
        """
        return RULE_KINDS[self.kind].effect(before, self.size, given)

    def __str__(self) -> str:
        kind = RULE_KINDS[self.kind]
        action = kind.action.format(size=self.size)
        if self.chance == 1:
            return f"{kind.title} {action[0].upper()}{action[1:]}"
        return f"{kind.title} With probability {self.chance}, {action}"


def _from_to(lowest: int, highest: int) -> range:
    return range(lowest, highest + 1)


def _growing_error(number: int, size: int, distance: int) -> range:
    width = distance // size + 1
    return _from_to(number - width, number + width)


def _two_dice(number: int, size: int, distance: int) -> list[int]:
    faces = _from_to(1, size)
    return [number + first - second for first in faces for second in faces]


ERROR_KINDS = {
    "jitters": RuleKind(
        "It jitters.",
        "it adds a random whole number from -{size} to {size}, ends included, each equally likely.",
        lambda number, size, distance: _from_to(number - size, number + size),
        percentages=_from_to(55, 95),
        sizes=_from_to(2, 5),
    ),
    "lopsided": RuleKind(
        "Its error is lopsided.",
        "it adds a random whole number from -1 to {size}, ends included, each equally likely.",
        lambda number, size, distance: _from_to(number - 1, number + size),
        percentages=_from_to(55, 95),
        sizes=_from_to(3, 7),
    ),
    "grows": RuleKind(
        "Its error grows with distance.",
        "it adds a random whole number from -w to w, ends included, each equally likely. To get w, "
        "divide the true distance by {size}, round down, and add 1. No other rule affects w.",
        _growing_error,
        percentages=_from_to(55, 95),
        sizes=_from_to(3, 7),
    ),
    "dice": RuleKind(
        "It rolls dice.",
        "it rolls two fair dice, each with the faces 1 to {size}. It adds the first die to the "
        "number, and subtracts the second.",
        _two_dice,
        percentages=_from_to(55, 95),
        sizes=_from_to(3, 6),
    ),
}
"""Every sensor has exactly one of these rules."""

DEFECT_KINDS = {
    "misfires": RuleKind(
        "It misfires.",
        "it replaces the number by a random whole number from 0 to {size}, ends included, each "
        "equally likely.",
        lambda number, size, distance: _from_to(0, size),
        percentages=_from_to(5, 25),
        sizes=_from_to(15, 30),
    ),
    "saturates": RuleKind(
        "It saturates.",
        "a number above {size} becomes {size}.",
        lambda number, size, distance: [min(number, size)],
        percentages=[100],
        sizes=_from_to(10, 22),
    ),
    "rounds": RuleKind(
        "It is coarse.",
        "it rounds the number down to a multiple of {size}. A multiple stays as it is.",
        lambda number, size, distance: [number - number % size],
        percentages=_from_to(30, 80),
        sizes=_from_to(2, 5),
    ),
    "echoes": RuleKind(
        "It hears echoes.",
        "it doubles the number.",
        lambda number, size, distance: [2 * number],
        percentages=_from_to(5, 30),
    ),
}
"""Every sensor has one or two of these rules."""


def _highest(cells: Cells, score: Callable[[Cell], int]) -> Cells:
    """Return the cells that have the highest score."""
    best = max(map(score, cells))
    return [cell for cell in cells if score(cell) == best]


def _flee(cells: Cells, size: int, situation: Situation) -> Cells:
    is_near = situation.gap(situation.ghost) <= size
    return _highest(cells, situation.gap) if is_near else cells


def _stalk(cells: Cells, size: int, situation: Situation) -> Cells:
    is_far = situation.gap(situation.ghost) >= size
    return _highest(cells, lambda cell: -situation.gap(cell)) if is_far else cells


def _hide(cells: Cells, size: int, situation: Situation) -> Cells:
    pacman_x, pacman_y = situation.pacman
    return [(x, y) for x, y in cells if x != pacman_x and y != pacman_y]


GHOST_RULE_KINDS = {
    "rests": RuleKind(
        "It rests.",
        "it throws the list away, and starts a new list that has only its own cell.",
        lambda cells, size, situation: [situation.ghost],
        percentages=_from_to(10, 50),
    ),
    "flees": RuleKind(
        "It flees when Pacman is near.",
        "it keeps only the cell on the list that is farthest from Pacman, or all that tie for "
        "that. This rule applies only if the ghost's own cell is at a distance of {size} or less "
        "from Pacman. Both are Manhattan distances.",
        _flee,
        percentages=_from_to(25, 65),
        sizes=_from_to(2, 5),
    ),
    "stalks": RuleKind(
        "It follows Pacman from afar.",
        "it keeps only the cell on the list that is nearest to Pacman, or all that tie for that. "
        "This rule applies only if the ghost's own cell is at a distance of {size} or more from "
        "Pacman. Both are Manhattan distances.",
        _stalk,
        percentages=_from_to(25, 75),
        sizes=_from_to(3, 6),
    ),
    "avoids-dead-ends": RuleKind(
        "It avoids dead ends.",
        "it crosses out every dead end on the list, unless that would leave the list empty. A dead "
        "end is a cell with floor on exactly one of its four sides. Its own cell may be one.",
        lambda cells, size, situation: [cell for cell in cells if situation.exits(cell) != 1],
        percentages=_from_to(50, 95),
    ),
    "hugs-walls": RuleKind(
        "It hugs the walls.",
        "it counts the walls on the four sides of each cell on the list. Among those cells, it "
        "keeps only the one with the most walls, or all that tie for that.",
        lambda cells, size, situation: _highest(cells, lambda cell: -situation.exits(cell)),
        percentages=_from_to(20, 60),
    ),
    "hides": RuleKind(
        "It hides.",
        "it crosses out every cell on the list that has the same x or the same y as Pacman, "
        "unless that would leave the list empty. A wall between them makes no difference.",
        _hide,
        percentages=_from_to(25, 70),
    ),
    "sinks": RuleKind(
        "It drifts south.",
        "it keeps only the cell on the list that has the smallest y, or all that tie for that.",
        lambda cells, size, situation: _highest(cells, lambda cell: -cell[1]),
        percentages=_from_to(10, 50),
    ),
}
"""Every ghost has two or three of these rules."""

SENSOR_RULE_KINDS = ERROR_KINDS | DEFECT_KINDS
RULE_KINDS = SENSOR_RULE_KINDS | GHOST_RULE_KINDS
