"""Why an agent chose wrongly: the simplest wrong strategy that explains every choice."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, groupby, product

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure
from autograder.packs.tracking.causes import SENTENCES
from autograder.packs.tracking.judge.agent_check import (
    Answer,
    WrongMove,
    ask,
    enter,
    is_right,
    request_for,
)
from autograder.packs.tracking.judge.greedy_rule import alike, sure
from autograder.packs.tracking.scenes import Puzzle
from autograder.packs.tracking.strategies import WRONG_WAYS, Strategy


def explain_agent(failure: Failure, exam: Exam) -> Cause | None:
    """The cause of a wrong move. The failure also gets what its call printed."""
    wrong: WrongMove = failure.findings
    greedy, puzzle, move = wrong.answer
    enter(exam, greedy)
    failure.printed = exam.student.ask(**request_for([puzzle])).printed
    cause = _strategy_behind(wrong.answers)
    if not cause and move in list(greedy.layout.moves(puzzle.pacman)):
        cause = _step_behind(partial(_is_right, exam, wrong.answers))
    return cause


def _strategies(most_wrong: int) -> Iterator[tuple[list[str], Strategy]]:
    """Every strategy with up to this many wrong steps, fewest first, with those steps' ids."""
    ways = WRONG_WAYS
    for count in range(1, most_wrong + 1):
        for steps in combinations(ways, count):
            for ids in product(*(ways[step] for step in steps)):
                chosen = {step: ways[step][one] for step, one in zip(steps, ids, strict=True)}
                yield list(ids), Strategy(**chosen)


def _strategy_behind(answers: Sequence[Answer]) -> Cause | None:
    def explains(strategy: Strategy, answer: Answer) -> bool:
        moves = strategy.moves(*answer[:2])
        return moves is None or (not isinstance(answer[2], Failure) and answer[2] in list(moves))

    def decides(strategy: Strategy) -> bool:
        """A strategy that seldom has a ghost to chase would explain anything."""
        return 3 * sum(strategy.moves(*one[:2]) is not None for one in answers) > len(answers)

    for ids, strategy in _strategies(most_wrong=2):
        if all(explains(strategy, answer) for answer in answers) and decides(strategy):
            return Cause("+".join(ids), " ".join(SENTENCES[one] for one in ids))
    return None


def _step_behind(does_well: Callable[[Callable[[Puzzle], Puzzle]], bool]) -> Cause | None:
    """Where no strategy fits: the wrong step, told from the easier puzzles that come out right."""
    if not does_well(lambda puzzle: sure(alike(puzzle))):
        return None
    if not does_well(alike):
        return Cause(
            "cell-chosen-wrongly",
            "You do not always take a belief's likeliest cell. "
            "You move well toward a ghost whose cell is certain, and not when its belief is "
            "spread.",
        )
    if does_well(sure):
        return Cause(
            "beliefs-mixed",
            "One ghost's probabilities affect which cell you take for another, or which you chase. "
            "You do well when all have one belief, and when each ghost's cell is certain.",
        )
    return Cause(
        "target-chosen-wrongly",
        "You do not always chase the nearest of the free ghosts. "
        "You do well when all have one belief, and not when they are in different cells.",
    )


def _is_right(exam: Exam, answers: list[Answer], ease: Callable[[Puzzle], Puzzle]) -> bool:
    """Whether the agent does well in all of these puzzles, once they are made easier."""
    for greedy, group in groupby(answers, key=lambda answer: answer[0]):
        enter(exam, greedy)
        asked = ask(exam, greedy, [ease(puzzle) for _, puzzle, _ in group])
        if not all(map(is_right, asked)):
            return False
    return True
