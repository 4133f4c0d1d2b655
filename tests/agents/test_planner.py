import pytest

from ghostbusters import DiscreteDistribution, GameState, Layout
from ghostbusters.agents.planner import PlanningAgent
from ghostbusters.game.ghosts import GHOST_KINDS
from tests.support import DATA, needs_data, run_json


def move(layout, *beliefs):
    state, agent = GameState(layout, readings=[3] * len(beliefs)), PlanningAgent()
    agent.registerInitialState(state)
    agent.ghostBeliefs = [DiscreteDistribution(belief) for belief in beliefs]
    return agent.chooseAction(state)


def test_a_broad_heap_outweighs_the_peak():
    layout = Layout.parse("%%%%%%%\n%%%% %%\n%G P  %\n%%%% %%\n%%%%%%%")
    assert move(layout, {(1, 4): 0.28, (5, 4): 0.24, (4, 5): 0.24, (4, 3): 0.24}) == "East"


def test_it_finds_a_ghost_thousands_of_cells_away_and_ignores_a_sealed_one():
    layout = Layout.parse(f"{'%' * 3007}\n%G{' ' * 3000}P %G%\n{'%' * 3007}")
    assert move(layout, {(1, 3): 1}, {(3005, 3): 1}) == "West"


def test_with_nothing_in_reach_it_still_moves_legally():
    assert move(Layout.parse("%%%%%\n%P%G%\n%%%%%"), {(3, 3): 1}) == "Stop"


@pytest.mark.parametrize("ghosts", GHOST_KINDS)
@pytest.mark.parametrize(
    "inference",
    ["exact", *(pytest.param(name, marks=pytest.mark.slow) for name in ("particle", "joint"))],
)
def test_it_wins_with_every_ghost_and_filter(ghosts, inference):
    flags = ["-l", "smallHunt", "-p", "planner", "-g", ghosts, "--inference", inference, "-n", 3]
    assert run_json("ghostbusters", *flags, "-f")["wins"] == 3


@needs_data
@pytest.mark.slow
def test_it_needs_fewer_turns_than_greedy_on_the_same_seeds():
    flags = ["-l", DATA / "layouts" / "smallHunt.lay", "-n", 100, "-f", "-p"]
    greedy, planner = (
        sum(game["turns"] for game in run_json("ghostbusters", *flags, agent)["games"])
        for agent in ("greedy", "planner")
    )
    assert planner < 0.9 * greedy
