"""Finds one task's cheap coalitions by branch and bound: each agent in turn joins or stays out.

The search is depth first and keeps its stack in a `Tree`, so that it can pause and go on.
"""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.bounds.limits import half_links
from ocsg.solvers.compiled.kernel import inlined, kernel

# How many lower bounds are tried at a node, each with better multipliers, before branching on it.
# More tries prune more nodes, but make every node that survives dearer.
_TRIES = 3


class Market(NamedTuple):
    """One task's view of the agents, who stand in the order of branching."""

    demand: Floats
    held: Floats  # resources x agents, at most the demand
    price: Floats  # resources x agents
    cheapest_first: Ints  # Per resource, the agents in the order of their price.
    largest_first: Ints  # Per resource, the agents in the order of what they hold.
    links: Floats  # agents x agents: the communication costs
    half_links: Floats  # [agent, n]: half of the agent's n cheapest links
    pinned: int  # So many agents, who stand first, are in every coalition.
    max_members: int


class Tree(NamedTuple):
    """Where a depth-first search stands. In the first four arrays, row d describes the coalition
    made of the first d members chosen."""

    next_agent: Ints  # The next agent to try. In shallower rows, that is the one who was added.
    talk: Floats  # What the members' links and membership fees cost.
    entry: Floats  # Per agent not yet decided on: what its joining would add to `talk`.
    multiplier: Floats  # Per resource: what the bound charges for a unit of unmet demand.
    net: Floats  # Scratch, per agent: what its joining would add to the bound.
    slope: Floats  # Scratch, per resource: the demand that the last bound left unmet.
    inside: Flags  # Per agent: it is in the current coalition.


def market_of(
    demand: Floats, held: Floats, price: Floats, links: Floats, pinned: int, max_members: int
) -> Market:
    """`held` and `price` are agents x resources."""
    held, price = (np.array(table.T, dtype=float, order="C") for table in (held, price))
    orders = price.argsort(kind="stable"), (-held).argsort(kind="stable")
    return Market(demand, held, price, *orders, links, half_links(links), pinned, max_members)


def new_tree(market: Market, fees: Floats, prepaid: float) -> Tree:
    """Every coalition costs `prepaid` on top of all else."""
    resources, agents = market.held.shape
    return Tree(
        next_agent=np.zeros(agents + 1, dtype=np.int64),
        talk=np.full(agents + 1, prepaid),
        entry=np.tile(fees, (agents + 1, 1)),
        multiplier=np.zeros((agents + 1, resources)),
        net=np.zeros(agents),
        slope=np.zeros(resources),
        inside=np.zeros(agents, dtype=bool),
    )


@kernel
def explore(
    market: Market, tree: Tree, depth: int, limit: float, nodes: int, found: Flags, costs: Floats
) -> tuple[int, int]:
    """Go on with the search from `depth`, and write the coalitions that cost less than `limit` to
    `found` and `costs`, until those are full or `nodes` nodes have been visited.

    Returns how many were written and the depth to resume from, which is -1 once the search is over.
    """
    agents, count = len(tree.inside), 0
    for _ in range(nodes):
        if depth < 0 or count == len(costs):
            break
        agent = tree.next_agent[depth]
        if _hopeless(market, tree, depth, limit):
            depth = depth - 1 if depth > market.pinned else -1
            if depth >= 0:
                tree.inside[tree.next_agent[depth]] = False
                tree.next_agent[depth] += 1
            continue
        depth += 1
        tree.inside[agent] = True
        tree.next_agent[depth] = agent + 1
        tree.talk[depth] = tree.talk[depth - 1] + tree.entry[depth - 1, agent]
        for other in range(agent + 1, agents):
            tree.entry[depth, other] = tree.entry[depth - 1, other] + market.links[agent, other]
        for resource in range(len(market.demand)):
            tree.multiplier[depth, resource] = tree.multiplier[depth - 1, resource]
        costs[count] = tree.talk[depth] + _resource_cost(market, tree.inside)
        if costs[count] < limit and depth >= market.pinned:
            for other in range(agents):
                found[count, other] = tree.inside[other]
            count += 1
    return count, depth


