"""Why an agent chose wrongly: the simplest wrong strategy that explains every choice."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, groupby, product

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure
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
from autograder.run.repair import pointers
from autograder.run.repair.search import Search
from autograder.run.repair.trials import Trial

_RETRIED = 70
_NAMES_OF = {
    "ghosts": ("getLivingGhosts", "ghostBeliefs"),
    "cells": ("max", "argMax", "min", "ghostBeliefs"),
    "target": ("manhattanDistance", "abs", "getDistance"),
    "move": ("getSuccessor", "getLegalPacmanActions"),
    **dict.fromkeys(["chases-surest", "beliefs-added", "peak-carried-over"], ("max", "argMax")),
    **dict.fromkeys(["chases-first-free", "chases-last-free"], ("argMax", "max")),
}
"""For each step of a strategy, the names that stand near it. A way may have its own."""

_SENTENCES = {
    "chases-captured": "You also chase ghosts that are already captured.",
    "living-index-too-low": (
        "You test getLivingGhosts()[i] for ghost i, but entry 0 is Pacman's: ghost i's is i + 1."
    ),
    "living-index-too-high": (
        "You test the next ghost's entry of getLivingGhosts(): ghost i's is i + 1."
    ),
    "chases-only-captured": "You chase only the ghosts that are captured, and skip the free ones.",
    "chases-first-free": "You always chase the first free ghost.",
    "chases-last-free": "You always chase the last free ghost.",
    "chases-first-ghost": "You always chase ghost 0, free or not.",
    "chases-last-ghost": "You always chase the last ghost, free or not.",
    "skips-first-free": "You leave out the first free ghost.",
    "skips-last-free": "You leave out the last free ghost.",
    "skips-first-ghost": "You leave out ghost 0.",
    "skips-last-ghost": "You leave out the last ghost.",
    "chases-surest": "You chase the ghost that you are surest of, and not the nearest.",
    "beliefs-added": (
        "You add the ghosts' beliefs together, where each has a likeliest cell of its own."
    ),
    "peak-carried-over": (
        "The greatest probability so far carries over from one ghost to the next: reset it."
    ),
    "zero-reading-skipped": "You take a reading of 0 for a capture.",
    "least-likely-cell": "You take each ghost's least likely cell.",
    "greatest-key": (
        "You take the greatest key of a belief, as max(belief) does, and not its likeliest cell."
    ),
    "least-key": (
        "You take the least key of a belief, as min(belief) does, and not its likeliest cell."
    ),
    "first-cell": "You take the first cell of a belief, whatever its probability.",
    "last-cell": "You take the last cell of a belief, whatever its probability.",
    "nearest-possible-cell": (
        "You head for the nearest cell where a ghost might be, and not for its likeliest cell."
    ),
    "target-by-manhattan": "You choose the target by Manhattan distance, through walls.",
    "chases-farthest": "You chase the farthest ghost.",
    "target-by-least-coordinates": (
        "You choose the target with the least coordinates, and not the least distance."
    ),
    "target-by-greatest-coordinates": (
        "You choose the target with the greatest coordinates, and not the least distance."
    ),
    "move-by-manhattan": "You choose the move by Manhattan distance, through walls.",
    "steers-by-coordinates": (
        "You steer by the target's coordinates, and not by the distance through the maze."
    ),
    "moves-away": "You move away from the target.",
    "distance-zero-mishandled": (
        "You pass over the move that reaches the target: a distance of 0 is mishandled."
    ),
    "first-move-skipped": "You never try the first of the legal moves.",
    "always-stops": "Wherever the ghosts are, you return Stop: the moves' distances do not decide.",
    "always-first-move": (
        "Wherever the ghosts are, you return the first legal move: the moves' distances do not "
        "decide."
    ),
    "always-last-move": (
        "Wherever the ghosts are, you return the last legal move but Stop: the moves' "
        "distances do not decide."
    ),
    "always-first-by-name": (
        "Wherever the ghosts are, you return the move that is first by name: the moves' "
        "distances do not decide."
    ),
    "always-last-by-name": (
        "Wherever the ghosts are, you return the move that is last by name: the moves' "
        "distances do not decide."
    ),
}


def explain_agent(failure: Failure, exam: Exam) -> Cause | None:
    """The cause of a wrong move. The failure also gets what its call printed."""
    wrong: WrongMove = failure.findings
    greedy, puzzle, move = wrong.answer
    enter(exam, greedy)
    failure.printed = exam.student.ask(**request_for([puzzle])).printed
    cause = _strategy_behind(wrong.answers)
    if not cause and move in list(greedy.layout.moves(puzzle.pacman)):
        cause = _step_behind(partial(_is_right, exam, wrong.answers))
    cause, search = cause or failure.cause, Search(exam, failure.replay)
    trials = [Trial(partial(_retry, wrong), meets_fault=False)]
    if wrong.is_first and (repair := search.repair(failure, trials=trials)):
        return repair.cause(cause)
    if not cause or cause.evidence:
        return cause
    if failure.mishap:
        return cause.with_evidence(pointers.last_line(search.functions))
    way = cause.id.split("+")[0]
    step = next((k for k, ways in WRONG_WAYS.items() if way in ways), "")
    if names := _NAMES_OF.get(way) or _NAMES_OF.get(step):
        return cause.with_evidence(pointers.near(search.functions, *names, to_use=step == "move"))
    return cause.with_evidence(pointers.writer(search.functions, "return") if failure.cause else "")


def _retry(wrong: WrongMove, exam: Exam) -> None:
    """The wrong move's puzzle, and then the first others of its maze."""
    greedy, puzzle, _ = wrong.answer
    others = [one for rule, one, _ in wrong.answers if rule.layout == greedy.layout]
    enter(exam, greedy)
    for puzzles in [puzzle], others[:_RETRIED]:
        if not all(map(is_right, ask(exam, greedy, puzzles))):
            raise Failure()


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
            return Cause("+".join(ids), " ".join(_SENTENCES[one] for one in ids))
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
