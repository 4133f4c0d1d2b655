"""The two models of a hidden Markov model: the sensor model and the transition model.

Your assignment describes the rules that your course's sensor and ghost follow.
"""

# BEGIN ANSWER SUPPORT
# TEMPLATE: this file is not an answer until a variant's rules are filled in, which happens when an
# answer key is written. Each rule becomes one call of a function at the end of this file, such as:
#     numbers = change_number(numbers, 0.1, lambda number: [2 * number])
#     lists = change_list(lists, 0.3, lambda cells: [ghost])
from collections import defaultdict
from collections.abc import Callable, Sequence

# END ANSWER
from ghostbusters import Cell, Layout, manhattanDistance  # noqa: F401


def reading_probability(reading: int, distance: int) -> float:
    """Return P(reading | distance): the probability that the sensor reports `reading`.

    `distance` is the true distance. Both arguments are whole numbers of 0 or more.
    """
    # BEGIN ANSWER m1
    # The probability of each number that the sensor may hold so far.
    numbers = {distance: 1.0}

    # The sensor's rules go here.

    # A negative number is reported as 0.
    return sum(chance for number, chance in numbers.items() if max(0, number) == reading)
    # END ANSWER


def move_probabilities(ghost: Cell, pacman: Cell, layout: Layout) -> dict[Cell, float]:
    """Return a dict from each cell where the ghost may go next to the probability of that.

    `ghost` and `pacman` are cells (x, y). `layout.moves(cell).values()` gives a cell's floor
    neighbours and the cell itself.
    """
    # BEGIN ANSWER m2
    # The probability of each list of cells that the ghost may hold so far.
    lists = {tuple(layout.moves(ghost).values()): 1.0}

    # The ghost's rules go here.

    # The ghost picks evenly from its list.
    moves: dict[Cell, float] = defaultdict(float)
    for cells, chance in lists.items():
        for cell in cells:
            moves[cell] += chance / len(cells)
    return dict(moves)
    # END ANSWER


# BEGIN ANSWER SUPPORT
def change_number(
    numbers: dict[int, float], rule_chance: float, outcomes_of: Callable[[int], Sequence[int]]
) -> dict[int, float]:
    """Return the probabilities after a rule that may replace a number by one of its outcomes."""
    after: dict[int, float] = defaultdict(float)
    for number, chance in numbers.items():
        after[number] += chance * (1 - rule_chance)
        outcomes = outcomes_of(number)
        for outcome in outcomes:
            after[outcome] += chance * rule_chance / len(outcomes)
    return after


# END ANSWER
# BEGIN ANSWER SUPPORT
def change_list(
    lists: dict[tuple[Cell, ...], float],
    rule_chance: float,
    kept_of: Callable[[Sequence[Cell]], Sequence[Cell]],
) -> dict[tuple[Cell, ...], float]:
    """Return the probabilities after a rule that may change a list, but never empties it."""
    after: dict[tuple[Cell, ...], float] = defaultdict(float)
    for cells, chance in lists.items():
        after[cells] += chance * (1 - rule_chance)
        after[tuple(kept_of(cells)) or cells] += chance * rule_chance
    return after


# END ANSWER
