"""Wrong ways for an agent to choose, which a suite's puzzles are picked to bring out.

A greedy agent takes four steps: which ghosts count, which cell stands for each, which of those is
the target, and which move leads there. A strategy has one way for each step.

A change to `AGENT_MISTAKES` changes the suite that a seed gives.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from autograder.packs.tracking.judge.greedy_rule import (
    Chances,
    GreedyRule,
    free_beliefs,
    least,
    likeliest,
    nearest,
)
from autograder.packs.tracking.scenes import Puzzle
from ghostbusters import Action, Cell, manhattanDistance

Ghosts = Callable[[Puzzle], Sequence[Chances]]
Cells = Callable[[GreedyRule, Puzzle, Chances], list[Cell]]
Target = Callable[[GreedyRule, Cell, Cell], float]
Move = Callable[[GreedyRule, Cell, set[Cell]], set[Action]]


class Strategy(NamedTuple):
    """The four steps. Each one that is not given is right."""

    ghosts: Ghosts = free_beliefs
    cells: Cells = lambda greedy, puzzle, belief: likeliest(belief)
    target: Target = lambda greedy, cell, pacman: greedy.distance(cell, pacman)
    move: Move = lambda greedy, pacman, targets: greedy.toward(pacman, targets, greedy.distance)

    def moves(self, greedy: GreedyRule, puzzle: Puzzle) -> set[Action] | None:
        """The moves that it allows, or None if it is left with no ghost that it can reach."""
        options = [self.cells(greedy, puzzle, belief) for belief in self.ghosts(puzzle)]
        targets = nearest(puzzle.pacman, options, lambda a, b: self.target(greedy, a, b))
        if not targets or not targets <= greedy.layout.floor:
            return None
        if puzzle.pacman in targets:
            return set(greedy.layout.moves(puzzle.pacman))
        return self.move(greedy, puzzle.pacman, targets)


def _flagged(puzzle: Puzzle, shift: int) -> list[Chances]:
    living = [False, *(reading is not None for reading in puzzle.readings), False]
    return [belief for i, belief in enumerate(puzzle.beliefs) if living[i + shift]]


def _as_one(puzzle: Puzzle, combine: Callable[[list[float]], float]) -> list[Chances]:
    beliefs = free_beliefs(puzzle)
    return [{cell: combine([b.get(cell, 0) for b in beliefs]) for one in beliefs for cell in one}]


def _records(puzzle: Puzzle) -> list[Chances]:
    beliefs = free_beliefs(puzzle)
    peaks = [max(belief.values()) for belief in beliefs]
    return [belief for k, belief in enumerate(beliefs) if peaks[k] > max(peaks[:k], default=0)]


def _short_of(greedy: GreedyRule, pacman: Cell, targets: set[Cell]) -> set[Action]:
    """Next to a target, any move at all may win over the one that gets there."""
    moves = greedy.layout.moves(pacman)
    is_next = not targets.isdisjoint(moves.values())
    return set(moves) if is_next else greedy.toward(pacman, targets, greedy.distance)


def _straight(greedy: GreedyRule, pacman: Cell, targets: set[Cell]) -> set[Action]:
    """Any move in a target's direction, or any at all where walls block those."""
    moves, allowed = greedy.layout.moves(pacman), set()
    for target in targets:
        gap = manhattanDistance(pacman, target)
        nearer = {move for move, end in moves.items() if manhattanDistance(end, target) < gap}
        allowed |= nearer or set(moves)
    return allowed


_GHOSTS: dict[str, Ghosts] = {
    "chases-captured": lambda p: p.beliefs,
    "living-index-too-low": lambda p: _flagged(p, 0),
    "living-index-too-high": lambda p: _flagged(p, 2),
    "chases-only-captured": (
        lambda p: [b for b, heard in zip(p.beliefs, p.readings, strict=True) if heard is None]
    ),
    "chases-first-free": lambda p: free_beliefs(p)[:1],
    "chases-last-free": lambda p: free_beliefs(p)[-1:],
    "chases-first-ghost": lambda p: p.beliefs[:1],
    "chases-last-ghost": lambda p: p.beliefs[-1:],
    "skips-first-free": lambda p: free_beliefs(p)[1:],
    "skips-last-free": lambda p: free_beliefs(p)[:-1],
    "skips-first-ghost": lambda p: [b for b in free_beliefs(p) if b is not p.beliefs[0]],
    "skips-last-ghost": lambda p: [b for b in free_beliefs(p) if b is not p.beliefs[-1]],
    "chases-surest": lambda p: _as_one(p, max),
    "beliefs-added": lambda p: _as_one(p, sum),
    "peak-carried-over": _records,
    "zero-reading-skipped": (
        lambda p: [b for b, heard in zip(p.beliefs, p.readings, strict=True) if heard]
    ),
}
_CELLS: dict[str, Cells] = {
    "least-likely-cell": lambda r, p, belief: least(belief),
    "greatest-key": lambda r, p, belief: [max(belief)],
    "least-key": lambda r, p, belief: [min(belief)],
    "first-cell": lambda r, p, belief: [*belief][:1],
    "last-cell": lambda r, p, belief: [*belief][-1:],
    "nearest-possible-cell": (
        lambda r, p, belief: least({cell: r.distance(cell, p.pacman) for cell in belief})
    ),
}
_TARGETS: dict[str, Target] = {
    "target-by-manhattan": lambda r, cell, pacman: manhattanDistance(cell, pacman),
    "chases-farthest": lambda r, cell, pacman: -r.distance(cell, pacman),
    "target-by-least-coordinates": lambda r, cell, pacman: cell[0] * r.layout.height + cell[1],
    "target-by-greatest-coordinates": (
        lambda r, cell, pacman: -cell[0] * r.layout.height - cell[1]
    ),
}
_MOVES: dict[str, Move] = {
    "move-by-manhattan": lambda r, pacman, targets: r.toward(pacman, targets, manhattanDistance),
    "steers-by-coordinates": _straight,
    "moves-away": (
        lambda r, pacman, targets: r.toward(pacman, targets, lambda a, b: -r.distance(a, b))
    ),
    "distance-zero-mishandled": _short_of,
    "first-move-skipped": (
        lambda r, pacman, targets: r.toward(pacman, targets, r.distance, skip=1)
    ),
    "always-stops": lambda r, pacman, _: {"Stop"},
    "always-first-move": lambda r, pacman, _: {next(iter(r.layout.moves(pacman)))},
    "always-last-move": lambda r, pacman, _: {[*r.layout.moves(pacman)][-2]},
    "always-first-by-name": lambda r, pacman, _: {min(r.layout.moves(pacman))},
    "always-last-by-name": lambda r, pacman, _: {max(r.layout.moves(pacman))},
}

AGENT_MISTAKES: dict[str, dict[str, Any]] = {
    "ghosts": _GHOSTS,
    "cells": _CELLS,
    "target": _TARGETS,
    "move": _MOVES,
}
"""For each step of a strategy, its wrong ways by id."""

WRONG_WAYS = AGENT_MISTAKES  # TEMPORARY
