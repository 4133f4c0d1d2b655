"""The exact probabilities of a variant's readings and moves. No handout holds this module.

Where `Variant.draw_reading` and `Variant.draw_move` make a random choice, these functions follow
every branch and keep its probability.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from ghostbusters.game.geometry import Cell
from ghostbusters.game.layout import Layout
from ghostbusters.game.variant_rules import Rule, Situation
from ghostbusters.game.variants import Models, Variant


def reading_distribution(rules: Sequence[Rule], distance: int) -> dict[int, float]:
    """Return the probability of each reading of a sensor that follows these rules.

    Half of the time, this sensor doubles the distance:

    >>> reading_distribution([Rule("echoes", chance=0.5)], distance=3)
    {3: 0.5, 6: 0.5}
    """
    chance_of_number = {distance: 1.0}
    for rule in rules:
        after: dict[int, float] = defaultdict(float)
        for number, chance in chance_of_number.items():
            after[number] += chance * (1 - rule.chance)  # The rule does not take effect.
            outcomes = rule.outcome(number, distance)
            for outcome in outcomes:
                after[outcome] += chance * rule.chance / len(outcomes)
        chance_of_number = after
    readings: dict[int, float] = defaultdict(float)
    for number, chance in chance_of_number.items():
        readings[max(0, number)] += chance
    return {reading: chance for reading, chance in readings.items() if chance}


def move_distribution(rules: Sequence[Rule], situation: Situation) -> dict[Cell, float]:
    """Return the probability of each next cell of a ghost that follows these rules.

    The ghost holds a list of candidate cells. Each rule may change that list, but never empties
    it. After the last rule, the ghost picks evenly from the list.
    """
    chance_of_list = {situation.moves(): 1.0}
    for rule in rules:
        after: dict[tuple[Cell, ...], float] = defaultdict(float)
        for cells, chance in chance_of_list.items():
            kept = tuple(rule.outcome(cells, situation))
            after[kept if kept else cells] += chance * rule.chance
            after[cells] += chance * (1 - rule.chance)
        chance_of_list = after
    moves = dict.fromkeys(situation.moves(), 0.0)
    for cells, chance in chance_of_list.items():
        for cell in cells:
            moves[cell] += chance / len(cells)
    return moves


def exact_models(variant: Variant) -> Models:
    """Return the models that fit a variant exactly."""

    @cache
    def readings_at(distance: int) -> dict[int, float]:
        return reading_distribution(variant.sensor_rules, distance)

    def moves_in(ghost: Cell, pacman: Cell, layout: Layout) -> dict[Cell, float]:
        return move_distribution(variant.ghost_rules, Situation(ghost, pacman, layout))

    return Models(lambda reading, distance: readings_at(distance).get(reading, 0.0), moves_in)
