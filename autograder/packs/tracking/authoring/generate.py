"""A suite's scenes from one seed: crafted scenes, recorded games and arenas."""

from collections import Counter
from random import Random

from autograder.packs.tracking.authoring.crafted import crafted_scenes
from autograder.packs.tracking.authoring.mazes import from_sketch, random_maze
from autograder.packs.tracking.judge.greedy_rule import GreedyRule
from autograder.packs.tracking.scenes import Arena, Puzzle, Scene, SceneList
from autograder.packs.tracking.strategies import AGENT_MISTAKES, Strategy
from ghostbusters import Cell, Distancer, Game, Layout, Recording
from ghostbusters.game.geometry import is_jail, jail_of
from ghostbusters.game.ghosts import make_ghosts

PUBLIC_SEED = "public"

# The maze's cells, the ghosts, the most turns, and the questions with their particle counts.
_GAMES = [
    (14, "stationary stationary", 10, {"q1": 0, "q4": 500}),
    (30, "stationary stationary stationary", 20, {"q1": 0}),
    (7, "stationary stationary", 6, {"q6": 600}),
    (14, "random south", 12, {"q2": 0, "q5": 400}),
    (30, "directional random south", 30, {"q2": 0}),
    (8, "dispersing dispersing", 8, {"q7": 500}),
]
_ARENA_SKETCHES = ["a.%../.%%%./.....", "a..%.../.%.%.%./.%...%./.%%%%%./......."]
_PUZZLES, _DRAFTS = 40, 1_000


def generate(seed: str) -> SceneList:
    """The same seed gives the same scenes. The seed itself is not kept in them."""
    rng = Random(f"suite {seed}")
    scenes, games = crafted_scenes(rng), []
    for number, (cells, ghosts, turns, questions) in enumerate(_GAMES):
        kinds = ghosts.split()
        layout = random_maze(f"recorded game {number + 1}", cells, len(kinds), rng)
        games.append(_record(layout, kinds, turns, rng))
        mode = "observe" if set(kinds) == {"stationary"} else "turns"
        scenes += [Scene.of_game(q, games, number, mode, n) for q, n in questions.items()]
    mazes = [
        from_sketch("a horseshoe", _ARENA_SKETCHES[0], 2, rng)[0],
        from_sketch("a winding loop", _ARENA_SKETCHES[1], 3, rng)[0],
        random_maze("a random maze", 24, 3, rng),
    ]
    return SceneList(scenes, [_arena(maze, rng) for maze in mazes], games)


def _record(layout: Layout, kinds: list[str], turns: int, rng: Random) -> Recording:
    """A game in which Pacman cheats half of the time, so that captures happen."""
    game, distancer = Game(layout, make_ghosts(kinds), seed=rng.getrandbits(64)), Distancer(layout)
    while not game.won and game.state.turn < turns:
        moves = layout.moves(game.state.pacman)
        prey = distancer.distances_from(next(c for c in game.positions if not is_jail(c)))
        chase = min((prey[end], move) for move, end in moves.items())[1]
        game.play(chase if rng.random() < 0.5 else rng.choice(list(moves)))
    return game.recording()


def _arena(layout: Layout, rng: Random) -> Arena:
    kinds = ("random", "south", "directional")[: len(layout.ghosts)]
    puzzles, greedy, exposed = [], GreedyRule(layout), Counter[str]()
    wrong = {
        name: Strategy(**{step: way})
        for step, ways in AGENT_MISTAKES.items()
        for name, way in ways.items()
    }
    for number in range(_DRAFTS):
        puzzle = _puzzle(layout, rng)
        right = greedy.right(puzzle)
        # Beyond the first few, keep a puzzle only if it exposes a slip that few others do.
        slips = [
            k for k, one in wrong.items() if right.isdisjoint(one.moves(greedy, puzzle) or right)
        ]
        if number < _PUZZLES or any(exposed[name] < 3 for name in slips):
            puzzles.append(puzzle)
            exposed.update(slips)
    return Arena(layout, kinds, rng.randrange(10**9), tuple(puzzles))


def _puzzle(layout: Layout, rng: Random) -> Puzzle:
    pacman, ghosts = rng.choice(layout.legalPositions), range(len(layout.ghosts))
    captured = rng.sample(ghosts, rng.choice([0, *range(len(ghosts))]))
    elsewhere = [cell for cell in layout.legalPositions if cell != pacman]
    # A captured ghost's belief is sometimes stale, so that only getLivingGhosts() gives it away.
    beliefs = [
        {jail_of(i + 1): 1.0} if i in captured and rng.random() < 0.4 else _belief(elsewhere, rng)
        for i in ghosts
    ]
    readings = tuple(None if i in captured else rng.randint(0, 9) for i in ghosts)
    return Puzzle(pacman, readings, tuple(beliefs))


def _belief(cells: list[Cell], rng: Random) -> dict[Cell, float]:
    """A few cells with weights that are close together, and now and then tied."""
    weights = {cell: rng.randint(12, 24) for cell in rng.sample(cells, rng.randint(1, 4))}
    return {cell: weight / sum(weights.values()) for cell, weight in weights.items()}
