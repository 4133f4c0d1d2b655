"""Which rule explains an agent's choices.

A greedy agent takes four steps: which ghosts count, which cell stands for each, which of those
is the target, and which move leads there. A rule has one way for each step, and the rule with
the fewest wrong steps that explains every choice is the agent's.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product
from typing import Any

from autograder.core.failure import Failure
from autograder.packs.tracking.judge.greedy_rule import Chances, GreedyRule, free_beliefs, least, likeliest, nearest
from autograder.packs.tracking.scenes import Puzzle
from ghostbusters import Action, Cell, manhattanDistance

Answer = tuple[GreedyRule, Puzzle, object]
"""What the agent returned in a puzzle, or else its `Failure`."""

RIGHT = ""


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


_GHOSTS: dict[str, Callable[[Puzzle], Sequence[Chances]]] = {
    RIGHT: free_beliefs,
    "You also chase ghosts that are already captured.": lambda p: p.beliefs,
    "You test getLivingGhosts()[i] for ghost i, but entry 0 is Pacman's: ghost i's is i + 1.": (
        lambda p: _flagged(p, 0)
    ),
    "You test the next ghost's entry of getLivingGhosts(): ghost i's is i + 1.": (
        lambda p: _flagged(p, 2)
    ),
    "You chase only the ghosts that are captured, and skip the free ones.": (
        lambda p: [b for b, heard in zip(p.beliefs, p.readings, strict=True) if heard is None]
    ),
    "You always chase the first free ghost.": lambda p: free_beliefs(p)[:1],
    "You always chase the last free ghost.": lambda p: free_beliefs(p)[-1:],
    "You always chase ghost 0, free or not.": lambda p: p.beliefs[:1],
    "You always chase the last ghost, free or not.": lambda p: p.beliefs[-1:],
    "You leave out the first free ghost.": lambda p: free_beliefs(p)[1:],
    "You leave out the last free ghost.": lambda p: free_beliefs(p)[:-1],
    "You leave out ghost 0.": lambda p: [b for b in free_beliefs(p) if b is not p.beliefs[0]],
    "You leave out the last ghost.": (
        lambda p: [b for b in free_beliefs(p) if b is not p.beliefs[-1]]
    ),
    "You chase the ghost that you are surest of, and not the nearest.": (lambda p: _as_one(p, max)),
    "You add the ghosts' beliefs together, where each has a likeliest cell of its own.": (
        lambda p: _as_one(p, sum)
    ),
    "The greatest probability so far carries over from one ghost to the next: reset it.": _records,
    "You take a reading of 0 for a capture.": (
        lambda p: [b for b, heard in zip(p.beliefs, p.readings, strict=True) if heard]
    ),
}
_CELLS: dict[str, Callable[[GreedyRule, Puzzle, Chances], list[Cell]]] = {
    RIGHT: lambda r, p, belief: likeliest(belief),
    "You take each ghost's least likely cell.": lambda r, p, belief: least(belief),
    "You take the greatest key of a belief, as max(belief) does, and not its likeliest cell.": (
        lambda r, p, belief: [max(belief)]
    ),
    "You take the least key of a belief, as min(belief) does, and not its likeliest cell.": (
        lambda r, p, belief: [min(belief)]
    ),
    "You take the first cell of a belief, whatever its probability.": (
        lambda r, p, belief: [*belief][:1]
    ),
    "You take the last cell of a belief, whatever its probability.": (
        lambda r, p, belief: [*belief][-1:]
    ),
    "You head for the nearest cell where a ghost might be, and not for its likeliest cell.": (
        lambda r, p, belief: least({cell: r.distance(cell, p.pacman) for cell in belief})
    ),
}
_TARGETS: dict[str, Callable[[GreedyRule, Cell, Cell], float]] = {
    RIGHT: lambda r, cell, pacman: r.distance(cell, pacman),
    "You choose the target by Manhattan distance, through walls.": (
        lambda r, cell, pacman: manhattanDistance(cell, pacman)
    ),
    "You chase the farthest ghost.": lambda r, cell, pacman: -r.distance(cell, pacman),
    "You choose the target with the least coordinates, and not the least distance.": (
        lambda r, cell, pacman: cell[0] * r.layout.height + cell[1]
    ),
    "You choose the target with the greatest coordinates, and not the least distance.": (
        lambda r, cell, pacman: -cell[0] * r.layout.height - cell[1]
    ),
}
_STEPS: dict[str, Callable[[GreedyRule, Cell, set[Cell]], set[Action]]] = {
    RIGHT: lambda r, pacman, targets: r.toward(pacman, targets, r.distance),
    "You choose the move by Manhattan distance, through walls.": (
        lambda r, pacman, targets: r.toward(pacman, targets, manhattanDistance)
    ),
    "You steer by the target's coordinates, and not by the distance through the maze.": _straight,
    "You move away from the target.": (
        lambda r, pacman, targets: r.toward(pacman, targets, lambda a, b: -r.distance(a, b))
    ),
    "You pass over the move that reaches the target: a distance of 0 is mishandled.": _short_of,
    "You never try the first of the legal moves.": (
        lambda r, pacman, targets: r.toward(pacman, targets, r.distance, skip=1)
    ),
    **{
        f"Wherever the ghosts are, you return {which}: the moves' distances do not decide.": pick
        for which, pick in {
            "Stop": lambda r, pacman, _: {"Stop"},
            "the first legal move": lambda r, pacman, _: {next(iter(r.layout.moves(pacman)))},
            "the last legal move but Stop": lambda r, pacman, _: {[*r.layout.moves(pacman)][-2]},
            "the move that is first by name": lambda r, pacman, _: {min(r.layout.moves(pacman))},
            "the move that is last by name": lambda r, pacman, _: {max(r.layout.moves(pacman))},
        }.items()
    },
}
_WAYS: tuple[dict[str, Any], ...] = _GHOSTS, _CELLS, _TARGETS, _STEPS


def rules(most_wrong: int) -> Iterator[tuple[str, ...]]:
    """Every rule with up to this many wrong steps, fewest first."""
    for count in range(1, most_wrong + 1):
        for wrong in combinations(range(len(_WAYS)), count):
            yield from product(*([*w][1:] if k in wrong else [RIGHT] for k, w in enumerate(_WAYS)))


def moves_by(rule: tuple[str, ...], greedy: GreedyRule, puzzle: Puzzle) -> set[Action] | None:
    """The moves that a rule allows, or None if it is left with no ghost that it can reach."""
    ghosts, cells, target, step = (ways[name] for ways, name in zip(_WAYS, rule, strict=True))
    options = [cells(greedy, puzzle, belief) for belief in ghosts(puzzle)]
    targets = nearest(puzzle.pacman, options, lambda a, b: target(greedy, a, b))
    if not targets or not targets <= greedy.layout.floor:
        return None
    if puzzle.pacman in targets:
        return set(greedy.layout.moves(puzzle.pacman))
    return set(step(greedy, puzzle.pacman, targets))


def rule_behind(answers: Sequence[Answer]) -> str | None:
    """The wrong steps of the simplest rule that explains all of these."""

    def explains(rule: tuple[str, ...], answer: Answer) -> bool:
        moves = moves_by(rule, *answer[:2])
        return moves is None or (not isinstance(answer[2], Failure) and answer[2] in list(moves))

    def decides(rule: tuple[str, ...]) -> bool:
        """A rule that seldom has a ghost to chase would explain anything."""
        return 3 * sum(moves_by(rule, *answer[:2]) is not None for answer in answers) > len(answers)

    for rule in rules(most_wrong=2):
        if all(explains(rule, answer) for answer in answers) and decides(rule):
            return " ".join(filter(None, rule))
    return None


def sure(puzzle: Puzzle) -> Puzzle:
    """Each ghost is known to be in its likeliest cell."""
    return replace(puzzle, beliefs=tuple({likeliest(one)[0]: 1.0} for one in puzzle.beliefs))


def alike(puzzle: Puzzle) -> Puzzle:
    """Every ghost is free, with one and the same belief."""
    belief, ghosts = [*free_beliefs(puzzle), *puzzle.beliefs][0], len(puzzle.beliefs)
    return replace(puzzle, readings=(3,) * ghosts, beliefs=(belief,) * ghosts)


def step_behind(is_right: Callable[[Callable[[Puzzle], Puzzle]], bool]) -> str | None:
    """Where no rule fits: the step that goes wrong, from the easier puzzles that come out right."""
    if not is_right(lambda puzzle: sure(alike(puzzle))):
        return None
    if not is_right(alike):
        return (
            "You do not always take a belief's likeliest cell. "
            "You move well toward a ghost whose cell is certain, and not when its belief is spread."
        )
    if is_right(sure):
        return (
            "One ghost's probabilities affect which cell you take for another, or which you chase. "
            "You do well when all have one belief, and when each ghost's cell is certain."
        )
    return (
        "You do not always chase the nearest of the free ghosts. "
        "You do well when all have one belief, and not when they are in different cells."
    )
