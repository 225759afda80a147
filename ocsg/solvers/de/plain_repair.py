"""The repair of Gui et al. 2018, section 3.3, one move at a time.

This is the repair to read, and the one that the lesson steps through. Runs use `fast_repair.py`,
which reaches the same plan without recording its moves. Both take their random choices, the order
of the tasks and the lots that break ties, from the same two functions.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.model.instance import Instance
from ocsg.solvers.de.fast_repair import lot, order_tasks
from ocsg.solvers.plans.problem import genes_of, problem_of

Kind = Literal[
    "start", "take", "skip", "zero", "cap", "join", "top-up", "outsider", "trim", "leave", "done"
]
NOBODY = -1
# From a kind of move, its task, its resource and an agent. Of the agents with an equal claim to
# that move, the one with the lowest rank goes first.
Rank = Callable[[Kind, int, int, int], float]


@dataclass(frozen=True)
class Move:
    """One move, and how things stand after it. An index that does not apply is NOBODY."""

    kind: Kind
    task: int
    agent: int
    resource: int
    change: int  # What was added to the cell [agent, task, resource].
    rivals: tuple[int, ...]  # Who had an equal claim to this move, and lost by lot.
    tensor: Ints
    remainder: Ints  # agents x resources
    members: Flags  # agents x tasks; nobody until a task's turn.

    @property
    def cell(self) -> tuple[int, int, int]:
        return self.agent, self.task, self.resource


def trace_repair(instance: Instance, tensor: Ints, key: int) -> list[Move]:
    """The moves behind a run's repair, whose order of tasks and lots come from `key`."""
    tasks = len(instance.tasks)
    order, genes = np.zeros(tasks, np.int64), genes_of(np.array(tensor, dtype=np.int64))
    order_tasks(problem_of(instance), genes, key, order, np.empty(tasks))

    def by_lot(kind: Kind, task: int, resource: int, agent: int) -> float:
        # The order of caps, and of leaving, makes no difference to the plan.
        return agent if kind in ("cap", "leave") else lot(key, task, resource, agent)

    return list(moves_in_order(instance, tensor, order.tolist(), by_lot))


def moves_in_order(
    instance: Instance, tensor: Ints, order: Sequence[int], rank: Rank = lambda *claim: 0
) -> Iterator[Move]:
    """A repair without chance: tasks go in `order`, and a tie to the first agent unless `rank`
    says otherwise. It calls no compiled code."""
    return _Repair(instance, tensor, rank).moves(order)


class _Repair:
    def __init__(self, instance: Instance, tensor: Ints, rank: Rank) -> None:
        self.instance, self.rank = instance, rank
        self.tensor = np.array(tensor, dtype=np.int64)
        self.remainder = instance.capacity.copy()
        self.members = np.zeros(instance.shape[:2], dtype=bool)

    def moves(self, order: Sequence[int]) -> Iterator[Move]:
        yield self._move("start")  # Step 1: every remainder is the whole capacity.
        for task in order:
            yield self._move("take", task)
            if (self.instance.demand[task] > self.remainder.sum(axis=0)).any():
                # Our extension: the paper assumes enough supply for all tasks, equation (3).
                self.tensor[:, task] = 0
                yield self._move("skip", task)
                continue
            yield from self._admit(task)  # Step 2.
            for resource in range(len(self.instance.resources)):  # Step 3.
                yield from self._fill(task, resource)
            for resource in range(len(self.instance.resources)):
                yield from self._trim(task, resource)
            # Step 4: whoever now gives nothing leaves the coalition.
            for agent in self._ranked(self.members[:, task] & ~self._givers(task), "leave", task):
                self.members[agent, task] = False
                yield self._move("leave", task, agent)
        yield self._move("done")

    def _admit(self, task: int) -> Iterator[Move]:
        """Equation (8), once no offer is unwanted or more than its agent has left."""
        offers, demand = self.tensor[:, task], self.instance.demand[task]
        for resource, agent in np.argwhere((offers * (demand == 0)).T).tolist():
            change, offers[agent, resource] = -offers[agent, resource], 0
            yield self._move("zero", task, agent, resource, change)
        for resource, too_high in enumerate((offers > self.remainder).T):
            for agent in self._ranked(too_high, "cap", task, resource):
                change = self.remainder[agent, resource] - offers[agent, resource]
                offers[agent, resource] += change
                yield self._move("cap", task, agent, resource, change)
        self.remainder -= offers
        self.members[:, task] = self._givers(task)
        yield self._move("join", task)

    def _fill(self, task: int, resource: int) -> Iterator[Move]:
        """Equation (9) while a member has any left, then (10)."""
        left = self.remainder[:, resource]
        while (short := self._short(task, resource)) > 0:
            able_members = self.members[:, task] & (left > 0)
            kind: Kind = "top-up" if able_members.any() else "outsider"
            able = able_members if kind == "top-up" else left > 0
            agent, *rivals = self._ranked(able & (left == left[able].max()), kind, task, resource)
            self.members[agent, task] = True
            yield self._give(kind, task, agent, resource, min(left[agent], short), rivals)

    def _trim(self, task: int, resource: int) -> Iterator[Move]:
        """Equation (11)."""
        given = self.tensor[:, task, resource]
        while (excess := -self._short(task, resource)) > 0:
            agent, *rivals = self._ranked(given == given[given > 0].min(), "trim", task, resource)
            yield self._give("trim", task, agent, resource, -min(given[agent], excess), rivals)

    def _short(self, task: int, resource: int) -> int:
        return int(self.instance.demand[task, resource] - self.tensor[:, task, resource].sum())

    def _givers(self, task: int) -> Flags:
        return np.asarray(self.tensor[:, task].any(axis=1))

    def _ranked(self, tied: Flags, kind: Kind, task: int, resource: int = NOBODY) -> list[int]:
        agents = np.flatnonzero(tied).tolist()
        return sorted(agents, key=lambda agent: self.rank(kind, task, resource, agent))

    def _give(
        self, kind: Kind, task: int, agent: int, resource: int, change: int, rivals: list[int]
    ) -> Move:
        self.tensor[agent, task, resource] += change
        self.remainder[agent, resource] -= change
        return self._move(kind, task, agent, resource, change, tuple(sorted(rivals)))

    def _move(
        self,
        kind: Kind,
        task: int = NOBODY,
        agent: int = NOBODY,
        resource: int = NOBODY,
        change: int = 0,
        rivals: tuple[int, ...] = (),
    ) -> Move:
        state = self.tensor.copy(), self.remainder.copy(), self.members.copy()
        return Move(kind, task, agent, resource, int(change), rivals, *state)
