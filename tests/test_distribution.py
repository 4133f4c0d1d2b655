import copy
import operator
import pickle
import random
from collections import Counter, OrderedDict, defaultdict
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from math import exp, log
from types import MappingProxyType

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ghostbusters import DiscreteDistribution, GameState, InferenceModule, Layout, RandomGhost
from ghostbusters.distribution import log_sum_exp, total_variation

RELEASED_PICKLES = [
    b"(lp0\nccopy_reg\n_reconstructor\np1\n(cghostbust"
    b"ers.distribution\nDiscreteDistribution\np2\nc__"
    b"builtin__\ndict\np3\n(dp4\nVa\np5\nI0\nsVb\np6\nI2\nst"
    b"p7\nRp8\nag1\n(g2\ng3\n(dp9\ntp10\nRp11\na.",
    b"\x80\x04\x95P\x00\x00\x00\x00\x00\x00\x00]\x94(\x8c\x19ghostbusters.distribution\x94\x8c\x14"
    b"DiscreteDistribution\x94\x93\x94)\x81\x94(\x8c\x01a\x94K\x00\x8c\x01b\x94K\x02uh\x03)\x81"
    b"\x94e.",
]


class Fixed(random.Random):
    def __init__(self, value):
        self.value = value

    def random(self):
        return self.value


def test_a_missing_key_reads_zero_and_is_not_inserted():
    weights = DiscreteDistribution(a=1)
    assert weights["b"] == 0
    assert list(weights) == ["a"]


def test_normalize_works_in_place_and_leaves_zeros_alone():
    weights, zeros = DiscreteDistribution(a=1, b=3), DiscreteDistribution(a=0)
    weights.normalize()
    zeros.normalize()
    assert (weights, zeros) == ({"a": 0.25, "b": 0.75}, {"a": 0})
    assert (weights.total(), weights.argMax()) == (1, "b")


def test_a_copy_is_a_distribution_of_its_own():
    original = DiscreteDistribution(a=1)
    twin = original.copy()
    twin["b"] += 1
    assert (original, twin) == ({"a": 1}, {"a": 1, "b": 1})


def test_draws_follow_weights_that_are_not_normalized():
    weights = DiscreteDistribution(a=10, never=0, b=30)
    for draws in [weights.sample() for _ in range(20_000)], weights.samples(20_000):
        counts = Counter(draws)
        assert set(counts) == {"a", "b"}
        assert counts["a"] == pytest.approx(5_000, abs=300)


@pytest.mark.parametrize("point", [0.0, 1 - 2**-53])
@pytest.mark.parametrize("weight", [0.1, 5e-324])
def test_the_ends_of_the_unit_interval_never_draw_a_zero(point, weight):
    weights = DiscreteDistribution(enumerate([0, *[weight] * 10, 0]))
    assert weights[weights.sample(Fixed(point))] > 0
    assert weights[weights.samples(1, Fixed(point))[0]] > 0


@pytest.mark.parametrize(
    ("weights", "cause"),
    [([], "empty"), ([0], "zero"), ([2, -1], "negative"), ([1, float("nan")], "not a number")],
)
def test_weights_that_cannot_be_sampled_say_why(weights, cause):
    with pytest.raises(ValueError, match=cause):
        DiscreteDistribution(enumerate(weights)).sample()


def plain_draw(weights, point):
    """The definition: walk along the weights until the point is passed."""
    left = point * sum(weights.values())
    for outcome, weight in weights.items():
        left -= weight
        if left < 0:
            return outcome
    return None


def plain_normalize(weights):
    # A total that is a power of two keeps every weight exact.
    weights["rest"] = 0
    weights["rest"] = 1024 - sum(weights.values())
    if isinstance(weights, DiscreteDistribution):
        weights.sample()
        weights.normalize()
    else:
        weights.update({outcome: weight / 1024 for outcome, weight in weights.items()})
    del weights["rest"]


def failing_pairs(outcome, weight):
    yield outcome, weight
    raise KeyError


