import random
from itertools import product
from math import log

import numpy as np
import pytest
from hmmlearn.hmm import CategoricalHMM
from hypothesis import given
from hypothesis import strategies as st

from ghostbusters import (
    ExactInference,
    Game,
    GreedyBustersAgent,
    ImpossibleEvidence,
    InputError,
    Layout,
    Tracker,
    hunt,
)
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.lab import HMM, weather
from tests import oracle
from tests.support import distance

UMBRELLAS = ["umbrella", "umbrella", "none", "umbrella", "umbrella"]


def chain(rows):
    return HMM({next(iter(rows)): 1}, rows, {state: {"tick": 1} for state in rows})


def random_model(states, symbols, seed):
    """The same model, with some zeros in it, for us and for hmmlearn."""
    rng = np.random.default_rng(seed)

    def rows(count, width):
        weights = rng.random((count, width)) * (rng.random((count, width)) > 0.25)
        weights[:, 0] += 0.01 + rng.random(count) / 10
        return weights / weights.sum(axis=1, keepdims=True)

    peer = CategoricalHMM(states, n_features=symbols)
    peer.startprob_, peer.transmat_ = rows(1, states)[0], rows(states, states)
    peer.emissionprob_ = rows(states, symbols)
    tables = [
        {state: dict(enumerate(row)) for state, row in enumerate(matrix)}
        for matrix in (peer.transmat_, peer.emissionprob_)
    ]
    return HMM(dict(enumerate(peer.startprob_)), *tables), peer


@given(st.integers(1, 5), st.integers(1, 4), st.integers(1, 25), st.integers(0, 10**6))
def test_every_query_agrees_with_hmmlearn(states, symbols, length, seed):
    model, peer = random_model(states, symbols, seed)
    evidence = model.sample(length, random.Random(seed))[1]
    column = np.array(evidence).reshape(-1, 1)

    def matrix(beliefs):
        return np.array([[belief[state] for state in range(states)] for belief in beliefs])

    filtered = [peer.predict_proba(column[: t + 1])[-1] for t in range(length)]
    assert matrix(model.filter(evidence)) == pytest.approx(np.array(filtered), abs=1e-9)
    assert matrix(model.smooth(evidence)) == pytest.approx(peer.predict_proba(column), abs=1e-9)
    assert model.log_likelihood(evidence) == pytest.approx(peer.score(column), abs=1e-9)
    path = model.viterbi(evidence)  # Paths can tie, so it is their probability that must agree.
    moves = [peer.startprob_[path[0]], *peer.transmat_[path[:-1], path[1:]]]
    chance = np.log(moves).sum() + np.log(peer.emissionprob_[path, evidence]).sum()
    assert chance == pytest.approx(peer.decode(column)[0], abs=1e-9)


def test_the_textbooks_umbrella_numbers():
    assert weather.MODEL.filter(UMBRELLAS)[0]["rain"] == pytest.approx(0.8182, abs=5e-5)
    smoothed = [belief["rain"] for belief in weather.MODEL.smooth(UMBRELLAS)]
    assert smoothed == pytest.approx([0.8673, 0.8204, 0.3075, 0.8204, 0.8673], abs=5e-5)
    assert weather.MODEL.viterbi(UMBRELLAS) == ["rain", "rain", "sun", "rain", "rain"]


def test_the_lectures_prediction():
    model = chain({0: {0: 0.4, 1: 0.6}, 1: {0: 0.45, 1: 0.55}})
    assert model.elapse({0: 0.7, 1: 0.3})[0] == pytest.approx(0.415)


def test_a_forecast_decays_by_the_second_eigenvalue():
    assert weather.MODEL.forecast({"rain": 1}, 3)["rain"] == pytest.approx(0.5 + 0.5 * 0.4**3)


@pytest.mark.slow
def test_100_000_readings_do_not_underflow():
    model, peer = random_model(2, 3, seed=1)
    evidence = model.sample(100_000, random.Random(1))[1]
    column = np.array(evidence).reshape(-1, 1)
    assert model.log_likelihood(evidence) == pytest.approx(peer.score(column), rel=1e-9)
    assert model.smooth(evidence)[500][0] == pytest.approx(peer.predict_proba(column)[500, 0])
    assert len(model.viterbi(evidence)) == 100_000


def test_a_state_too_unlikely_for_a_float_can_still_come_back():
    stay = {"a": {"a": 1}, "b": {"b": 1}}
    model = HMM({"a": 0.5, "b": 0.5}, stay, {"a": {"x": 1}, "b": {"x": 0.1, "y": 0.9}})
    evidence = ["x"] * 1000 + ["y"]
    assert model.filter(evidence)[-1] == model.smooth(evidence)[0] == {"a": 0, "b": 1}
    assert model.log_likelihood(evidence) == pytest.approx(log(0.45) + 1000 * log(0.1))


def test_actions_are_paired_with_the_readings_that_follow_them():
    model = HMM({0: 1}, lambda x, step: {x + step: 0.5, x: 0.5}, lambda x, step: {x: 0.9, "?": 0.1})
    evidence = [0, "?", 5]
    for actions in [None, 2, 3], [2, 3]:
        assert model.viterbi(evidence, actions) == [0, 2, 5]
        assert model.smooth(evidence, actions)[1] == {2: 1}


@pytest.mark.parametrize(
    ("rows", "right"),
    [
        ({"s": {"s": 0.9, "r": 0.1}, "r": {"s": 0.3, "r": 0.7}}, {"s": 0.75, "r": 0.25}),
        ({0: {1: 1}, 1: {0: 0.5, 2: 0.5}, 2: {1: 1}}, {0: 0.25, 1: 0.5, 2: 0.25}),
        ({0: {0: 1 - 1e-12, 1: 1e-12}, 1: {0: 3e-12, 1: 1 - 3e-12}}, {0: 0.75, 1: 0.25}),
        ({0: {1: 1}, 1: {2: 1}, 2: {1: 1}}, {1: 0.5, 2: 0.5}),
    ],
    ids=["plain", "periodic", "sticky", "transient"],
)
def test_the_stationary_distribution(rows, right):
    assert chain(rows).stationary() == pytest.approx(right)


