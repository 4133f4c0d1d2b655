"""Any name gives a variant that can be tracked and won, and that is stored as its rules."""

import hashlib
import json
from collections import Counter
from random import Random

import pytest

from ghostbusters import (
    ExactInference,
    Game,
    GreedyBustersAgent,
    InputError,
    Layout,
    RandomAgent,
    Tracker,
    hunt,
    load_recordings,
    save_recordings,
)
from ghostbusters.cli.main import main
from ghostbusters.game.variant_probabilities import (
    exact_models,
    move_distribution,
    reading_distribution,
)
from ghostbusters.game.variant_rules import RULE_KINDS, Rule, Situation
from ghostbusters.game.variants import Variant, VariantGhost, VariantSensor
from tests.support import distance


def variants(count):
    return [Variant.named(f"course-{number}") for number in range(count)]


def few_and_many(few, many):
    return pytest.mark.parametrize("count", [few, pytest.param(many, marks=pytest.mark.slow)])


def start(variant, layout, seed, models=None, starts=None):
    """Return a game of the variant, and a tracker of exact filters."""
    models = models or exact_models(variant)
    numbers = range(1, len(starts or layout.ghosts) + 1)
    ghosts = [VariantGhost(number, variant, layout) for number in numbers]
    sensor = VariantSensor(variant)
    game = Game(layout, ghosts, seed=seed, model=models.model, sensor=sensor, starts=starts)
    return game, Tracker([ExactInference(models.ghost(number, layout)) for number in numbers])


def test_a_name_gives_the_same_rules_everywhere_and_in_every_release():
    documents = json.dumps([variant.document() for variant in variants(200)])
    assert hashlib.sha256(documents.encode()).hexdigest()[:16] == "34e9d795c179ba1d"


def test_case_spaces_and_the_encoding_of_accents_do_not_matter():
    assert Variant.named(" \u00c9t\u00e9-2027\n") == Variant.named("e\u0301te\u0301-2027")


@pytest.mark.parametrize("name", ["", "  ", "a\x1b[2Jb", "\udcff"])
def test_a_name_must_be_text(name):
    with pytest.raises(InputError, match="cannot name a variant"):
        Variant.named(name)


def test_each_has_two_or_three_rules_and_every_kind_occurs():
    rule_lists = [rules for v in variants(100) for rules in (v.sensor_rules, v.ghost_rules)]
    assert {len(rules) for rules in rule_lists} == {2, 3}
    assert {rule.kind for rules in rule_lists for rule in rules} == set(RULE_KINDS)


@few_and_many(150, 2000)
def test_two_names_almost_never_share_a_model(count):
    """Models are compared by their numbers, since other rules could give the same ones."""
    rng = Random(1)
    situations = [Situation.at_random(rng) for _ in range(20)]

    def numbers(distributions):
        return tuple((key, round(p, 9)) for d in distributions for key, p in sorted(d.items()))

    sensors, ghosts, both = Counter(), Counter(), Counter()
    for variant in variants(count):
        sensor = numbers(reading_distribution(variant.sensor_rules, d) for d in (2, 9, 25))
        ghost = numbers(move_distribution(variant.ghost_rules, place) for place in situations)
        sensors[sensor] += 1
        ghosts[ghost] += 1
        both[sensor, ghost] += 1
    assert len(both) == count
    for models in sensors, ghosts:
        sharing = sum(size * (size - 1) for size in models.values()) / (count * (count - 1))
        assert sharing < 1e-4


@pytest.mark.parametrize(
    ("rules", "true_distance", "expected"),
    [
        ([("jitters", 0.6, 1)], 0, {0: 0.8, 1: 0.2}),
        ([("lopsided", 1, 2)], 5, dict.fromkeys([4, 5, 6, 7], 0.25)),
        ([("dice", 1, 2)], 5, {4: 0.25, 5: 0.5, 6: 0.25}),
        ([("saturates", 1, 3), ("grows", 1, 5)], 5, dict.fromkeys(range(1, 6), 0.2)),
        ([("misfires", 0.2, 1), ("echoes", 0.5)], 3, {0: 0.1, 1: 0.05, 2: 0.05, 3: 0.4, 6: 0.4}),
        ([("rounds", 0.25, 3)], 8, {6: 0.25, 8: 0.75}),
    ],
)
def test_sensor_rules_worked_by_hand(rules, true_distance, expected):
    actual = reading_distribution([Rule(*rule) for rule in rules], true_distance)
    assert actual == pytest.approx(expected)


# The ghost is at (3, 4), two steps east of Pacman. North of it is a dead end.
CROSSING = Layout.parse("%%%%%%%\n%%% %%%\n%P G  %\n%%%  %%\n%%%%%%%")
HERE, NORTH, SOUTH, EAST, WEST = (3, 4), (3, 5), (3, 3), (4, 4), (2, 4)


@pytest.mark.parametrize(
    ("rules", "cells"),
    [
        ([("rests", 1)], {HERE}),
        ([("flees", 1, 2)], {NORTH, SOUTH, EAST}),
        ([("flees", 1, 1)], {HERE, NORTH, SOUTH, EAST, WEST}),
        ([("stalks", 1, 2)], {WEST}),
        ([("stalks", 1, 3)], {HERE, NORTH, SOUTH, EAST, WEST}),
        ([("avoids-dead-ends", 1)], {HERE, SOUTH, EAST, WEST}),
        ([("hugs-walls", 1)], {NORTH}),
        ([("hides", 1)], {NORTH, SOUTH}),
        ([("sinks", 1)], {SOUTH}),
        ([("avoids-dead-ends", 1), ("hugs-walls", 1)], {SOUTH, WEST}),
        ([("hugs-walls", 1), ("avoids-dead-ends", 1)], {NORTH}),
        ([("sinks", 1), ("rests", 1)], {HERE}),
    ],
)
def test_ghost_rules_worked_by_hand(rules, cells):
    situation = Situation(HERE, CROSSING.pacman, CROSSING)
    actual = move_distribution([Rule(*rule) for rule in rules], situation)
    assert {cell: p for cell, p in actual.items() if p} == dict.fromkeys(cells, 1 / len(cells))


