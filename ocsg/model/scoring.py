"""What a contribution tensor is worth: equations (1) and (2) of Gui et al. 2018.

This is the one definition of the objective. Pages, reports and tables list whatever cost items it
gives, and the solvers' faster copies are tested against it.
"""

from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.frozen import Remade, read_only
from ocsg.model.instance import Instance


@dataclass(frozen=True)
class CostItem(Remade):
    key: str  # Its column in tables, such as "resource_cost".
    subject: str  # What it is paid for, as in "21 for resources".
    meaning: str  # How it is worked out, in a sentence.
    amounts: Floats  # Per task.

    def __post_init__(self) -> None:
        read_only(self.amounts)

    @property
    def label(self) -> str:
        return self.key.replace("_", " ").capitalize()

    @property
    def total(self) -> float:
        return float(self.amounts.sum())


@dataclass(frozen=True)
class Score(Remade):
    """The accounts per task. An unserved task has zeros throughout."""

    served: Flags
    members: Flags  # agents x tasks
    reward: Floats
    costs: tuple[CostItem, ...]

    def __post_init__(self) -> None:
        for array in self.served, self.members, self.reward:
            read_only(array)

    @property
    def net(self) -> Floats:
        net = self.reward
        for cost in self.costs:
            net = net - cost.amounts
        return net

    @property
    def values(self) -> Floats:
        return np.maximum(self.net, 0.0)

    @property
    def written_off(self) -> float:
        """The losses that count as 0. The rewards, less the costs, plus this make the total."""
        return float((self.values - self.net).sum())

    @property
    def total(self) -> float:
        return float(self.values.sum())

    @property
    def resource_cost(self) -> Floats:
        return self._amounts("resource_cost")

    @property
    def communication_cost(self) -> Floats:
        return self._amounts("communication_cost")

    def _amounts(self, key: str) -> Floats:
        return next(cost.amounts for cost in self.costs if cost.key == key)


def score(instance: Instance, contributions: Ints) -> Score:
    """A task counts as served when it gets exactly its demand. Capacities are not checked."""
    served = (contributions.sum(axis=0) == instance.demand).all(axis=1)
    members = np.asarray(contributions.any(axis=2))
    costs = (
        CostItem(
            "resource_cost",
            "resources",
            "Resource cost is each unit given times its agent's unit cost.",
            np.einsum("ijk,ik->j", contributions, instance.unit_cost) * served,
        ),
        CostItem(
            "communication_cost",
            "communication",
            "Communication adds up the cost of every pair in the coalition.",
            _pair_costs(instance.communication, members & served),
        ),
    )
    return Score(served, members, instance.reward * served, costs)


def amount_costs(instance: Instance, contributions: Ints) -> Floats:
    """What each amount of a plan costs: agents x tasks x resources."""
    return contributions * instance.unit_cost[:, None]


def _pair_costs(communication: Floats, members: Flags) -> Floats:
    costs = np.zeros(members.shape[1])
    for task in np.flatnonzero(members.any(axis=0)):
        coalition = np.flatnonzero(members[:, task])
        costs[task] = communication[coalition[:, None], coalition].sum() / 2
    return costs
