"""Generates all of a suite's test cases from one seed: crafted scenes, games and arenas."""

from collections import Counter
from random import Random
from typing import NamedTuple

from autograder.packs.tracking.authoring.crafted import crafted_scenes
from autograder.packs.tracking.authoring.mazes import from_sketch, random_maze
from autograder.packs.tracking.judge.greedy_rule import GreedyRule
from autograder.packs.tracking.scenes import Arena, Puzzle, Scene, SceneList
from autograder.packs.tracking.strategies import AGENT_MISTAKES, Strategy
from ghostbusters import Cell, Distancer, Game, Layout, Recording
from ghostbusters.game.geometry import is_jail, jail_of
from ghostbusters.game.ghosts import make_ghosts

PUBLIC_SEED = "public"


class _GamePlan(NamedTuple):
    """A game to record on a random maze, and the questions that get a scene from it."""

    cells: int
    ghosts: str
    most_turns: int
    particles_by_question: dict[str, int]
    """The number of particles in each question's scene, which is 0 for exact inference."""


_GAME_PLANS = [
    _GamePlan(14, "stationary stationary", 10, {"q1": 0, "q4": 500}),
    _GamePlan(30, "stationary stationary stationary", 20, {"q1": 0}),
    _GamePlan(7, "stationary stationary", 6, {"q6": 600}),
    _GamePlan(14, "random south", 12, {"q2": 0, "q5": 400}),
    _GamePlan(30, "directional random south", 30, {"q2": 0}),
    _GamePlan(8, "dispersing dispersing", 8, {"q7": 500}),
]
_HORSESHOE = "a.%../.%%%./....."
_WINDING_LOOP = "a..%.../.%.%.%./.%...%./.%%%%%./......."

_CANDIDATE_PUZZLES = 1_000
_PUZZLES_ALWAYS_KEPT = 40
_PUZZLES_PER_MISTAKE = 3


def generate(seed: str) -> SceneList:
    """Return the test cases for a seed. The seed itself is not stored in them."""
    rng = Random(f"suite {seed}")
    scenes = crafted_scenes(rng)
    games = []
    for index, plan in enumerate(_GAME_PLANS):
        kinds = plan.ghosts.split()
        layout = random_maze(f"recorded game {index + 1}", plan.cells, len(kinds), rng)
        games.append(_record_game(layout, kinds, plan.most_turns, rng))
        mode = "observe" if set(kinds) == {"stationary"} else "turns"
        for question, particles in plan.particles_by_question.items():
            scenes.append(Scene.of_game(question, games, index, mode, particles))

    horseshoe, _ = from_sketch("a horseshoe", _HORSESHOE, ghosts=2, rng=rng)
    winding_loop, _ = from_sketch("a winding loop", _WINDING_LOOP, ghosts=3, rng=rng)
    maze = random_maze("a random maze", cells=24, ghosts=3, rng=rng)
    arenas = [_make_arena(layout, rng) for layout in (horseshoe, winding_loop, maze)]
    return SceneList(scenes, arenas, games)


def _record_game(layout: Layout, kinds: list[str], most_turns: int, rng: Random) -> Recording:
    """Return a game in which half of Pacman's moves chase a real ghost, so that captures happen."""
    game = Game(layout, make_ghosts(kinds), seed=rng.getrandbits(64))
    distancer = Distancer(layout)
    while not game.won and game.state.turn < most_turns:
        moves = layout.moves(game.state.pacman)
        first_free_ghost = next(cell for cell in game.positions if not is_jail(cell))
        distances = distancer.distances_from(first_free_ghost)
        _, chasing_move = min((distances[end], move) for move, end in moves.items())
        game.play(chasing_move if rng.random() < 0.5 else rng.choice(list(moves)))
    return game.recording()


def _make_arena(layout: Layout, rng: Random) -> Arena:
    """Return an arena with some random puzzles, and more that expose each known mistake.

    A puzzle exposes a mistake if every move that the mistake could give there is wrong.
    """
    greedy = GreedyRule(layout)
    # Each strategy is a greedy agent that makes one mistake, in one step of its decision.
    strategies = {
        cause_id: Strategy(**{step: mistake})
        for step, mistakes in AGENT_MISTAKES.items()
        for cause_id, mistake in mistakes.items()
    }
    puzzles = []
    times_exposed = Counter[str]()
    for number in range(_CANDIDATE_PUZZLES):
        puzzle = _random_puzzle(layout, rng)
        right_moves = greedy.right(puzzle)
        exposed = []
        for cause_id, strategy in strategies.items():
            moves = strategy.moves(greedy, puzzle)
            if moves and moves.isdisjoint(right_moves):
                exposed.append(cause_id)
        is_needed = any(times_exposed[cause_id] < _PUZZLES_PER_MISTAKE for cause_id in exposed)
        if number < _PUZZLES_ALWAYS_KEPT or is_needed:
            puzzles.append(puzzle)
            times_exposed.update(exposed)
    kinds = ("random", "south", "directional")[: len(layout.ghosts)]
    return Arena(layout, kinds, rng.randrange(10**9), tuple(puzzles))


def _random_puzzle(layout: Layout, rng: Random) -> Puzzle:
    """Return a puzzle in which at least one ghost is free."""
    pacman = rng.choice(layout.legalPositions)
    ghosts = range(len(layout.ghosts))
    captured_count = rng.choice([0, *range(len(ghosts))])  # 0 is twice as likely as the others.
    captured = rng.sample(ghosts, captured_count)
    other_cells = [cell for cell in layout.legalPositions if cell != pacman]
    beliefs = []
    for i in ghosts:
        # A captured ghost's belief is often left on the floor. The agent then has to learn of
        # the capture from the game state, as with getLivingGhosts().
        is_in_jail = i in captured and rng.random() < 0.4
        beliefs.append({jail_of(i + 1): 1.0} if is_in_jail else _random_belief(other_cells, rng))
    readings = tuple(None if i in captured else rng.randint(0, 9) for i in ghosts)
    return Puzzle(pacman, readings, tuple(beliefs))


def _random_belief(cells: list[Cell], rng: Random) -> dict[Cell, float]:
    """Return a belief over a few cells, whose probabilities are close and sometimes tied."""
    weights = {cell: rng.randint(12, 24) for cell in rng.sample(cells, rng.randint(1, 4))}
    total = sum(weights.values())
    return {cell: weight / total for cell, weight in weights.items()}