def test_several_stationary_distributions_are_an_error():
    with pytest.raises(InputError, match="more than one"):
        chain({0: {1: 0.5, 2: 0.5}, 1: {1: 1}, 2: {2: 1}}).stationary()


def test_samples_follow_the_model():
    states, evidence = weather.MODEL.sample(20_000, random.Random(1))
    pairs = list(zip(states, states[1:], evidence, strict=False))
    assert pairs.count(("rain", "rain", "umbrella")) / 20_000 == pytest.approx(0.315, abs=0.015)


def test_the_particle_filter_nears_the_textbooks_numbers():
    beliefs = weather.MODEL.particle_filter(UMBRELLAS, 20_000, random.Random(1))
    assert [b["rain"] for b in beliefs[:2]] == pytest.approx([0.818, 0.883], abs=0.01)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ({"a": {"a": 0.9}}, r"transition\['a'\] sums to 0.9"),
        ({"a": {"b": 1}}, "no row for the state 'b'"),
        ({"a": {"a": float("nan")}}, "not a probability"),
        ({"a": [1]}, "must be a dict"),
    ],
)
def test_a_faulty_row_is_named(rows, message):
    with pytest.raises(InputError, match=message):
        chain(rows)


@pytest.mark.parametrize(
    "query", ["filter", "smooth", "viterbi", "log_likelihood", "particle_filter"]
)
def test_faulty_evidence_is_named(query):
    ask = getattr(HMM({0: 1}, {0: {0: 1}}, {0: {"x": 1, "y": 0}}), query)
    with pytest.raises(InputError, match=r"evidence\[1\] is 'z', an unknown symbol"):
        ask("xz")
    with pytest.raises(ImpossibleEvidence, match=r"evidence\[2\] is 'y', which is impossible"):
        ask("xxy")
    assert not ask("")


@pytest.mark.parametrize(("kind", "seed"), list(product(["south", "directional"], [1, 2])))
def test_the_game_as_an_hmm_agrees_with_exact_inference(kind, seed):
    layout, ghosts = Layout.load("mirror"), make_ghosts([kind])
    model = HMM(
        dict.fromkeys(layout.floor, 1 / len(layout.floor)),
        lambda cell, at: {
            c: p for (c,), p in oracle.turn([kind], layout.floor, [cell], at).items()
        },
        lambda cell, at: {r: oracle.likelihood(r, at, cell) for r in [None, *range(30)]},
    )
    game, tracker = Game(layout, ghosts, seed=seed), Tracker([ExactInference(*ghosts)])
    frames = list(hunt(game, GreedyBustersAgent(), tracker))
    beliefs = model.filter([f.state.readings[0] for f in frames], [f.state.pacman for f in frames])
    for belief, frame in zip(beliefs, frames, strict=True):
        assert distance(belief, frame.estimate.posteriors[0]) < 1e-9


@pytest.mark.parametrize("size", [2, 10, 1000])
def test_rows_normalized_in_float32_are_accepted_and_their_round_off_does_not_build_up(size):
    rows = np.random.default_rng(0).random((2000 // size, size), dtype=np.float32)
    rows /= rows.cumsum(axis=1)[:, -1:]  # The least accurate way to add them up.
    for row in rows:
        model = HMM({0: 1}, {0: {0: np.float32(1 + 2**-23)}}, {0: dict(enumerate(row))})
        assert model.forecast({0: 1}, 3) == {0: 1}
        assert model.log_likelihood([0]) == pytest.approx(np.log(row[0]), abs=1e-5)


def test_a_row_that_is_off_by_more_than_round_off_is_refused():
    with pytest.raises(InputError, match=r"sums to 0\.99999,"):
        HMM({0: 0.33333, 1: 0.66666}, {0: {0: 1}, 1: {1: 1}}, {0: {0: 1}, 1: {0: 1}})


@pytest.mark.parametrize("column", [[[0], [1], [1]], np.array([[0], [1], [1]])])
def test_evidence_may_be_a_column_as_in_hmmlearn(column):
    model, peer = random_model(3, 2, seed=1)
    assert model.log_likelihood(column) == pytest.approx(peer.score(column))
    assert model.viterbi(column) == list(peer.predict(column))
    assert list(model.smooth(column)[0].values()) == pytest.approx(peer.predict_proba(column)[0])
    last = peer.predict_proba(column)[-1]
    assert list(model.filter(column)[-1].values()) == pytest.approx(last)
    assert distance(model.particle_filter(column, 5_000)[-1], dict(enumerate(last))) < 0.03
    assert model.observe(model.prior, column[0]) == model.observe(model.prior, 0)


@pytest.mark.parametrize("evidence", [[[0, 1, 1]], np.zeros((3, 2)), [[[0]]], [[]]])
def test_evidence_of_any_other_shape_is_refused_with_the_shape_to_use(evidence):
    with pytest.raises(InputError, match=r"(?s)evidence\[0\] is .* flat list such as \[0, 1, 1\]"):
        random_model(3, 2, seed=1)[0].filter(evidence)


def test_a_tuple_of_one_value_is_a_symbol_and_not_a_row():
    model = HMM({0: 1}, {0: {0: 1}}, {0: {("x",): 0.25, "x": 0.75}})
    assert model.log_likelihood([("x",)]) == pytest.approx(log(0.25))
