import math
from itertools import combinations, permutations, product

import numpy as np
import pytest
from scipy import stats

from ocsg.analysis.statistics import (
    could_be_clear,
    deviation,
    friedman,
    interval,
    mean,
    rank_sum,
    sign_test,
)


def test_samples_that_do_not_overlap():
    # Two of the 252 ways to split ten ranks are this extreme.
    test = rank_sum([6, 7, 8, 9, 10], [1, 2, 3, 4, 5])
    assert (test.p, test.effect) == (pytest.approx(2 / 252), 1)
    assert (test.direction, test.effect_size) == (1, "large")
    assert rank_sum([1, 2, 3, 4, 5], [6, 7, 8, 9, 10]).direction == -1


def test_bonferroni_multiplies_and_stops_at_one():
    first, second = [6, 7, 8, 9, 10], [1, 2, 3, 4, 5]
    assert rank_sum(first, second, 6).p_corrected == pytest.approx(12 / 252)
    assert [rank_sum(first, second, tests).direction for tests in (6, 7)] == [1, 0]
    assert rank_sum(first, second, 500).p_corrected == 1


def test_large_tied_samples_follow_the_corrected_normal_formula():
    first, second = [1] * 10 + [2] * 20, [1] * 20 + [2] * 10
    wins = 20 * 20 + (10 * 20 + 20 * 10) / 2
    variance = 30 * 30 / 12 * (61 - 2 * (30**3 - 30) / (60 * 59))
    test = rank_sum(first, second)
    assert test.p == pytest.approx(math.erfc((wins - 450 - 0.5) / math.sqrt(2 * variance)))
    assert (test.effect, test.effect_size) == (pytest.approx(2 / 3), "medium")


@pytest.mark.parametrize("seed", range(12))
def test_small_tied_samples_match_a_count_of_every_split(seed):
    source = np.random.default_rng(seed)
    pool, size = source.integers(0, 4, 9).tolist(), int(source.integers(2, 8))

    def wins(chosen):
        rest = [y for place, y in enumerate(pool) if place not in chosen]
        return sum((pool[place] > y) + (pool[place] == y) / 2 for place in chosen for y in rest)

    seen, every = wins(range(size)), np.array(list(map(wins, combinations(range(9), size))))
    test = rank_sum(pool[:size], pool[size:])
    assert test.p == pytest.approx(min(1, 2 * min((every <= seen).mean(), (every >= seen).mean())))
    assert test.effect == pytest.approx(seen / (size * (9 - size)))


def test_three_equal_runs_against_three_prove_nothing():
    assert rank_sum([2, 2, 2], [1, 1, 1]).p == pytest.approx(2 / 20)
    assert not could_be_clear(3, 3, 1)
    assert could_be_clear(4, 4, 1)


@pytest.mark.parametrize("other", [0.3, 0.1 + 0.2])
def test_equal_samples_do_not_differ_even_by_rounding(other):
    test = rank_sum([0.3] * 30, [other] * 30)
    assert (test.p, test.effect, test.direction, test.effect_size) == (1, 0.5, 0, "negligible")


def test_one_run_against_many_equal_ones_is_not_clear():
    assert rank_sum([5], [1] * 10).direction == 0
    assert rank_sum([5], [1]).p == 1


def test_mean_deviation_and_interval():
    sample = [2, 4, 4, 4, 5, 5, 7, 9]
    assert mean(sample) == 5
    assert deviation(sample) == pytest.approx(math.sqrt(32 / 7))
    assert interval(sample) == pytest.approx(2.364624 * math.sqrt(32 / 7 / 8))  # t at 7 degrees
    assert (mean([0.1] * 7), deviation([0.1] * 7), interval([0.1] * 7)) == (0.1, 0, 0)
    assert all(map(math.isnan, (mean([]), deviation([3]), interval([3]))))


def test_the_sign_test_passes_over_ties():
    # Of the 256 ways that eight problems can go, 2 x (1 + 8) are as lopsided as 7 to 1.
    test = sign_test([1] * 7 + [2, 1.5], [2] * 7 + [1, 1.5], tests=3)
    assert (test.wins, test.ties, test.losses) == (7, 1, 1)
    assert (test.p, test.p_corrected) == pytest.approx((18 / 256, 54 / 256))
    assert [sign_test([1] * n, [2] * n).direction for n in (5, 6)] == [0, 1]
    assert sign_test([1.5], [1.5]).p == 1


def test_friedman_by_hand_with_ties():
    # The rank sums are 16, 24 and 32, where 24 is even. Each tie of two takes 6 from 12 x 24.
    test = friedman([[1, 2, 3]] * 7 + [[2, 1, 3]] + [[1.5, 1.5, 3]] * 2 + [[2, 3, 1]] * 2)
    statistic = 12 / (12 * 3 * 4) * (8**2 + 0**2 + 8**2) / (1 - 2 * 6 / (12 * 24))
    assert (test.statistic, test.degrees_of_freedom) == (pytest.approx(statistic), 2)
    assert (test.p, test.method) == (pytest.approx(math.exp(-statistic / 2)), "chi-squared")


@pytest.mark.parametrize("seed", range(3))
def test_friedman_on_few_problems_counts_the_orders(seed):
    values = np.random.default_rng(seed).integers(0, 4, (4, 3)) + np.arange(3)
    ranks = stats.rankdata(values, axis=1)
    spreads = [(np.sum(rows, axis=0) ** 2).sum() for rows in product(*map(permutations, ranks))]
    test = friedman(ranks.tolist())
    assert test.statistic == pytest.approx(stats.friedmanchisquare(*values.T).statistic)
    assert test.p == pytest.approx(np.mean(np.array(spreads) >= spreads[0]), abs=0.015)


def test_friedman_where_scipy_has_no_answer():
    assert friedman([[2, 2, 2]] * 15).p == friedman([[1, 2, 3], [2, 2, 2]]).p == 1
    two = friedman([[1, 2]] * 6 + [[1.5, 1.5]])
    assert (two.statistic, two.p, two.method) == (6, pytest.approx(2 / 64), "sign")
