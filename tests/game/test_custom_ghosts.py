"""The game and the filters agree about the moves of any ghost that a user can write."""

from collections import Counter
from math import inf, nan
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ghostbusters import (
    DirectionalGhost,
    DispersingGhost,
    ExactInference,
    Game,
    GameState,
    GhostAgent,
    InputError,
    JointInferenceModule,
    Layout,
    RandomGhost,
    StationaryGhost,
)
from ghostbusters.game.ghosts import GHOST_KINDS
from tests import oracle
from tests.support import distance

ROOM = Layout.parse("%%%%%%\n%G G %\n% %  %\n%P   %\n%%%%%%")
HALL = Layout.parse("%%%%%%%%%\n%P  G  G%\n%%%%%%%%%")
DRAWS = 400
TOLERANCE = 0.11
"""With 5 outcomes, 400 draws stray further than this less than once in 5,000 runs."""


def weigh_by_everything(self, cell, moves, pacman, others):
    landmarks = [pacman, *others]
    return [sum(oracle.manhattan(move, mark) for mark in landmarks) % self.period for move in moves]


def weigh_moves(self, cell, moves, pacman, others):
    return [0.1 + weight**3 for weight in weigh_by_everything(self, cell, moves, pacman, others)]


def costs(self, moves, pacman, others):
    return [-weight for weight in weigh_by_everything(self, None, moves, pacman, others)]


def draw_the_first_move(self, cell, moves, pacman, others, rng):
    return moves[0]


OVERRIDES = [
    {},
    {"weigh_moves": weigh_moves},
    {"costs": costs},
    {"cheapest": lambda self, moves, pacman, others: [max(moves)]},
    {"weigh_moves": weigh_moves, "draw_move": draw_the_first_move},
    {"weigh_moves": weigh_moves, "watches_pacman": False, "watches_ghosts": False},
]


@st.composite
def ghost_classes(draw):
    """Draw one of our classes, under up to two layers of subclasses or mixins."""
    cls = draw(st.sampled_from(list(GHOST_KINDS.values())))
    for overrides in draw(st.lists(st.sampled_from(OVERRIDES), max_size=2)):
        if draw(st.booleans()):
            cls = type("Subclass", (cls,), {"period": 3, **overrides})
        else:
            cls = type("Mixed", (type("Mixin", (), {"period": 3, **overrides}), cls), {})
    return cls


def frequencies(cells):
    return {cell: count / len(cells) for cell, count in Counter(cells).items()}


def moves_in_games(layout, ghost, starts):
    """Return how often ghost 1 ends up in each cell after Pacman's first move, which is Stop."""
    ghosts = [ghost, StationaryGhost(2)][: len(starts)]
    ends = []
    for seed in range(DRAWS):
        game = Game(layout, ghosts, seed=seed, starts=starts)
        game.play("Stop")
        ends.append(game.positions[0])
    return frequencies(ends)


@settings(max_examples=40)
@given(
    cls=ghost_classes(),
    attributes=st.sampled_from([{}, {"focus": 0.1}, {"focus": 1, "period": 2}, {"period": 4}]),
    starts=st.lists(st.sampled_from(ROOM.legalPositions), min_size=1, max_size=2),
)
def test_drawn_frequencies_match_the_filters_table(cls, attributes, starts):
    state, ghost = GameState(ROOM), cls(1)
    # Fill any cache with the moves of another instance, and of this one before it was changed.
    for earlier in cls(1), ghost:
        ExactInference(earlier).getPositionDistribution(state, starts[0])
    for name, value in attributes.items():
        setattr(ghost, name, value)

    joint = JointInferenceModule([ghost, StationaryGhost(2)][: len(starts)])
    joint.rng = Random(0)
    table = joint.getPositionDistribution(state, starts, 0)
    in_particles = frequencies(joint.sample_positions(state, [starts] * DRAWS, 0))
    for drawn in moves_in_games(ROOM, ghost, starts), in_particles:
        assert drawn.keys() <= table.keys()
        assert distance(drawn, table) < TOLERANCE
    if len(starts) == 1:
        single = ExactInference(ghost)
        assert single.getPositionDistribution(state, starts[0]) == pytest.approx(table)
        assert dict(single.transition_table(state)(starts[0])) == pytest.approx(table)


