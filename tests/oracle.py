"""The rules of the game, written a second time and as plainly as possible, in exact fractions.

Nothing here comes from the library, so tests can take their answers from it.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod


def manhattan(a, b):
    return abs(a[0] - b[0]) + abs(a[1] - b[1])


def jail(i):
    return (2 * i + 1, 1)


@cache
def likelihood(reading, pacman, cell):
    if reading is None or cell[1] == 1:
        return Fraction(reading is None and cell[1] == 1)
    errors = [e for e in range(-7, 8) if max(0, manhattan(pacman, cell) + e) == reading]
    return Fraction(sum(2 ** (7 - abs(e)) for e in errors), 382)


def policy(kind, floor, cell, pacman, others):
    moves = [end for end in floor if manhattan(end, cell) <= 1]
    if kind in ("directional", "dispersing"):
        if kind == "directional":
            share, cost = Fraction(4, 5), {end: manhattan(end, pacman) for end in moves}
        else:
            share = Fraction(1, 2)
            cost = {e: sum(Fraction(1, (1 + manhattan(e, o)) ** 2) for o in others) for e in moves}
        best = [end for end in moves if cost[end] == min(cost.values())]
        return {e: (1 - share) / len(moves) + share / len(best) * (e in best) for e in moves}
    weigh = {
        "random": lambda end: 1,
        "stationary": lambda end: int(end == cell),
        "south": lambda end: 2 if end[1] == cell[1] - 1 else 1,
    }[kind]
    return {end: Fraction(weigh(end), sum(map(weigh, moves))) for end in moves if weigh(end)}


def turn(kinds, floor, cells, pacman):
    """P(all ghosts' next cells | their cells), once Pacman has moved."""
    outcomes = {tuple(jail(i) if cell == pacman else cell for i, cell in enumerate(cells)): 1}
    for i, kind in enumerate(kinds):
        moved = defaultdict(Fraction)
        for now, chance in outcomes.items():
            others = [cell for j, cell in enumerate(now) if j != i and cell != jail(j)]
            ends = {now[i]: 1} if now[i] == jail(i) else policy(kind, floor, now[i], pacman, others)
            for end, p in ends.items():
                moved[(*now[:i], jail(i) if end == pacman else end, *now[i + 1 :])] += chance * p
        outcomes = moved
    return outcomes


def joint_filter(kinds, floor, turns):
    """The exact joint belief after each of a recording's turns."""
    belief = dict.fromkeys(product(floor, repeat=len(kinds)), 1.0)
    for number, now in enumerate(turns):
        if number:
            predicted = defaultdict(float)
            for cells, weight in belief.items():
                for ends, chance in turn(kinds, floor, cells, now.pacman).items():
                    predicted[ends] += weight * chance
            belief = predicted
        belief = {
            cells: weight * prod(map(likelihood, now.readings, [now.pacman] * len(cells), cells))
            for cells, weight in belief.items()
        }
        total = sum(belief.values())
        belief = {cells: weight / total for cells, weight in belief.items() if weight}
        yield belief
