import json
import random
from collections import defaultdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ghostbusters
from ghostbusters import (
    ExactInference,
    Game,
    GameState,
    GreedyBustersAgent,
    ImpossibleEvidence,
    Layout,
    RandomGhost,
    StationaryGhost,
    Tracker,
    hunt,
)
from ghostbusters.game.ghosts import GHOST_KINDS, make_ghosts
from tests import oracle
from tests.small_games import small_mazes
from tests.support import DATA, distance, needs_data

HALL = Layout.parse("%%%%%%\n%P  G%\n%%%%%%")


@needs_data
@pytest.mark.parametrize("name", ["q1-1", "q1-3", "q2-1", "q2-2", "q2-4", "q3-1"])
def test_classic_reproduces_the_published_beliefs(name):
    game = json.loads((DATA / "published" / f"{name}.json").read_text("utf-8"))
    layout, ghost = Layout.parse("\n".join(game["layout"])), getattr(ghostbusters, game["ghost"])
    for g in range(game["ghosts"]):
        tracker = ExactInference(ghost(g + 1))
        tracker.initialize(GameState(layout, model="classic"))
        for step in game["steps"]:
            state = GameState(layout, pacman=tuple(step["pacman"]), model="classic")
            if step["elapse"][g]:
                tracker.elapseTime(state)
            if step["readings"] is not None:
                tracker.observe(step["readings"][g], state)
            if "beliefs" in step:
                published = {(x, y): p for x, y, p in step["beliefs"][g]}
                assert distance(tracker.getBeliefDistribution(), published) < 0.5e-9


@given(small_mazes(), st.sampled_from(list(GHOST_KINDS)), st.integers(0, 999))
def test_the_belief_is_the_sum_over_every_path(layout, kind, seed):
    game, rng = Game(layout, make_ghosts([kind]), seed=seed), random.Random(seed)
    tracker = Tracker([ExactInference(game.ghosts[0])])
    paths = [(cell, 1) for cell in layout.floor]
    for number in range(4):
        state = game.play(rng.choice(game.state.getLegalPacmanActions())) if number else game.state
        if number:
            paths = [
                (end, weight * chance)
                for cell, weight in paths
                for (end,), chance in oracle.turn(
                    [kind], layout.floor, [cell], state.pacman
                ).items()
            ]
        paths = [(c, w * oracle.likelihood(state.readings[0], state.pacman, c)) for c, w in paths]
        total, right = sum(weight for _, weight in paths), defaultdict(float)
        for cell, weight in paths:
            right[cell] += weight / total
        assert distance(tracker.update(state).posteriors[0], right) < 1e-12
        if game.won:
            break


def calibration(model):
    """Probability given ÷ times that the ghost was there: by band, and next to Pacman."""
    layout = Layout.parse("%%%%%%%%\n%P     %\n% %% % %\n%     G%\n%%%%%%%%")
    rng, given, there = random.Random(5), defaultdict(float), defaultdict(int)
    for seed in range(1_500):
        start = [rng.choice(layout.legalPositions)]
        game = Game(layout, [RandomGhost(1)], seed=seed, model=model, starts=start)
        for frame in hunt(game, GreedyBustersAgent(), Tracker([ExactInference(RandomGhost(1))])):
            for cell, p in frame.estimate.posteriors[0].items():
                band = sum(p > edge for edge in (0.03, 0.1, 0.2, 0.35))
                near = oracle.manhattan(cell, frame.state.pacman) == 1
                for key in () if game.won else (band, "near") if near else (band,):
                    given[key] += p
                    there[key] += cell == frame.truth[0]
    return {key: given[key] / there[key] for key in given}


@pytest.mark.slow
def test_the_calibrated_model_is_right_as_often_as_it_says():
    assert calibration("calibrated") == pytest.approx(
        dict.fromkeys([0, 1, 2, 3, 4, "near"], 1), abs=0.12
    )


@pytest.mark.slow
def test_the_classic_model_fails_that_test_next_to_pacman():
    assert calibration("classic")["near"] > 1.5


def test_an_impossible_reading_is_named_and_changes_nothing():
    tracker = ExactInference(RandomGhost(1))
    tracker.initialize(GameState(HALL))
    with pytest.raises(ImpossibleEvidence, match="reading 40"):
        tracker.observe(40, GameState(HALL))
    assert tracker.getBeliefDistribution() == dict.fromkeys(HALL.floor, 0.25)


def test_a_game_plays_on_when_the_filter_has_the_wrong_ghost_in_mind():
    game = Game(HALL, [RandomGhost(1)], seed=1, starts=[(4, 3)])
    tracker, restarts = Tracker([ExactInference(StationaryGhost(1))]), 0
    for pacman in [(1, 3), (1, 3), (2, 3), (3, 3), (4, 3)]:
        estimate = tracker.update(GameState(game.layout, pacman, readings=[2]))
        restarts += estimate.restarts
        assert estimate.posteriors[0].total() == pytest.approx(1)
    assert restarts == 1


@pytest.mark.parametrize("cell", [(2, 3), (4, 3)])
def test_changing_a_returned_distribution_changes_nothing_else(cell):
    tracker, state = ExactInference(RandomGhost(1)), GameState(HALL)
    tracker.initialize(state)
    before = dict(tracker.getPositionDistribution(state, cell))
    tracker.getPositionDistribution(state, cell).clear()
    tracker.getBeliefDistribution().clear()
    assert tracker.getPositionDistribution(state, cell) == before != {}
    assert tracker.getBeliefDistribution().total() == 1
