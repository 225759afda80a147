"""An upper bound on the value of any plan, from sorting alone: quick at every size."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.model.instance import Instance
from ocsg.model.steps import in_steps
from ocsg.solvers.money import Money, money_of

_MARGIN = 1e-12  # Costs are understated by this share, more than rounding can add to them.
_SHARES_SERVED = (1.0, 0.7, 0.4)  # Guesses at how much of the demand that fits is worth serving.


@dataclass(frozen=True)
class TaskLimits:
    """What holds for each task even if it has all the agents to itself."""

    fewest_members: Ints
    least_talk: Floats  # Its communication cost; infinite if it cannot be served.
    most_value: Floats  # 0 for a task that cannot be served, or only at a loss.
    money: Money


def cheap_bound(instance: Instance, disjoint: bool = False) -> float:
    """No plan is worth more. With `disjoint`, no plan with each agent in at most one coalition."""
    whole = in_steps(instance)
    return packing_bound(whole, task_limits(whole), disjoint)


def packing_bound(instance: Instance, limits: TaskLimits, disjoint: bool) -> float:
    """The tasks at their best, as many as fit the scarcest resource, or all resources together."""
    supply = instance.capacity.sum(axis=0)
    shares = instance.demand / np.maximum(supply, 1)
    knapsacks = [*zip(instance.demand.T, supply, strict=True)]
    knapsacks.append((shares.sum(axis=1), np.count_nonzero(supply)))
    if disjoint:
        knapsacks.append((limits.fewest_members, len(instance.agents)))
    bound = min(
        rent + _fractional_knapsack(values, *knapsack)
        for rent, values in _rents_and_values(instance, limits)
        for knapsack in knapsacks
    )
    return limits.money.rounded_down(bound)


def task_limits(instance: Instance) -> TaskLimits:
    agents, tasks, _ = instance.shape
    fewest = np.zeros(tasks, dtype=np.int64)
    for held, demand in zip(instance.capacity.T, instance.demand.T, strict=True):
        largest_first = np.concatenate([[0], np.cumsum(np.sort(held)[::-1])])
        fewest = np.maximum(fewest, np.searchsorted(largest_first, demand))
    links = half_links(instance.communication)
    talk = np.where(fewest <= agents, 0, np.inf)
    for size in np.unique(fewest[(fewest > 1) & (fewest <= agents)]):
        talk[fewest == size] = np.partition(links[:, size - 1], size - 1)[:size].sum()
    values = _values(instance, talk, instance.unit_cost)
    return TaskLimits(fewest, talk, values, money_of(instance, instance.reward[values > 0]))


def _values(instance: Instance, talk: Floats, prices: Floats) -> Floats:
    cost = talk.copy()
    for held, price, demand in zip(instance.capacity.T, prices.T, instance.demand.T, strict=True):
        cost += cheapest_amounts(held, price, demand) @ price
    return np.maximum(instance.reward - cost * (1 - _MARGIN), 0)


def _rents_and_values(instance: Instance, limits: TaskLimits) -> Iterator[tuple[float, Floats]]:
    """The tasks cannot all have the cheapest units. So raise those to a going price, and add back
    what that would earn if all of them were sold. Any going price gives a bound."""
    yield 0.0, limits.most_value
    costs = instance.unit_cost
    if (costs == costs[0]).all():
        return
    demand = instance.demand[limits.most_value > 0].sum(axis=0)
    fitting = (instance.capacity.sum(axis=0) / np.maximum(demand, 1))[demand > 0].min(initial=1)
    for share in _SHARES_SERVED:
        going = [
            price[cheapest_amounts(held, price, wanted) > 0].max(initial=0)
            for held, price, wanted in zip(
                instance.capacity.T, costs.T, (share * fitting * demand).astype(int), strict=True
            )
        ]
        prices = np.maximum(costs, going)
        rent = float(((prices - costs) * instance.capacity).sum()) * (1 + _MARGIN)
        yield rent, _values(instance, limits.least_talk, prices)


def cheapest_amounts(held: Ints, prices: Floats, demand: Ints) -> Ints:
    """What each agent (the last axis) gives of one resource when the cheapest give first."""
    order = np.argsort(prices, kind="stable")
    ordered = held[..., order]
    before = np.cumsum(ordered, axis=-1) - ordered
    return np.clip(demand[..., None] - before, 0, ordered)[..., np.argsort(order)]


def half_links(communication: Floats) -> Floats:
    """[i, t]: agent i's half of the least it can cost to talk to t partners."""
    # The smallest entry of each row is the diagonal's 0, which stands for no partner.
    return np.cumsum(np.sort(communication, axis=1), axis=1) / 2


def _fractional_knapsack(values: Floats, weights: Floats, room: float) -> float:
    """By its dual, which is a bound at any price per weight, so rounding cannot spoil it."""
    heavy = np.flatnonzero((weights > 0) & (values > 0))
    order = heavy[np.argsort(-values[heavy] / weights[heavy])]
    left_out = order[np.cumsum(weights[order]) > room]
    price = values[left_out[0]] / weights[left_out[0]] if len(left_out) else 0.0
    return float(price * room + math.fsum(np.maximum(values - price * weights, 0)))
