"""Another set of tasks that may be worth serving, to be tried by the annealing."""

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.solvers.plans.plan import Work
from ocsg.solvers.plans.problem import Problem
from ocsg.solvers.plans.rules import Rules
from ocsg.solvers.search.knapsack import ITERATIONS_PER_CHILD, packed
from ocsg.solvers.search.task_choice import CHILDREN_PER_TASK, MOST_OVERHEAD, OVERHEAD_SPREAD
from ocsg.solvers.search.with_rules.board import Board


class TaskChoice:
    def __init__(self, problem: Problem, rules: Rules, board: Board) -> None:
        self._tasks = board.tasks
        # The agents' totals act as one more resource.
        self._demand = np.column_stack([problem.demand, problem.demand.sum(axis=1)])
        held = np.minimum(problem.capacity, rules.total).sum(axis=1)
        self._supply = np.append(held, rules.total.sum())

    def overhead(self, served: Flags, value: float) -> float:
        """What a plan of this value pays beyond the lowest prices."""
        earning = served | ~self._demand.any(axis=1)
        return max(0.0, float(self._tasks.margin[earning].sum()) - value)

    def other_tasks(
        self, served: Flags, overhead_per_task: float, effort: float, rng: np.random.Generator
    ) -> Work[Flags]:
        """The required tasks, and a knapsack's choice among the others on their margins less a
        guess at their overhead. Whether good coalitions exist is for the annealing to find."""
        tasks, demand = self._tasks, self._demand
        # The overhead may be the same for each task, grow with its size, or lie in between.
        sizes = (demand[:, -1] / max(1, demand[:, -1].mean())) ** rng.random()
        factors = rng.normal(MOST_OVERHEAD * rng.random(), OVERHEAD_SPREAD, len(tasks))
        profit = (tasks.margin - overhead_per_task * sizes * factors) * tasks.optional
        # Rules may keep units from where they are needed, so half the time hold back idle ones.
        idle = np.maximum(self._supply - demand[served].sum(axis=0), 0)
        held_back = (idle * max(0, rng.uniform(-1, 1))).astype(np.int64)
        supply = np.maximum(self._supply - held_back - demand[tasks.required].sum(axis=0), 0)
        # Without overhead the knapsack is the whole problem, and its budget grows with the effort.
        children = CHILDREN_PER_TASK + (0 if overhead_per_task else effort / ITERATIONS_PER_CHILD)
        chosen = yield from packed(profit, demand, supply, int(children * len(tasks)), rng)
        return np.asarray(chosen | tasks.required)
