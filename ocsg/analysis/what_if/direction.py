"""Which way a change can move the best value, seen from the two problems alone."""

import numpy as np

from ocsg.model.amounts import rounded
from ocsg.model.instance import Instance


def may_be_worth_more(instance: Instance, other: Instance) -> bool:
    """If not, every valid plan for `instance` is valid for `other`, and worth as much there.

    The two may differ in holdings, rewards, communication and rules. A rule of `other` that no
    plan for `instance` could break anyway makes no difference.
    """
    # A seat is one agent's place in one task. It is open if the agent has something to give there.
    open_seats = instance.allowed & ((instance.capacity > 0) @ (instance.demand > 0).T)
    most_given = rounded(np.minimum(instance.capacity, instance.demand.sum(axis=0)).sum(axis=1))
    advantages = (
        instance.capacity > other.capacity,
        instance.reward > other.reward,
        instance.communication < other.communication,
        other.must_serve & ~instance.must_serve,
        other.uses("pins") and instance.pins < other.pins,
        open_seats & ~other.allowed,
        np.minimum(instance.max_members, open_seats.sum(axis=0)) > other.max_members,
        np.minimum(instance.max_tasks, open_seats.sum(axis=1)) > other.max_tasks,
        np.minimum(instance.total, most_given) > other.total,
    )
    return any(np.any(advantage) for advantage in advantages)
