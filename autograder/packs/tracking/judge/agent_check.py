"""The check for the greedy agent: crafted decisions first, and then whole games."""

from itertools import groupby
from typing import Any, NamedTuple

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure, Replay
from autograder.core.student import GARBLED, error_in
from autograder.editions.tracking_rules import rules_of
from autograder.packs.tracking.judge.distributions import (
    World,
    marginal,
    normalized,
    propagate,
    weighted,
)
from autograder.packs.tracking.judge.drawing import side_by_side
from autograder.packs.tracking.judge.filter_runs import without_truth
from autograder.packs.tracking.judge.greedy_rule import (
    GreedyRule,
    all_at,
    likeliest,
    one_target,
    with_certain_beliefs,
    with_equal_beliefs,
)
from autograder.packs.tracking.scenes import OBSERVE, Arena, Call, Puzzle
from autograder.packs.tracking.story import Moment, Story
from ghostbusters import Game
from ghostbusters.game.ghosts import make_ghosts

MAX_TURNS = 2_000
_PLAIN_PUZZLES = 12
_TRIES = 20
"""An agent that moves at random may be right once."""
_LEAST_SHARE = 0.6
"""Of a criterion's puzzles. An agent that ignores the ghosts is right in fewer."""


class Answer(NamedTuple):
    """What the agent did in one puzzle."""

    greedy: GreedyRule
    puzzle: Puzzle
    move: object
    """The value that the agent returned, or the `Failure` that describes its error."""


class FailingMove(NamedTuple):
    """A wrong answer, with all those that the agent has given."""

    answer: Answer
    answers: list[Answer]
    is_first: bool
    """Whether no criterion was wrong before it."""


def check_agent(exam: Exam) -> str:
    """Give each criterion its verdict."""
    arenas = sorted(exam.suite.arenas, key=lambda arena: len(arena.layout.floor))
    arenas = [arena for arena in arenas if exam.wants(arena.layout.name)]
    crafted: list[Answer] = []
    for arena in arenas:
        greedy = GreedyRule(arena.layout)
        start_agent(exam, greedy)
        plain = [
            with_certain_beliefs(with_equal_beliefs(puzzle))
            for puzzle in arena.puzzles[:_PLAIN_PUZZLES]
        ]
        crafted += ask_moves(exam, greedy, [*plain, *arena.puzzles])
    for criterion in "step", "target", "capture":
        answers = [answer for answer in crafted if _criterion(answer[1]) == criterion]
        if exam.failures:
            answers = _apart_from_earlier_faults(exam, criterion, answers)
        for answer in answers:
            if not exam.failed(criterion):
                with exam.judging(criterion):
                    _judge(exam, answer, "a crafted belief", crafted)
    turns = 0
    for arena in arenas:
        if not exam.failed("games"):
            with exam.judging("games", arena.layout.name):
                turns += _play(exam, arena, crafted)
    return (
        f"Right in {len(crafted)} crafted decisions, and won {len(arenas)} games in {turns} turns."
    )


def _criterion(puzzle: Puzzle) -> str:
    if None in puzzle.readings:
        return "capture"
    return "step" if len({cell for belief in puzzle.beliefs for cell in belief}) == 1 else "target"


def _apart_from_earlier_faults(exam: Exam, criterion: str, answers: list[Answer]) -> list[Answer]:
    """The answers to judge a criterion on, when a fault of an earlier one would spoil some.

    A wrong move is left out if it is also made where this promise plays no part. With too few
    right moves left, the promise is neither kept nor broken.
    """
    kept: list[Answer] = []
    for greedy, group in groupby(answers, key=lambda answer: answer[0]):
        start_agent(exam, greedy)
        given = list(group)
        if criterion == "capture":
            given = ask_moves(exam, greedy, [one_target(puzzle) for _, puzzle, _ in given])
        for answer in given:
            if is_right(answer):
                kept.append(answer)
            elif isinstance(answer[2], Failure) or _is_right_without(exam, answer):
                return [answer]
    return kept if len(kept) > _LEAST_SHARE * len(answers) else []


def _is_right_without(exam: Exam, answer: Answer) -> bool:
    """Whether the agent goes the right way to each right target, when there is no other."""
    greedy, puzzle, _ = answer
    plain = [all_at(puzzle, target) for target in sorted(greedy.targets(puzzle))]
    return all(all(map(is_right, ask_moves(exam, greedy, plain * tries))) for tries in (1, _TRIES))


def is_right(answer: Answer) -> bool:
    """Whether some greedy agent would have answered so."""
    greedy, puzzle, move = answer
    return move in list(greedy.right(puzzle))


def _play(exam: Exam, arena: Arena, crafted: list[Answer]) -> int:
    """Have the agent hunt with exact beliefs. The game stays here, and only they are sent."""
    ghosts, greedy = make_ghosts(arena.ghosts), GreedyRule(arena.layout)
    game = Game(arena.layout, ghosts, seed=arena.seed)
    worlds = [World(arena.layout, [ghost], rules_of(exam.edition).model) for ghost in ghosts]
    measures, played = [world.uniform() for world in worlds], list[Answer]()
    start_agent(exam, greedy)
    while not game.won:
        state = game.state
        if state.turn >= MAX_TURNS:
            raise Failure(
                [f'In "{arena.layout.name}":', f"No win came within {MAX_TURNS:,} turns."]
            )
        call = Call(OBSERVE, state.turn, state.pacman, state.readings)
        for i, world in enumerate(worlds):
            kernels = world.move_kernels(state.pacman) if state.turn else []
            prior = propagate(measures[i], *kernels, *world.jail_kernels(world.captured(call)))
            measures[i] = normalized(weighted(prior, world.likelihood_of(call))) or world.uniform()
        puzzle = Puzzle(state.pacman, state.readings, tuple(marginal(m, 0) for m in measures))
        played += ask_moves(exam, greedy, [puzzle])
        _judge(exam, played[-1], f"turn {state.turn} of a game", [*crafted, *played])
        game.play(str(played[-1][2]))
    return game.state.turn


