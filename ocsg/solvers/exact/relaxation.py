"""The problem in numbers that a floating-point solver handles safely.

Every plan is worth at least as much here as it really is, so a bound here is a true bound. With
amounts up to MOST_UNITS the two problems are the same.
"""

import math
from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.solvers.bounds import cheapest_amounts, task_limits
from ocsg.solvers.money import Money

# The largest demand that is counted unit by unit. HiGHS takes 1e-6 for zero, so a non-member can
# give that share of a demand, which must stay well below one unit. A much lower limit would round
# more problems than need it, and their proofs are slower.
MOST_UNITS = 100_000
# Money is scaled to a total of about 2 to this power. HiGHS's tolerances are absolute, so a small
# total would blur real differences, and it warns of costs above a million.
_TOTAL_BITS = 20
_LEAST_EXPONENT = -1022  # Of a normal double. A smaller unit of money would lose precision.
# The limits of `slack`, as shares of the total. With less, HiGHS's rounding could make a bound
# false; with more, a bound would seldom come close enough to the value to prove it.
_LEAST_SLACK, _MOST_SLACK = 1e-10, 1e-7
# `true_bound` adds one slack. Half a slack more keeps the sum clear of the next step of money, so
# that it is rounded down to the plan's value.
_SLACKS_BELOW_STEP = 1.5


@dataclass(frozen=True)
class Relaxation:
    tasks: Ints  # Those of the instance that need something and can earn something.
    capacity: Ints
    demand: Ints
    reward: Floats  # Less the demand's cost at each resource's lowest price.
    unit_cost: Floats  # Above that lowest price.
    communication: Floats
    useful: Flags  # agents x tasks: the agent holds something that the task needs.
    fewest_members: Ints
    most_tasks: int  # How many can be served at once.
    disjoint: bool
    rounded: bool  # The amounts are not the true ones.
    money: Money
    unit: float  # One unit of money here, in the instance's money.
    free_value: float  # The rewards of tasks that need nothing.

    @property
    def usable(self) -> Ints:
        """The most that an agent can give a task: agents x tasks x resources."""
        return np.minimum(self.capacity[:, None], self.demand)

    @property
    def step(self) -> float:
        """The least difference in value that a proof must tell apart, in this problem's money."""
        return self.money.step / self.unit

    @property
    def slack(self) -> float:
        """What is added to each bound for the solver's rounding: half a step, within limits."""
        total = self.money.total / self.unit
        return max(_LEAST_SLACK * total, min(_MOST_SLACK * total, self.step / 2))

    @property
    def least_gain(self) -> float:
        """Ruling out a gain of this much proves a plan optimal, slack included."""
        return self.step - _SLACKS_BELOW_STEP * self.slack

    @property
    def is_exact(self) -> bool:
        """Whether a solver that works to its tolerances tells every better plan from the rest."""
        return not self.rounded and self.least_gain > 0

    def talk(self, coalitions: Flags) -> Floats:
        """The communication cost of each coalition, given as a row of flags."""
        return ((coalitions @ self.communication) * coalitions).sum(axis=1) / 2

    def cheapest_amounts(self, task: int, coalitions: Flags, prices: Floats) -> Ints:
        """Coalitions x agents x resources: how each meets the task's demand at the least cost."""
        by_resource = zip(self.capacity.T, prices.T, self.demand[task], strict=True)
        amounts = [cheapest_amounts(coalitions * held, *rest) for held, *rest in by_resource]
        return np.stack(amounts, axis=-1)

    def scaled(self, value: float) -> float:
        """A value of the instance, in this problem's money."""
        return (value - self.free_value) / self.unit

    def true_bound(self, bound: float) -> float:
        """A bound found here, as a safe bound in the instance's money."""
        return self.money.rounded_down((bound + self.slack) * self.unit + self.free_value)


def relaxation_of(instance: Instance, disjoint: bool) -> Relaxation:
    limits = task_limits(instance)
    needs = instance.demand.any(axis=1)
    tasks = np.flatnonzero(needs & (limits.most_value > 0))
    demand, fewest = instance.demand[tasks], limits.fewest_members[tasks]
    capacity = np.minimum(instance.capacity, demand.sum(axis=0))
    holds = capacity > 0
    lowest = instance.unit_cost.min(axis=0, where=holds, initial=instance.unit_cost.max())
    reward = instance.reward[tasks] - demand @ lowest

    # Amounts are counted in lots. Rounding supply up and demand down loses no plan.
    lot = np.maximum(np.gcd.reduce(np.vstack([capacity, demand])), 1)
    coarsening = np.maximum(-(-demand.max(axis=0, initial=0) // (lot * MOST_UNITS)), 1)
    lot *= coarsening
    unit = math.ldexp(1, max(math.frexp(limits.money.total)[1] - _TOTAL_BITS, _LEAST_EXPONENT))
    ceiling = reward.max(initial=0)  # Paying this much already leaves a coalition nothing.
    return Relaxation(
        tasks=tasks,
        capacity=-(-capacity // lot),
        demand=demand // lot,
        reward=reward / unit,
        unit_cost=np.minimum((instance.unit_cost - lowest) * lot * holds, ceiling) / unit,
        communication=np.minimum(instance.communication, ceiling) / unit,
        useful=holds @ (demand > 0).T,
        fewest_members=fewest,
        most_tasks=min(
            _most_that_fit(demand, capacity.sum(axis=0)),
            _most_that_fit(fewest[:, None] * disjoint, np.array(len(capacity))),
        ),
        disjoint=disjoint,
        rounded=bool((coarsening > 1).any()),
        money=limits.money,
        unit=unit,
        free_value=math.fsum(instance.reward[~needs]),
    )


def _most_that_fit(needs: Ints, room: Ints) -> int:
    """An upper limit on how many rows of `needs` fit into `room` together, found by taking the
    smallest needs of each column first."""
    return int((np.sort(needs, axis=0).cumsum(axis=0) <= room).all(axis=1).sum())
