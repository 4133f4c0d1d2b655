import random
from collections import Counter

import pytest

from ghostbusters import DiscreteDistribution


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
    copy = original.copy()
    copy["b"] += 1
    assert (original, copy) == ({"a": 1}, {"a": 1, "b": 1})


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
