"""Finds one task's cheap coalitions by branch and bound: the best candidate joins or stays out.

Each size of coalition has a search of its own, since knowing how many must still join makes the
bounds far sharper. A node strikes off the candidates who cannot be among them, so most nodes look
at a few agents only. The search is depth first and keeps its stack in a `Tree`, so that it can
pause and go on.
"""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.bounds.limits import half_links
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined

# How many lower bounds are tried at a node, each with better multipliers, before branching on it.
# More tries prune more nodes, but make every node that survives dearer.
_TRIES = 2
# With more seats to fill than this, a check of the holdings strikes off too few to pay for itself.
_LAST_SEATS = 2


class Market(NamedTuple):
    """One task's view of the agents, of whom the earlier win ties."""

    demand: Floats
    held: Floats  # agents x resources, at most the demand
    price: Floats  # agents x resources
    cheapest_first: Ints  # Per resource, the agents in the order of their price.
    links: Floats  # agents x agents: the communication costs
    half_links: Floats  # [n, agent]: half of the agent's n cheapest links
    pinned: int  # So many agents, who stand first, are in every coalition.
    max_members: int


class Tree(NamedTuple):
    """Where a depth-first search stands. In the first six arrays, row d describes the coalition
    made of the first d members."""

    added: Ints  # The member who was added to it to make the next row.
    candidates: Ints  # Those who may still join it, the next to be tried last.
    left: Ints  # How many of them are left.
    talk: Floats  # What the members' links and membership fees cost.
    entry: Floats  # Per agent: what its joining would add to `talk`.
    multiplier: Floats  # Per resource: what the bound charges for a unit of unmet demand.
    size: Ints  # One number: the size of the coalitions now looked for.
    score: Floats  # Scratch, per candidate: the lower, the more use it is.
    picks: Ints  # Scratch: the places of the candidates with the lowest scores.
    slope: Floats  # Scratch, per resource: the demand that the last bound left unmet.


def market_of(
    demand: Floats, held: Floats, price: Floats, links: Floats, pinned: int, max_members: int
) -> Market:
    """`held` and `price` are agents x resources."""
    # Numba compiles the kernel anew for each layout of an array.
    held, price = np.ascontiguousarray(held), np.ascontiguousarray(price)
    order = np.ascontiguousarray(price.T.argsort(kind="stable"))
    halves = np.ascontiguousarray(half_links(links).T)
    return Market(demand, held, price, order, links, halves, pinned, min(max_members, len(held)))


def new_tree(market: Market, fees: Floats, prepaid: float) -> Tree:
    """Every coalition costs `prepaid` on top of all else."""
    (agents, resources), pinned = market.held.shape, market.pinned
    talk = prepaid + fees[:pinned].sum() + market.links[:pinned, :pinned].sum() / 2
    return Tree(
        added=np.arange(agents + 1),
        candidates=np.zeros((agents + 1, agents), dtype=np.int64),
        left=np.zeros(agents + 1, dtype=np.int64),
        talk=np.full(agents + 1, talk),
        entry=np.tile(fees + market.links[:pinned].sum(axis=0), (agents + 1, 1)),
        multiplier=np.zeros((agents + 1, resources)),
        size=np.array([max(pinned, 1) - 1]),
        score=np.zeros(agents),
        picks=np.zeros(agents + 1, dtype=np.int64),
        slope=np.zeros(resources),
    )


@no_alloc
def explore(
    market: Market, tree: Tree, depth: int, limit: float, nodes: int, found: Flags, costs: Floats
) -> tuple[int, int, int]:
    """Go on with the search from `depth`, which is -1 at first, and write the coalitions that cost
    less than `limit` to `found` and `costs`, until those are full or `nodes` nodes are used up.

    Returns how many were written, the depth to resume from, and the unused nodes. The search
    is over once its size is beyond `max_members`.
    """
    agents, written = len(market.held), 0
    while nodes > 0 and written < len(costs):
        nodes -= 1
        if depth < market.pinned:
            tree.size[0] += 1
            if tree.size[0] > market.max_members:
                break
            depth = market.pinned
            tree.left[depth] = agents - depth
            for place in range(agents - depth):
                tree.candidates[depth, place] = depth + place
        if depth == tree.size[0]:
            for agent in range(agents):
                found[written, agent] = False
            for member in range(depth):
                found[written, tree.added[member]] = True
            costs[written] = tree.talk[depth] + _resource_cost(market, found[written])
            written += costs[written] < limit
            depth -= 1
        elif _narrow(market, tree, depth, limit):
            _add_next(market, tree, depth)
            depth += 1
        else:
            depth -= 1
    return written, depth, nodes


@no_alloc_inlined
def _add_next(market: Market, tree: Tree, depth: int) -> None:
    """Fill in the next row. This row is left with the coalitions that lack the new member."""
    count = tree.left[depth] - 1
    agent = tree.candidates[depth, count]
    tree.added[depth], tree.left[depth], tree.left[depth + 1] = agent, count, count
    tree.talk[depth + 1] = tree.talk[depth] + tree.entry[depth, agent]
    for place in range(count):
        other = tree.candidates[depth, place]
        tree.candidates[depth + 1, place] = other
        tree.entry[depth + 1, other] = tree.entry[depth, other] + market.links[agent, other]
    for resource in range(len(market.demand)):
        tree.multiplier[depth + 1, resource] = tree.multiplier[depth, resource]


