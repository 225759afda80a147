"""An upper bound on the value of any plan, from sorting alone: quick at every size.

`limits.py` looks at each task on its own. `packing.py` and `market.py` then each take into account
that the tasks compete for the agents.
"""

from ocsg.model.instance import Instance
from ocsg.model.steps import in_steps
from ocsg.solvers.bounds.limits import TaskLimits, task_limits
from ocsg.solvers.bounds.market import market_bound
from ocsg.solvers.bounds.packing import packing_bound

__all__ = ["bound_from", "cheap_bound", "task_limits"]


def cheap_bound(instance: Instance, disjoint: bool = False) -> float:
    """No plan is worth more. With `disjoint`, no plan with each agent in at most one coalition.

    It is finite even if the rules allow no plan at all.
    """
    return bound_from(task_limits(in_steps(instance)), disjoint)


def bound_from(limits: TaskLimits, disjoint: bool) -> float:
    bound = packing_bound(limits, disjoint)
    if limits.instance.has_rules:
        bound = min(bound, market_bound(limits))
    return limits.money(bound).rounded_down(bound)
