"""Models of the common mistakes in a greedy agent.

A greedy agent takes four steps. It decides which ghosts to chase, which cell stands for each of
them, which of those cells is the target, and which move leads there. A `Strategy` has a function
for each step, and `AGENT_MISTAKES` lists the wrong functions that are known.

The models have two uses. A suite's puzzles are picked so that they expose each mistake, and
`explain/` looks for the mistakes that reproduce a student's moves. Because of the first use, any
change to `AGENT_MISTAKES` changes the suite that a seed generates.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from autograder.packs.tracking.judge.greedy_rule import (
    CellBelief,
    GreedyRule,
    cheapest_cells,
    free_beliefs,
    likeliest_cells,
    nearest_cells,
)
from autograder.packs.tracking.scenes import Puzzle
from ghostbusters import Action, Cell, manhattanDistance

ChooseGhosts = Callable[[Puzzle], Sequence[CellBelief]]
"""Returns the beliefs about the ghosts that are chased."""
ChooseCells = Callable[[GreedyRule, Puzzle, CellBelief], list[Cell]]
"""Returns the cells that may stand for a belief."""
TargetCost = Callable[[GreedyRule, Cell, Cell], float]
"""Returns the cost of a cell, given Pacman's cell. The cheapest cell becomes the target."""
ChooseMoves = Callable[[GreedyRule, Cell, set[Cell]], set[Action]]
"""Returns the moves that may be made, given Pacman's cell and the possible targets."""


class Strategy(NamedTuple):
    """A function for each of the four steps. A step that is not given is done correctly."""

    ghosts: ChooseGhosts = free_beliefs
    cells: ChooseCells = lambda greedy, puzzle, belief: likeliest_cells(belief)
    target: TargetCost = lambda greedy, cell, pacman: greedy.distance(cell, pacman)
    move: ChooseMoves = lambda greedy, pacman, cells: greedy.toward(pacman, cells, greedy.distance)

    def moves(self, greedy: GreedyRule, puzzle: Puzzle) -> set[Action] | None:
        """Return the moves that this strategy allows, or None if it has no target on the floor."""
        cells_by_ghost = [self.cells(greedy, puzzle, belief) for belief in self.ghosts(puzzle)]
        targets = nearest_cells(
            puzzle.pacman, cells_by_ghost, lambda cell, pacman: self.target(greedy, cell, pacman)
        )
        if not targets or not targets <= greedy.layout.floor:
            return None
        if puzzle.pacman in targets:
            return set(greedy.layout.moves(puzzle.pacman))
        return self.move(greedy, puzzle.pacman, targets)


def _by_living_entry(puzzle: Puzzle, offset: int) -> list[CellBelief]:
    """Return each belief i for which `getLivingGhosts()[i + offset]` is true. 1 would be right."""
    living = [False, *(reading is not None for reading in puzzle.readings), False]
    return [belief for i, belief in enumerate(puzzle.beliefs) if living[i + offset]]


def _by_reading(puzzle: Puzzle, is_chased: Callable[[int | None], bool]) -> list[CellBelief]:
    pairs = zip(puzzle.beliefs, puzzle.readings, strict=True)
    return [belief for belief, reading in pairs if is_chased(reading)]


def _free_except(puzzle: Puzzle, ghost: int) -> list[CellBelief]:
    return [belief for belief in free_beliefs(puzzle) if belief is not puzzle.beliefs[ghost]]


def _merged(puzzle: Puzzle, combine: Callable[[list[float]], float]) -> list[CellBelief]:
    """Return a single belief, which combines the free ghosts' probabilities cell by cell."""
    beliefs = free_beliefs(puzzle)
    cells = dict.fromkeys(cell for belief in beliefs for cell in belief)
    return [{cell: combine([belief.get(cell, 0) for belief in beliefs]) for cell in cells}]


def _with_record_peaks(puzzle: Puzzle) -> list[CellBelief]:
    """Return each free belief whose peak is higher than that of every belief before it."""
    beliefs = free_beliefs(puzzle)
    peaks = [max(belief.values()) for belief in beliefs]
    return [belief for i, belief in enumerate(beliefs) if peaks[i] > max(peaks[:i], default=0)]


def _nearest_possible(greedy: GreedyRule, puzzle: Puzzle, belief: CellBelief) -> list[Cell]:
    return cheapest_cells({cell: greedy.distance(cell, puzzle.pacman) for cell in belief})


def _coordinate_rank(greedy: GreedyRule, cell: Cell) -> int:
    """Return a number that orders cells as Python orders their (x, y) tuples."""
    x, y = cell
    return x * greedy.layout.height + y


def _by_manhattan(greedy: GreedyRule, pacman: Cell, targets: set[Cell]) -> set[Action]:
    return greedy.toward(pacman, targets, manhattanDistance)


