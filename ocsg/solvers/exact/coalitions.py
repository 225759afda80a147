"""Lists the coalitions that are cheap at given prices."""

import math
import time

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.exact.branching import Market, Tree, explore, market_of, new_tree
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import Relaxation

# Between calls of the kernel, the deadline is checked and the limit on the cost is tightened. Much
# longer calls would do both too seldom, and much shorter ones would spend their time in Python.
_NODES_AT_ONCE = 20_000
# The nodes of a search for promising coalitions at full doubt. Less doubt is given more.
_PROMISING_NODES = 20_000
# The most listed coalitions x agents x resources. Their amounts are worked out in arrays of that
# size, so more costs memory; fewer shortens the lists, and with them the reach of the proof.
_MOST_CELLS = 2_000_000


def catalogue(
    problem: Relaxation, prices: Prices, reach: float, size: int
) -> tuple[list[Flags], float]:
    """Per task, every coalition that could be part of a plan within `reach` of the prices' bound.

    A task's best option is its cheapest coalition at these prices, or staying unserved if that is
    allowed and better. A plan falls short of the bound by at least what any one of its coalitions
    costs above that option, so only coalitions with an excess below `reach` are listed.

    Returns the lists and the reach, shortened if there would be more than `size` coalitions in all.
    """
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
    """The task's cheapest coalitions that cost less than `limit`, at most `most` of them.

    Returns them as rows of flags, with their costs and a limit below which the list is complete.
    Raises TimeoutError once `time.monotonic()` passes the deadline.
    """
    return _listed(problem, *_search_for(problem, prices, task), limit, most, deadline)


def promising_coalitions(
    problem: Relaxation,
    prices: Prices,
    task: int,
    limit: float,
    most: int,
    deadline: float,
    doubt: float,
) -> Flags:
    """Like `cheapest_coalitions` and far quicker, but it may miss any of them.

    The bound takes the links that are still to come for an agent's cheapest, which few coalitions
    manage. With a `doubt` of 1 this search expects average links instead, so it gives up early on
    coalitions that start badly. It also ends after a set number of nodes.
    """
    order, market, tree = _search_for(problem, prices, task)
    least = market.half_links
    average = np.linspace(0, 1, len(least))[:, None] * least[-1:]
    wary = market._replace(half_links=least + doubt * (average - least))
    nodes = int(_PROMISING_NODES / doubt)
    return _listed(problem, order, wary, tree, limit, most, deadline, nodes)[0]


def _listed(
    problem: Relaxation,
    order: Ints,
    market: Market,
    tree: Tree,
    limit: float,
    most: int,
    deadline: float,
    nodes: float = math.inf,
) -> tuple[Flags, Floats, float]:
    found, costs = np.zeros((0, len(order)), dtype=bool), np.zeros(0)
    new, new_costs = np.zeros((most, len(order)), dtype=bool), np.zeros(most)
    depth = -1
    while tree.size[0] <= market.max_members and nodes > 0:
        if time.monotonic() > deadline:
            raise TimeoutError
        batch = int(min(nodes, _NODES_AT_ONCE))
        count, depth, left = explore(market, tree, depth, float(limit), batch, new, new_costs)
        nodes -= batch - left
        found, costs = np.vstack([found, new[:count]]), np.append(costs, new_costs[:count])
        if len(costs) > most:
            ranking = np.argsort(costs, kind="stable")
            found, costs, limit = found[ranking[:most]], costs[ranking[:most]], costs[ranking[most]]
    coalitions = np.zeros((len(found), len(problem.capacity)), dtype=bool)
    coalitions[:, order] = found
    return coalitions, costs, limit


def _search_for(problem: Relaxation, prices: Prices, task: int) -> tuple[Ints, Market, Tree]:
    """The useful agents, the pinned first, and a search among them for what is not pinned."""
    pins, pinned, price = problem.pins[:, task], problem.pinned[:, task], prices.amount[:, task]
    demand, held = problem.demand[task] - pins.sum(axis=0), problem.usable[:, task] - pins
    prepaid = float((pins * price).sum())
    if problem.has_total.any():
        # The members' totals must cover the whole demand, as if that were one more free resource.
        overall = np.minimum(held @ problem.bulk, problem.total - pins @ problem.bulk)
        demand, held = np.append(demand, demand @ problem.bulk), np.column_stack([held, overall])
        price = np.pad(price, [(0, 0), (0, 1)])
    # Large agents win ties: once they are ruled out, the rest is soon seen to be too dear.
    order = np.lexsort([-(held / np.maximum(demand, 1)).sum(axis=1), ~pinned])
    order = order[problem.useful[order, task]]
    links = problem.communication[order[:, None], order]
    counts = int(pinned.sum()), int(problem.max_members[task])
    market = market_of(demand * 1.0, held[order] * 1.0, price[order], links, *counts)
    return order, market, new_tree(market, prices.member[order, task], prepaid)
