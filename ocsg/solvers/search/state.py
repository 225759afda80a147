"""The tables that the annealing keeps up to date, so that it can judge a move by a few look-ups.

Kernels take them as one named tuple. A tuple's fields cannot be assigned to, so the single numbers
that change are kept in two small arrays, `figures` and `counts`, with a name for each place.
"""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.plans.flows import Network, Places
from ocsg.solvers.plans.plan import margins_of
from ocsg.solvers.plans.problem import Genes, Problem
from ocsg.solvers.search.schedule import Schedule

# An agent's tasks are the bits of one 64-bit word, so one annealing can hold no more. Problems with
# more tasks are annealed in parts: see `subproblems.py`.
MOST_TASKS = 64

# Places in State.figures.
TEMPERATURE = 0
VALUE = 1  # What the moves have gained since the start, without the charges for missing units.
BEST_VALUE = 2  # The VALUE of `State.best`; minus infinity until there is one.

# Places in State.counts.
KEY = 0  # The key from which all random draws of this annealing are computed.
MOVES = 1  # How many moves have been tried.
SERVED = 2  # How many tasks are served. No move changes this number.
CHANGES = 3  # How many rows of `State.changes` the proposed move fills.
OPENED = 4  # The unserved task that the proposed move would serve, or -1.


class State(NamedTuple):
    network: Network
    schedule: Schedule
    capacity: Ints  # agents x resources
    demand: Ints  # tasks x resources
    margin: Floats
    communication: Floats
    disjoint: bool
    tasks: Places  # The tasks worth serving, with the counts[SERVED] served ones first.
    joined: Ints  # Per agent: bit t is set if the agent is a member of task t.
    links: Floats  # tasks x agents: what it costs the agent to talk to all the task's members
    cover: Ints  # tasks x resources: the members' holdings, added up
    unused: Ints  # Per resource: the supply less the served tasks' demand.
    # tasks x resources: what one more unit, given to the task for free, would save. It is infinite
    # where that unit would stand in for a missing one.
    strain: Floats
    spent: Floats  # Per resource: what the given units cost above the cheapest holder's rate.
    top_price: Floats  # Per resource: the price of the dearest holder.
    penalty: Floats  # Per resource: the charge for a missing unit, on top of `top_price`.
    # The proposed move, as rows of task, agent, and 1 for joining or 0 for leaving. The rows of one
    # task stand together.
    changes: Places
    # Per resource: a lower bound on what the proposed move adds to `spent` and the charges. Once a
    # move is accepted, it holds the true change in `spent` instead.
    least_change: Floats
    best: Genes  # The best flow so far in which nothing is missing.
    figures: Floats
    counts: Ints


def state_of(
    problem: Problem,
    network: Network,
    served: Flags,
    schedule: Schedule,
    key: int,
    *,
    disjoint: bool,
) -> State:
    """A new state. The tables that depend on the coalitions are left for `begin` to fill."""
    tasks, (resources, agents) = len(served), problem.capacity.shape
    margins = margins_of(problem)
    waiting = ~served & (margins > 0)
    return State(
        network=network,
        schedule=schedule,
        capacity=np.array(problem.capacity.T, np.int64, order="C"),
        demand=problem.demand,
        margin=margins,
        communication=problem.communication,
        disjoint=disjoint,
        tasks=np.concatenate([served.nonzero()[0], waiting.nonzero()[0]]).astype(np.uint16),
        joined=np.zeros(agents, np.int64),
        links=np.zeros((tasks, agents)),
        cover=np.zeros((tasks, resources), np.int64),
        unused=problem.supply - problem.demand[served].sum(axis=0),
        strain=np.zeros((tasks, resources)),
        spent=(network.price[:, :-2] * (problem.capacity - network.left[:, :-2])).sum(axis=1),
        top_price=network.price.max(axis=1),
        penalty=schedule.first_penalty.copy(),
        # A move writes at most two rows per agent (trading tasks) or per task (swapping agents).
        changes=np.zeros((2 * (agents + tasks), 3), np.uint16),
        least_change=np.zeros(resources),
        best=np.empty((tasks, resources, agents), np.int32),
        figures=np.array([schedule.first_temperature, 0.0, -np.inf]),
        counts=np.array([key, 0, served.sum(), 0, -1], np.int64),
    )
