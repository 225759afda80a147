"""What a contribution tensor is worth: equations (1) and (2) of Gui et al. 2018."""

from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance


@dataclass(frozen=True)
class Score:
    """The accounts per task. An unserved task has zeros throughout."""

    served: Flags
    members: Flags  # agents x tasks
    reward: Floats
    resource_cost: Floats
    communication_cost: Floats

    @property
    def net(self) -> Floats:
        return self.reward - self.resource_cost - self.communication_cost

    @property
    def values(self) -> Floats:
        return np.maximum(self.net, 0.0)

    @property
    def total(self) -> float:
        return float(self.values.sum())


def score(instance: Instance, contributions: Ints) -> Score:
    """A task counts as served when it gets exactly its demand. Capacities are not checked."""
    served = (contributions.sum(axis=0) == instance.demand).all(axis=1)
    members = np.asarray(contributions.any(axis=2))
    resource_cost = np.einsum("ijk,ik->j", contributions, instance.unit_cost)
    communication_cost = np.zeros(len(instance.tasks))
    for task in np.flatnonzero(served):
        coalition = np.flatnonzero(members[:, task])
        communication_cost[task] = instance.communication[coalition[:, None], coalition].sum() / 2
    return Score(
        served, members, instance.reward * served, resource_cost * served, communication_cost
    )
