"""The cheapest amounts for given coalitions: one min-cost flow per resource, mended in place.

Agents give units to the tasks they are members of. Two stand-in givers are numbered after the real
agents: `missing` gives a served task what its members cannot, and `unserved` gives the other tasks
their whole demand. So every task always gets exactly its demand, and every change is a `shift` of
some units from one giver to another. Shifts are written to a journal, so that `undo` can take back
a move that turns out badly.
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

# Places in Network.counts. SHIFTS is the number of rows in the journal. WORK counts steps of the
# inner loops: it stands in for time, but is the same on every machine, so runs can be repeated.
SHIFTS, WORK = range(2)
# The work after which a kernel returns to Python, where a run can pause or stop. Much more would
# overrun time limits, and much less would spend the time on calls. `mend` gives up only at twice
# this, so that a move begun just before the limit can still finish.
MOST_WORK = 2_000_000
# Rows of the journal per resource and per agent or task, with some spare tasks for tiny problems. A
# move that fills the journal is turned down, so it is ample; more would only take memory.
_JOURNAL_DEPTH, _JOURNAL_SPARE = 16, 8


class Network(NamedTuple):
    """The flows of all resources. The givers are the agents, then `missing`, then `unserved`.

    A set of tasks is a row of 64-bit words, in which task t is bit `t & 63` of word `t >> 6`.
    """

    flow: Genes  # tasks x resources x givers
    left: Ints  # resources x givers: units not given. The stand-ins start at 0 and go below it.
    gives_to: Ints  # resources x givers x words: the set of tasks that get something from the giver
    price: Floats  # resources x givers: the unit cost above the cheapest holder's
    dear: Places  # Per resource: `missing`, then the agents, dearest first.
    dear_count: Ints  # Per resource: how many of `dear` cost more than the cheapest holder.
    members: Places  # tasks x agents: each task's members, in the first `size[task]` places
    size: Ints
    # `mend` leaves here the strained tasks: those where one more unit, given for free, would save
    # something. Their strain is that saving, and is stale for all other tasks.
    strained: Ints  # resources x words
    strain: Floats  # resources x tasks
    # Scratch for the breadth-first search of `mend`: the set of tasks reached, and a row for each
    # with the task, the giver through which it was reached, and the row where that giver was met.
    seen: Ints
    trail: Places
    journal: NDArray[np.uint32]  # A row per shift: task, resource, old giver, new giver, amount.
    counts: Ints


def lowest_costs(problem: Problem) -> Floats:
    """Per resource, the lowest unit cost among the agents that hold any."""
    return np.where(problem.capacity > 0, problem.unit_cost, problem.unit_cost.max()).min(axis=1)


def prices_of(problem: Problem) -> Floats:
    """Resources x agents: what a unit costs above the cheapest holder's; 0 if none is held."""
    return (problem.unit_cost - lowest_costs(problem)[:, None]) * (problem.capacity > 0)


def network_of(problem: Problem, genes: Genes, served: Flags) -> Network:
    """The network of a valid plan. A task in `served` that has no coalition yet gets its whole
    demand from `missing`."""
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
        journal=np.empty(
            (_JOURNAL_DEPTH * (agents + tasks + _JOURNAL_SPARE) * resources, 5), np.uint32
        ),
        counts=np.zeros(2, np.int64),
    )
    _load(network, problem.demand, genes, served)
    return network


@no_alloc
def _load(network: Network, demand: Ints, genes: Genes, served: Flags) -> None:
    """Give each task its demand from a stand-in, then let its members take over their amounts."""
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
    """Add `amount`, which may be negative, to one flow, and keep `left` and `gives_to` in step."""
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
    """Take back the shifts in the journal, last first. The caller resets `counts[SHIFTS]`."""
    journal = network.journal
    for row in range(network.counts[SHIFTS] - 1, -1, -1):
        task, resource = wide(journal[row, 0]), wide(journal[row, 1])
        amount = wide(journal[row, 4])
        _give(network, task, resource, wide(journal[row, 2]), amount)
        _give(network, task, resource, wide(journal[row, 3]), -amount)


@no_alloc_inlined
def mend(network: Network, resource: int) -> float:
    """Shift units until as few are missing as the coalitions allow, at the least cost.

    Returns the change in cost, or infinity if the journal or the allowance of work ran out first.
    The flow is then still consistent, and can be undone or mended further.

    Givers are relieved dearest first, beginning with `missing`. Another member of one of the
    giver's tasks can take over if it has units left, or if it is in turn relieved at another task,
    and so on. A breadth-first search follows these chains (augmenting paths) to the cheapest agent
    with units left, the taker. If none is cheaper than the giver, the tasks reached are strained.
    They cannot help a cheaper giver either, so later searches skip them.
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
        # Keep room for one more chain, and for the shifts with which a move begins a resource.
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
    """Relieve `giver` along the chain that ends with `taker` at the trail's `last_row`.

    The first walk finds the most that every link can pass on, and the second shifts it. Returns the
    change in cost.
    """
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
    """Mend the resources from `first` on, until the work or the journal runs out. Returns the first
    resource that is not done, from which the next call goes on."""
    network.counts[WORK] = 0
    for resource in range(first, len(network.left)):
        network.counts[SHIFTS] = 0
        if mend(network, resource) == np.inf:
            return resource
    return len(network.left)
