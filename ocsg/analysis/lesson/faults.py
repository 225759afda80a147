"""What is wrong with a tensor, in a student's words."""

from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted, listed


@dataclass(frozen=True)
class Faults:
    conflicts: list[str]
    shortfalls: list[str]
    surpluses: list[str]

    @property
    def found(self) -> list[str]:
        return [*self.conflicts, *self.shortfalls, *self.surpluses]

    @property
    def tally(self) -> str:
        kinds = (self.conflicts, "conflict"), (self.shortfalls, "shortfall")
        counts = [counted(len(found), noun) for found, noun in kinds if found]
        if extra := len(self.surpluses):
            counts.append(f"{extra} surplus{'es' * (extra > 1)}")
        return listed(counts)


def faults_of(instance: Instance, tensor: Ints) -> Faults:
    """A task that gets nothing at all is unserved, which is no fault."""
    agents, tasks, resources = instance.agents, instance.tasks, instance.resources
    given, received = tensor.sum(axis=1), tensor.sum(axis=0)
    extra = (received - instance.demand) * received.any(axis=1, keepdims=True)
    return Faults(
        [
            f"{agents[i]} gives {given[i, k]} {resources[k]} but holds {instance.capacity[i, k]}"
            for i, k in np.argwhere(given > instance.capacity)
        ],
        [f"{tasks[j]} is {-extra[j, k]} {resources[k]} short" for j, k in np.argwhere(extra < 0)],
        [
            f"{tasks[j]} gets {extra[j, k]} {resources[k]} more than it needs"
            for j, k in np.argwhere(extra > 0)
        ],
    )
