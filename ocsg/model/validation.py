"""Which rules of the model a contribution tensor breaks."""

import numpy as np

from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance


def violations(instance: Instance, contributions: Ints) -> list[str]:
    """One sentence per broken rule; none for a valid tensor."""
    if contributions.shape != instance.shape:
        return [f"The tensor has shape {contributions.shape}; the problem needs {instance.shape}."]
    agents, tasks, resources = instance.agents, instance.tasks, instance.resources
    unusable = (contributions < 0) | (contributions != np.floor(contributions))
    found = [
        f"Agent '{agents[i]}' gives {contributions[i, j, k]} '{resources[k]}' to '{tasks[j]}'; "
        "amounts are whole numbers, none negative."
        for i, j, k in np.argwhere(unusable)
    ]
    given, received = contributions.sum(axis=1), contributions.sum(axis=0)
    found += [
        f"Agent '{agents[i]}' gives {given[i, k]:,} '{resources[k]}' "
        f"but holds {instance.capacity[i, k]:,}."
        for i, k in np.argwhere(given > instance.capacity)
    ]
    begun = received.any(axis=1, keepdims=True)
    found += [
        f"Task '{tasks[j]}' gets {received[j, k]:,} '{resources[k]}' "
        f"but needs exactly {instance.demand[j, k]:,}."
        for j, k in np.argwhere(begun & (received != instance.demand))
    ]
    return found
