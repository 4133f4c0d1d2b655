"""Judges the greedy agent: first on puzzles, which are single decisions, and then in whole games.

The grader computes the beliefs itself and sends them to the agent, so a wrong filter costs
nothing here. Start reading at `check_agent`.
"""

from itertools import groupby
from typing import Any, NamedTuple

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure, Replay
from autograder.core.student import GARBLED, error_in
from autograder.editions.tracking_rules import rules_of
from autograder.packs.tracking.causes import cause
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    World,
    marginal,
    normalized,
    propagate,
    weighted,
)
from autograder.packs.tracking.judge.filter_runs import maze_without_ghost_positions
from autograder.packs.tracking.judge.greedy_rule import (
    GreedyRule,
    likeliest_cells,
    with_all_ghosts_at,
    with_certain_beliefs,
    with_equal_beliefs,
    with_one_target,
)
from autograder.packs.tracking.scenes import OBSERVE, Arena, Call, Puzzle
from autograder.packs.tracking.story import Moment, Story, fits_a_screen, side_by_side
from ghostbusters import Game, GameState
from ghostbusters.game.ghosts import make_ghosts

MAX_TURNS = 2_000
"""An agent must win each game within this many turns."""

_EASY_PUZZLES = 12
"""In each arena, this many puzzles are also asked with all ghosts in one known cell."""
_TRIES = 20
"""How often an easy puzzle is repeated, because an agent that moves at random may be right once."""
_LEAST_SHARE_RIGHT = 0.6
"""An agent that ignores the ghosts is right in a smaller share of the puzzles than this."""


class Answer(NamedTuple):
    """What the agent did in one puzzle."""

    greedy: GreedyRule
    puzzle: Puzzle
    move: object
    """The string that the agent returned, a list with the repr of any other value that it
    returned, or the `Failure` for an error that it raised."""


class FailingMove(NamedTuple):
    """The `findings` of an agent's failure, from which `explain/` looks for the cause."""

    answer: Answer
    answers: list[Answer]
    """All the answers that the agent has given, right or wrong."""


def check_agent(exam: Exam) -> str:
    """Give each criterion of the agent's question its verdict, and return the line for a pass."""
    arenas = sorted(exam.suite.arenas, key=lambda arena: len(arena.layout.floor))
    arenas = [arena for arena in arenas if exam.wants(arena.layout.name)]

    all_answers: list[Answer] = []
    for arena in arenas:
        greedy = GreedyRule(arena.layout)
        start_agent(exam, greedy)
        easy_puzzles = [  # In these, every ghost is free and certain to be in the same cell.
            with_certain_beliefs(with_equal_beliefs(puzzle))
            for puzzle in arena.puzzles[:_EASY_PUZZLES]
        ]
        all_answers += ask_moves(exam, greedy, [*easy_puzzles, *arena.puzzles])

    for criterion in "step", "target", "capture":
        answers = [answer for answer in all_answers if _criterion_of(answer.puzzle) == criterion]
        if exam.failures:
            answers = _unaffected_by_earlier_failures(exam, criterion, answers)
        for answer in answers:
            if not exam.failed(criterion):
                with exam.judging(criterion):
                    _judge(answer, "on prepared beliefs", all_answers)

    turns = 0
    for arena in arenas:
        if not exam.failed("games"):
            with exam.judging("games", arena.layout.name):
                turns += _play_game(exam, arena, all_answers)
    return (
        f"Right in {len(all_answers)} crafted decisions, "
        f"and won {len(arenas)} games in {turns} turns."
    )


def start_agent(exam: Exam, greedy: GreedyRule) -> None:
    """Have the driver make a new agent for the rule's maze. An error is raised as a `Failure`."""
    reply = exam.student.ask(**_start_request(greedy))
    if reply.mishap:
        raise reply.mishap.at("While your agent was being set up:")


def ask_moves(exam: Exam, greedy: GreedyRule, puzzles: list[Puzzle]) -> list[Answer]:
    """Return the agent's answer to each puzzle. Raise a `Failure` if it cannot answer them all."""
    reply = exam.student.ask(**move_request(puzzles))
    if reply.mishap or len(reply.results) != len(puzzles):
        unanswered = puzzles[min(len(reply.results), len(puzzles) - 1)]
        failure = reply.mishap or Failure.of_error(GARBLED)
        failure.printed = reply.printed
        failure.at(_describe_call(greedy, unanswered, "deciding a move"))
        raise _with_replay(failure, greedy, unanswered)
    moves = [error_in(result) if isinstance(result, dict) else result for result in reply.results]
    return [Answer(greedy, puzzle, move) for puzzle, move in zip(puzzles, moves, strict=True)]


