"""Branch and bound over one task's members: each agent in turn joins or stays out."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.bounds import half_links
from ocsg.solvers.compiled.kernel import inlined, kernel

_TRIES = 3  # Bounds tried at a node before branching on it.


class Market(NamedTuple):
    """One task's view of the agents, who stand in the order of branching."""

    demand: Floats
    held: Floats  # resources x agents, at most the demand
    price: Floats  # resources x agents
    cheapest_first: Ints  # resources x agents
    largest_first: Ints  # resources x agents
    links: Floats
    half_links: Floats


class Tree(NamedTuple):
    """Where a depth-first search stands. Row d belongs to the coalition of its first d members."""

    next_agent: Ints  # In the rows above the current one, the member that was added.
    talk: Floats  # What the members' links and fees cost.
    entry: Floats  # What each later agent would add to `talk`.
    worth: Floats  # Per resource, the multiplier that stands in for meeting the demand.
    net: Floats  # Scratch, per agent.
    slope: Floats  # Scratch, per resource.
    inside: Flags


def market_of(demand: Floats, held: Floats, price: Floats, links: Floats) -> Market:
    """`held` and `price` are agents x resources."""
    held, price = (np.array(table.T, dtype=float, order="C") for table in (held, price))
    orders = price.argsort(kind="stable"), (-held).argsort(kind="stable")
    return Market(demand, held, price, *orders, links, half_links(links))


def new_tree(market: Market, fees: Floats) -> Tree:
    resources, agents = market.held.shape
    return Tree(
        next_agent=np.zeros(agents + 1, dtype=np.int64),
        talk=np.zeros(agents + 1),
        entry=np.tile(fees, (agents + 1, 1)),
        worth=np.zeros((agents + 1, resources)),
        net=np.zeros(agents),
        slope=np.zeros(resources),
        inside=np.zeros(agents, dtype=bool),
    )


@kernel
def explore(
    market: Market, tree: Tree, depth: int, limit: float, nodes: int, found: Flags, costs: Floats
) -> tuple[int, int]:
    """Write coalitions cheaper than `limit` to `found`, until it is full or `nodes` are spent.
    Returns their count and the depth to resume from, which is -1 at the end."""
    agents, count = len(tree.inside), 0
    for _ in range(nodes):
        if depth < 0 or count == len(costs):
            break
        agent = tree.next_agent[depth]
        if _hopeless(market, tree, depth, limit):
            depth -= 1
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
            tree.worth[depth, resource] = tree.worth[depth - 1, resource]
        costs[count] = tree.talk[depth] + _resource_cost(market, tree.inside)
        if costs[count] < limit:
            for other in range(agents):
                found[count, other] = tree.inside[other]
            count += 1
    return count, depth


@inlined
def _resource_cost(market: Market, inside: Flags) -> float:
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
    """How many agents from `first` on must join: at least one, and too many if none suffice."""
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
    """Whether every way to add later agents costs `limit` or more."""
    first = tree.next_agent[depth]
    fewest = _fewest_more(market, tree.inside, first)
    hopeless = fewest > len(tree.inside) - first
    for _ in range(0 if hopeless else _TRIES):
        missing = limit - _lower_bound(market, tree, depth, fewest)
        hopeless = missing <= 0
        steepness = 0.0
        for resource in range(len(market.demand)):
            steepness += tree.slope[resource] ** 2
        if hopeless or steepness == 0:
            break
        # Polyak's step: as far along the slope as would just reach the limit.
        for resource in range(len(market.demand)):
            worth = tree.worth[depth, resource] + missing * tree.slope[resource] / steepness
            tree.worth[depth, resource] = max(worth, 0.0)
    return hopeless


@inlined
def _lower_bound(market: Market, tree: Tree, depth: int, fewest: int) -> float:
    """With the demand priced at `worth` instead of enforced, and each newcomer's links to the other
    newcomers at their least, agents can be judged one by one. Puts the unmet demand in `slope`."""
    resources, agents = market.held.shape
    first, net = tree.next_agent[depth], tree.net
    for agent in range(first, agents):
        net[agent] = tree.entry[depth, agent] + market.half_links[agent, fewest - 1]
    for resource in range(resources):
        for agent in range(first, agents):
            saving = max(tree.worth[depth, resource] - market.price[resource, agent], 0.0)
            net[agent] -= saving * market.held[resource, agent]

    bound = tree.talk[depth]
    for joined in range(agents - first):
        best = first
        for agent in range(first + 1, agents):
            if net[agent] < net[best]:
                best = agent
        if joined >= fewest and net[best] >= 0:
            break
        bound += tree.entry[depth, best] + market.half_links[best, fewest - 1]
        net[best] = np.inf  # Marks a newcomer.

    for resource in range(resources):
        worth, short = tree.worth[depth, resource], market.demand[resource]
        for agent in range(agents):
            takes_part = tree.inside[agent] if agent < first else net[agent] == np.inf
            if takes_part and market.price[resource, agent] < worth:
                short -= market.held[resource, agent]
                bound += market.held[resource, agent] * market.price[resource, agent]
        bound += worth * short
        tree.slope[resource] = short
    return bound