def assert_always_moves_to(cell, ghost):
    """Check the game and the filter on a ghost at (4, 3), between Pacman and another at (7, 3)."""
    joint = JointInferenceModule([ghost, StationaryGhost(2)])
    assert joint.getPositionDistribution(GameState(HALL), HALL.ghosts, 0) == {cell: 1}
    assert moves_in_games(HALL, ghost, HALL.ghosts) == {cell: 1}


@pytest.mark.parametrize("base", [GhostAgent, *GHOST_KINDS.values()])
def test_an_override_sees_pacman_and_the_others_whatever_its_base_ignores(base):
    class Follower(base):
        def weigh_moves(self, cell, moves, pacman, others):
            return [(pacman, others, move) == ((1, 3), [(7, 3)], (5, 3)) for move in moves]

    ghost = Follower(1)
    assert ghost.watches_pacman and ghost.watches_ghosts
    assert ghost.draw_move((4, 3), [(3, 3), (5, 3)], (1, 3), [(7, 3)], Random(0)) == (5, 3)

    class Cautious(Follower):
        def weigh_moves(self, cell, moves, pacman, others):
            weights = super().weigh_moves(cell, moves, pacman, others)
            return weights if any(weights) else [1] * len(moves)

    assert_always_moves_to((5, 3), Cautious(1))


@pytest.mark.parametrize("base", [DirectionalGhost, DispersingGhost])
def test_costs_may_be_negative(base):
    class Coward(base):
        focus = 1

        def costs(self, moves, pacman, others):
            return [-oracle.manhattan(move, pacman) for move in moves]

    assert_always_moves_to((5, 3), Coward(1))


def test_a_subclass_with_the_same_policy_still_ignores_the_others():
    class Lazy(DirectionalGhost):
        focus = 0.1

    assert not Lazy.watches_ghosts


def test_a_filter_follows_an_attribute_that_changes_between_turns():
    ghost = DirectionalGhost(1)
    module = ExactInference(ghost)
    for focus, toward_pacman in (0.8, 0.8 + 0.2 / 3), (0, 1 / 3), (1, 1):
        ghost.focus = focus
        moves = module.getPositionDistribution(GameState(HALL), (4, 3))
        assert moves[3, 3] == pytest.approx(toward_pacman)


def test_a_method_set_on_one_instance_changes_only_that_ghost():
    ghost = RandomGhost(1)
    ghost.weigh_moves = lambda cell, moves, pacman, others: [move == min(moves) for move in moves]
    assert_always_moves_to((3, 3), ghost)
    assert len(ExactInference(RandomGhost(1)).getPositionDistribution(GameState(HALL), (4, 3))) == 3


@pytest.mark.parametrize("base", [GhostAgent, *GHOST_KINDS.values()])
def test_a_ghost_that_only_draws_can_play_but_no_filter_guesses_its_moves(base):
    ghost = type("Eastward", (base,), {"draw_move": draw_the_first_move})(1)
    assert moves_in_games(HALL, ghost, [(4, 3)]) == {(5, 3): 1}
    with pytest.raises(InputError, match="Eastward overrides draw_move and not weigh_moves"):
        ExactInference(ghost).getPositionDistribution(GameState(HALL), (4, 3))


@pytest.mark.parametrize("weights", [[0, 0, 0], [2, -1, 1], [1, 1], [1, nan, 1], [1, inf, 1]])
def test_the_game_and_the_filter_both_refuse_unusable_weights(weights):
    ghost = type("Broken", (GhostAgent,), {"weigh_moves": lambda *arguments: weights})(1)
    with pytest.raises(InputError, match=r"Broken\.weigh_moves returned"):
        Game(HALL, [ghost]).play("Stop")
    with pytest.raises(InputError, match=r"Broken\.weigh_moves returned"):
        ExactInference(ghost).transition_table(GameState(HALL))((4, 3))


@pytest.mark.parametrize(
    ("kind", "cells"),
    [
        ("random", ((4, 18), (5, 5), (22, 16))),
        ("stationary", ((3, 17), (4, 3), (22, 17))),
        ("south", ((5, 18), (3, 4), (22, 14))),
        ("directional", ((6, 15), (9, 10), (20, 16))),
        ("dispersing", ((2, 18), (6, 4), (25, 16))),
    ],
)
def test_a_seed_gives_the_same_game_as_in_version_1_0(kind, cells):
    game = Game(Layout.load("bigHunt"), [GHOST_KINDS[kind](i) for i in (1, 2, 3)], seed=7)
    for _ in range(12):
        game.play("Stop")
    assert game.positions == cells