CHANGES = {
    "__setitem__": lambda d, k, w: operator.setitem(d, k, w),
    "+=": lambda d, k, w: operator.setitem(d, k, d.get(k, 0) + w),
    "__delitem__": lambda d, k, w: operator.delitem(d, k),
    "__ior__": lambda d, k, w: operator.ior(d, {k: w}),
    "__init__": lambda d, k, w: d.__init__({k: w}),
    "clear": lambda d, k, w: d.clear(),
    "pop": lambda d, k, w: d.pop(k),
    "popitem": lambda d, k, w: d.popitem(),
    "setdefault": lambda d, k, w: d.setdefault(k, w),
    "update": lambda d, k, w: d.update({k: w}),
    "update by keyword": lambda d, k, w: d.update(self=w),
    "update that fails": lambda d, k, w: d.update(failing_pairs(k, w)),
    "normalize": lambda d, k, w: plain_normalize(d),
}
COPIES = [
    lambda d: d.copy(),
    copy.copy,
    copy.deepcopy,
    *(lambda d, p=p: pickle.loads(pickle.dumps(d, p)) for p in (0, pickle.HIGHEST_PROTOCOL)),
]


class Direct(DiscreteDistribution):
    def __init__(self, weights):
        dict.__init__(self, weights)

    def __setitem__(self, outcome, weight):
        dict.__setitem__(self, outcome, weight)


class Ordered(DiscreteDistribution, OrderedDict):
    pass


class OrderedFirst(OrderedDict, DiscreteDistribution):
    pass


class Cooperative(DiscreteDistribution, OrderedDict):
    def __setitem__(self, outcome, weight):
        super().__setitem__(outcome, weight)

    def update(self, /, *pairs, **keywords):
        super().update(*pairs, **keywords)


class Defaulted(DiscreteDistribution, defaultdict):
    def __init__(self, *weights):
        super().__init__(float, *weights[-1:])  # Pickles and copies pass the factory first.

    def __reduce__(self):
        return type(self), (dict(self),)


def assert_draws_like(weights, model):
    assert list(weights.items()) == list(model.items())
    if not any(model.values()):
        with pytest.raises(ValueError, match="cannot sample"):
            weights.sample()
        return
    for point in (k / 16 for k in range(16)):
        assert weights.sample(Fixed(point)) == plain_draw(model, point)
        assert weights.samples(1, Fixed(point)) == [plain_draw(model, point)]


@pytest.mark.parametrize(
    "kind", [DiscreteDistribution, Direct, Ordered, OrderedFirst, Cooperative, Defaulted]
)
@settings(max_examples=50)
@given(
    steps=st.lists(
        st.tuples(
            st.sampled_from(list(CHANGES)),
            st.sampled_from("abcd"),
            st.integers(0, 9),
            st.sampled_from(COPIES),
        ),
        min_size=4,
        max_size=12,
    )
)
def test_draws_follow_a_plain_dict_through_every_change_and_copy(kind, steps):
    model = {"a": 1, "b": 2}
    weights = kind(model)
    for change, outcome, weight, duplicate in steps:
        assert_draws_like(weights, model)
        twin, before = duplicate(weights), model.copy()
        for subject in weights, model:
            with suppress(KeyError):
                CHANGES[change](subject, outcome, weight)
        assert_draws_like(weights, model)
        assert_draws_like(twin, before)
        assert type(twin) is kind


@pytest.mark.parametrize("kind", [Ordered, OrderedFirst, Cooperative])
def test_an_ordered_distribution_keeps_its_own_methods(kind):
    weights = kind(a=1, b=1, c=2)
    weights.sample()
    weights.move_to_end("a")
    assert weights.popitem(last=False) == ("b", 1)
    assert_draws_like(weights, {"c": 2, "a": 1})


@pytest.mark.parametrize(
    "bases", [(DiscreteDistribution, defaultdict), (defaultdict, DiscreteDistribution)]
)
def test_a_defaultdict_takes_its_factory_and_is_copied_with_it(bases):
    weights = type("Weights", bases, {})(float, a=1)
    twin = weights.copy()
    assert weights.sample() == twin.sample() == "a"
    twin["b"] += 3
    assert twin.default_factory is float
    assert_draws_like(twin, {"a": 1, "b": 3})
    assert_draws_like(weights, {"a": 1})


def test_a_counter_still_counts_and_normalizes():
    class Tally(DiscreteDistribution, Counter):
        pass

    tally = Tally("aab")
    tally.sample()
    tally.update("b")
    tally.subtract("a")
    tally.update("b")
    assert_draws_like(tally, {"a": 1, "b": 3})
    tally.normalize()
    assert_draws_like(tally, {"a": 0.25, "b": 0.75})


