import decimal
import sys
from fractions import Fraction
from itertools import combinations, product
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ghostbusters import (
    ExactInference,
    Game,
    ImpossibleEvidence,
    InputError,
    Layout,
    RandomGhost,
    bayes,
)
from ghostbusters.bayes import (
    constructBayesNet,
    constructEmptyBayesNet,
    elimination_order,
    inferenceByEnumeration,
    inferenceByVariableElimination,
)
from ghostbusters.lab.weather import MODEL
from tests.bayes.nets import boolean_net, burglary, chance, umbrella_chain

both_ways = pytest.mark.parametrize(
    "infer", [inferenceByEnumeration, inferenceByVariableElimination]
)


@both_ways
def test_the_textbooks_burglar(infer):
    calls = {"John": True, "Mary": True}
    answer = infer(burglary(), ["Burglary"], calls)
    assert round(answer.getProbability({"Burglary": True, **calls}), 3) == 0.284
    assert answer.unconditionedVariables() == {"Burglary"}
    assert answer.conditionedVariables() == {"John", "Mary"}


@st.composite
def queries(draw):
    names = draw(st.permutations("ABCDEF"))[: draw(st.integers(2, 6))]
    domains = {name: list(range(draw(st.integers(1, 3)))) for name in names}
    edges = [pair for pair in combinations(names, 2) if draw(st.booleans())]
    rng, tables = draw(st.randoms(use_true_random=True)), {}
    for name in names:
        parents = [parent for parent, child in edges if child == name]
        tables[name] = parents, {}
        for values in product(*map(domains.get, parents)):
            weights = [rng.choice([0, 1, 2, 7]) for _ in domains[name]]
            weights[0] += not any(weights)
            tables[name][1][values] = [Fraction(w, sum(weights)) for w in weights]
    shuffled = draw(st.permutations(names))
    asked = draw(st.integers(1, 2))
    seen = draw(st.integers(asked, max(asked, len(names))))
    evidence = {name: draw(st.sampled_from(domains[name])) for name in shuffled[asked:seen]}
    return domains, edges, tables, shuffled[:asked], evidence, shuffled[seen:]


@given(queries())
def test_any_order_agrees_with_brute_force(case):
    domains, edges, tables, query, evidence, order = case
    net = constructEmptyBayesNet(domains, edges, domains)
    for name, (_, rows) in tables.items():
        net.fill(name, lambda *values, rows=rows: dict(enumerate(rows[values])))
    weights = dict.fromkeys(product(*map(domains.get, query)), 0)
    for values in product(*domains.values()):
        world = dict(zip(domains, values, strict=True))
        if evidence.items() <= world.items():
            weights[tuple(map(world.get, query))] += prod(
                rows[tuple(map(world.get, parents))][world[name]]
                for name, (parents, rows) in tables.items()
            )
    total = sum(weights.values())
    for infer, *how in (
        [inferenceByEnumeration],
        [inferenceByVariableElimination],
        [inferenceByVariableElimination, order],
    ):
        if not total:
            with pytest.raises(ImpossibleEvidence):
                infer(net, query, evidence, *how)
            continue
        answer = infer(net, query, evidence, *how)
        assert answer.unconditionedVariables() == {*query}
        assert answer.conditionedVariables() == {*evidence}
        for values, weight in weights.items():
            row = dict(zip(query, values, strict=True)) | evidence
            assert answer.getProbability(row) == pytest.approx(float(weight / total), abs=1e-12)


def test_a_chain_of_a_thousand_days_equals_the_smoother():
    seen = [t % 3 == 0 or t % 7 == 0 for t in range(1000)]
    days = ["umbrella" if umbrella else "none" for umbrella in seen]
    assert MODEL.log_likelihood(days) < -750  # Below the smallest float.
    evidence = {f"Umbrella{t}": umbrella for t, umbrella in enumerate(seen)}
    answer = inferenceByVariableElimination(umbrella_chain(1000), ["Rain500"], evidence)
    assert answer.getProbability({"Rain500": True, **evidence}) == pytest.approx(
        MODEL.smooth(days)[500]["rain"]
    )


