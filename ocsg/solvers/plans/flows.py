"""The cheapest amounts for given coalitions: one flow problem per resource, mended in place.

Two stand-ins follow the real agents. `missing` gives a served task what its members cannot, and
`unserved` holds the demand of the other tasks. So every task always gets its demand, and every
change is a `shift` of some units from one giver to another.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.compiled.casts import wide
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.plans.problem import Genes, Problem

Places = NDArray[np.uint16]  # Unsigned indices skip Numba's wraparound test.

# Places in Network.counts. WORK is a measure of time that is the same on every machine.
SHIFTS, WORK = range(2)
MOST_WORK = 2_000_000  # In one call of a kernel.


class Network(NamedTuple):
    """Givers are the agents, `missing` and `unserved`. A set of tasks is a row of 64-bit words."""

    flow: Genes  # tasks x resources x givers
    left: Ints  # resources x givers; below zero for the stand-ins
    gives_to: Ints  # resources x givers x words
    price: Floats  # resources x givers: the unit cost above the cheapest holder's
    dear: Places  # Per resource: `missing`, then the agents, dearest first.
    dear_count: Ints  # How many of these could be replaced by someone cheaper.
    members: Places  # tasks x agents; the first `size` count
    size: Ints
    # After `mend`: the tasks where one more unit would save something, and how much.
    strained: Ints  # resources x words
    strain: Floats  # resources x tasks
    seen: Ints
    trail: Places  # Per task reached: the task, its giver, and the row it was reached from.
    journal: NDArray[np.uint32]  # The shifts that `undo` takes back.
    counts: Ints


def lowest_costs(problem: Problem) -> Floats:
    """Per resource, the lowest unit cost among the agents that hold any."""
    return np.where(problem.capacity > 0, problem.unit_cost, problem.unit_cost.max()).min(axis=1)


def prices_of(problem: Problem) -> Floats:
    return (problem.unit_cost - lowest_costs(problem)[:, None]) * (problem.capacity > 0)


def network_of(problem: Problem, genes: Genes, served: Flags) -> Network:
    """The network of a valid plan. A task in `served` that gets nothing yet misses everything."""
    tasks, resources, agents = genes.shape
    words = -(-tasks // 64)
    price = np.zeros((resources, agents + 2))
    price[:, :agents] = prices_of(problem)
    dear = np.full((resources, agents + 1), agents, np.uint16)
    dear[:, 1:] = np.argsort(-price[:, :agents], kind="stable")
    left = np.zeros((resources, agents + 2), np.int64)
    left[:, :agents] = problem.capacity
    network = Network(
        flow=np.zeros((tasks, resources, agents + 2), np.int32),
        left=left,
        gives_to=np.zeros((resources, agents + 2, words), np.int64),
        price=price,
        dear=dear,
        dear_count=1 + (price > 0).sum(axis=1),
        members=np.zeros((tasks, agents), np.uint16),
        size=np.zeros(tasks, np.int64),
        strained=np.zeros((resources, words), np.int64),
        strain=np.zeros((resources, tasks)),
        seen=np.zeros(words, np.int64),
        trail=np.zeros((tasks, 3), np.uint16),
        journal=np.empty((16 * (agents + tasks + 8) * resources, 5), np.uint32),
        counts=np.zeros(2, np.int64),
    )
    _load(network, problem.demand, genes, served)
    return network


@no_alloc
def _load(network: Network, demand: Ints, genes: Genes, served: Flags) -> None:
    tasks, resources, agents = genes.shape
    for task in range(tasks):
        stand_in = agents if served[task] else agents + 1
        for resource in range(resources):
            _give(network, task, resource, stand_in, demand[task, resource])
        for agent in range(agents if served[task] else 0):
            gives = False
            for resource in range(resources):
                amount = wide(genes[task, resource, agent])
                if amount:
                    gives = True
                    _give(network, task, resource, agent, amount)
                    _give(network, task, resource, stand_in, -amount)
            if gives:
                network.members[task, network.size[task]] = agent
                network.size[task] += 1


@no_alloc_inlined
def _give(network: Network, task: int, resource: int, giver: int, amount: int) -> None:
    network.flow[task, resource, giver] += amount
    network.left[resource, giver] -= amount
    others = network.gives_to[resource, giver, task >> 6] & ~(1 << (task & 63))
    gives = wide(network.flow[task, resource, giver] > 0)
    network.gives_to[resource, giver, task >> 6] = others | gives << (task & 63)


@no_alloc_inlined
def shift(network: Network, task: int, resource: int, old: int, new: int, amount: int) -> float:
    """Let `new` give `amount` in place of `old`. Returns the change in cost."""
    journal, row = network.journal, np.uintp(network.counts[SHIFTS])
    journal[row, 0], journal[row, 1], journal[row, 2] = task, resource, old
    journal[row, 3], journal[row, 4] = new, amount
    network.counts[SHIFTS] += 1
    _give(network, task, resource, old, -amount)
    _give(network, task, resource, new, amount)
    return amount * (network.price[resource, new] - network.price[resource, old])


@no_alloc_inlined
def undo(network: Network) -> None:
    journal = network.journal
    for row in range(network.counts[SHIFTS] - 1, -1, -1):
        task, resource = wide(journal[row, 0]), wide(journal[row, 1])
        amount = wide(journal[row, 4])
        _give(network, task, resource, wide(journal[row, 2]), amount)
        _give(network, task, resource, wide(journal[row, 3]), -amount)


@no_alloc_inlined
def mend(network: Network, resource: int) -> float:
    """Miss as little as the coalitions allow, at the least cost. Returns the change in cost, or
    infinity if the journal or the allowance of work ran out first.

    Givers are relieved dearest first, each by the cheapest agent with units left that a chain of
    tasks leads to. Where none is found, none will be for a cheaper giver: those tasks are strained.
    """
    agents, words = network.members.shape[1], len(network.seen)
    trail, seen, left, price = network.trail, network.seen, network.left, network.price
    for word in range(words):
        network.strained[resource, word] = 0
    change, rank = 0.0, 0
    while rank < network.dear_count[resource]:
        giver = wide(network.dear[resource, rank])
        to_beat = np.inf if giver == agents else price[resource, giver]
        for word in range(words):
            seen[word] = network.strained[resource, word]
        reached = _reach(network, resource, giver, wide(0), wide(0))
        row, taker, taker_row = wide(0), wide(-1), wide(0)
        while row < reached and to_beat > 0:
            task = trail[row, 0]
            network.counts[WORK] += network.size[task]
            for place in range(network.size[task]):
                agent = wide(network.members[task, place])
                if left[resource, agent] > 0 and price[resource, agent] < to_beat:
                    taker, taker_row, to_beat = agent, row, price[resource, agent]
                    if to_beat == 0:
                        break
                reached = _reach(network, resource, agent, row, reached)
            row += 1
        if taker < 0:
            for word in range(words):
                network.strained[resource, word] = seen[word]
            for row in range(reached):
                network.strain[resource, trail[row, 0]] = to_beat
            rank += 1
            continue
        change += _pass_along(network, resource, giver, taker, taker_row)
        room = len(network.journal) - network.counts[SHIFTS]
        if room < 2 * (agents + len(trail) + 1) or network.counts[WORK] > 2 * MOST_WORK:
            return np.inf
    network.counts[WORK] += rank
    return change


@no_alloc_inlined
def _reach(network: Network, resource: int, giver: int, row: int, reached: int) -> int:
    """Add to the trail the unseen tasks that `giver` gives to. Returns its new length."""
    for word in range(len(network.seen)):
        fresh = network.gives_to[resource, giver, word] & ~network.seen[word]
        network.seen[word] |= fresh
        while fresh:
            end = np.uintp(reached)
            network.trail[end, 0] = 64 * word + trailing_zeros(fresh)
            network.trail[end, 1], network.trail[end, 2] = giver, row
            reached += 1
            fresh &= fresh - 1
    return reached


@no_alloc_inlined
def _pass_along(network: Network, resource: int, giver: int, taker: int, last_row: int) -> float:
    """Shift as much as the trail allows, from `taker` back to `giver`."""
    trail = network.trail
    amount, row, relieved = network.left[resource, taker], last_row, taker
    while relieved != giver:
        relieved = wide(trail[row, 1])
        amount = min(amount, network.flow[trail[row, 0], resource, relieved])
        row = wide(trail[row, 2])
    change, row = 0.0, last_row
    while taker != giver:
        relieved = wide(trail[row, 1])
        change += shift(network, wide(trail[row, 0]), resource, relieved, taker, amount)
        taker, row = relieved, wide(trail[row, 2])
    return change


@no_alloc
def settle(network: Network, first: int) -> int:
    """Mend the resources from `first` on, for a while. Returns the first that is not done."""
    network.counts[WORK] = 0
    for resource in range(first, len(network.left)):
        network.counts[SHIFTS] = 0
        if mend(network, resource) == np.inf:
            return resource
    return len(network.left)
