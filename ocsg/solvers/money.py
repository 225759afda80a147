"""How finely the values of a problem's plans differ, which decides when a bound is a proof."""

import math
from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Floats
from ocsg.model.instance import Instance

_MOST_DIGITS = 14  # With more, any float would pass for a decimal.
_ULPS = 4e-16  # What reading a decimal and multiplying it once can leave behind.
_SUM_NOISE = 1e-14
_STEP_WITHOUT_GRID = 1e-9


@dataclass(frozen=True)
class Money:
    total: float  # The rewards at stake.
    # A better plan is better by at least this. On a grid that is exact, as every value is a
    # multiple of it; without one it is the precision to which optimality is claimed.
    step: float
    on_grid: bool
    whole: bool = False  # All sums are of whole numbers that a float holds exactly.

    @property
    def noise(self) -> float:
        """How far rounding can move a sum of rewards and costs."""
        return _SUM_NOISE * self.total

    def rounded_down(self, bound: float) -> float:
        """The most that a plan can be worth, given a bound computed in floating point."""
        bound += self.noise
        if not self.on_grid:
            return bound
        return math.floor(bound / self.step) * self.step + (0 if self.whole else self.noise)

    def proves(self, value: float, bound: float) -> bool:
        """Whether a bound from `rounded_down` leaves no room for a better plan."""
        return bound <= value or bound - value < self.step - (self.noise if self.on_grid else 0)


def money_of(instance: Instance, rewards: Floats) -> Money:
    """`rewards` are those of the tasks that can earn anything."""
    if not rewards.any():
        return Money(0.0, 1.0, on_grid=True, whole=True)
    total, largest = math.fsum(rewards), rewards.max()
    # A cost beyond every reward is never paid by a coalition that earns something.
    costs = [cost[cost < largest] for cost in (instance.unit_cost, instance.communication)]
    figures = np.unique(np.concatenate([[0.0], rewards, *costs]))
    # The smallest floats have no reciprocal, and so no grid.
    decimals = min(_MOST_DIGITS - math.ceil(math.log10(largest)), 300)
    scaled = figures * 10.0**decimals
    if (np.abs(scaled - np.round(scaled)) <= _ULPS * scaled).all():
        units = np.gcd.reduce(np.round(scaled).astype(np.int64))
        whole = total < 2**53 and not (figures % 1).any()
        return Money(total, float(f"{units}e{-decimals}"), on_grid=True, whole=whole)
    differences = np.diff(figures)
    finest = differences[differences > _ULPS * figures[1:]].min()
    return Money(total, min(_STEP_WITHOUT_GRID * total, float(finest) / 2), on_grid=False)
