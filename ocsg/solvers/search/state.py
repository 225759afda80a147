"""What the annealing keeps up to date about its current coalitions."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.plans.flows import Network, Places
from ocsg.solvers.plans.plan import margins_of
from ocsg.solvers.plans.problem import Genes, Problem
from ocsg.solvers.search.schedule import Schedule

MOST_TASKS = 64  # An agent's tasks are the bits of one word.

# Places in State.figures.
TEMPERATURE, VALUE, BEST_VALUE = range(3)  # Values count from the start's.
# Places in State.counts. OPENED is the unserved task that the move at hand serves, or -1.
KEY, MOVES, SERVED, CHANGES, OPENED = range(5)


class State(NamedTuple):
    network: Network
    schedule: Schedule
    capacity: Ints  # agents x resources
    demand: Ints  # tasks x resources
    margin: Floats
    communication: Floats
    disjoint: bool
    tasks: Places  # Those worth serving; the first counts[SERVED] are served.
    joined: Ints  # Per agent, its tasks as bits.
    links: Floats  # tasks x agents: the agent's communication with the task's members
    cover: Ints  # tasks x resources: all that the members hold
    unused: Ints  # Per resource: the supply less the served tasks' demand.
    strain: Floats  # tasks x resources: the most that one more unit would save
    spent: Floats  # Per resource: the cost above the cheapest holder's.
    top_price: Floats
    penalty: Floats  # Per resource: the charge for a missing unit, on top of `top_price`.
    # The move at hand: who joins or leaves which task, task by task; and per resource, the least
    # by which it can change the costs and charges.
    changes: Places  # Rows of task, agent, and 1 for joining.
    least: Floats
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
    """The tables that depend on the coalitions are left for `begin` to fill."""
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
        changes=np.zeros((2 * (agents + tasks), 3), np.uint16),
        least=np.zeros(resources),
        best=np.empty((tasks, resources, agents), np.int32),
        figures=np.array([schedule.first_temperature, 0.0, -np.inf]),
        counts=np.array([key, 0, served.sum(), 0, -1], np.int64),
    )
