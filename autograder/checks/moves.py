"""The check for the greedy agent: crafted decisions first, and then whole games."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

from autograder.checks.drawing import side_by_side
from autograder.checks.failure import Failure, Moment, Story
from autograder.checks.laws import World, project, push, tilt, unit
from autograder.checks.student import Student
from autograder.scenes import OBSERVE, Arena, Call, Puzzle
from ghostbusters import Action, Cell, Distancer, Game, Layout, manhattanDistance
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.models import CALIBRATED

MAX_TURNS = 2_000

Metric = Callable[[Cell, Cell], float]
Answer = tuple["Referee", Puzzle, object]


class Referee:
    """Says which moves are right on one maze, under every way of breaking ties."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._maze: Metric = Distancer(layout).getDistance

    def right(self, puzzle: Puzzle) -> set[Action]:
        """Every move that some greedy agent would make."""
        return self._toward(puzzle, _free(puzzle), self._maze, self._maze)

    def slips(self, puzzle: Puzzle) -> Iterator[tuple[str, set[Action]]]:
        """Known slips, each with the moves that it could lead to."""
        free, maze, crow = _free(puzzle), self._maze, manhattanDistance
        living = [False, *(reading is not None for reading in puzzle.readings)]
        shifted = [belief for belief, flag in zip(puzzle.beliefs, living, strict=False) if flag]
        surest = [max(free, key=lambda belief: max(belief.values()))]
        for sentence, beliefs, to_choose, to_step in (
            ("You choose the target by Manhattan distance, through walls.", free, crow, maze),
            ("You choose the move by Manhattan distance, through walls.", free, maze, crow),
            ("You measure Manhattan distance, where walls should count.", free, crow, crow),
            ("You chase the farthest ghost.", free, lambda a, b: -maze(a, b), maze),
            ("You move away from the target.", free, maze, lambda a, b: -maze(a, b)),
            ("You always chase the first free ghost.", free[:1], maze, maze),
            ("You always chase the last free ghost.", free[-1:], maze, maze),
            (
                "You chase the ghost that you are surest of, and not the nearest.",
                surest,
                maze,
                maze,
            ),
            ("You also chase ghosts that are already captured.", puzzle.beliefs, maze, maze),
            ("You forget that entry 0 of getLivingGhosts() is Pacman's.", shifted, maze, maze),
        ):
            yield sentence, self._toward(puzzle, beliefs, to_choose, to_step)

    def _toward(
        self,
        puzzle: Puzzle,
        beliefs: Sequence[dict[Cell, float]],
        to_choose: Metric,
        to_step: Metric,
    ) -> set[Action]:
        ends = self.layout.moves(puzzle.pacman)
        peaks = [_least({cell: -chance for cell, chance in b.items()}) for b in beliefs]
        reach = [{cell: to_choose(cell, puzzle.pacman) for cell in cells} for cells in peaks]
        # A peak can be the target unless all of some ghost's peaks are nearer.
        bar = min((max(one.values()) for one in reach), default=0)
        targets = {cell for one in reach for cell, distance in one.items() if distance <= bar}
        if not targets or puzzle.pacman in targets:  # With nowhere to go, any move will do.
            return set(ends)
        best = {t: _least({end: to_step(end, t) for end in ends.values()}) for t in targets}
        return {move for (move, end), t in product(ends.items(), targets) if end in best[t]}


def check_agent(student: Student, arenas: list[Arena]) -> str:
    """Raise the first `Failure`, or else say what passed."""
    arenas = sorted(arenas, key=lambda arena: len(arena.layout.floor))
    answers: list[Answer] = []
    for arena in arenas:
        student.enter(arena.layout)
        answers += _ask(student, Referee(arena.layout), list(arena.puzzles))
    _judge(answers, "a crafted belief")
    turns = sum(_play(student, arena, answers) for arena in arenas)
    return (
        f"Right in {len(answers)} crafted decisions, and won {len(arenas)} games in {turns} turns."
    )


