import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ghostbusters import DiscreteDistribution
from ghostbusters.resampling import SCHEMES, effective_sample_size, systematic

each_scheme = pytest.mark.parametrize("scheme", SCHEMES.values())
any_weights = st.lists(st.just(0.0) | st.floats(0, 1e308), min_size=1, max_size=30).filter(any)
small_weights = st.lists(st.integers(0, 9), min_size=1, max_size=6).filter(any)
extremes = st.sampled_from([0.0, 1 - 2**-53]) | st.floats(0, 1, exclude_max=True)


class Fixed(random.Random):
    def __init__(self, value):
        self.value = value

    def random(self):
        return self.value


@each_scheme
@given(any_weights, st.integers(0, 60), extremes)
def test_n_indices_come_back_and_none_has_zero_weight(scheme, weights, n, point):
    chosen = scheme(weights, n, Fixed(point))
    assert len(chosen) == n
    assert all(0 <= index < len(weights) and weights[index] > 0 for index in chosen)


@each_scheme
@settings(max_examples=12)
@given(small_weights, st.integers(1, 7))
def test_each_scheme_is_unbiased(scheme, weights, n):
    rng, runs = random.Random(1), 2_000
    counts = Counter(index for _ in range(runs) for index in scheme(weights, n, rng))
    for index, weight in enumerate(weights):
        p = weight / sum(weights)
        assert abs(counts[index] - runs * n * p) <= 5 * (runs * n * p * (1 - p)) ** 0.5


@given(small_weights, st.integers(1, 200))
def test_systematic_counts_are_within_one_of_their_means(weights, n):
    counts = Counter(systematic(weights, n, random.Random(n)))
    assert all(abs(counts[i] - n * w / sum(weights)) < 1 for i, w in enumerate(weights))


@each_scheme
@pytest.mark.parametrize("weights", [[], [0, 0], [1, -1], [1, float("nan")], [float("inf")]])
def test_unusable_weights_are_refused(scheme, weights):
    with pytest.raises(ValueError, match="cannot resample"):
        scheme(weights, 3, random.Random(0))


@pytest.mark.parametrize(
    ("weights", "size"), [([2] * 5, 5), ([0, 7, 0], 1), ([1, 3], 1.6), ([1e-300] * 2, 2)]
)
def test_effective_sample_size(weights, size):
    assert effective_sample_size(weights) == pytest.approx(size)


@each_scheme
@pytest.mark.parametrize("one", [Decimal("0.1"), Decimal("1e-999"), Fraction(1, 10**400), 10**400])
def test_exact_numbers_of_any_size_are_drawn_in_proportion(scheme, one):
    weights = [one, 0 * one, 3 * one]
    assert scheme(weights, 41, random.Random(0)) == scheme([1, 0, 3], 41, random.Random(0))
    assert effective_sample_size(weights) == pytest.approx(1.6)


@pytest.mark.parametrize("weights", [[Decimal("nan")], [Decimal("inf")], [10**400, -1]])
def test_unusable_exact_numbers_are_refused(weights):
    with pytest.raises(ValueError, match="cannot resample"):
        effective_sample_size(weights)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("kind", "weight"),
    [("float32", 0.1), ("float32", 1e-42), ("float32", 3e38), ("float16", 1), ("int8", 100)],
)
def test_numpys_narrow_numbers_neither_round_nor_overflow(kind, weight):
    n = 20_000
    weights = pytest.importorskip("numpy").full(n, weight, kind)
    assert systematic(weights, n, Fixed(0.5)) == list(range(n))
    assert effective_sample_size(weights) == pytest.approx(n)
    assert DiscreteDistribution(enumerate(weights)).sample(Fixed(15_000.5 / n)) == 15_000
    for scheme in SCHEMES.values():
        plain = scheme(weights.tolist(), 99, random.Random(0))
        assert scheme(weights, 99, random.Random(0)) == plain
