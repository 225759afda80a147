"""Turns a choice of tasks and members into whole amounts, on the problem's true numbers."""

import math

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.solvers.highs import HighsError, Program

# The dearest price is scaled to about 2 to this power, so HiGHS's tolerance is 10^-15 of it.
_PRICE_BITS, _PRICE_TOLERANCE = 20, 1e-9
_FAR_CHEAPER = 100  # A flow is found again if its prices can be scaled up by more than this.


def cheapest_plan(instance: Instance, members: Flags, served: Flags) -> Ints | None:
    """The cheapest way for these members (agents x tasks) to serve these tasks, if there is one.
    It keeps the pins and totals; who may be a member is for the caller to decide."""
    if not (instance.uses("delivery_cost") or instance.uses("total")):
        # Only the order of the unit costs matters. So their ranks stand in for them, and costs too
        # close for HiGHS's tolerances are still told apart.
        ranks = instance.unit_cost.argsort(axis=0).argsort(axis=0)
        return _flow(instance, members, served, ranks[:, None])
    price = instance.price * members[..., None]
    while True:
        top = price.max()
        plan = _flow(instance, members, served, np.ldexp(price, _PRICE_BITS - math.frexp(top)[1]))
        if plan is None:
            return None
        # A prohibitive price drowns the differences between the others. Any detour passes each node
        # of the flow once at most, so it is still avoided when capped at this.
        nodes = len(instance.agents) + instance.capacity.size + instance.demand.size + 2
        cap = nodes * price.max(where=plan > instance.pins, initial=0)
        if not 0 < cap * _FAR_CHEAPER < top:
            return plan
        price = np.minimum(price, cap)


def _flow(instance: Instance, members: Flags, served: Flags, price: Floats | Ints) -> Ints | None:
    """In a flow problem the simplex method only adds and subtracts whole amounts, which is
    exact."""
    demand = instance.demand * served[:, None]
    most = members[..., None] * demand
    if (instance.pins > most).any():
        return None
    program = Program(solver="simplex", dual_feasibility_tolerance=_PRICE_TOLERANCE)
    gives = program.add_columns(-price, most, lower=instance.pins)
    program.add_rows((1, gives.transpose(1, 2, 0)), low=demand, high=demand)
    program.add_rows((1, gives.transpose(0, 2, 1)), high=instance.capacity)
    limited = np.isfinite(instance.total)
    program.add_rows((1, gives.reshape(len(gives), -1)[limited]), high=instance.total[limited])
    solution = program.solve_linear()
    if solution is None:
        return None
    plan = np.round(solution[0][gives]).astype(np.int64)
    left = instance.capacity - plan.sum(axis=1)
    if (plan.sum(axis=0) != demand).any() or (left < 0).any():
        raise HighsError("its amounts do not add up")
    return plan
