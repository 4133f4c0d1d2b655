"""Mean turns of greedy and the planner, on paired seeds, with exact inference and random ghosts:"""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import fmean, stdev

from benchmarks.clock import units
from benchmarks.mazes import original
from benchmarks.tables import figure, header, row
from ghostbusters import BustersAgent, ExactInference, Game, GreedyBustersAgent, Tracker, hunt
from ghostbusters.agents.hunt import Frame
from ghostbusters.agents.planner import PlanningAgent
from ghostbusters.game.ghosts import make_ghosts

MAZES = ("smallHunt", "oneHunt", "openHunt", "bigHunt")


def play(agent: BustersAgent, maze: str, number: int) -> Iterator[Frame]:
    """The same game as `python -m ghostbusters --seed 1` plays in that place."""
    ghosts = make_ghosts(["random"] * 4)
    game = Game(original(maze), ghosts, seed=f"1/{number}")
    return hunt(game, agent, Tracker([ExactInference(ghost) for ghost in ghosts]))


def turns(maze: str, number: int) -> list[int]:
    """How long greedy and the planner each take with one seed."""
    agents = GreedyBustersAgent(), PlanningAgent()
    return [max(frame.state.turn for frame in play(agent, maze, number)) for agent in agents]


def decisions() -> Iterator[partial[str]]:
    """Each decision of five games, for an agent whose searches are cold when a game starts."""
    for number in range(5):
        frames, agent = list(play(PlanningAgent(), "smallHunt", number)), PlanningAgent()
        agent.registerInitialState(frames[0].state)
        for frame in frames[:-1]:
            agent.ghostBeliefs = frame.estimate.posteriors
            yield partial(agent.chooseAction, frame.state)


def run(games: int) -> Iterator[str]:
    yield header("maze", "greedy", "planner", "saved")
    savings, errors = [], []
    with ProcessPoolExecutor() as pool:
        for maze in MAZES:
            pairs = list(pool.map(partial(turns, maze), range(games), chunksize=10))
            greedy, planner = (fmean(column) for column in zip(*pairs, strict=True))
            savings.append(1 - planner / greedy)
            errors.append(stdev(p - g * planner / greedy for g, p in pairs) / greedy / games**0.5)
            yield row(f"`{maze}`", f"{greedy:.1f}", f"{planner:.1f}", f"{savings[-1]:.1%}")
    error = sum(error**2 for error in errors) ** 0.5 / len(MAZES)
    yield row(
        f"mean, {games} games each", "", "", f"{fmean(savings):.1%}, standard error {error:.1%}"
    )
    yield f"\nA planner's move on `smallHunt` costs {figure(units(decisions()))} units."
