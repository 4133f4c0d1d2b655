import copy
import pickle
from html.parser import HTMLParser

import pytest

from ghostbusters import InputError
from ghostbusters.bayes import (
    Factor,
    constructEmptyBayesNet,
    eliminate,
    joinFactors,
    joinFactorsByVariable,
    normalize,
)
from tests.bayes.nets import burglary, chance, factor

DOMAINS = {"Sky": ["clear", "grey"], "Road": ["dry", "wet"], "Bus": ["early", "late"]}
SKY = factor(["Sky"], [], DOMAINS, [0.75, 0.25])
ROAD = factor(["Road"], ["Sky"], DOMAINS, [1, 0, 0.5, 0.5])
BUS = factor(["Bus"], ["Road"], DOMAINS, [0.5, 0.5, 0.25, 0.75])
BOTH = factor(["Road", "Sky"], [], DOMAINS, [0.75, 0, 0.125, 0.125])


def test_join_eliminate_and_normalize_by_hand():
    assert joinFactors({1: SKY, 2: ROAD}.values()) == BOTH
    assert eliminate(BOTH, "Sky") == factor(["Road"], [], DOMAINS, [0.875, 0.125])
    dry = DOMAINS | {"Road": ["dry"]}
    assert normalize(BOTH.specializeVariableDomains(dry)) == factor(
        ["Sky"], ["Road"], dry, [6 / 7, 1 / 7]
    )
    assert joinFactorsByVariable([SKY, BUS, ROAD], "Sky") == ([BUS], BOTH)
    assert joinFactors([BUS, ROAD]).conditionedVariables() == {"Sky"}
    assert factor(["Road"], ["Sky"], DOMAINS, [0.75, 0, 0.125, 0.125]) != BOTH


def test_normalize_leaves_a_variable_to_the_left_of_the_bar():
    narrow = DOMAINS | {"Sky": ["grey"], "Road": ["wet"]}
    assert normalize(ROAD.specializeVariableDomains(narrow)) == factor(
        ["Road"], ["Sky"], narrow, [1]
    )
    assert normalize(BOTH.specializeVariableDomains(narrow), ["Sky"]).title == "P(Sky | Road)"


def test_factors_need_only_know_their_own_domains():
    sky = factor("Sky", [], {"Sky": ["grey", "clear"]}, [0.25, 0.75])
    assert joinFactors([sky, ROAD]) == BOTH


def test_nothing_handed_out_is_shared():
    net = burglary()
    table = net.getCPT("John")
    for same in table, copy.copy(table), copy.deepcopy(table), pickle.loads(pickle.dumps(table)):
        assert same == net.getCPT("John")
    table.setProbability({"John": True, "Alarm": True}, 0)
    table.variableDomainsDict()["John"].clear()
    table.unconditionedVariables().clear()
    net.inEdges()["John"].clear()
    assert table.variableDomainsDict()["John"] == [True, False]
    assert table.unconditionedVariables() == {"John"}
    assert net.getCPT("John").getProbability({"John": True, "Alarm": True}) == 0.9
    assert net.inEdges()["John"] == {"Alarm"}


def test_evidence_narrows_every_table():
    tables = burglary().getAllCPTsWithEvidence({"Alarm": True})
    assert [len(table.getAllPossibleAssignmentDicts()) for table in tables] == [2, 2, 4, 2, 2]
    assert all(table.variableDomainsDict()["Alarm"] == [True] for table in tables)


def test_a_factor_prints_as_a_table():
    assert str(ROAD).splitlines() == [
        "P(Road | Sky)",
        "Sky    Road  probability",
        "clear  dry   1",
        "clear  wet   0",
        "grey   dry   0.5",
        "grey   wet   0.5",
    ]
    assert str(Factor(["N"], [], {"N": range(1200)})).endswith("\nand 1,000 more rows")


def test_values_stay_text():
    odd = Factor(["<b>"], [], {"<b>": ["<script>", "\x1b[2J"]})
    tags, texts, parser = [], [], HTMLParser()
    parser.handle_starttag = lambda tag, _: tags.append(tag)
    parser.handle_data = texts.append
    parser.feed(odd._repr_html_())
    assert set(tags) == {"table", "caption", "thead", "tbody", "tr", "th", "td"}
    assert "<script>" in texts
    assert "\x1b" not in str(odd)