def test_the_work_on_a_chain_is_linear():
    def steps(days):
        net, count = umbrella_chain(days), 0

        def trace(*event):
            nonlocal count
            count += 1
            return trace

        evidence = {f"Umbrella{t}": True for t in range(days)}
        before = sys.gettrace()
        sys.settrace(trace)
        try:
            inferenceByVariableElimination(net, ["Rain0"], evidence)
        finally:
            sys.settrace(before)
        return count

    steps(2)  # The first call imports.
    assert steps(200) < 10.2 * steps(20)


def test_a_value_that_was_all_but_ruled_out_can_return():
    witnesses = [f"W{i}" for i in range(401)]
    honest = {True: chance(0.99), False: chance(0.01)}
    net = boolean_net(
        [("Fact", name) for name in witnesses],
        {"Fact": chance(0.5), **dict.fromkeys(witnesses, honest)},
    )
    evidence = {name: i >= 200 for i, name in enumerate(witnesses)}
    with decimal.localcontext(decimal.Context(prec=2)):  # The caller's own settings do not matter.
        answer = inferenceByVariableElimination(net, ["Fact"], evidence)
    assert answer.getProbability({"Fact": True, **evidence}) == pytest.approx(0.99)


def test_the_unrolled_hunt_equals_the_exact_filter():
    ghost = RandomGhost(1)
    game = Game(Layout.parse("%%%%%%%\n%P    %\n% %%% %\n%    G%\n%%%%%%%"), [ghost], seed=3)
    states = [game.state]
    for move in "East", "East", "West", "Stop":
        game.play(move)
        states.append(game.state)
    exact = ExactInference(ghost)
    exact.initialize(states[0])
    cells, jail, readings = exact.allPositions, exact.getJailPosition(), [None, *range(16)]
    turns = range(len(states))
    domains = {f"X{t}": cells for t in turns} | {f"R{t}": readings for t in turns}
    edges = [(f"X{t}", f"R{t}") for t in turns] + [(f"X{t - 1}", f"X{t}") for t in turns[1:]]
    net = constructEmptyBayesNet(domains, edges, domains)
    net.fill("X0", exact.getBeliefDistribution())
    for t, state in enumerate(states):
        sensor = {
            x: {r: exact.getObservationProb(r, state.pacman, x, jail) for r in readings}
            for x in cells
        }
        net.fill(f"R{t}", sensor)
        if t:
            net.fill(f"X{t}", {x: exact.getPositionDistribution(state, x) for x in cells})
    evidence = {}
    for t, state in enumerate(states):
        if t:
            exact.elapseTime(state)
        exact.observe(state.readings[0], state)
        evidence[f"R{t}"] = state.readings[0]
        answer = inferenceByVariableElimination(net, [f"X{t}"], evidence)
        for x in cells:
            assert answer.getProbability({f"X{t}": x, **evidence}) == pytest.approx(
                exact.getBeliefDistribution()[x], abs=1e-12
            )


def test_the_hunts_net():
    state = Game(Layout.parse("%%%%%\n%P G%\n%%%%%"), [RandomGhost(1)]).state  # 5 by 5, with jail.
    net = constructBayesNet(state)
    assert net.outEdges() == {
        "Pacman": {"Observation0", "Observation1"},
        "Ghost0": {"Observation0"},
        "Ghost1": {"Observation1"},
        "Observation0": set(),
        "Observation1": set(),
    }
    assert len(net.variableDomainsDict()["Ghost1"]) == 25
    assert net.variableDomainsDict()["Observation0"] == list(range(16))


def star(rays):
    """Return a hub with rays that end in readings. Eliminating the hub first needs a vast join."""
    noisy = {True: chance(0.8), False: chance(0.4)}
    middle, ends = [f"M{i}" for i in range(rays)], [f"E{i}" for i in range(rays)]
    net = boolean_net(
        [*(("Hub", name) for name in middle), *zip(middle, ends, strict=True)],
        {"Hub": chance(0.5), **dict.fromkeys(middle + ends, noisy)},
    )
    return net, middle, dict.fromkeys(ends, True)


