"""The cheapest amounts where communication is free, so that anyone may join any coalition."""

import numpy as np

from ocsg.solvers.plans.plan import Plan, plan_of
from ocsg.solvers.plans.problem import Problem


def from_cheapest_holders(problem: Problem, plan: Plan) -> Plan:
    """Serve the plan's tasks with the cheapest units there are.

    Per resource, picture the units in a row from cheapest to dearest, and the tasks' demands laid
    end to end beside them. An agent gives a task as many units as their two stretches share.
    """
    genes = np.zeros_like(plan.genes)
    for resource, costs in enumerate(problem.unit_cost):
        holders = np.argsort(costs, kind="stable")
        held = problem.capacity[resource, holders].astype(np.int64)
        asked = (problem.demand[:, resource] * plan.served)[:, None]
        held_up_to, asked_up_to = held.cumsum(), asked.cumsum(axis=0)
        last = np.minimum(held_up_to, asked_up_to)
        first = np.maximum(held_up_to - held, asked_up_to - asked)
        genes[:, resource, holders] = np.maximum(last - first, 0)
    dealt = plan_of(problem, genes)
    # A task that earns nothing at these costs has freed its units for the others.
    return dealt if (dealt.served == plan.served).all() else from_cheapest_holders(problem, dealt)
