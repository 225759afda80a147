"""What a contribution tensor is worth: equations (1) and (2) of Gui et al. 2018, and our costs.

This is the one definition of the objective. Pages, reports and tables list whatever cost items it
gives, and the solvers' faster copies are tested against it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ocsg.model.amounts import rounded
from ocsg.model.arrays import Amounts, Flags, Floats
from ocsg.model.frozen import Remade, read_only
from ocsg.model.instance import Instance


@dataclass(frozen=True)
class CostItem(Remade):
    key: str  # Its column in tables, such as "resource_cost".
    subject: str  # What it is paid for, as in "21 for resources".
    meaning: str  # How it is worked out, in a sentence.
    amounts: Floats  # Per task, or else per agent.
    per_task: bool = True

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
    required: Flags  # A loss on these counts in full.
    costs: tuple[CostItem, ...]  # Those of the paper's model, and any others that the problem has.

    def __post_init__(self) -> None:
        for array in self.served, self.members, self.reward, self.required:
            read_only(array)

    @property
    def task_costs(self) -> tuple[CostItem, ...]:
        return tuple(cost for cost in self.costs if cost.per_task)

    @property
    def agent_costs(self) -> tuple[CostItem, ...]:
        return tuple(cost for cost in self.costs if not cost.per_task)

    @property
    def net(self) -> Floats:
        net = self.reward
        for cost in self.task_costs:
            net = net - cost.amounts
        return net

    @property
    def values(self) -> Floats:
        return np.maximum(self.net, np.where(self.required, -np.inf, 0.0))

    @property
    def written_off(self) -> float:
        """The losses that count as 0. The rewards, less the costs, plus this make the total."""
        return float((self.values - self.net).sum())

    @property
    def total(self) -> float:
        return float(self.values.sum()) - sum(cost.total for cost in self.agent_costs)

    @property
    def turnover(self) -> float:
        """All the money that counts towards the total. Rounding errors grow with it."""
        counted = self.required | (self.net > 0)
        sums = (2 * self.reward - self.net) @ counted
        return float(sums) + sum(cost.total for cost in self.agent_costs)

    @property
    def resource_cost(self) -> Floats:
        return self._amounts("resource_cost")

    @property
    def communication_cost(self) -> Floats:
        return self._amounts("communication_cost")

    def _amounts(self, key: str) -> Floats:
        return next(cost.amounts for cost in self.costs if cost.key == key)


def score(instance: Instance, contributions: Amounts) -> Score:
    """A task counts as served when it gets exactly its demand. No rule is checked."""
    served = (rounded(contributions.sum(axis=0)) == instance.demand).all(axis=1)
    members = np.asarray(contributions.any(axis=2))
    costs = tuple(_cost_items(instance, contributions, members, served))
    return Score(served, members, instance.reward * served, instance.must_serve, costs)


def amount_costs(instance: Instance, contributions: Amounts) -> Floats:
    """What each amount of a plan costs, with its delivery: agents x tasks x resources."""
    return contributions * instance.price


def _cost_items(
    instance: Instance, contributions: Amounts, members: Flags, served: Flags
) -> Iterator[CostItem]:
    yield CostItem(
        "resource_cost",
        "resources",
        "Resource cost is each unit given times its agent's unit cost.",
        np.einsum("ijk,ik->j", contributions, instance.unit_cost) * served,
    )
    if instance.uses("delivery_cost"):
        yield CostItem(
            "delivery_cost",
            "delivery",
            "Delivery is paid per unit, from its agent to its task.",
            np.einsum("ijk,ijk->j", contributions, instance.delivery_cost) * served,
        )
    if instance.uses("joining_cost"):
        yield CostItem(
            "joining_cost",
            "joining",
            "Joining is paid once for each member of a coalition.",
            (members * instance.joining_cost).sum(axis=0) * served,
        )
    yield CostItem(
        "communication_cost",
        "communication",
        "Communication adds up the cost of every pair in the coalition.",
        _pair_costs(instance.communication, members & served),
    )
    if instance.uses("fixed_cost"):
        yield CostItem(
            "fixed_cost",
            "using agents at all",
            "A fixed cost is paid once for each agent that gives anything.",
            members.any(axis=1) * instance.fixed_cost,
            per_task=False,
        )


def _pair_costs(communication: Floats, members: Flags) -> Floats:
    costs = np.zeros(members.shape[1])
    for task in np.flatnonzero(members.any(axis=0)):
        coalition = np.flatnonzero(members[:, task])
        costs[task] = communication[coalition[:, None], coalition].sum() / 2
    return costs
