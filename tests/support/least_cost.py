"""The cheapest amounts for a plan's coalitions, by linear programming."""

import numpy as np
from scipy.optimize import linprog


def least_resource_cost(solution):
    instance, members = solution.instance, solution.score.members
    agents, tasks = members.nonzero()
    if not len(agents):
        return 0.0
    served = np.unique(tasks)
    return sum(
        linprog(
            instance.unit_cost[agents, resource],
            A_ub=np.arange(len(members))[:, None] == agents,
            b_ub=instance.capacity[:, resource],
            A_eq=served[:, None] == tasks,
            b_eq=instance.demand[served, resource],
        ).fun
        for resource in range(len(instance.resources))
    )
