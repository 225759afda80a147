"""The problem in numbers that a floating-point solver handles safely.

Every plan that might be the best is possible here, and worth at least as much as it really is, so a
bound here is a true bound. With amounts up to MOST_UNITS the two problems are the same.
"""

import math
from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.solvers.bounds.limits import cheapest_amounts, task_limits, usable_amounts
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
    """A limit that the instance lacks is set to one that no plan can reach."""

    tasks: Ints  # Those of the instance that need something and are worth serving.
    required: Flags
    capacity: Ints
    demand: Ints
    usable: Ints  # The most that an agent can give a task: agents x tasks x resources.
    pins: Ints  # The least that it must give.
    pinned: Flags  # agents x tasks; also where a pin is less than a lot.
    total: Ints
    bulk: Ints  # Per resource: what one lot counts towards a total.
    reward: Floats  # Less the demand's cost at each resource's lowest price.
    price: Floats  # agents x tasks x resources: above that lowest price.
    communication: Floats
    joining_cost: Floats
    fixed_cost: Floats
    useful: Flags  # agents x tasks: the agent may give something that the task needs.
    fewest_members: Ints
    max_members: Ints
    max_tasks: Ints  # 1 at most if coalitions are disjoint.
    most_tasks: int  # How many can be served at once.
    rounded: bool  # The amounts are not the true ones.
    money: Money
    unit: float  # One unit of money here, in the instance's money.
    free_value: float  # The rewards of tasks that need nothing.

    @property
    def has_total(self) -> Flags:
        """Per agent: its total is less than all that it holds."""
        return self.total < self.capacity @ self.bulk

    @property
    def has_max_tasks(self) -> Flags:
        """Per agent: it may not join all the tasks that it is useful to."""
        return self.max_tasks < self.useful.sum(axis=1)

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

    def overhead(self, task: int, coalitions: Flags) -> Floats:
        """The communication and joining costs of each coalition."""
        return self.talk(coalitions) + coalitions @ self.joining_cost[:, task]

    def cheapest_amounts(self, task: int, coalitions: Flags, prices: Floats) -> Ints:
        """Coalitions x agents x resources: how each meets the task's demand at the least cost, at
        these prices (agents x resources). Totals are not looked at."""
        pins = self.pins[:, task]
        room, rest = self.usable[:, task] - pins, self.demand[task] - pins.sum(axis=0)
        by_resource = zip(room.T, prices.T, rest, strict=True)
        amounts = [cheapest_amounts(coalitions * held, *terms) for held, *terms in by_resource]
        return pins + np.stack(amounts, axis=-1)

    def scaled(self, value: float) -> float:
        """A value of the instance, in this problem's money."""
        return (value - self.free_value) / self.unit

    def true_bound(self, bound: float) -> float:
        """A bound found here, as a safe bound in the instance's money."""
        return self.money.rounded_down((bound + self.slack) * self.unit + self.free_value)


def relaxation_of(instance: Instance, disjoint: bool, known_value: float = 0.0) -> Relaxation:
    """For finding plans worth more than `known_value`. Each required task must be `servable`."""
    limits = task_limits(instance)
    needs = instance.demand.any(axis=1)
    tasks = np.flatnonzero(needs & limits.worth_serving)
    demand, fewest = instance.demand[tasks], limits.fewest_members[tasks]
    usable, pins = usable_amounts(instance)[:, tasks], instance.pins[:, tasks]
    capacity = np.minimum(instance.capacity, usable.sum(axis=1))
    total = np.minimum(instance.total, capacity.sum(axis=1)).astype(np.int64)
    max_tasks = np.minimum(instance.max_tasks, 1 if disjoint else len(tasks) + 1).astype(np.int64)

    # Amounts are counted in lots. Rounding supply up and demand down loses no plan.
    divisor = _common_divisors(np.vstack([capacity, demand, *pins]), total, capacity)
    coarsening = np.maximum(-(-demand.max(axis=0, initial=0) // (divisor * MOST_UNITS)), 1)
    lot = divisor * coarsening
    lots_held, lots_needed = -(-capacity // lot), demand // lot
    unlimited = total == capacity.sum(axis=1)

    money, price = limits.money(known_value), instance.price[:, tasks]
    unit = math.ldexp(1, max(math.frexp(money.total)[1] - _TOTAL_BITS, _LEAST_EXPONENT))
    holds = (capacity > 0)[:, None]
    lowest = price.min(axis=(0, 1), where=holds, initial=price.max(initial=0))
    reward = instance.reward[tasks] - demand @ lowest
    # Paying this much already leaves a coalition nothing, or a plan worse than the known one.
    ceiling = money.total if instance.has_rules else reward.max(initial=0)

    def capped(costs: Floats) -> Floats:
        return np.minimum(costs, ceiling) / unit

    return Relaxation(
        tasks=tasks,
        required=instance.must_serve[tasks],
        capacity=lots_held,
        demand=lots_needed,
        usable=np.minimum(-(-usable // lot), lots_needed),
        pins=pins * lots_needed // np.maximum(demand, 1),
        pinned=np.asarray(pins.any(axis=2)),
        total=np.where(unlimited, lots_held @ coarsening, total // divisor[0]),
        bulk=coarsening,
        reward=reward / unit,
        price=capped((price - lowest) * lot * holds),
        communication=capped(instance.communication),
        joining_cost=capped(instance.joining_cost[:, tasks]),
        fixed_cost=capped(instance.fixed_cost),
        useful=np.asarray(usable.any(axis=2)),
        fewest_members=fewest,
        max_members=np.minimum(instance.max_members[tasks], len(capacity)).astype(np.int64),
        max_tasks=max_tasks,
        most_tasks=min(
            _most_that_fit(demand, capacity.sum(axis=0)),
            _most_that_fit(demand.sum(axis=1, keepdims=True), total.sum()),
            _most_that_fit(fewest[:, None], max_tasks.sum()),
        ),
        rounded=bool((coarsening > 1).any()),
        money=money,
        unit=unit,
        free_value=math.fsum(instance.reward[~needs]),
    )


def _common_divisors(amounts: Ints, total: Ints, capacity: Ints) -> Ints:
    """Per resource, the largest lot that divides its amounts. A total adds up all resources, so
    where one matters they share one lot."""
    divisors = np.gcd.reduce(amounts)
    if (total < capacity.sum(axis=1)).any():
        divisors[:] = np.gcd.reduce(np.append(divisors, total))
    return np.maximum(divisors, 1)


def _most_that_fit(needs: Ints, room: Ints) -> int:
    """An upper limit on how many rows of `needs` fit into `room` together, found by taking the
    smallest needs of each column first."""
    return int((np.sort(needs, axis=0).cumsum(axis=0) <= room).all(axis=1).sum())
