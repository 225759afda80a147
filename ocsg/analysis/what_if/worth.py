"""What is known about a problem's best value, and about the difference between two."""

import math
from dataclasses import dataclass

from ocsg.model.scoring import Score
from ocsg.model.solution import Solution

NO_PLAN = -math.inf  # As a value, it ranks below every plan. As a bound, it proves there is none.
_ROUNDING = 1e-13  # As a share of the money in a plan's accounts.


@dataclass(frozen=True)
class Worth:
    """The best value is at least `value`, which a plan reaches, and at most `bound`."""

    value: float = NO_PLAN
    bound: float = math.inf
    turnover: float = 0.0  # Of that plan; rounding errors grow with it.

    @classmethod
    def of(cls, plan: Solution) -> "Worth":
        bound = math.inf if plan.bound is None else plan.bound
        return cls.scored(plan.score, plan.value if plan.proved_optimal else bound)

    @classmethod
    def scored(cls, accounts: Score, bound: float = math.inf) -> "Worth":
        return cls(accounts.total, bound, accounts.turnover)

    @property
    def proved(self) -> bool:
        return self.bound <= self.value + _ROUNDING * self.turnover

    def over(self, other: "Worth") -> float:
        """How much more this is worth; exactly 0 where only rounding parts them."""
        if self.value == other.value:  # Two without a plan, too.
            return 0.0
        difference = self.value - other.value
        return difference if abs(difference) > _ROUNDING * (self.turnover + other.turnover) else 0.0


@dataclass(frozen=True)
class Difference:
    """In best value. Whatever search missed, the truth lies from `least` to `most`.

    Without a plan after the change, `amount` and `least` are minus infinity. So is `most`, once
    it is proved that there is none.
    """

    amount: float
    least: float
    most: float

    @property
    def proved(self) -> bool:
        return self.least == self.most

    def lies_within(self, other: "Difference") -> bool:
        return other.least <= self.least and self.most <= other.most

    @classmethod
    def between(cls, base: Worth, other: Worth, can_help: bool, can_hurt: bool) -> "Difference":
        """`base` has a plan."""
        amount = other.over(base)
        least = amount if base.proved else min(amount, other.value - base.bound)
        most = amount if other.proved else max(amount, other.bound - base.value)
        floor, ceiling = -math.inf if can_hurt else 0.0, math.inf if can_help else 0.0
        return cls(*(min(max(figure, floor), ceiling) for figure in (amount, least, most)))