def net_of(*edges):
    return constructEmptyBayesNet(DOMAINS, edges, DOMAINS)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: net_of(("Sky", "Road"), ("Road", "Sky")), "cycle, Sky -> Road -> Sky"),
        (lambda: net_of(("Bus", "Bus")), "cycle, Bus -> Bus"),
        (lambda: net_of(("Sky", "road")), "no variable 'road'. Did you mean Road"),
        (lambda: net_of("Sky"), "an edge is a pair"),
        (lambda: net_of().getCPT("Sky"), "Sky has no table yet"),
        (lambda: net_of().setCPT("Road", ROAD), r"be <Factor P\(Road\)>, not <Factor P\(Road \|"),
        (lambda: net_of().fill("Sky", {"clear": 0.9}), r"P\(Sky\) sums to 0.9, and must sum to 1"),
        (lambda: net_of().fill("Sky", {"blue": 1}), "Sky cannot be 'blue'"),
        (lambda: burglary().fill("John", {True: chance(1)}), "probabilities for Alarm=False"),
        (lambda: burglary().fill("John", lambda a: {True: a}), "to 0 where Alarm=False"),
        (lambda: Factor(["Sky"], ["Sky"], DOMAINS), "Sky cannot be both"),
        (lambda: Factor([{"Sky"}], [], DOMAINS), "flat list of names"),
        (lambda: Factor(["Sea"], [], DOMAINS), "the domains have no variable 'Sea'"),
        (lambda: Factor(["A"], [], {"A": []}), "domain of A is empty"),
        (lambda: Factor(["A"], [], {"A": [1, 1]}), "has 1 more than once"),
        (lambda: Factor(["A"], [], {"A": [[0, 0]]}), "Write each as a tuple"),
        (lambda: Factor("AB", "C", None), "must be a dict"),
        (lambda: Factor(["A", "B"], [], dict.fromkeys("AB", range(1001))), "1,002,001 rows"),
        (lambda: ROAD.getProbability({"Road": "dry"}), "needs a value for Sky"),
        (lambda: ROAD.getProbability("dry"), "an assignment is a dict"),
        (lambda: SKY.setProbability({"Sky": "grey"}, -0.1), "cannot hold -0.1"),
        (lambda: SKY.setProbability({"Sky": "grey"}, float("nan")), "cannot hold nan"),
        (lambda: SKY.setProbability({"Sky": "grey"}, "1"), "cannot hold '1'"),
        (lambda: SKY.specializeVariableDomains({"Sky": ["red"]}), "Sky cannot be 'red'"),
        (lambda: joinFactors([]), "no factors"),
        (lambda: joinFactors([SKY, BOTH]), "Sky is unconditioned in 2"),
        (lambda: joinFactors([[SKY], ROAD]), "a Factor is needed"),
        (lambda: joinFactors([SKY.specializeVariableDomains({"Sky": ["grey"]}), ROAD]), "disagree"),
        (lambda: joinFactorsByVariable([SKY], "Bus"), "the factors have no variable 'Bus'"),
        (lambda: eliminate(ROAD, "Sky"), "Sky is conditioned"),
        (lambda: eliminate(ROAD, "Road"), "only unconditioned variable"),
        (lambda: eliminate(BOTH, "Bus"), "has no variable 'Bus'"),
        (lambda: normalize(SKY, ["Bus"]), "has no variable 'Bus'"),
        (lambda: normalize(ROAD), "for each value of Sky"),
    ],
)
def test_a_mistake_is_named(mistake, message):
    with pytest.raises(InputError, match=message):
        mistake()


def test_a_row_from_32_bit_floats_is_accepted():
    net = net_of()
    net.fill("Sky", {"clear": 0.10000000149011612, "grey": 0.8999999761581421})
    assert net.getCPT("Sky").getProbability({"Sky": "clear"}) == pytest.approx(0.1)