@inlined
def _resource_cost(market: Market, inside: Flags) -> float:
    """What the demand costs from the cheapest members first; infinite if they hold too little."""
    cost = 0.0
    for resource in range(len(market.demand)):
        short = market.demand[resource]
        for place in range(len(inside)):
            agent = market.cheapest_first[resource, place]
            amount = min(short, inside[agent] * market.held[resource, agent])
            cost += amount * market.price[resource, agent]
            short -= amount
        if short > 0:
            cost = np.inf
            break
    return cost


@inlined
def _fewest_more(market: Market, inside: Flags, first: int) -> int:
    """The fewest agents from `first` on that must join to cover the demand, and at least one. If
    all of them would not do, the result is more than there are."""
    agents, fewest = len(inside), 1
    for resource in range(len(market.demand)):
        short = market.demand[resource]
        for agent in range(first):
            short -= inside[agent] * market.held[resource, agent]
        more = 0
        for place in range(agents):
            if short <= 0:
                break
            agent = market.largest_first[resource, place]
            if agent >= first:
                short -= market.held[resource, agent]
                more += 1
        fewest = max(fewest, more if short <= 0 else agents + 1)
    return fewest


@inlined
def _hopeless(market: Market, tree: Tree, depth: int, limit: float) -> bool:
    """Whether a bound shows that every way to add later agents costs `limit` or more."""
    first = tree.next_agent[depth]
    fewest = _fewest_more(market, tree.inside, first)
    hopeless = fewest > min(len(tree.inside) - first, market.max_members - depth)
    for _ in range(0 if hopeless else _TRIES):
        gap = limit - _lower_bound(market, tree, depth, fewest)
        hopeless = gap <= 0
        steepness = 0.0
        for resource in range(len(market.demand)):
            steepness += tree.slope[resource] ** 2
        if hopeless or steepness == 0:
            break
        # Polyak's step: as far along the slope as would just reach the limit.
        for resource in range(len(market.demand)):
            multiplier = tree.multiplier[depth, resource] + gap * tree.slope[resource] / steepness
            tree.multiplier[depth, resource] = max(multiplier, 0.0)
    return hopeless


@inlined
def _lower_bound(market: Market, tree: Tree, depth: int, fewest: int) -> float:
    """A lower bound on the cost of any coalition that adds at least `fewest` later agents.

    Two simplifications let each agent be judged on its own. The demand need not be met: each unit
    short is charged at `multiplier` instead (a Lagrangian relaxation). And a newcomer's links to
    the other newcomers count as its cheapest ones. The unmet demand is left in `slope`, since it is
    the direction in which to change the multipliers for a higher bound.
    """
    resources, agents = market.held.shape
    first, net = tree.next_agent[depth], tree.net
    for agent in range(first, agents):
        net[agent] = tree.entry[depth, agent] + market.half_links[agent, fewest - 1]
    for resource in range(resources):
        for agent in range(first, agents):
            saving = max(tree.multiplier[depth, resource] - market.price[resource, agent], 0.0)
            net[agent] -= saving * market.held[resource, agent]

    # Take the `fewest` best newcomers, and any others that lower the bound.
    bound = tree.talk[depth]
    for joined in range(min(agents - first, market.max_members - depth)):
        best = first
        for agent in range(first + 1, agents):
            if net[agent] < net[best]:
                best = agent
        if joined >= fewest and net[best] >= 0:
            break
        bound += tree.entry[depth, best] + market.half_links[best, fewest - 1]
        net[best] = np.inf  # Marks a newcomer.

    for resource in range(resources):
        multiplier, short = tree.multiplier[depth, resource], market.demand[resource]
        for agent in range(agents):
            takes_part = tree.inside[agent] if agent < first else net[agent] == np.inf
            if takes_part and market.price[resource, agent] < multiplier:
                short -= market.held[resource, agent]
                bound += market.held[resource, agent] * market.price[resource, agent]
        bound += multiplier * short
        tree.slope[resource] = short
    return bound
