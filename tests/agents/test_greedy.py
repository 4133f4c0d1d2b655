import pytest

from ghostbusters import DiscreteDistribution, GameState, GreedyBustersAgent, Layout
from ghostbusters.game.ghosts import GHOST_KINDS
from tests.support import DATA, needs_data, run_json


def test_it_heads_for_the_free_ghost_that_is_nearest_through_the_maze():
    layout = Layout.parse("%%%%%%%\n%G    %\n%%%%% %\n%GP   %\n%%%%%%%")
    state, agent = GameState(layout, readings=[None, 3, 3]), GreedyBustersAgent()
    agent.registerInitialState(state)
    agent.ghostBeliefs = [DiscreteDistribution({cell: 1}) for cell in [(1, 3), (1, 5), (5, 4)]]
    assert agent.chooseAction(state) == "East"


@needs_data
@pytest.mark.slow
def test_it_wins_200_of_200_games_with_a_good_score():
    maze = DATA / "layouts" / "smallHunt.lay"
    games = run_json("ghostbusters", "-l", maze, "-n", 200, "--seed", 1)["games"]
    assert [game["won"] for game in games] == [True] * 200
    assert sum(game["score"] for game in games) / 200 >= 745


@pytest.mark.parametrize("inference", ["exact", "particle", "joint"])
@pytest.mark.parametrize("ghosts", GHOST_KINDS)
@pytest.mark.slow
def test_every_filter_wins_with_every_ghost(inference, ghosts):
    flags = ["-l", "smallHunt", "--inference", inference, "-g", ghosts, "-n", 2, "-f"]
    assert run_json("ghostbusters", *flags)["wins"] == 2


def test_a_peak_in_a_sealed_room_does_not_stall_it(tmp_path):
    rows = ["%" * 13, "%   %   P  G%", *["%   %       %"] * 2, "%" * 13]
    (tmp_path / "twin.lay").write_text("\n".join(rows))
    flags = ["-l", tmp_path / "twin.lay", "-g", "stationary", "-n", 100, "-f"]
    assert run_json("ghostbusters", *flags)["wins"] == 100
