"""What the tasks compete for, as the rows of a linear program whose columns are coalitions."""

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import Relaxation


class SharedLimits:
    """Each agent has a block of rows, which limit what it gives of each resource; its memberships;
    its total, if anyone has one; and its share in each task, if anyone has a fixed cost. One more
    row limits the number of served tasks. Any fees of 0 or more on these rows make prices."""

    def __init__(self, problem: Relaxation) -> None:
        self._problem = problem
        agents, tasks = problem.useful.shape
        self._totals, self._seats = int(problem.has_total.any()), int(problem.fixed_cost.any())
        self._bulk = problem.bulk / problem.bulk.max()
        total = np.tile(problem.total[:, None] / problem.bulk.max(), self._totals)
        seats = np.ones((agents, tasks * self._seats))
        self.blocks = np.column_stack([problem.capacity, problem.max_tasks, total, seats])
        self.rows = np.arange(self.blocks.size).reshape(self.blocks.shape)
        self.limits = np.append(self.blocks, problem.most_tasks)

    def columns(self, task: int, members: Flags, amounts: Ints) -> tuple[Floats, Floats]:
        """Per coalition that gives these amounts: what it earns, and its entries in the rows."""
        problem = self._problem
        outlay = problem.overhead(task, members) + np.tensordot(amounts, problem.price[:, task])
        overall = np.tile((amounts @ self._bulk)[..., None], self._totals)
        seats = members[..., None] * (np.arange(len(problem.tasks) * self._seats) == task)
        uses = np.dstack([amounts, members, overall, seats]).reshape(-1, self.blocks.size)
        return problem.reward[task] - outlay, np.column_stack([uses, np.ones(len(uses))])

    def profits(self, fees: Floats) -> Floats:
        """Per agent: the fees for all that it has, less its fixed cost."""
        return (fees[self.rows] * self.blocks).sum(axis=1) - self._problem.fixed_cost

    def prices(self, fees: Floats) -> Prices:
        """The prices that these fees stand for. `cheapest` is 0 until a search shows more."""
        problem, place = self._problem, fees[self.rows.size]
        ends = np.cumsum([len(self._bulk), 1, self._totals])
        holding, membership, total, seat = np.split(fees[self.rows], ends, axis=1)
        holding = holding + total.sum(axis=1, keepdims=True) * self._bulk
        # An agent whose fees do not cover its fixed cost stays out.
        rents = np.maximum(self.profits(fees), 0)
        return Prices(
            amount=problem.price + holding[:, None],
            member=problem.joining_cost + membership + (seat if self._seats else 0),
            reward=problem.reward - place,
            rent=float(rents.sum() + place * problem.most_tasks),
            cheapest=np.zeros(len(problem.tasks)),
            required=problem.required,
        )
