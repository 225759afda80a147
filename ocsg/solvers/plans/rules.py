"""A problem's rules and further costs as kernels take them, in the layout of `problem.py`."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.solvers.plans.problem import Genes, genes_of


class Rules(NamedTuple):
    """A limit that the problem lacks is set to one that no plan can reach."""

    required: Flags  # Per task; pinned tasks too.
    max_members: Ints  # Per task.
    max_tasks: Ints  # Per agent.
    total: Ints  # Per agent.
    fixed_cost: Floats  # Per agent.
    allowed: Flags  # tasks x agents
    joining_cost: Floats  # tasks x agents
    price: Floats  # tasks x resources x agents: the unit cost and the delivery cost together
    pins: Genes


def rules_for_kernels(instance: Instance, *, disjoint: bool = False) -> Rules:
    """For a problem in whole steps."""
    agents, tasks, _ = instance.shape
    return Rules(
        required=instance.must_serve.copy(),
        max_members=np.minimum(instance.max_members, agents).astype(np.int64),
        max_tasks=np.minimum(instance.max_tasks, 1 if disjoint else tasks).astype(np.int64),
        total=np.minimum(instance.total, instance.capacity.sum(axis=1)).astype(np.int64),
        fixed_cost=np.array(instance.fixed_cost),
        allowed=np.array(instance.allowed.T, order="C"),
        joining_cost=np.array(instance.joining_cost.T, order="C"),
        price=np.array(instance.price.transpose(1, 2, 0), order="C"),
        pins=genes_of(instance.pins),
    )
