"""Turns a choice of tasks and members into whole amounts, on the problem's true numbers."""

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.model.instance import Instance
from ocsg.model.validation import violations
from ocsg.solvers.highs import HighsError, Program


def cheapest_plan(instance: Instance, members: Flags, served: Flags) -> Ints | None:
    """The cheapest way for these members (agents x tasks) to serve these tasks, if there is one.

    This is a flow problem, so the simplex method only adds and subtracts whole numbers, which is
    exact. Which flow is cheapest depends only on the order of the unit costs. So their ranks stand
    in for them, and costs too close for HiGHS's tolerances are still told apart.
    """
    demand = instance.demand * served[:, None]
    ranks = instance.unit_cost.argsort(axis=0).argsort(axis=0)
    program = Program(solver="simplex")
    gives = program.add_columns(-ranks[:, None], members[..., None] * demand)
    program.add_rows((1, gives.transpose(1, 2, 0)), low=demand, high=demand)
    program.add_rows((1, gives.transpose(0, 2, 1)), high=instance.capacity)
    solution = program.solve_linear()
    if solution is None:
        return None
    plan = np.round(solution[0][gives]).astype(np.int64)
    if violations(instance, plan):
        raise HighsError("its amounts do not add up")
    return plan
