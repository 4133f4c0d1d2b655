"""No known mistake hides another, and the catalogue triggers each text that they can give."""

from dataclasses import replace
from itertools import combinations
from random import Random

import pytest

from autograder.editions.tracking_rules import TrackingRules
from autograder.packs.tracking.explain.known_mistakes import KnownMistake
from autograder.packs.tracking.explain.recorded_calls import RecordedCall, Trace, same_proportions
from autograder.packs.tracking.explain.reproduction import DISTRIBUTION_MISTAKES
from autograder.packs.tracking.explain.start_mistakes import COUNT_MISTAKES
from autograder.packs.tracking.judge.distributions import World, normalized
from autograder.packs.tracking.scenes import OBSERVE, Call
from ghostbusters import Layout
from ghostbusters.game.ghosts import make_ghosts
from tests.autograder.catalogue.wrong import WRONG, cause_ids_and_texts

RULES = TrackingRules()
BENT_CORRIDOR = """\
%%%%%%%%%%%%%%%
%   %%%%%%%%%%%
% % %%%%%%%%%%%
% %P         G%
%%%%%%%%%%%%%%%"""
SMALL_ROOM = "%%%%%%\n%GPGG%\n%%%%%%"

# These agree in a restart. Only the second is wrong in an ordinary call, which a probe makes.
TOLD_APART_BY_PROBES = [("restart-weighed", ""), ("prior-ignored", "")]


def example_call(method, maze, kinds, readings, num_particles):
    """Return a call from an uneven prior, which leaves out a state. One ghost may be in jail."""
    layout = Layout.parse(maze)
    world = World(layout, make_ghosts(kinds), RULES.model)
    rng = Random(0)
    states = list(world.uniform())
    del states[1]
    if len(kinds) == 1:
        states.append((world.ghosts[0].jail,))
    counts = {state: rng.randint(1, 5) for state in states}
    return RecordedCall(
        world=world,
        rules=RULES,
        call=Call(method, 1, layout.pacman, readings),
        num_particles=num_particles,
        before=counts if num_particles else normalized(counts),
        after={},
        belief=None,
        first_positions=(layout.legalPositions[0], layout.legalPositions[-1]),
        trace=Trace(),
    )


def example_calls(method):
    """Return calls of each kind of filter. An observe also gets a 0, a capture and a restart."""
    single_readings, joint_readings = [(3,)], [(1, 3, 5)]
    if method == OBSERVE:
        single_readings += [(0,), (None,)]
        joint_readings += [(1, 0, 5), (1, None, 5), (None, 3, 5), (1, 3, None)]
    calls = [
        example_call(method, BENT_CORRIDOR, ["directional"], readings, num_particles)
        for readings in single_readings
        for num_particles in (0, 100)
    ]
    kinds = ["directional", "dispersing", "dispersing"]
    calls += [example_call(method, SMALL_ROOM, kinds, readings, 100) for readings in joint_readings]
    if method == OBSERVE:
        far_end = max(calls[0].world.uniform())
        reads_zero = example_call(method, BENT_CORRIDOR, ["directional"], (0,), 100)
        calls.append(replace(reads_zero, before={far_end: 100}))
        assert not calls[-1].expected
    return calls


def duplicates(mistakes, calls):
    """Return pairs of mistakes with different texts that are wrong alike wherever both apply."""
    results = {
        mistake: {i: mistake.result(call) for i, call in enumerate(calls) if mistake.only_if(call)}
        for mistake in mistakes
    }
    pairs = []
    for first, second in combinations(mistakes, 2):
        texts = [(mistake.cause_id, mistake.evidence) for mistake in (first, second)]
        shared = results[first].keys() & results[second].keys()
        agree = all(same_proportions(results[first][i], results[second][i]) for i in shared)
        are_right = all(same_proportions(results[first][i], calls[i].expected) for i in shared)
        if texts[0] != texts[1] and agree and not are_right and texts != TOLD_APART_BY_PROBES:
            pairs.append(texts)
    return pairs


@pytest.mark.parametrize("method", DISTRIBUTION_MISTAKES)
def test_no_two_known_mistakes_give_the_same_results(method):
    assert duplicates(DISTRIBUTION_MISTAKES[method], example_calls(method)) == []


def test_a_second_model_of_the_same_mistake_is_noticed():
    def square_root(call):
        return {state: b * call.likelihood(state) ** 0.5 for state, b in call.prior.items()}

    mistakes = [*DISTRIBUTION_MISTAKES[OBSERVE], KnownMistake("square-root", square_root)]
    ((older, newer),) = duplicates(mistakes, example_calls(OBSERVE))
    assert (older[0], newer[0]) == ("wrong-formula", "square-root")


def test_the_catalogue_triggers_the_evidence_of_every_known_mistake():
    expected = {pair for entry in WRONG.values() for pair in cause_ids_and_texts(entry[1])}
    untested = [
        (mistake.cause_id, mistake.evidence)
        for table in [*DISTRIBUTION_MISTAKES.values(), COUNT_MISTAKES]
        for mistake in table
        if mistake.evidence
        and not any(
            cause_id == mistake.cause_id and text and text in mistake.evidence
            for cause_id, text in expected
        )
    ]
    assert untested == []