def test_a_good_order_is_chosen_and_a_bad_one_is_refused_before_any_work(monkeypatch):
    net, middle, evidence = star(30)
    answer = inferenceByVariableElimination(net, ["M0"], evidence)
    odds = (0.72 / 0.56) ** 29
    yes, no = (odds * 0.8 + 0.4) * 0.8, (odds * 0.2 + 0.6) * 0.4
    assert answer.getProbability({"M0": True, **evidence}) == pytest.approx(yes / (yes + no))
    with pytest.raises(InputError, match=r"2,147,483,648 rows.*elimination order"):
        inferenceByEnumeration(net, ["M0"], evidence)
    monkeypatch.setitem(vars(bayes), "joinFactors", None)
    with pytest.raises(InputError, match=r"join on Hub.*limit is 1,000,000.*elimination order"):
        inferenceByVariableElimination(net, ["M0"], evidence, ["Hub", *middle[1:]])


@both_ways
def test_a_query_variable_with_one_value_is_not_taken_for_evidence(infer):
    domains = {"A": ["only"], "B": [True, False], "C": [True, False]}
    net = constructEmptyBayesNet(domains, [("A", "B")], domains)
    net.fill("A", {"only": 1})
    net.fill("B", {"only": chance(1)})
    net.fill("C", chance(0.25))
    assert infer(net, ["A"], {}).title == "P(A)"
    assert infer(net, ["A"], {"B": True}).title == "P(A | B)"
    answer = infer(net, ["A", "C"], {"B": True})
    assert answer.title == "P(A, C | B)"
    assert answer.getProbability({"A": "only", "B": True, "C": True}) == 0.25
    with pytest.raises(ImpossibleEvidence, match="the evidence B=False is impossible"):
        infer(net, ["A"], {"B": False})


@pytest.mark.parametrize(
    "ask", [inferenceByEnumeration, inferenceByVariableElimination, elimination_order]
)
def test_a_query_too_wide_to_hold_is_told_to_ask_for_less(ask):
    net, middle, evidence = star(20)
    with pytest.raises(InputError, match=r"1,048,576 rows.*ask for fewer variables") as error:
        ask(net, middle, evidence)
    assert "order" not in str(error.value)


def test_a_query_that_fits_but_widens_every_join_is_told_so_too():
    net, middle, evidence = star(19)
    with pytest.raises(InputError, match=r"join on Hub.*1,048,576 rows.*Ask for fewer variables"):
        inferenceByVariableElimination(net, middle, evidence)


def test_variables_below_the_query_go_first_and_from_the_bottom():
    assert elimination_order(burglary(), ["Burglary"], {}) == [
        "Mary",
        "John",
        "Alarm",
        "Earthquake",
    ]


@both_ways
@pytest.mark.parametrize(
    ("query", "evidence", "message"),
    [
        (["Burglar"], {}, "no variable 'Burglar'. Did you mean Burglary"),
        (["Alarm"], {"Zed": True}, "no variable 'Zed'. The variables are Burglary, "),
        (["Alarm"], {"John": "yes"}, "John cannot be 'yes'. Its values are True, False"),
        (["Alarm"], {"John": [True]}, r"John cannot be \[True\]"),
        (["Alarm"], ["John"], "evidence is a dict"),
        (["John"], {"John": True}, "both in the query and in the evidence"),
        ([], {}, "names no variable"),
    ],
)
def test_a_bad_query(infer, query, evidence, message):
    with pytest.raises(InputError, match=message):
        infer(burglary(), query, evidence)


@pytest.mark.parametrize(
    ("order", "message"),
    [
        (["Alarm"], "leaves out Earthquake, Mary"),
        (["Alarm", "Earthquake", "Mary", "John"], "has John, which the query or the evidence"),
        (["Alarm", "Earthquake", "Marie"], "no variable 'Marie'"),
    ],
)
def test_a_bad_order(order, message):
    with pytest.raises(InputError, match=message):
        inferenceByVariableElimination(burglary(), ["Burglary"], {"John": True}, order)


@both_ways
def test_impossible_evidence_far_from_the_query(infer):
    net = boolean_net(
        [("A", "B")], {"A": chance(1), "B": {True: chance(1), False: chance(0)}, "Q": chance(0.5)}
    )
    with pytest.raises(ImpossibleEvidence, match="the evidence B=False is impossible"):
        infer(net, ["Q"], {"B": False})
