import copy
import sys
from types import SimpleNamespace

import pytest

from autograder.editions.berkeley import stand_ins, util
from autograder.editions.berkeley.particles import PAIRS_NOTE, TABLE_NOTE, AttributeUse, Particles
from autograder.editions.berkeley.stand_ins.busters import stand_in_for_ghost
from ghostbusters import DirectionalGhost, GameState, InputError, Layout
from ghostbusters.game.models import CLASSIC

# The floor is (1, 3) to (3, 3), and (1, 4) above Pacman.
MAZE = Layout.parse("%%%%%\n% %%%\n%P G%\n%%%%%")
A, B = (1, 3), (2, 3)


@pytest.fixture
def course():
    before = dict(sys.modules)
    stand_ins.install(lambda name: SimpleNamespace(added=name))
    yield SimpleNamespace(**sys.modules)
    sys.modules.clear()
    sys.modules.update(before)


@pytest.fixture
def state():
    return stand_ins.State(GameState(MAZE, readings=[4]), CLASSIC)


def test_the_counter():
    a, b = util.Counter(x=1, y=3), util.Counter(y=2, z=5)
    assert (a + b, a - b, a * b) == ({"x": 1, "y": 5, "z": 5}, {"x": 1, "y": 1, "z": -5}, 6)
    assert (a["new"], a.sortedKeys(), a.copy().totalCount()) == (0, ["y", "x", "new"], 4)
    assert (util.normalize([1, 3]), util.Counter().argMax()) == ([0.25, 0.75], None)


def test_draws():
    assert util.sample([0, 1], "ab") == util.chooseFromDistribution([(0, "a"), (1, "b")]) == "b"
    assert util.sample({"a": 0, "b": 2}) == "b"
    assert util.FixedRandom().random.random() == util.FixedRandom().random.random()
    with pytest.raises(IndexError, match="all its weights are zero"):
        util.sample(util.Counter(a=0))


def test_the_containers():
    stack, queue, heap = util.Stack(), util.Queue(), util.PriorityQueue()
    by_length = util.PriorityQueueWithFunction(len)
    for word in "bb", "a", "ccc":
        for container in stack, queue, by_length:
            container.push(word)
        heap.push(word, 5)
    heap.update("ccc", 1)
    heap.update("bb", 9)
    assert [container.pop() for container in (stack, queue, by_length)] == ["ccc", "bb", "a"]
    assert ([heap.pop() for _ in range(3)], heap.isEmpty()) == (["ccc", "bb", "a"], True)


def test_a_ghost_answers_for_the_cell_where_the_state_supposes_it(course, state):
    game, ghost = course.game, stand_in_for_ghost(DirectionalGhost(1))
    with pytest.raises(InputError, match="Pacman does not know"):
        ghost.getDistribution(state)
    state.data.agentStates[1] = game.AgentState(game.Configuration(B, game.Directions.STOP), False)
    chances = ghost.getDistribution(copy.deepcopy(state))
    assert chances == pytest.approx({"West": 0.8 + 0.2 / 3, "East": 0.2 / 3, "Stop": 0.2 / 3})


def test_a_filter_is_told_the_moves_of_the_very_ghost_that_plays(state):
    ghost = DirectionalGhost(1)
    ghost.focus = 0.4
    successors = state.successors(stand_in_for_ghost(ghost), 1, [B], 0)
    assert successors == pytest.approx({A: 0.4 + 0.6 / 3, B: 0.6 / 3, (3, 3): 0.6 / 3})


def test_the_maze(course, state):
    actions, distancer = course.game.Actions, course.distanceCalculator.Distancer(state.data.layout)
    assert sorted(actions.getLegalNeighbors(A, state.getWalls())) == [A, (1, 4), B]
    assert state.generatePacmanSuccessor("East").getPacmanPosition() == B
    assert (course.game.Directions.LEFT["North"], state.hasWall(2, 4)) == ("West", True)
    assert distancer.getDistanceOnGrid((1, 4), (3.0, 3.0)) == 3
    assert distancer.getDistance((1, 4), (2.5, 3)) == 2.5
    assert distancer.getDistance(A, (1, 1)) > 10**6
    assert (
        course.busters.SONAR_NOISE_PROBS[7] == 128 / course.busters.SONAR_DENOMINATOR == 128 / 382
    )


def test_a_name_that_we_lack_is_the_courses_own_or_else_our_gap(course, state):
    assert (course.util.added, course.util.random.__name__) == ("util", "random")
    assert not hasattr(state, "getLasers")
    for use in lambda: course.util.flipCoins, lambda: state.getLasers, course.busters.runGames:
        with pytest.raises(InputError, match="a gap in the grader and not your error"):
            use()


@pytest.mark.parametrize(
    ("before", "after", "notes"),
    [
        ({"guesses": [A, B]}, {"guesses": [B, B]}, []),
        ({"particles": [[*A], [*B]]}, {"particles": [[*B], [*B]]}, []),
        ({"particles": [[A, 0.5], [B, 0.5]]}, {"particles": [[B, 0.5], [B, 0.5]]}, [PAIRS_NOTE]),
        ({"crowd": [(1, A), (1, B)]}, {"crowd": [(1, B), (1, B)]}, [PAIRS_NOTE]),
        ({"crowd": {A: 1, B: 1}}, {"crowd": {B: 2}}, [TABLE_NOTE]),
        ({"crowd": [A, B], "cache": {A: 0.5, B: 0.5}}, {"crowd": [B, B], "cache": {B: 1}}, []),
        ({"crowd": [A, B], "cells": [B, A, A]}, {"crowd": [B, B], "cells": [B, A, A]}, []),
    ],
)
def test_particles_are_read_and_replaced_in_their_own_form(before, after, notes):
    given = {"numParticles": 2, "legalPositions": [A, B]}
    owner = SimpleNamespace(**before, **given)
    store = Particles(owner, AttributeUse({"crowd": 4, "cells": 2}))
    assert (store.read(), store.notes()) == ([A, B], notes)
    store.write([B, B])
    assert vars(owner) == after | given


@pytest.mark.parametrize(
    "held",
    [
        {"crowd": [[A, 1], [B, 3]]},
        {"crowd": [A, B], "weights": [1, 3]},
        {"crowd": {A: 0.25, B: 0.75}},
    ],
)
def test_weights_that_outlast_a_call_are_named(held):
    owner = SimpleNamespace(
        **held, numParticles=2, getBeliefDistribution=lambda: {A: 0.25, B: 0.75}
    )
    with pytest.raises(InputError, match="still have different weights"):
        Particles(owner, AttributeUse()).read()


def test_weights_that_are_left_over_do_not_count():
    owner = SimpleNamespace(crowd=[B, B], weights=[1, 3], getBeliefDistribution=lambda: {B: 1})
    assert Particles(owner, AttributeUse()).read() == [B, B]


def test_a_table_of_shares_is_rounded_to_whole_particles():
    owner = SimpleNamespace(crowd={A: 0.5, B: 0.5}, numParticles=3)
    Particles(owner, AttributeUse()).round_fractions()
    assert sorted(owner.crowd.values()) == [1 / 3, 2 / 3]


def test_particles_go_where_the_code_looks_for_them_when_its_start_set_none():
    owner = SimpleNamespace(numParticles=1)
    use = AttributeUse({"numParticles": 9, "crowd": 4, "typo": 1})
    Particles(owner, use, is_joint=True).write([(A, B)])
    assert owner.crowd == [(A, B)]
