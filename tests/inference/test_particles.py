from collections import Counter

import pytest

from ghostbusters import GameState, JointParticleFilter, Layout, ParticleFilter, Tracker
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.resampling import SCHEMES
from tests import oracle
from tests.small_games import HALL, LOOP, game_with_a_capture
from tests.support import distance


def worst_error(module, recording):
    tracker, errors = Tracker([module]), []
    exact = oracle.joint_filter(recording.ghosts, LOOP.floor, recording.turns)
    for state, right in zip(recording.states(), exact, strict=True):
        tracker.update(state)
        if len(recording.ghosts) == 1:
            right = {cell: p for (cell,), p in right.items()}
        errors.append(distance(module.getBeliefDistribution(), right))
    return max(errors)


@pytest.mark.parametrize("scheme", SCHEMES.values())
def test_the_particle_filter_converges_to_the_exact_belief(scheme):
    recording, (ghost,) = game_with_a_capture(["south"]), make_ghosts(["south"])
    few, many = (worst_error(ParticleFilter(ghost, n, scheme), recording) for n in (50, 30_000))
    assert many < 0.02 < few


@pytest.mark.parametrize("kinds", [["dispersing"] * 2, ["directional", "random"]])
@pytest.mark.slow
def test_the_joint_filter_converges_to_the_exact_joint_belief(kinds):
    recording, ghosts = game_with_a_capture(kinds), make_ghosts(kinds)
    few, many = (worst_error(JointParticleFilter(ghosts, n), recording) for n in (200, 150_000))
    assert many < 0.03 < few


@pytest.mark.parametrize("n", [1, 7, 10, 23])
def test_particles_start_evenly(n):
    tracker = ParticleFilter(*make_ghosts(["random"]), numParticles=n)
    tracker.initialize(GameState(LOOP))
    counts = [tracker.particles.count(cell) for cell in LOOP.floor]
    assert sum(counts) == len(tracker.particles) == n
    assert max(counts) - min(counts) <= 1


def test_all_weights_zero_starts_again_from_uniform():
    tracker, state = ParticleFilter(*make_ghosts(["random"]), 44), GameState(HALL)
    tracker.initialize(state)
    tracker.observe(0, state)
    tracker.observe(20, state)
    assert Counter(tracker.particles) == dict.fromkeys(HALL.floor, 2)


@pytest.mark.parametrize("kind", ["random", "dispersing"])
def test_an_unforeseen_capture_keeps_what_is_known_of_the_others(kind):
    tracker, state = JointParticleFilter(make_ghosts([kind] * 2)), GameState(HALL)
    tracker.initialize(state)
    tracker.particles = [((3, 3), (20, 3))] * 599 + [((1, 1), (19, 3))]
    tracker.observe((None, 19), state)
    assert tracker.getMarginal(0) == {(1, 1): pytest.approx(1)}
    assert tracker.getMarginal(1)[20, 3] > 0.99


def test_a_captured_ghost_is_in_jail_after_a_restart():
    tracker, state = JointParticleFilter(make_ghosts(["random"] * 2)), GameState(HALL)
    tracker.initialize(state)
    tracker.observe((99, None), state)
    assert {particle[1] for particle in tracker.particles} == {(3, 1)}
    assert {particle[0] for particle in tracker.particles} == HALL.floor


def test_the_joint_filter_starts_on_far_more_states_than_could_be_listed():
    tracker = JointParticleFilter(make_ghosts(["random"] * 9))
    tracker.initialize(GameState(Layout.load("bigHunt")))
    assert len(set(tracker.particles)) == 600


@pytest.mark.parametrize("n", [0, -1, 2.5, 10_000_001])
def test_a_nonsensical_particle_count_is_refused(n):
    with pytest.raises(ValueError, match="numParticles"):
        ParticleFilter(*make_ghosts(["random"]), n)
