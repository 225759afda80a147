"""The statistics of repeated runs. SciPy is slow to import, so it is imported where it is used."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

LEVEL = 0.05
_MOST_SPLITS = 5_000  # Up to seven runs a side, every split of the ranks is counted.
_DIGITS = 12
# Up to here the chi-squared approximation is poor: it calls three wins out of three clear.
_MOST_PERMUTED_PROBLEMS = 10
_PERMUTATIONS = 9_999
# Vargha and Delaney's thresholds, as distances from an even chance.
_EFFECT_SIZES = ((0.21, "large"), (0.14, "medium"), (0.06, "small"), (0.0, "negligible"))

Sample = Sequence[float]


@dataclass(frozen=True)
class RankSum:
    """A two-sided Wilcoxon rank-sum (Mann-Whitney) test of a first sample against a second."""

    p: float
    p_corrected: float  # By Bonferroni.
    effect: float  # Vargha and Delaney's A: the chance that the first is higher, ties as half.

    @property
    def direction(self) -> int:
        """1 if the first is clearly higher, -1 if clearly lower, else 0."""
        return 0 if self.p_corrected >= LEVEL else 1 if self.effect > 0.5 else -1

    @property
    def effect_size(self) -> str:
        distance = round(abs(self.effect - 0.5), _DIGITS)
        return next(word for least, word in _EFFECT_SIZES if distance >= least)


def rounded_for_ties(value: float) -> float:
    """Equal plans can be summed in different orders, and rounding must not break their tie."""
    return float(f"{value:.{_DIGITS}g}")


def rank_sum(first: Sample, second: Sample, tests: int = 1) -> RankSum:
    """`tests` is the size of the family that this test belongs to. Neither sample is empty."""
    rounded = [rounded_for_ties(x) for x in (*first, *second)]
    places = np.unique(rounded, return_inverse=True)[1].tolist()
    p, effect = _rank_sum(tuple(sorted(places[: len(first)])), tuple(sorted(places[len(first) :])))
    return RankSum(p, min(1.0, p * tests), effect)


@lru_cache(maxsize=1_024)  # Only the order matters, and a live page meets the same orders often.
def _rank_sum(first: tuple[int, ...], second: tuple[int, ...]) -> tuple[float, float]:
    from scipy import stats

    distinct, count = len({*first, *second}), len(first) + len(second)
    if distinct == 1:
        return 1.0, 0.5
    # With ties SciPy turns to the normal approximation, which calls three against three clear.
    method = "auto"
    if min(len(first), len(second)) == 1:  # Too few for SciPy to permute.
        method = "exact"
    elif distinct < count and math.comb(count, len(first)) <= _MOST_SPLITS:
        method = stats.PermutationMethod(n_resamples=_MOST_SPLITS)
    result = stats.mannwhitneyu(first, second, method=method)
    return float(result.pvalue), float(result.statistic) / (len(first) * len(second))


def could_be_clear(first_runs: int, second_runs: int, tests: int) -> bool:
    """Whether samples this small would differ clearly even if they did not overlap at all."""
    return rank_sum(range(-first_runs, 0), range(second_runs), tests).direction != 0


def mean(sample: Sample) -> float:
    """NaN for an empty sample; exactly the value for equal values."""
    if len(sample) == 0:
        return math.nan
    return sample[0] + math.fsum(x - sample[0] for x in sample) / len(sample)


def deviation(sample: Sample) -> float:
    """The sample standard deviation; NaN for fewer than two values."""
    return float(np.std(np.subtract(sample, sample[0]), ddof=1)) if len(sample) > 1 else math.nan


def interval(sample: Sample) -> float:
    """Half the width of the 95% Student interval of the mean; NaN for fewer than two values."""
    from scipy import special

    if len(sample) < 2:
        return math.nan
    quantile = special.stdtrit(len(sample) - 1, 1 - LEVEL / 2)
    return float(quantile * deviation(sample) / math.sqrt(len(sample)))


@dataclass(frozen=True)
class SignTest:
    """A two-sided sign test of a first solver against a second, over problems."""

    wins: int
    ties: int
    losses: int
    p: float
    p_corrected: float  # By Bonferroni.

    @property
    def direction(self) -> int:
        """1 if the first clearly wins more often, -1 if it clearly loses more often, else 0."""
        return 0 if self.p_corrected >= LEVEL else 1 if self.wins > self.losses else -1


def sign_test(first: Sample, second: Sample, tests: int = 1) -> SignTest:
    """From their ranks on each problem: the lower wins. `tests` is as for `rank_sum`."""
    from scipy import stats

    wins, losses = int(np.less(first, second).sum()), int(np.greater(first, second).sum())
    p = float(stats.binomtest(wins, wins + losses).pvalue) if wins + losses else 1.0
    return SignTest(wins, len(first) - wins - losses, losses, p, min(1.0, p * tests))


@dataclass(frozen=True)
class Friedman:
    """Whether solvers differ in their ranks over problems."""

    statistic: float  # Corrected for ties.
    degrees_of_freedom: int
    p: float
    method: Literal["chi-squared", "permutation", "sign"]  # Where p comes from.


def friedman(ranks: Sequence[Sample]) -> Friedman:
    """`ranks` has a row per problem, with the ranks of two solvers or more; ties share the mean."""
    return _friedman(tuple(map(tuple, ranks)))


@lru_cache(maxsize=256)  # A live page meets the same ranks again and again.
def _friedman(ranks: tuple[tuple[float, ...], ...]) -> Friedman:
    from scipy import stats

    degrees = len(ranks[0]) - 1
    if degrees == 1:  # SciPy wants three solvers. With two, Friedman's test is the sign test.
        test = sign_test(*np.transpose(ranks).tolist())
        decided = test.wins + test.losses
        return Friedman((test.wins - test.losses) ** 2 / max(1, decided), 1, test.p, "sign")
    # A problem on which all tie changes neither the statistic nor its distribution.
    telling = np.array([row for row in ranks if len(set(row)) > 1])
    if len(telling) < 2:  # Every order of one problem's ranks gives the same statistic.
        return Friedman(float(degrees * len(telling)), degrees, 1.0, "permutation")
    statistic, p = map(float, stats.friedmanchisquare(*telling.T))
    if len(telling) > _MOST_PERMUTED_PROBLEMS:
        return Friedman(statistic, degrees, p, "chi-squared")
    permuted = stats.permutation_test(
        telling.T,
        # It orders the permutations as the statistic does, and costs less.
        lambda *solvers, axis: sum(np.sum(solver, axis) ** 2 for solver in solvers),
        permutation_type="samples",
        alternative="greater",
        n_resamples=_PERMUTATIONS,
        rng=np.random.default_rng(0),
    )
    return Friedman(statistic, degrees, float(permuted.pvalue), "permutation")
