"""The statistics of repeated runs. SciPy is slow to import, so it is imported where it is used."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

LEVEL = 0.05
_MOST_SPLITS = 5_000  # Up to seven runs a side, every split of the ranks is counted.
_DIGITS = 12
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


def rank_sum(first: Sample, second: Sample, tests: int = 1) -> RankSum:
    """`tests` is the size of the family that this test belongs to. Neither sample is empty."""
    # Equal plans can be summed in different orders, and rounding must not break their tie.
    rounded = [float(f"{x:.{_DIGITS}g}") for x in (*first, *second)]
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