@few_and_many(8, 200)
def test_the_draws_follow_the_probabilities(count):
    rng = Random(1)
    for variant in variants(count):
        gap, place = rng.randrange(25), Situation.at_random(rng)
        readings = Counter(variant.draw_reading(gap, rng) for _ in range(4000))
        moves = Counter(variant.draw_move(place, rng) for _ in range(4000))
        exact_readings = reading_distribution(variant.sensor_rules, gap)
        exact_moves = move_distribution(variant.ghost_rules, place)
        assert distance({key: n / 4000 for key, n in readings.items()}, exact_readings) < 0.06
        assert distance({key: n / 4000 for key, n in moves.items()}, exact_moves) < 0.035
        possible = {r for r in range(100) if VariantSensor(variant).can_give(r, gap)}
        assert possible == set(exact_readings)


@few_and_many(2, 100)
def test_the_greedy_agent_wins(count):
    mazes = [Layout.load(name) for name in ("smallHunt", "oneHunt", "openHunt", "ring", "mirror")]
    for number, variant in enumerate(variants(count)):
        layout = Layout.load("bigHunt") if number % 20 == 19 else mazes[number % len(mazes)]
        game, tracker = start(variant, layout, seed=number)
        frames = list(hunt(game, GreedyBustersAgent(), tracker, max_turns=1000))
        assert game.won, variant
        assert not any(frame.lost for frame in frames)


def calibration_score(variant, models, games):
    """Return by how many standard errors the belief in the true cell misses its own prediction.

    If the true cell is a draw from the belief B, its probability has the mean Σ B² and the second
    moment Σ B³. The games are independent, and one belief is taken from each.
    """
    layout, rng = Layout.load("crowd"), Random(variant.name)
    excess = variance = 0
    for seed in range(games):
        cell = rng.choice(layout.legalPositions)
        game, tracker = start(variant, layout, f"{variant.name} {seed}", models, [cell])
        *_, last = hunt(game, RandomAgent(), tracker, max_turns=6)
        belief = last.estimate.posteriors[0]
        mean = sum(p**2 for p in belief.values())
        excess += belief[last.truth[0]] - mean
        variance += sum(p**3 for p in belief.values()) - mean**2
    return excess / variance**0.5


@few_and_many(2, 100)
def test_the_exact_filter_is_calibrated(count):
    scores = [calibration_score(v, exact_models(v), games=200) for v in variants(count)]
    assert max(map(abs, scores)) < 4
    assert abs(sum(scores)) / count**0.5 < 3


def test_a_filter_that_underrates_the_noise_is_not():
    noisy = Variant("noisy", (Rule("jitters", 0.9, 4),), (Rule("rests", 0.3),))
    assumed = Variant("assumed", (Rule("jitters", 0.3, 4),), noisy.ghost_rules)
    assert calibration_score(noisy, exact_models(assumed), games=100) < -4


@pytest.fixture
def recorded(tmp_path, capsys):
    path = tmp_path / "r.json"
    flags = ["-l", "crowd", "--variant", "Fall-2027", "-f", "--record", str(path)]
    assert main(flags) == 0
    assert "variant fall-2027, greedy Pacman, variant ghosts" in capsys.readouterr().out
    return path


def test_a_recording_keeps_its_rules_if_the_generator_changes(recorded, monkeypatch, capsys):
    variant = Variant.named("fall-2027")
    monkeypatch.delattr(Variant, "named")
    [recording] = load_recordings(recorded)
    assert recording.variant == variant
    assert main(["replay", str(recorded), "--inference", "exact", "particle", "joint"]) == 0
    assert "exact: never lost a ghost" in capsys.readouterr().out


def test_only_a_file_with_a_variant_has_the_version_that_older_releases_refuse(recorded):
    assert json.loads(recorded.read_text("utf-8"))["version"] == 2
    assert main(["-l", "crowd", "-f", "--record", str(recorded)]) == 0
    document = json.loads(recorded.read_text("utf-8"))
    assert (document["version"], "variant" in document["games"][0]) == (1, False)


def test_a_recording_is_saved_again_unchanged(recorded, tmp_path):
    save_recordings(tmp_path / "again.json", load_recordings(recorded))
    assert (tmp_path / "again.json").read_bytes() == recorded.read_bytes()


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["variant"], None, '"variant" is unknown'),
        (["variant", "sensor", 0, "kind"], "rests", '"rests" is unknown'),
        (["variant", "sensor", 0, "size"], 0, "expected a number from 1"),
        (["variant", "ghost", 0, "chance"], 1.5, "expected a number from 0 to 1"),
        (["variant", "ghost"], [{"kind": "rests", "chance": 0.1}] * 4, "the limit is 3"),
        (["turns", 0, "readings", 0], 27, "cannot give the reading 27"),
    ],
)
def test_damage_is_named(recorded, path, value, message):
    document = json.loads(recorded.read_text("utf-8"))
    owner = document["games"][0]
    for key in path[:-1]:
        owner = owner[key]
    owner[path[-1]] = value
    recorded.write_text(json.dumps(document), "utf-8")
    with pytest.raises(InputError, match=message):
        load_recordings(recorded)


def test_the_classic_model_is_refused(capsys):
    assert main(["--variant", "x", "--model", "classic"]) == 2
    assert "standard sensor" in capsys.readouterr().err
