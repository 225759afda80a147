"""What the annealing keeps up to date about its current coalitions."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.solvers.compiled.flows import Network, Places
from ocsg.solvers.compiled.problem import Genes

MOST_TASKS = 64  # An agent's tasks are the bits of one word.

# Places in State.figures.
TEMPERATURE, COOLING, ADAPTATION, VALUE, BEST_VALUE = range(5)
# Places in State.counts.
KEY, MOVES, SERVED, CHANGES, OPENED = range(5)


class State(NamedTuple):
    network: Network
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


def luck_table() -> Floats:
    """Quantiles of the exponential distribution: looking one up is faster than a logarithm."""
    return -np.log((np.arange(4096) + 0.5) / 4096)
