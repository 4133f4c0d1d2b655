from collections import defaultdict
from itertools import product
from math import log, prod
from random import Random
from statistics import fmean

import pytest

from ghostbusters import (
    ExactInference,
    FactoredFilter,
    Game,
    GameState,
    GhostAgent,
    GreedyBustersAgent,
    ImpossibleEvidence,
    Layout,
    Tracker,
    hunt,
    manhattanDistance,
    replay,
)
from ghostbusters.game.ghosts import make_ghosts
from tests import oracle
from tests.small_games import HALL, LOOP
from tests.support import distance


class Westerly(GhostAgent):
    """Ignores the others, but does not say so."""

    def weigh_moves(self, cell, moves, pacman, others):
        return [3 if move < cell else 1 for move in moves]


class Follower(GhostAgent):
    """Has one move only, and the others decide which."""

    def weigh_moves(self, cell, moves, pacman, others):
        best = min(moves, key=lambda move: sum(manhattanDistance(move, o) for o in others))
        return [move == best for move in moves]


def each_alone(ghosts):
    return Tracker([ExactInference(ghost) for ghost in ghosts])


def played(maze, ghosts, seed, turns=40):
    game = Game(Layout.load(maze), ghosts, seed=seed)
    list(hunt(game, GreedyBustersAgent(), each_alone(ghosts), turns))
    return game.recording()


def chances_of_the_truth(recording, tracker):
    return [
        belief.get(cell, 0)
        for frame in replay(recording, tracker)
        for belief, cell in zip(frame.estimate.posteriors, frame.truth, strict=True)
        if cell[1] != 1
    ]


def assert_same_as_exact(recording, ghosts, model=None):
    ours = replay(recording, Tracker([FactoredFilter(ghosts)]), model)
    restarts = 0
    for mine, right in zip(ours, replay(recording, each_alone(ghosts), model), strict=True):
        for half in "priors", "posteriors":
            beliefs = getattr(mine.estimate, half), getattr(right.estimate, half)
            assert max(map(distance, *beliefs)) < 1e-9
        assert mine.estimate.restarts == right.estimate.restarts
        restarts += mine.estimate.restarts
    return restarts


@pytest.mark.parametrize("model", ["calibrated", "classic"])
@pytest.mark.parametrize(
    "ghosts",
    [
        make_ghosts(["random", "stationary", "south", "directional"]),
        make_ghosts(["dispersing"]),
        [Westerly(1), Westerly(2)],
    ],
)
def test_for_ghosts_that_ignore_each_other_it_is_exact(ghosts, model):
    assert_same_as_exact(played("smallHunt", ghosts, seed=1), ghosts, model)


def test_an_impossible_reading_restarts_only_its_own_ghost():
    game = Game(HALL, make_ghosts(["directional", "random"]), seed=1)
    for _ in range(25):
        game.play("Stop")
    assert assert_same_as_exact(game.recording(), make_ghosts(["stationary", "random"])) > 0


def test_an_impossible_reading_is_named_and_changes_nothing():
    module, state = FactoredFilter(make_ghosts(["dispersing"] * 2)), GameState(HALL)
    module.initialize(state)
    with pytest.raises(ImpossibleEvidence, match=r"reading 99.*ghost 2"):
        module.observe((3, 99), state)
    assert module.getMarginal(0) == dict.fromkeys(HALL.floor, pytest.approx(1 / 22))


def test_a_step_gives_the_marginals_of_the_true_step_from_a_product():
    kinds, state = ["dispersing"] * 2, GameState(LOOP)
    module = FactoredFilter(make_ghosts(kinds), draws=8_000)
    module.initialize(state)
    module.observe((2, 4), state)
    before = [module.getMarginal(i) for i in (0, 1)]
    right = [defaultdict(float), defaultdict(float)]
    for cells in product(*before):
        weight = prod(belief[cell] for belief, cell in zip(before, cells, strict=True))
        for ends, chance in oracle.turn(kinds, LOOP.floor, cells, LOOP.pacman).items():
            for belief, end in zip(right, ends, strict=True):
                belief[end] += weight * chance
    module.elapseTime(state)
    assert all(distance(module.getMarginal(i), right[i]) < 0.01 for i in (0, 1))


@pytest.mark.slow
def test_it_tracks_four_dispersing_ghosts_better_than_taking_each_as_alone():
    ghosts, alone, factored = make_ghosts(["dispersing"] * 4), [], []
    for seed in range(4):
        recording = played("bigHunt", ghosts, seed)
        alone += chances_of_the_truth(recording, each_alone(ghosts))
        factored += chances_of_the_truth(recording, Tracker([FactoredFilter(ghosts)]))
    assert min(factored) > 0
    assert fmean(map(log, factored)) > fmean(map(log, alone)) + 0.3


def test_a_move_that_no_draw_showed_is_not_ruled_out():
    ghosts = [Follower(1), Follower(2), Follower(3)]
    game = Game(Layout.load("oneHunt"), ghosts, seed=1)
    for _ in range(10):
        game.play("Stop")
    tracker = Tracker([FactoredFilter(ghosts, draws=1)])
    assert min(chances_of_the_truth(game.recording(), tracker)) > 0


def test_many_ghosts_are_tracked_and_drawn_without_listing_their_tuples():
    module = FactoredFilter(make_ghosts(["dispersing"] * 9))
    state = GameState(Layout.load("bigHunt"), readings=[None, *range(8)])
    tracker = Tracker([module])
    tracker.update(state)
    beliefs = tracker.update(state).posteriors
    assert [belief.total() for belief in beliefs] == pytest.approx([1] * 9)
    assert beliefs[0] == {(1, 1): 1}
    assert module._repr_svg_().startswith("<svg")
    with pytest.raises(TypeError, match="getMarginal"):
        module.getBeliefDistribution()


def test_its_own_generator_repeats_it_and_a_marginal_is_the_callers_own():
    results = []
    for _ in range(2):
        module = FactoredFilter(make_ghosts(["dispersing"] * 2))
        module.rng = Random(1)
        module.initialize(GameState(LOOP))
        module.elapseTime(GameState(LOOP))
        module.getMarginal(0).clear()
        results.append(module.getMarginal(0))
    assert results[0] == results[1] != {}


def test_bad_arguments_are_refused():
    ghosts = make_ghosts(["random"] * 2)
    with pytest.raises(ValueError, match="draws is 0"):
        FactoredFilter(ghosts, 0)
    with pytest.raises(ValueError, match="one reading each"):
        FactoredFilter(ghosts).observe([1], GameState(LOOP))