def move_request(puzzles: list[Puzzle]) -> dict[str, Any]:
    """Return the request that asks the driver for the agent's move in each puzzle."""
    as_json = [
        (puzzle.pacman, puzzle.readings, [list(belief.items()) for belief in puzzle.beliefs])
        for puzzle in puzzles
    ]
    return {"do": "choose", "puzzles": as_json}


def is_right(answer: Answer) -> bool:
    """Return whether some greedy agent would have made the same move."""
    return isinstance(answer.move, str) and answer.move in answer.greedy.right(answer.puzzle)


def _start_request(greedy: GreedyRule) -> dict[str, Any]:
    return {"do": "enter", "maze": maze_without_ghost_positions(greedy.layout)}


def _criterion_of(puzzle: Puzzle) -> str:
    """Return the name of the criterion that a puzzle is judged under.

    It is "capture" if a ghost is captured, "step" if there is only one cell to head for, and
    "target" if the agent has to choose a cell.
    """
    if None in puzzle.readings:
        return "capture"
    possible_cells = {cell for belief in puzzle.beliefs for cell in belief}
    return "step" if len(possible_cells) == 1 else "target"


def _unaffected_by_earlier_failures(
    exam: Exam, criterion: str, answers: list[Answer]
) -> list[Answer]:
    """Return the answers to judge a criterion on, when an earlier criterion has failed.

    A wrong move is left out if the agent also goes wrong on an easier form of the puzzle, in
    which this criterion plays no part. The first error or wrong move that is not left out is
    returned by itself, and fails the criterion. Otherwise the right moves are returned. If they
    are too few to show anything, none are returned, and the criterion stays untried.
    """
    right_answers: list[Answer] = []
    for greedy, group in groupby(answers, key=lambda answer: answer.greedy):
        start_agent(exam, greedy)
        maze_answers = list(group)
        if criterion == "capture":  # Take the choice among free ghosts out of the puzzles.
            puzzles = [with_one_target(answer.puzzle) for answer in maze_answers]
            maze_answers = ask_moves(exam, greedy, puzzles)
        for answer in maze_answers:
            if is_right(answer):
                right_answers.append(answer)
            elif isinstance(answer.move, Failure) or _finds_way_to_each_target(exam, answer):
                return [answer]
    return right_answers if len(right_answers) > _LEAST_SHARE_RIGHT * len(answers) else []


def _finds_way_to_each_target(exam: Exam, answer: Answer) -> bool:
    """Return whether the agent moves toward each right target when all ghosts are there."""
    greedy, puzzle, _ = answer
    puzzles = [with_all_ghosts_at(puzzle, target) for target in sorted(greedy.targets(puzzle))]
    # A single try comes first, because it settles most wrong agents quickly.
    for tries in 1, _TRIES:
        if not all(map(is_right, ask_moves(exam, greedy, puzzles * tries))):
            return False
    return True


def _play_game(exam: Exam, arena: Arena, puzzle_answers: list[Answer]) -> int:
    """Have the agent hunt with exact beliefs, and return the number of turns that it needed.

    The game stays in the grader's process, so the agent cannot look up where the ghosts are.
    """
    ghosts = make_ghosts(arena.ghosts)
    game = Game(arena.layout, ghosts, seed=arena.seed)
    greedy = GreedyRule(arena.layout)
    worlds = [World(arena.layout, [ghost], rules_of(exam.edition).model) for ghost in ghosts]
    beliefs = [world.uniform() for world in worlds]
    answers = list(puzzle_answers)
    start_agent(exam, greedy)
    while not game.won:
        state = game.state
        if state.turn >= MAX_TURNS:
            message = f"Your agent did not win within {MAX_TURNS:,} turns."
            raise Failure([f'a game in the scene "{arena.layout.name}":', message])
        beliefs = [
            _updated_belief(world, belief, state)
            for world, belief in zip(worlds, beliefs, strict=True)
        ]
        cell_beliefs = tuple(marginal(belief, 0) for belief in beliefs)
        (answer,) = ask_moves(exam, greedy, [Puzzle(state.pacman, state.readings, cell_beliefs)])
        answers.append(answer)
        _judge(answer, f"in turn {state.turn} of a game", answers)
        game.play(str(answer.move))
    return game.state.turn