def _by_coordinates(greedy: GreedyRule, pacman: Cell, targets: set[Cell]) -> set[Action]:
    """Return the moves in a target's direction, or all moves where walls block those."""
    moves = greedy.layout.moves(pacman)
    allowed: set[Action] = set()
    for target in targets:
        distance = manhattanDistance(pacman, target)
        nearer = {move for move, end in moves.items() if manhattanDistance(end, target) < distance}
        allowed |= nearer or set(moves)
    return allowed


def _away(greedy: GreedyRule, pacman: Cell, targets: set[Cell]) -> set[Action]:
    return greedy.toward(pacman, targets, lambda end, target: -greedy.distance(end, target))


def _missing_distance_zero(greedy: GreedyRule, pacman: Cell, targets: set[Cell]) -> set[Action]:
    """Return the right moves, except that next to a target any move may be chosen."""
    moves = greedy.layout.moves(pacman)
    is_next_to_target = not targets.isdisjoint(moves.values())
    return set(moves) if is_next_to_target else greedy.toward(pacman, targets, greedy.distance)


def _without_first_move(greedy: GreedyRule, pacman: Cell, targets: set[Cell]) -> set[Action]:
    return greedy.toward(pacman, targets, greedy.distance, skip=1)


def _always(pick: Callable[[list[Action]], Action]) -> ChooseMoves:
    """Return a step that picks from the legal moves without looking at the targets."""
    return lambda greedy, pacman, targets: {pick(list(greedy.layout.moves(pacman)))}


_GHOST_MISTAKES: dict[str, ChooseGhosts] = {
    "chases-captured": lambda puzzle: puzzle.beliefs,
    "living-index-too-low": lambda puzzle: _by_living_entry(puzzle, offset=0),
    "living-index-too-high": lambda puzzle: _by_living_entry(puzzle, offset=2),
    "chases-only-captured": lambda puzzle: _by_reading(puzzle, lambda reading: reading is None),
    "chases-first-free": lambda puzzle: free_beliefs(puzzle)[:1],
    "chases-last-free": lambda puzzle: free_beliefs(puzzle)[-1:],
    "chases-first-ghost": lambda puzzle: puzzle.beliefs[:1],
    "chases-last-ghost": lambda puzzle: puzzle.beliefs[-1:],
    "skips-first-free": lambda puzzle: free_beliefs(puzzle)[1:],
    "skips-last-free": lambda puzzle: free_beliefs(puzzle)[:-1],
    "skips-first-ghost": lambda puzzle: _free_except(puzzle, ghost=0),
    "skips-last-ghost": lambda puzzle: _free_except(puzzle, ghost=-1),
    "chases-surest": lambda puzzle: _merged(puzzle, max),
    "beliefs-added": lambda puzzle: _merged(puzzle, sum),
    "peak-carried-over": _with_record_peaks,
    "zero-reading-skipped": lambda puzzle: _by_reading(puzzle, bool),
}
_CELL_MISTAKES: dict[str, ChooseCells] = {
    "least-likely-cell": lambda greedy, puzzle, belief: cheapest_cells(belief),
    "greatest-key": lambda greedy, puzzle, belief: [max(belief)],
    "least-key": lambda greedy, puzzle, belief: [min(belief)],
    "first-cell": lambda greedy, puzzle, belief: list(belief)[:1],
    "last-cell": lambda greedy, puzzle, belief: list(belief)[-1:],
    "nearest-possible-cell": _nearest_possible,
}
_TARGET_MISTAKES: dict[str, TargetCost] = {
    "target-by-manhattan": lambda greedy, cell, pacman: manhattanDistance(cell, pacman),
    "chases-farthest": lambda greedy, cell, pacman: -greedy.distance(cell, pacman),
    "target-by-least-coordinates": lambda greedy, cell, pacman: _coordinate_rank(greedy, cell),
    "target-by-greatest-coordinates": lambda greedy, cell, pacman: -_coordinate_rank(greedy, cell),
}
_MOVE_MISTAKES: dict[str, ChooseMoves] = {
    "move-by-manhattan": _by_manhattan,
    "steers-by-coordinates": _by_coordinates,
    "moves-away": _away,
    "distance-zero-mishandled": _missing_distance_zero,
    "first-move-skipped": _without_first_move,
    "always-stops": _always(lambda moves: "Stop"),
    "always-first-move": _always(lambda moves: moves[0]),
    "always-last-move": _always(lambda moves: moves[-2]),  # The very last one is Stop.
    "always-first-by-name": _always(min),
    "always-last-by-name": _always(max),
}

AGENT_MISTAKES: dict[str, dict[str, Any]] = {
    "ghosts": _GHOST_MISTAKES,
    "cells": _CELL_MISTAKES,
    "target": _TARGET_MISTAKES,
    "move": _MOVE_MISTAKES,
}
"""For each field of `Strategy`, its wrong functions by cause id. `causes.py` has the sentences."""
