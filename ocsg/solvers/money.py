"""How finely the values of a problem's plans differ, which decides when a bound is a proof."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ocsg.model.arrays import Floats
from ocsg.model.instance import Instance

_MOST_DIGITS = 14  # With more, any float would pass for a decimal.
_ULPS = 4e-16  # What reading a decimal, counting it in steps and scaling it can leave behind.
SUM_NOISE = 1e-14
_STEP_WITHOUT_GRID = 1e-9
_COSTS = ("unit_cost", "communication", "delivery_cost", "joining_cost", "fixed_cost")


@dataclass(frozen=True)
class Money:
    total: float  # The money at stake: no figure or sum that matters is larger.
    # A better plan is better by at least this. On a grid that is exact, as every value is a
    # multiple of it; without one it is the precision to which optimality is claimed.
    step: float
    on_grid: bool
    whole: bool = False  # All sums are of whole numbers that a float holds exactly.
    least_value: float = -math.inf  # A plan that is worth less may be off the grid.

    @property
    def noise(self) -> float:
        """How far rounding can move a sum of rewards and costs."""
        return SUM_NOISE * self.total

    def rounded_down(self, bound: float) -> float:
        """The most that a plan can be worth, given a bound computed in floating point."""
        bound += self.noise
        if not self.on_grid:
            return bound
        return math.floor(bound / self.step) * self.step + (0 if self.whole else self.noise)

    def proves(self, value: float, bound: float) -> bool:
        """Whether a bound from `rounded_down` leaves no room for a better plan."""
        room = self.step - (self.noise if self.on_grid else 0)
        return bound <= value or (value >= self.least_value and bound - value < room)


def money_of(instance: Instance, rewards: Floats, near: float = 0.0) -> Money:
    """`rewards` are those of the tasks worth serving. Rules can force costs of any size on a plan,
    so with rules the result is for values and bounds of about `near`, or more."""
    earned = math.fsum(rewards)
    costs = [getattr(instance, name) for name in _COSTS if instance.uses(name)]
    if not instance.has_rules:
        # A cost beyond every reward is never paid by a coalition that earns something.
        return _money(earned, rewards.max(initial=0), rewards, costs)
    # A plan that pays more than this is worse than `near` by more than a step.
    stake = 2 * (earned + max(-near, 0))
    money = _money(stake, math.nextafter(stake, math.inf), rewards, costs)
    return replace(money, least_value=earned - stake)


def _money(total: float, largest: float, rewards: Floats, costs: list[Floats]) -> Money:
    """Costs of `largest` or more are left out."""
    if not total:
        return Money(0.0, 1.0, on_grid=True, whole=True)
    figures = np.unique(np.concatenate([[0.0], rewards, *(cost[cost < largest] for cost in costs)]))
    if not figures.any():
        return Money(total, _STEP_WITHOUT_GRID * total, on_grid=False)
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
