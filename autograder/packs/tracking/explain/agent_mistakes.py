"""The proof for an agent: a wrong strategy reproduces every move that the agent made.

The known mistakes of an agent are in `strategies.AGENT_MISTAKES`, because a suite's puzzles are
chosen to tell them apart. The agent's answers to all of those puzzles serve as the probes.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from autograder.packs.tracking.causes import SENTENCES
from autograder.packs.tracking.judge.agent_check import Answer
from autograder.packs.tracking.strategies import AGENT_MISTAKES, Strategy
from ghostbusters.submission.cause import Cause

_MOST_MISTAKES = 2


def reproduce_moves(failing: Answer, answers: Sequence[Answer]) -> Cause | None:
    """Return the cause for the simplest wrong strategy that allows all of an agent's answers.

    If that strategy has two mistakes, the cause has both sentences, and both ids joined by "+".
    """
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
    moves = strategy.moves(answer.greedy, answer.puzzle)
    return moves is None or (isinstance(answer.move, str) and answer.move in moves)


def _count_predictions(strategy: Strategy, answers: Sequence[Answer]) -> int:
    """Return the number of answers that the strategy predicts, and does not merely allow.

    Where it is left with no ghost to chase, it predicts that the agent gives no move.
    """
    return sum(
        strategy.moves(answer.greedy, answer.puzzle) is not None or not isinstance(answer.move, str)
        for answer in answers
    )
