"""The proof for an agent: a wrong strategy reproduces every move that the agent made.

The known mistakes of an agent are in `strategies.AGENT_MISTAKES`, because a suite's puzzles are
chosen to tell them apart. The agent's answers to all of those puzzles serve as the probes. The
strategies that use expected distances are here, because they are not a greedy agent with one of its
steps replaced.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations, product
from math import isclose

from autograder.packs.tracking.causes import SENTENCES, cause
from autograder.packs.tracking.judge.agent_check import Answer
from autograder.packs.tracking.judge.greedy_rule import (
    CellBelief,
    GreedyRule,
    cheapest_cells,
    free_beliefs,
    likeliest_cells,
)
from autograder.packs.tracking.scenes import Puzzle
from autograder.packs.tracking.strategies import AGENT_MISTAKES, Strategy
from ghostbusters import Action, Cell
from ghostbusters.submission.cause import Cause

_MOST_MISTAKES = 2


def reproduce_moves(failing: Answer, answers: Sequence[Answer]) -> Cause | None:
    """Return the cause for the simplest wrong strategy that allows all of an agent's answers.

    If that strategy has two mistakes, the cause has both sentences, and both ids joined by "+".
    """
    for moves_of in _BY_EXPECTED_DISTANCE:
        if all(
            _is_among(answer, moves_of(answer.greedy, answer.puzzle))
            for answer in [failing, *answers]
        ):
            return cause("expected-distance")
    for mistake_count in range(1, _MOST_MISTAKES + 1):
        prediction_counts = {
            cause_ids: _count_predictions(strategy, answers)
            for cause_ids, strategy in _wrong_strategies(mistake_count)
            if all(_allows(strategy, answer) for answer in [failing, *answers])
        }
        best_ids = max(prediction_counts, key=prediction_counts.__getitem__, default=())
        # A strategy that seldom has a ghost to chase would allow anything.
        if best_ids and prediction_counts[best_ids] > len(answers) / 3:
            sentences = [SENTENCES[cause_id] for cause_id in best_ids]
            return Cause("+".join(best_ids), " ".join(sentences))
    return None


def _wrong_strategies(mistake_count: int) -> Iterator[tuple[tuple[str, ...], Strategy]]:
    """Yield each strategy that has mistakes in this many of its steps, with the mistakes' ids."""
    for steps in combinations(AGENT_MISTAKES, mistake_count):
        for cause_ids in product(*(AGENT_MISTAKES[step] for step in steps)):
            wrong_steps = {
                step: AGENT_MISTAKES[step][cause_id]
                for step, cause_id in zip(steps, cause_ids, strict=True)
            }
            yield cause_ids, Strategy(**wrong_steps)


def _allows(strategy: Strategy, answer: Answer) -> bool:
    """Return whether the strategy could answer so. With no ghost to chase, anything may happen."""
    return _is_among(answer, strategy.moves(answer.greedy, answer.puzzle))


def _is_among(answer: Answer, moves: set[Action] | None) -> bool:
    """Return whether an answer is one of these moves. None allows any answer."""
    return moves is None or (isinstance(answer.move, str) and answer.move in moves)


def _count_predictions(strategy: Strategy, answers: Sequence[Answer]) -> int:
    """Return the number of answers that the strategy predicts, and does not merely allow.

    Where it is left with no ghost to chase, it predicts that the agent gives no move.
    """
    return sum(
        strategy.moves(answer.greedy, answer.puzzle) is not None or not isinstance(answer.move, str)
        for answer in answers
    )


def _expected_distance(greedy: GreedyRule, start: Cell, belief: CellBelief) -> float:
    return sum(p * greedy.distance(start, cell) for cell, p in belief.items() if p)


def _move_by_expected_distance(
    combine: Callable[[Iterable[float]], float], greedy: GreedyRule, puzzle: Puzzle
) -> set[Action] | None:
    """Return the moves that minimize the free ghosts' expected distances, combined into one."""
    beliefs, moves = free_beliefs(puzzle), greedy.layout.moves(puzzle.pacman)
    if not beliefs:
        return None
    costs = {
        end: combine(_expected_distance(greedy, end, belief) for belief in beliefs)
        for end in moves.values()
    }
    return {move for move, end in moves.items() if end in cheapest_cells(costs)}


def _target_by_expected_distance(greedy: GreedyRule, puzzle: Puzzle) -> set[Action] | None:
    """Return the moves toward the likeliest cell of the ghost with the least expected distance."""
    beliefs = free_beliefs(puzzle)
    costs = [_expected_distance(greedy, puzzle.pacman, belief) for belief in beliefs]
    targets = {
        cell
        for belief, cost in zip(beliefs, costs, strict=True)
        if isclose(cost, min(costs))
        for cell in likeliest_cells(belief)
    }
    if not targets or puzzle.pacman in targets:
        return None
    return greedy.toward(puzzle.pacman, targets, greedy.distance)


_BY_EXPECTED_DISTANCE: list[Callable[[GreedyRule, Puzzle], set[Action] | None]] = [
    partial(_move_by_expected_distance, min),
    partial(_move_by_expected_distance, sum),
    _target_by_expected_distance,
]
