"""What the repair and the fitness need for a problem with rules."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.solvers.plans.problem import Genes
from ocsg.solvers.plans.rules import Rules, rules_for_kernels


class Unpinned(NamedTuple):
    """What is left to decide once the pins are given."""

    capacity: Ints  # resources x agents
    demand: Ints  # tasks x resources
    total: Ints  # Per agent.
    jobs_left: Ints  # Per agent: how many more tasks it may join.
    pinned: Flags  # tasks x agents: members from the start.


class Ledger(NamedTuple):
    """Scratch space."""

    total_left: Ints  # Per agent.
    jobs_left: Ints  # Per agent.
    # For the task at hand.
    room: Genes  # resources x agents: what each may still give it.
    spare: Ints  # Per agent: what it may still give it over all resources.
    short: Ints  # Per resource.
    # For the plan as a whole.
    members: Flags  # tasks x agents
    values: Floats  # Per task.


class Extension(NamedTuple):
    rules: Rules
    unpinned: Unpinned
    ledger: Ledger


def extension_for(instance: Instance) -> Extension | None:
    """None for a problem without rules. Numba then compiles the paper's branches alone."""
    if not instance.has_rules:
        return None
    agents, tasks, resources = instance.shape
    rules = rules_for_kernels(instance)
    pinned = np.asarray(rules.pins.any(axis=1))
    unpinned = Unpinned(
        np.ascontiguousarray(instance.capacity.T - rules.pins.sum(axis=0)),
        instance.demand - rules.pins.sum(axis=2),
        rules.total - rules.pins.sum(axis=(0, 1)),
        rules.max_tasks - pinned.sum(axis=0),
        pinned,
    )
    ledger = Ledger(
        total_left=np.empty(agents, np.int64),
        jobs_left=np.empty(agents, np.int64),
        room=np.empty((resources, agents), np.int32),
        spare=np.empty(agents, np.int64),
        short=np.empty(resources, np.int64),
        members=np.empty((tasks, agents), np.bool_),
        values=np.empty(tasks),
    )
    return Extension(rules, unpinned, ledger)
