"""A problem as kernels take it, and the value of a plan in that layout.

Kernels hold a plan as `genes[task, resource, agent]`: what one task gets of one resource is then
one run of memory.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ocsg.model.arrays import Floats, Ints
from ocsg.model.instance import Instance
from ocsg.solvers.compiled.casts import unsigned
from ocsg.solvers.compiled.kernel import inlined

Genes = NDArray[np.int32]


class Problem(NamedTuple):
    capacity: Genes  # resources x agents
    demand: Ints  # tasks x resources
    reward: Floats
    unit_cost: Floats  # resources x agents
    communication: Floats
    supply: Ints  # The total per resource.
    scarce: bool  # Equation (3) fails.


def problem_of(instance: Instance) -> Problem:
    return Problem(
        np.array(instance.capacity.T, dtype=np.int32, order="C"),
        instance.demand.copy(),
        instance.reward.copy(),
        np.array(instance.unit_cost.T, order="C"),
        instance.communication.copy(),
        instance.capacity.sum(axis=0),
        bool(instance.shortage.any()),
    )


def genes_of(contributions: Ints) -> Genes:
    return np.array(contributions.transpose(1, 2, 0), dtype=np.int32, order="C")


def contributions_of(genes: Genes) -> Ints:
    return np.array(genes.transpose(2, 0, 1), dtype=np.int64, order="C")


def gene_limits(problem: Problem) -> Genes:
    """The top of each gene's range, equation (7)."""
    return np.minimum(problem.capacity[None], problem.demand[:, :, None]).astype(np.int32)


@inlined
def value_of(problem: Problem, genes: Genes, members: Ints) -> float:
    """Equations (1) and (2) for a valid plan. `members` is scratch space, one per agent."""
    tasks, resources, agents = genes.shape
    total = 0.0
    for task in range(tasks):
        members[:] = 0
        demanded = 0
        for resource in range(resources):
            demanded += problem.demand[task, resource]
            for agent in range(agents):
                members[agent] |= genes[task, resource, agent]
        size = 0
        for agent in range(agents):
            gives = members[agent] != 0
            members[size] = agent
            size += gives
        if size == 0 and demanded > 0:
            continue
        net = problem.reward[task]
        for place in range(size):
            agent = unsigned(members[place])
            cost = 0.0
            for resource in range(resources):
                cost += genes[task, resource, agent] * problem.unit_cost[resource, agent]
            for earlier in range(place):
                cost += problem.communication[agent, unsigned(members[earlier])]
            net -= cost
            if net <= 0:
                break
        total += max(net, 0.0)
    return total
