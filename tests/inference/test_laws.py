"""Laws that the filters obey in every small game."""

from collections import defaultdict
from itertools import pairwise, product
from math import prod
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ghostbusters import (
    ExactInference,
    FactoredFilter,
    GameState,
    JointParticleFilter,
    ParticleFilter,
    RandomGhost,
    Tracker,
    replay,
)
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.resampling import SCHEMES
from tests import oracle
from tests.small_games import recordings, small_mazes
from tests.support import distance

schemes = st.sampled_from(list(SCHEMES.values()))
particle_counts = st.integers(1, 30)
CALIBRATED = ["calibrated"]
MANY = 4_000


def seeded(module):
    module.rng = Random(0)
    return module


def first_ghosts_belief(module):
    if isinstance(module, JointParticleFilter):
        return module.getMarginal(0)
    return module.getBeliefDistribution()


@pytest.mark.parametrize(
    "make_filters",
    [
        lambda ghosts, n: [ExactInference(ghost) for ghost in ghosts],
        lambda ghosts, n: [ParticleFilter(ghost, n) for ghost in ghosts],
        lambda ghosts, n: [JointParticleFilter(ghosts, n)],
        lambda ghosts, n: [FactoredFilter(ghosts, n)],
    ],
    ids=["exact", "particle", "joint", "factored"],
)
@settings(max_examples=25)
@given(recording=recordings(ghosts=2), n=particle_counts)
def test_beliefs_are_distributions_and_only_a_captured_ghost_is_in_jail(make_filters, recording, n):
    filters = map(seeded, make_filters(make_ghosts(recording.ghosts), n))
    for frame in replay(recording, Tracker(list(filters))):
        for belief in frame.estimate.priors + frame.estimate.posteriors:
            assert sum(belief.values()) == pytest.approx(1)
            assert min(belief.values()) >= 0
        for i, belief in enumerate(frame.estimate.posteriors):
            is_captured = frame.state.readings[i] is None
            allowed = {oracle.jail(i)} if is_captured else recording.layout.floor
            assert {cell for cell, chance in belief.items() if chance} <= allowed


@pytest.mark.parametrize(
    ("make_filter", "tolerance"),
    [
        (ExactInference, 1e-12),
        (lambda ghost: ParticleFilter(ghost, MANY), 0.02),
        (lambda ghost: JointParticleFilter([ghost], MANY), 0.07),
    ],
    ids=["exact", "particle", "joint"],
)
@settings(max_examples=12)
@given(layout=small_mazes(), readings=st.lists(st.integers(0, 5), min_size=2, max_size=2))
def test_two_readings_multiply_in_either_order(make_filter, tolerance, layout, readings):
    state = GameState(layout)
    weights = {
        cell: prod(oracle.likelihood(reading, layout.pacman, cell) for reading in readings)
        for cell in layout.floor
    }
    expected = {cell: weight / sum(weights.values()) for cell, weight in weights.items()}
    for order in readings, readings[::-1]:
        module = seeded(make_filter(RandomGhost(1)))
        module.initialize(state)
        for reading in order:
            module.observe([reading] if isinstance(module, JointParticleFilter) else reading, state)
        assert distance(first_ghosts_belief(module), expected) < tolerance


@given(recordings(models=CALIBRATED))
def test_the_exact_filter_never_rules_out_the_true_cell(recording):
    tracker = Tracker([ExactInference(*make_ghosts(recording.ghosts))])
    for frame in replay(recording, tracker):
        assert (frame.lost, frame.estimate.restarts) == ([], 0)


@settings(max_examples=15)
@given(recordings(turns=2, models=CALIBRATED), schemes)
def test_many_particles_agree_with_enumeration(recording, scheme):
    module = seeded(ParticleFilter(*make_ghosts(recording.ghosts), 5 * MANY, scheme))
    enumerated = oracle.joint_filter(recording.ghosts, recording.layout.floor, recording.turns)
    for frame, expected in zip(replay(recording, Tracker([module])), enumerated, strict=True):
        by_cell = {cell: chance for (cell,), chance in expected.items()}
        assert distance(frame.estimate.posteriors[0], by_cell) < 0.04


@settings(max_examples=10)
@given(recordings(ghosts=2, turns=0, models=CALIBRATED))
def test_a_reading_and_a_move_of_many_joint_particles_agree_with_enumeration(recording):
    (state,), floor = recording.states(), recording.layout.floor
    (posterior,) = oracle.joint_filter(recording.ghosts, floor, recording.turns)
    predicted = defaultdict(float)
    for cells, weight in posterior.items():
        for ends, chance in oracle.turn(recording.ghosts, floor, cells, state.pacman).items():
            predicted[ends] += weight * chance

    module = seeded(JointParticleFilter(make_ghosts(recording.ghosts), 2 * MANY))
    module.initialize(state)
    assert set(module.particles) == set(product(floor, repeat=2))
    module.observe(state.readings, state)
    assert distance(module.getBeliefDistribution(), posterior) < 0.07
    module.elapseTime(state)
    assert distance(module.getBeliefDistribution(), predicted) < 0.07


@settings(max_examples=30)
@given(recordings(ghosts=2), particle_counts, schemes, st.sampled_from([None, 0, 99]))
def test_every_step_keeps_the_particle_count(recording, n, scheme, odd_reading):
    ghosts = make_ghosts(recording.ghosts)
    single = seeded(ParticleFilter(ghosts[0], n, scheme))
    joint = seeded(JointParticleFilter(ghosts, n, scheme))
    for state in recording.states():
        for module in single, joint:
            step = module.elapseTime if state.turn else module.initialize
            step(state)
            assert len(module.particles) == n
        for readings in state.readings, (odd_reading, state.readings[1]):
            single.observe(readings[0], state)
            joint.observe(readings, state)
            assert len(single.particles) == len(joint.particles) == n


@given(recordings(ghosts=2, models=CALIBRATED), st.data())
def test_no_particle_moves_more_than_one_step(recording, data):
    ghosts, floor = make_ghosts(recording.ghosts), recording.layout.legalPositions
    single = seeded(ParticleFilter(ghosts[0], 20))
    joint = seeded(JointParticleFilter(ghosts, 20))
    for before, state in pairwise(recording.states()):
        start = tuple(data.draw(st.sampled_from([*floor, oracle.jail(i)])) for i in (0, 1))
        for module, particle in (single, start[0]), (joint, start):
            module.initialize(before)
            module.particles = [particle] * 20
            module.elapseTime(state)
        ends = [{*single.particles, *(cells[0] for cells in joint.particles)}]
        ends.append({cells[1] for cells in joint.particles})
        for i, cell in enumerate(start):
            if cell in (oracle.jail(i), state.pacman):
                assert ends[i] == {oracle.jail(i)}
            else:
                near = {end for end in floor if oracle.manhattan(cell, end) <= 1}
                assert ends[i] <= {oracle.jail(i) if end == state.pacman else end for end in near}