@no_alloc_inlined
def _resource_cost(market: Market, inside: Flags) -> float:
    """What the demand costs from the cheapest members first; infinite if they hold too little."""
    cost = 0.0
    for resource in range(len(market.demand)):
        short = market.demand[resource]
        for place in range(len(inside)):
            agent = market.cheapest_first[resource, place]
            amount = min(short, inside[agent] * market.held[agent, resource])
            cost += amount * market.price[agent, resource]
            short -= amount
        if short > 0:
            return np.inf
    return cost


@no_alloc_inlined
def _narrow(market: Market, tree: Tree, depth: int, limit: float) -> bool:
    """Strike off candidates who are in no coalition below the limit, and put the best one last.
    Returns False if there is no such coalition."""
    seats, favourite = tree.size[0] - depth, 0
    if tree.left[depth] < seats:
        return False
    for attempt in range(_TRIES):
        gap = limit - _lower_bound(market, tree, depth, seats)
        if gap <= 0:
            return False
        favourite = tree.candidates[depth, tree.picks[0]]
        # Another candidate would at best take the seat of the last one picked.
        _keep_up_to(tree, depth, tree.score[tree.picks[seats - 1]] + gap)
        if attempt == 0 and seats <= _LAST_SEATS and not _can_cover(market, tree, depth, seats):
            return False
        if not _move_multipliers(market, tree, depth, gap):
            break
    # Leaving out the favourite raises the bound most, so branching on it keeps the tree small.
    last = tree.left[depth] - 1
    for place in range(last):
        if tree.candidates[depth, place] == favourite:
            tree.candidates[depth, place] = tree.candidates[depth, last]
            tree.candidates[depth, last] = favourite
    return True


@no_alloc_inlined
def _move_multipliers(market: Market, tree: Tree, depth: int, gap: float) -> bool:
    """Polyak's step: as far along the slope as would just raise the bound by `gap`. Shortfalls
    count as shares of their demands, so that units do not matter. False if there is no slope."""
    steepness = 0.0
    for resource in range(len(market.demand)):
        share = tree.slope[resource] / max(market.demand[resource], 1.0)
        steepness += share * share
    if steepness == 0:
        return False
    for resource in range(len(market.demand)):
        demand = max(market.demand[resource], 1.0)
        move = gap * tree.slope[resource] / (steepness * demand * demand)
        tree.multiplier[depth, resource] = max(tree.multiplier[depth, resource] + move, 0.0)
    return True


@no_alloc_inlined
def _can_cover(market: Market, tree: Tree, depth: int, seats: int) -> bool:
    """Whether the largest holders could meet each demand. Strikes off those who hold too little to
    do so even with their help."""
    for resource in range(len(market.demand)):
        short = market.demand[resource]
        for member in range(depth):
            short -= market.held[tree.added[member], resource]
        if short <= 0:
            continue
        for place in range(tree.left[depth]):
            tree.score[place] = -market.held[tree.candidates[depth, place], resource]
        spare = -_pick_lowest(tree, tree.left[depth], seats) - short
        if spare < 0:
            return False
        _keep_up_to(tree, depth, tree.score[tree.picks[seats - 1]] + spare)
    return True


@no_alloc_inlined
def _lower_bound(market: Market, tree: Tree, depth: int, seats: int) -> float:
    """A lower bound on the cost of any coalition that fills its seats from the candidates.

    Two simplifications let each candidate be scored on its own. The demand need not be met: each
    unit short is charged at `multiplier` instead (a Lagrangian relaxation). And a newcomer's links
    to the other newcomers count as its cheapest ones. The unmet demand is left in `slope`, since it
    is the direction in which to change the multipliers for a higher bound.
    """
    resources = len(market.demand)
    for place in range(tree.left[depth]):
        agent = tree.candidates[depth, place]
        score = tree.entry[depth, agent] + market.half_links[seats - 1, agent]
        for resource in range(resources):
            saving = max(tree.multiplier[depth, resource] - market.price[agent, resource], 0.0)
            score -= saving * market.held[agent, resource]
        tree.score[place] = score
    _pick_lowest(tree, tree.left[depth], seats)

    bound = tree.talk[depth]
    for seat in range(seats):
        agent = tree.candidates[depth, tree.picks[seat]]
        tree.added[depth + seat] = agent  # These rows are not in use yet.
        bound += tree.entry[depth, agent] + market.half_links[seats - 1, agent]
    for resource in range(resources):
        multiplier, short = tree.multiplier[depth, resource], market.demand[resource]
        for member in range(depth + seats):
            agent = tree.added[member]
            amount = market.held[agent, resource] * (market.price[agent, resource] < multiplier)
            short -= amount
            bound += amount * market.price[agent, resource]
        bound += multiplier * short
        tree.slope[resource] = short
    return bound


@no_alloc_inlined
def _pick_lowest(tree: Tree, count: int, seats: int) -> float:
    """Put the places of the `seats` lowest scores into `picks`, in order, and return their sum."""
    worst = np.inf
    for place in range(count):
        score = tree.score[place]
        if score < worst:
            seat = min(place, seats - 1)
            while seat > 0 and tree.score[tree.picks[seat - 1]] > score:
                tree.picks[seat] = tree.picks[seat - 1]
                seat -= 1
            tree.picks[seat] = place
            if place >= seats - 1:
                worst = tree.score[tree.picks[seats - 1]]
    total = 0.0
    for seat in range(seats):
        total += tree.score[tree.picks[seat]]
    return total


@no_alloc_inlined
def _keep_up_to(tree: Tree, depth: int, most: float) -> None:
    """Strike off the candidates whose score is above `most`."""
    kept = 0
    for place in range(tree.left[depth]):
        tree.candidates[depth, kept] = tree.candidates[depth, place]
        kept += tree.score[place] <= most
    tree.left[depth] = kept
