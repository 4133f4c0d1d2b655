"""Samples from a variant's real sensor or ghost, beside the probabilities that a function gives.

In a notebook, call `sample_sensor` or `sample_ghost`. The command `sample` calls the same two.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from random import Random
from typing import Any

from ghostbusters.errors import InputError
from ghostbusters.game.variant_rules import Situation
from ghostbusters.game.variants import GhostFunction, SensorFunction, Variant
from ghostbusters.submission.loader import handout_variant

SAMPLES = 100_000
_BAR_WIDTH = 30
_TOO_FAR = 0.008
"""This is five times the largest standard error that a share of the samples can have."""


def sample_sensor(
    function: SensorFunction | None = None,
    distance: int = 6,
    *,
    seed: int = 0,
    variant: Variant | None = None,
) -> None:
    """Print how often the sensor gives each reading at a distance, beside `function`'s numbers."""
    variant = _or_the_handouts(variant)
    rng = Random(seed)
    counts = Counter(variant.draw_reading(distance, rng) for _ in range(SAMPLES))
    readings = range(max(counts) + 10)
    chances = function and _unless_unwritten(
        lambda: {reading: function(reading, distance) for reading in readings}
    )
    print(f"{SAMPLES:,} readings of a ghost at distance {distance}:\n")
    _print_table("reading", counts, chances)


def sample_ghost(
    function: GhostFunction | None = None,
    situation: Situation | None = None,
    *,
    seed: int = 0,
    variant: Variant | None = None,
) -> None:
    """Print how often the ghost makes each move, beside `function`'s numbers.

    Unless a situation is given, each seed gives another maze.
    """
    variant = _or_the_handouts(variant)
    rng = Random(seed)
    place = situation or _telling_situation(variant, rng)
    counts = Counter(variant.draw_move(place, rng) for _ in range(SAMPLES))
    chances = function and _unless_unwritten(lambda: function(*place))
    print(f"{place.drawing()}\n")
    print(f"{SAMPLES:,} moves of the ghost G at {place.ghost}, with Pacman at {place.pacman}:\n")
    _print_table("next cell", counts, chances)


def _telling_situation(variant: Variant, rng: Random) -> Situation:
    """Return a random situation in which as many rules as possible would narrow the moves."""

    def rules_that_act(situation: Situation) -> int:
        moves = situation.moves()
        kept = [rule.outcome(moves, situation) for rule in variant.ghost_rules]
        return sum(0 < len(cells) < len(moves) for cells in kept)

    return max((Situation.at_random(rng) for _ in range(30)), key=rules_that_act)


def _or_the_handouts(variant: Variant | None) -> Variant:
    variant = variant or handout_variant()
    if variant is None:
        raise InputError('there is no variant to sample. Pass variant=Variant.named("NAME").')
    return variant


def _unless_unwritten(compute: Callable[[], Mapping[Any, float]]) -> Mapping[Any, float] | None:
    """Return the probabilities that a student's function gives, or None if it is still blank."""
    try:
        chances = compute()
    except NotImplementedError:
        return None
    try:
        return {outcome: float(chance) for outcome, chance in chances.items()}
    except (AttributeError, TypeError, ValueError):
        raise InputError(
            "your function's result cannot be shown. reading_probability must return a number, "
            "and move_probabilities must return a dict from cells to numbers."
        ) from None


def _print_table(heading: str, counts: Counter[Any], chances: Mapping[Any, float] | None) -> None:
    """Print a row for each outcome that was drawn or that has a probability."""
    never_drawn = [key for key, chance in (chances or {}).items() if chance and key not in counts]
    outcomes = sorted(counts) + never_drawn
    print(f"{heading:>9}  sampled  function")
    for outcome in outcomes:
        share = counts[outcome] / SAMPLES
        bar = "#" * round(_BAR_WIDTH * counts[outcome] / max(counts.values()))
        entry = "-"
        if chances is not None:
            chance = chances.get(outcome, 0.0)
            entry = f"{chance:.4f}"
            if not abs(chance - share) <= _TOO_FAR:
                bar = f"{bar:<{_BAR_WIDTH}} <- these differ"
        print(f"{outcome!s:>9}  {share:7.4f}  {entry:>8}  {bar}".rstrip())
    if chances is None:
        print("\nOnce your function is written, its probabilities appear in the last column.")
    else:
        print(f"\nThe function's probabilities add up to {sum(chances.values()):.4f}.")
        print("By chance alone, a sampled share can be off by about 0.003.")
