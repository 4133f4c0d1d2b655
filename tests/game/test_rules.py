import dataclasses
import random
from collections import Counter

import pytest

from ghostbusters import Game, GameState, JointInferenceModule, Layout
from ghostbusters.game.ghosts import GHOST_KINDS, make_ghosts
from ghostbusters.game.sensor import draw_reading, likelihood
from tests import oracle
from tests.support import distance

ROOM = Layout.parse("%%%%%%\n%G G %\n% %  %\n%P G %\n%%%%%%")


@pytest.mark.parametrize("d", [0, 1, 6, 7, 20])
def test_the_sensor_draws_what_it_computes(d):
    rng = random.Random(d)
    right = {r: float(oracle.likelihood(r, (0, 2), (d, 2))) for r in range(30)}
    heard = Counter(draw_reading(d, rng) for _ in range(10_000))
    assert {r: likelihood(r, d) for r in range(30)} == pytest.approx(right)
    assert distance({r: n / 10_000 for r, n in heard.items()}, right) < 0.025


@pytest.mark.parametrize("kind", GHOST_KINDS)
def test_a_ghosts_move_is_as_the_rules_say(kind):
    rng, module = random.Random(1), JointInferenceModule(make_ghosts([kind] * 3))
    for _ in range(300):
        pacman, *cells = rng.choices(ROOM.legalPositions, k=4)
        others = [cell for cell in cells[1:] if cell != pacman]
        moves = oracle.policy(kind, ROOM.floor, cells[0], pacman, others)
        right = {(1, 1) if end == pacman else end: float(p) for end, p in moves.items()}
        found = module.getPositionDistribution(GameState(ROOM, pacman), cells, 0)
        assert found == pytest.approx({(1, 1): 1} if cells[0] == pacman else right)


@pytest.mark.parametrize("kind", GHOST_KINDS)
def test_the_engine_draws_a_turn_as_the_rules_say(kind):
    seen, starts = Counter(), [(1, 4), (2, 3), (3, 3)]
    for seed in range(2_000):
        game = Game(ROOM, make_ghosts([kind] * 3), seed=seed, starts=starts)
        game.play("North")
        seen[game.positions] += 1 / 2_000
    right = oracle.turn([kind] * 3, ROOM.floor, starts, (1, 4))
    assert seen.keys() <= right.keys()
    assert distance(seen, right) < 0.06


def test_scores_captures_and_what_pacman_knows():
    game = Game(Layout.parse("%%%%%\n%PGG%\n%%%%%"), make_ghosts(["stationary"] * 2))
    state = game.play("East")
    assert (state.getScore(), state.getLivingGhosts()) == (199, [False, False, True])
    assert state.getNoisyGhostDistances()[0] is None
    assert sorted(state.getLegalPacmanActions()) == ["East", "Stop", "West"]
    with pytest.raises(ValueError, match="'North' is not a legal move"):
        game.play("North")
    assert game.play("East").outcome() == {"won": True, "score": 398, "turns": 2}
    assert game.positions == ((1, 1), (3, 1))


def test_a_state_cannot_be_changed():
    with pytest.raises(dataclasses.FrozenInstanceError):
        GameState(ROOM).pacman = (2, 3)


def test_other_draws_and_the_model_do_not_change_a_games_course():
    def course(model, noise):
        game = Game(Layout.load("bigHunt"), make_ghosts(["dispersing"] * 4), seed=3, model=model)
        for _ in range(20):
            random.seed(noise)
            game.play("Stop")
        return game.recording().turns

    assert course("calibrated", 1) == course("classic", 2)