def _updated_belief(world: World, belief: Distribution, state: GameState) -> Distribution:
    """Return the exact belief after one more turn, or a uniform one if no cell fits the reading."""
    call = Call(OBSERVE, state.turn, state.pacman, state.readings)
    moves = world.move_kernels(state.pacman) if state.turn else []
    prior = propagate(belief, *moves, *world.jail_kernels(world.captured(call)))
    return normalized(weighted(prior, world.likelihood_of(call))) or world.uniform()


def _judge(answer: Answer, occasion: str, all_answers: list[Answer]) -> None:
    """Raise a `Failure` if an answer is wrong. `occasion` says when the puzzle was asked."""
    if is_right(answer):
        return
    greedy, puzzle, move = answer
    legal_moves = list(greedy.layout.moves(puzzle.pacman))
    where = _describe_call(greedy, puzzle, occasion)
    if isinstance(move, Failure):
        failure = move.at(where)
    elif move in legal_moves:
        right_moves = " or ".join(sorted(greedy.right(puzzle)))
        message = f"You returned {move!r}. A greedy agent moves {right_moves}."
        failure = Failure([where, message, _work_by_hand(greedy, puzzle)])
    else:
        # The driver sends anything but a string as a list that holds its repr.
        shown = str(move[0]) if isinstance(move, list) and move else repr(move)
        message = f"You returned {shown}, which is not one of the legal moves {legal_moves}."
        failure = Failure([where, message], _cause_of_illegal_move(shown))
    if not failure.unwritten:
        failure.story = _story(greedy, puzzle)
        if fits_a_screen(greedy.layout):
            failure.messages.append(failure.story.drawing)
        failure.findings = FailingMove(answer, all_answers)
    raise _with_replay(failure, greedy, puzzle)


def _with_replay(failure: Failure, greedy: GreedyRule, puzzle: Puzzle) -> Failure:
    """Return the failure, with its scene and the requests that ask the puzzle again."""
    failure.scene = greedy.layout.name
    failure.replay = Replay([_start_request(greedy), move_request([puzzle])], step=0)
    return failure


def _cause_of_illegal_move(shown: str) -> Cause:
    """Return the cause for a value that is not a legal move, given the value's repr."""
    if shown == "None":
        return cause("move-is-none")
    if shown.startswith("'"):  # The value is a string.
        return cause("move-illegal")
    return cause("move-not-a-name")


def _work_by_hand(greedy: GreedyRule, puzzle: Puzzle) -> str:
    """Return the lines that give each ghost's likeliest cells, and their distances from Pacman."""
    lines = ["By hand:"]
    for i, (belief, reading) in enumerate(zip(puzzle.beliefs, puzzle.readings, strict=True)):
        ghost = f"ghost {i + 1} (`ghostBeliefs[{i}]`)"
        if reading is None:
            lines.append(f"{ghost} is captured")
            continue
        peaks = (
            f"{cell}, at maze distance {greedy.distance(cell, puzzle.pacman):g}"
            for cell in likeliest_cells(belief)
        )
        lines.append(f"{ghost} is likeliest at " + ",\n    or at ".join(peaks))
    return "\n  ".join(lines)


def _story(greedy: GreedyRule, puzzle: Puzzle) -> Story:
    """Return the picture of a puzzle: the belief about each ghost."""
    beliefs = list(puzzle.beliefs)
    panels = {}
    for i, (belief, reading) in enumerate(zip(beliefs, puzzle.readings, strict=True)):
        title = f"ghost {i + 1} (captured)" if reading is None else f"ghost {i + 1}"
        panels[title] = belief
    # The agent is given its beliefs, so the student's and the right ones are the same.
    moment = Moment(0, "chooseAction", puzzle.pacman, puzzle.readings, yours=beliefs, right=beliefs)
    drawing = side_by_side(greedy.layout, puzzle.pacman, panels)
    return Story(greedy.layout, list(range(len(beliefs))), [moment], drawing)


def _describe_call(greedy: GreedyRule, puzzle: Puzzle, occasion: str) -> str:
    return (
        f"chooseAction(gameState) with Pacman at {puzzle.pacman}, "
        f'{occasion} in the scene "{greedy.layout.name}":'
    )