def _play(student: Student, arena: Arena, crafted: list[Answer]) -> int:
    """Have the agent hunt with exact beliefs. The game stays here, and only they are sent."""
    ghosts, referee = make_ghosts(arena.ghosts), Referee(arena.layout)
    game = Game(arena.layout, ghosts, seed=arena.seed)
    worlds = [World(arena.layout, [ghost], CALIBRATED) for ghost in ghosts]
    measures = [world.uniform() for world in worlds]
    student.enter(arena.layout)
    while not game.won:
        state = game.state
        if state.turn >= MAX_TURNS:
            raise Failure([f'In "{arena.layout.name}", no win came within {MAX_TURNS:,} turns.'])
        call = Call(OBSERVE, state.turn, state.pacman, state.readings)
        for i, world in enumerate(worlds):
            kernels = world.moves(state.pacman) if state.turn else []
            measures[i] = unit(tilt(push(measures[i], *kernels), world.evidence(call)))
        puzzle = Puzzle(state.pacman, state.readings, tuple(project(m, 0) for m in measures))
        answers = _ask(student, referee, [puzzle])
        _judge(answers, f"turn {state.turn} of a game", crafted)
        game.play(str(answers[0][2]))
    return game.state.turn


def _ask(student: Student, referee: Referee, puzzles: list[Puzzle]) -> list[Answer]:
    moves, error = student.choose(puzzles)
    if error:
        puzzle = puzzles[min(len(moves), len(puzzles) - 1)]
        raise Failure.of_mishap(error, _where(referee.layout, puzzle, "a decision"))
    return [(referee, puzzle, move) for puzzle, move in zip(puzzles, moves, strict=True)]


def _judge(answers: list[Answer], occasion: str, earlier: Sequence[Answer] = ()) -> None:
    for referee, puzzle, move in answers:
        layout, right = referee.layout, sorted(referee.right(puzzle))
        if move in right:
            continue
        legal = list(layout.moves(puzzle.pacman))
        shown = move[0] if isinstance(move, list) and move else repr(move)
        finding = f"You returned {shown}. A greedy agent moves {' or '.join(right)}."
        if move not in legal:
            finding = f"You returned {shown}, which is not one of the legal moves {legal}."
        panels = {
            f"ghost {i + 1}" + (" (captured)" if puzzle.readings[i] is None else ""): belief
            for i, belief in enumerate(puzzle.beliefs)
        }
        beliefs = list(puzzle.beliefs)
        moment = Moment(0, "chooseAction", puzzle.pacman, puzzle.readings, beliefs, beliefs)
        drawing = side_by_side(layout, puzzle.pacman, panels)
        raise Failure(
            [_where(layout, puzzle, occasion), finding, drawing],
            _diagnose([*earlier, *answers]),
            Story(layout, list(range(len(beliefs))), [moment], drawing),
        )


def _diagnose(answers: list[Answer]) -> str | None:
    """A slip that explains every one of the moves."""
    explains: dict[str, bool] = {}
    for referee, puzzle, move in answers:
        for sentence, moves in referee.slips(puzzle):
            explains[sentence] = explains.get(sentence, True) and move in list(moves)
    return next((sentence for sentence, always in explains.items() if always), None)


def _where(layout: Layout, puzzle: Puzzle, occasion: str) -> str:
    return (
        f'In "{layout.name}", {occasion}:\nchooseAction(gameState) with Pacman at {puzzle.pacman}.'
    )


def _free(puzzle: Puzzle) -> list[dict[Cell, float]]:
    return [
        b for b, heard in zip(puzzle.beliefs, puzzle.readings, strict=True) if heard is not None
    ]


def _least(costs: dict[Cell, float]) -> list[Cell]:
    """The cells of least cost. Round-off does not break a tie."""
    least = min(costs.values())
    return [cell for cell, cost in costs.items() if cost <= least + 1e-12]
