from math import comb, exp

import pytest

from autograder.packs.tracking.judge.bounds import (
    Tally,
    event_count,
    events_in,
    surprise,
    threshold,
)


@pytest.mark.parametrize(("n", "p"), [(10, 0.5), (200, 0.02), (200, 0.7)])
def test_the_bound_holds_against_the_exact_binomial(n, p):
    chances = [comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)]
    for k in range(n + 1):
        tail = sum(chances[k:] if k >= n * p else chances[: k + 1])
        assert tail <= exp(-surprise(k, n * p, n)) * (1 + 1e-9)
    bar = threshold(n, events=1, risk=0.01)
    assert sum(chance for k, chance in enumerate(chances) if surprise(k, n * p, n) > bar) < 0.01


def test_event_count_covers_every_event():
    cells = [(1, 1), (1, 3), (2, 3)]
    events = {e for a in cells for b in cells for c in cells for e in events_in((a, b, c))}
    assert len(events) == event_count(cells=2, ghosts=3) == 27 + 9 + 3 * 10


def test_right_marginals_do_not_excuse_a_wrong_joint_law():
    a, b, tally = (1, 3), (2, 3), Tally()
    independent = dict.fromkeys([(a, a), (a, b), (b, a), (b, b)], 0.25)
    tally.add({(a, a): 500, (b, b): 500}, independent, 1000)
    assert len(tally.outlier(events=20, risk=1e-9).event) == 2