def start_agent(exam: Exam, greedy: GreedyRule) -> None:
    """Have a new agent made for this maze."""
    if mishap := exam.student.ask("enter", maze=without_truth(greedy.layout)).mishap:
        raise mishap.at("While your agent was being set up:")


def ask_moves(exam: Exam, greedy: GreedyRule, puzzles: list[Puzzle]) -> list[Answer]:
    """The agent's move in each puzzle."""
    reply = exam.student.ask(**move_request(puzzles))
    if reply.mishap or len(reply.results) != len(puzzles):
        puzzle = puzzles[min(len(reply.results), len(puzzles) - 1)]
        failure = reply.mishap or Failure.of_error(GARBLED)
        failure.printed = reply.printed
        raise _placed(failure.at(_where(greedy, puzzle, "a decision")), greedy, puzzle)
    moves = [error_in(move) if isinstance(move, dict) else move for move in reply.results]
    return [Answer(greedy, puzzle, move) for puzzle, move in zip(puzzles, moves, strict=True)]


def move_request(puzzles: list[Puzzle]) -> dict[str, Any]:
    """The request for those moves."""
    plain = [(p.pacman, p.readings, [list(b.items()) for b in p.beliefs]) for p in puzzles]
    return {"do": "choose", "puzzles": plain}


def _judge(exam: Exam, answer: Answer, occasion: str, answers: list[Answer]) -> None:
    greedy, puzzle, move = answer
    right, legal = sorted(greedy.right(puzzle)), list(greedy.layout.moves(puzzle.pacman))
    if move in right:
        return
    where = _where(greedy, puzzle, occasion)
    if isinstance(move, Failure):
        failure = move.at(where)
    elif move in legal:
        finding = f"You returned {move!r}. A greedy agent moves {' or '.join(right)}."
        failure = Failure([where, finding, _worked(greedy, puzzle)])
    else:
        shown = move[0] if isinstance(move, list) and move else repr(move)
        finding = f"You returned {shown}, which is not one of the legal moves {legal}."
        failure = Failure([where, finding], _unlike_a_move(str(shown)))
    if not failure.unwritten:
        failure.story = _story(greedy, puzzle)
        failure.messages.append(failure.story.drawing)
        failure.findings = FailingMove(answer, answers, not exam.failures)
    raise _placed(failure, greedy, puzzle)


def _placed(failure: Failure, greedy: GreedyRule, puzzle: Puzzle) -> Failure:
    failure.scene = greedy.layout.name
    enter = {"do": "enter", "maze": without_truth(greedy.layout)}
    failure.replay = Replay([enter, move_request([puzzle])], 0)
    return failure


def _unlike_a_move(shown: str) -> Cause:
    if shown == "None":
        return Cause(
            "move-is-none",
            "You return None: on this path, no move is chosen or no return is reached.",
        )
    if shown.startswith("'"):
        return Cause("move-illegal", "You return a word that is not among getLegalPacmanActions().")
    kind = "a number, such as a distance or an index"
    if shown.startswith(("(", "[")):
        kind = "a list or a pair with the move in it" if "'" in shown else "a cell"
    elif not shown[:1].isdigit():
        kind = "something else"
    return Cause("move-not-a-name", f"You return {kind}, where the name of a move is needed.")


def _worked(greedy: GreedyRule, puzzle: Puzzle) -> str:
    lines = ["By hand:"]
    for i, (belief, heard) in enumerate(zip(puzzle.beliefs, puzzle.readings, strict=True)):
        peaks = (
            f"{cell} with {belief[cell]:.3g}, at distance {greedy.distance(cell, puzzle.pacman):g}"
            for cell in likeliest(belief)
        )
        what = "is captured" if heard is None else f"is likeliest at {' or at '.join(peaks)}"
        lines.append(f"ghost {i} {what}")
    return "\n  ".join(lines)


def _story(greedy: GreedyRule, puzzle: Puzzle) -> Story:
    beliefs = list(puzzle.beliefs)
    panels = {
        f"ghost {i}" + (" (captured)" if puzzle.readings[i] is None else ""): belief
        for i, belief in enumerate(beliefs)
    }
    moment = Moment(0, "chooseAction", puzzle.pacman, puzzle.readings, beliefs, beliefs)
    drawing = side_by_side(greedy.layout, puzzle.pacman, panels)
    return Story(greedy.layout, list(range(len(beliefs))), [moment], drawing, first_ghost=0)


def _where(greedy: GreedyRule, puzzle: Puzzle, occasion: str) -> str:
    call = f"chooseAction(gameState) with Pacman at {puzzle.pacman}"
    return f'In "{greedy.layout.name}", {occasion}:\n{call}.'


WrongMove = FailingMove  # TEMPORARY
ask, enter, request_for = ask_moves, start_agent, move_request  # TEMPORARY
