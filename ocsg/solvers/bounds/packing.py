"""A bound from knapsacks: the tasks at their best, as many as fit."""

import math
from collections.abc import Iterator

import numpy as np

from ocsg.model.arrays import Floats
from ocsg.solvers.bounds.limits import MARGIN, TaskLimits, cheapest_amounts, values_at

_SHARES_SERVED = (1.0, 0.7, 0.4)  # Guesses at how much of the demand that fits is worth serving.


def packing_bound(limits: TaskLimits, disjoint: bool) -> float:
    """Tasks must fit the scarcest resource, all resources together, and the places for members."""
    instance = limits.instance
    supply = instance.capacity.sum(axis=0)
    shares = instance.demand / np.maximum(supply, 1)
    knapsacks = [*zip(instance.demand.T, supply, strict=True)]
    knapsacks.append((shares.sum(axis=1), np.count_nonzero(supply)))
    if disjoint or instance.uses("max_tasks"):
        places = np.minimum(instance.max_tasks, 1 if disjoint else len(instance.tasks))
        knapsacks.append((limits.fewest_members, places.sum()))
    if instance.uses("total"):
        overall = np.minimum(instance.capacity.sum(axis=1), instance.total)
        knapsacks.append((instance.demand.sum(axis=1), overall.sum()))
    must = instance.must_serve
    return min(
        rent
        + math.fsum(values[must])
        + _fractional_knapsack(values[~must], weights[~must], max(room - weights[must].sum(), 0))
        for rent, values in _rents_and_values(limits)
        for weights, room in knapsacks
    )


def _rents_and_values(limits: TaskLimits) -> Iterator[tuple[float, Floats]]:
    """The tasks cannot all have the cheapest units. So raise those to a going price, and add back
    what that would earn if all of them were sold. Any going price gives a bound."""
    yield 0.0, limits.most_value
    instance, costs = limits.instance, limits.instance.unit_cost
    if instance.has_rules or (costs == costs[0]).all():  # With rules, `market.py` sets the prices.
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
        rent = float(((prices - costs) * instance.capacity).sum()) * (1 + MARGIN)
        yield rent, values_at(instance, limits.least_overhead, prices)


def _fractional_knapsack(values: Floats, weights: Floats, room: float) -> float:
    """By its dual, which is a bound at any price per weight, so rounding cannot spoil it."""
    heavy = np.flatnonzero((weights > 0) & (values > 0))
    order = heavy[np.argsort(-values[heavy] / weights[heavy])]
    left_out = order[np.cumsum(weights[order]) > room]
    price = values[left_out[0]] / weights[left_out[0]] if len(left_out) else 0.0
    return float(price * room + math.fsum(np.maximum(values - price * weights, 0)))
