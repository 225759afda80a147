"""Lists the coalitions that are cheap at given prices."""

import math
import time

import numpy as np

from ocsg.model.arrays import Flags, Floats
from ocsg.solvers.exact.branching import explore, market_of, new_tree
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import Relaxation

_NODES_AT_ONCE = 50_000
_MOST_CELLS = 2_000_000  # Listed coalitions x agents x resources.


def catalogue(
    problem: Relaxation, prices: Prices, reach: float, size: int
) -> tuple[list[Flags], float]:
    """Per task, all coalitions of the plans that come within `reach` of the prices' bound. Returns
    them with the reach, which is shortened if there would be more than `size` in all.

    A plan falls short of the bound by at least what any of its coalitions costs above its task's
    best option."""
    lists, size = [], min(size, _MOST_CELLS // problem.capacity.size)
    for task, best_option in enumerate(prices.reward - prices.gains):
        found, costs, limit = cheapest_coalitions(
            problem, prices, task, best_option + reach, size, math.inf
        )
        lists.append((found, costs - best_option))
        if limit < best_option + reach:
            reach = limit - best_option
        excesses = np.concatenate([excess for _, excess in lists])
        if len(excesses) > size:
            reach = min(reach, np.partition(excesses, size)[size])
        lists = [(found[excess < reach], excess[excess < reach]) for found, excess in lists]
    return [found for found, _ in lists], reach


def cheapest_coalitions(
    problem: Relaxation, prices: Prices, task: int, limit: float, most: int, deadline: float
) -> tuple[Flags, Floats, float]:
    """The task's `most` cheapest coalitions below `limit`, their costs, and a cost below which
    none is missing. Raises TimeoutError once `time.monotonic()` passes the deadline."""
    demand = problem.demand[task]
    usable = np.minimum(problem.capacity, demand)
    # Large agents first: once they are ruled out, the rest is soon seen to be too dear.
    order = np.argsort(-(usable / np.maximum(demand, 1)).sum(axis=1), kind="stable")
    order = order[problem.useful[order, task]]
    links = problem.communication[order[:, None], order]
    market = market_of(demand * 1.0, usable[order] * 1.0, prices.amount[order], links)
    tree = new_tree(market, prices.member[order])

    found, costs = np.zeros((0, len(order)), dtype=bool), np.zeros(0)
    new, new_costs = np.zeros((most, len(order)), dtype=bool), np.zeros(most)
    depth = 0
    while depth >= 0:
        if time.monotonic() > deadline:
            raise TimeoutError
        count, depth = explore(market, tree, depth, float(limit), _NODES_AT_ONCE, new, new_costs)
        found, costs = np.vstack([found, new[:count]]), np.append(costs, new_costs[:count])
        if len(costs) > most:
            ranking = np.argsort(costs, kind="stable")
            found, costs, limit = found[ranking[:most]], costs[ranking[:most]], costs[ranking[most]]
    coalitions = np.zeros((len(found), len(usable)), dtype=bool)
    coalitions[:, order] = found
    return coalitions, costs, limit