@pytest.mark.parametrize("one", [Decimal(1), Fraction(1, 10**400), 10**400, 1e308 / 3.5, True])
def test_weights_may_be_numbers_of_any_type_and_size(one):
    weights = DiscreteDistribution(a=one, never=0 * one, b=3 * one)
    assert [weights.sample(Fixed(point)) for point in (0, 0.24, 0.26, 0.99)] == [*"aabb"]


def test_the_changes_above_are_all_that_a_dict_has():
    only_reading = {*dir(MappingProxyType), "fromkeys"}
    assert set(dir(dict)) - only_reading <= set(CHANGES)


def test_many_draws_add_up_the_weights_only_once():
    class Counted(float):
        additions = 0

        def __radd__(self, other):
            Counted.additions += 1
            return float.__add__(self, other)

        def __float__(self):
            return 0 + self

    weights = DiscreteDistribution(dict.fromkeys(range(50), Counted(1)))
    weights.sample()
    after_one = Counted.additions
    for _ in range(100):
        weights.sample()
    assert Counted.additions == after_one > 0


@pytest.mark.parametrize("stored", RELEASED_PICKLES)
def test_pickles_from_version_1_load_and_draw(stored):
    weights, empty = pickle.loads(stored)
    assert (weights, weights.sample(), weights.samples(2)) == ({"a": 0, "b": 2}, "b", ["b", "b"])
    with pytest.raises(ValueError, match="empty"):
        empty.sample()


def test_changing_a_given_move_changes_its_draws_and_nobody_elses():
    state = GameState(Layout.parse("%%%%%%%\n%P   G%\n%%%%%%%"))
    module = InferenceModule(RandomGhost(1))
    mine = module.getPositionDistribution(state, (5, 3))
    mine[5, 3] = 0
    assert_draws_like(mine, {(4, 3): 0.5, (5, 3): 0})
    assert_draws_like(module.getPositionDistribution(state, (5, 3)), {(4, 3): 0.5, (5, 3): 0.5})


some_weights = st.dictionaries(st.sampled_from("abcdef"), st.integers(0, 20), min_size=1).filter(
    lambda weights: any(weights.values())
)


def normalized(weights):
    distribution = DiscreteDistribution(weights)
    distribution.normalize()
    return distribution


@given(some_weights, st.floats(1e-200, 1e200))
def test_normalizing_keeps_the_proportions_whatever_the_scale(weights, scale):
    total = sum(weights.values())
    shares = {outcome: weight / total for outcome, weight in weights.items()}
    once = normalized({outcome: weight * scale for outcome, weight in weights.items()})
    assert once == pytest.approx(shares)
    assert normalized(once) == pytest.approx(shares)
    assert once.total() == pytest.approx(1)
    assert weights[once.argMax()] == max(weights.values())


@given(some_weights)
def test_evenly_spread_random_numbers_draw_each_outcome_as_often_as_its_weight(weights):
    distribution, total = DiscreteDistribution(weights), sum(weights.values())
    draws = [distribution.sample(Fixed((k + 0.5) / total)) for k in range(total)]
    assert Counter(draws) == +Counter(weights)
    assert DiscreteDistribution.from_samples(draws) == pytest.approx(normalized(+Counter(weights)))


@given(some_weights, st.integers(0, 20), st.integers(0, 999))
def test_samples_are_repeated_calls_of_sample(weights, count, seed):
    distribution, rng = DiscreteDistribution(weights), random.Random(seed)
    one_by_one = [distribution.sample(rng) for _ in range(count)]
    assert distribution.samples(count, random.Random(seed)) == one_by_one
    assert distribution == weights


@given(some_weights, some_weights)
def test_total_variation_is_the_largest_disagreement_about_an_event(first, second):
    p, q = normalized(first), normalized(second)
    events = (event for size in range(7) for event in combinations("abcdef", size))
    largest = max(sum(p[outcome] - q[outcome] for outcome in event) for event in events)
    assert total_variation(p, q) == pytest.approx(largest)


@given(st.lists(st.floats(-20, 20), min_size=1), st.sampled_from([0, -10_000, 10_000]))
def test_log_sum_exp_is_right_beyond_the_range_of_exp(terms, shift):
    expected = log(sum(map(exp, terms))) + shift
    assert log_sum_exp([term + shift for term in terms]) == pytest.approx(expected, abs=1e-9)
