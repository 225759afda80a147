"""Decides whether the rules allow any plan at all. Costs and optional tasks play no part in it."""

import math
import time

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.solvers.bounds import task_limits
from ocsg.solvers.bounds.limits import TaskLimits, usable_amounts
from ocsg.solvers.exact.existence.filling import filled_up
from ocsg.solvers.exact.formulation import Formulation
from ocsg.solvers.exact.relaxation import relaxation_of
from ocsg.solvers.exact.sizes import MOST_ENTRIES, model_entries


class UndecidedError(Exception):
    """The problem is too large, or the time too short, for either answer."""


def first_plan(instance: Instance, disjoint: bool, seconds: float = math.inf) -> Ints | None:
    """A valid plan for a problem in whole steps; None if there is none. Counting and the flow are
    tried even with 0 `seconds`."""
    plan = np.zeros(instance.shape, dtype=np.int64)
    if not instance.must_serve.any():
        return plan
    amounts = _plan_for_all(_duties_only(instance), disjoint, time.monotonic() + seconds)
    if amounts is None:
        return None
    plan[:, instance.must_serve] = amounts
    return plan


def _duties_only(instance: Instance) -> Instance:
    tasks = instance.must_serve
    return Instance(
        capacity=instance.capacity,
        demand=instance.demand[tasks],
        unit_cost=np.zeros(instance.capacity.shape),
        required=np.ones(tasks.sum(), dtype=bool),
        max_members=instance.max_members[tasks],
        max_tasks=instance.max_tasks,
        total=instance.total,
        allowed=instance.allowed[:, tasks],
        pins=instance.pins[:, tasks],
    )


def _plan_for_all(instance: Instance, disjoint: bool, deadline: float) -> Ints | None:
    """By counting, then by a flow that overlooks the limits on members and tasks, then by a MILP.
    The first two are exact at any size of amounts."""
    max_tasks = np.minimum(instance.max_tasks, 1 if disjoint else len(instance.tasks))
    usable = usable_amounts(instance)
    if _too_little(task_limits(instance), usable, max_tasks):
        return None
    plan = _plan_of(instance, np.asarray(usable.any(axis=2)))
    if plan is None:
        return None
    members = np.asarray(plan.any(axis=2))
    crowded, busy = members.sum(axis=0) > instance.max_members, members.sum(axis=1) > max_tasks
    return _plan_by_milp(instance, disjoint, deadline) if crowded.any() or busy.any() else plan


def _plan_of(instance: Instance, members: Flags) -> Ints | None:
    plan = filled_up(instance, members, instance.total, instance.pins)
    return plan if (plan.sum(axis=0) == instance.demand).all() else None


def _too_little(limits: TaskLimits, usable: Ints, max_tasks: Floats) -> bool:
    instance = limits.instance
    # An agent gives most to the tasks that can use most.
    joined = np.arange(usable.shape[1])[::-1] < max_tasks[:, None]
    supply = np.minimum(
        instance.capacity, (np.sort(usable, axis=1) * joined[..., None]).sum(axis=1)
    )
    places = np.minimum(max_tasks, usable.any(axis=2).sum(axis=1))
    return bool(
        not limits.servable.all()
        or (instance.demand.sum(axis=0) > supply.sum(axis=0)).any()
        or instance.demand.sum() > np.minimum(supply.sum(axis=1), instance.total).sum()
        or limits.fewest_members.sum() > places.sum()
        or (instance.pins.any(axis=2).sum(axis=1) > max_tasks).any()
    )


def _plan_by_milp(instance: Instance, disjoint: bool, deadline: float) -> Ints | None:
    if time.monotonic() >= deadline or model_entries(instance) > MOST_ENTRIES:
        raise UndecidedError
    problem = relaxation_of(instance, disjoint)
    formulation = Formulation(problem, heuristics=True)
    members = np.zeros(instance.shape[:2], dtype=bool)
    while True:
        try:
            values = formulation.program.solve_any(deadline - time.monotonic())
        except TimeoutError:
            raise UndecidedError from None
        if values is None:
            return None
        selection = formulation.selection(values)
        members[:, problem.tasks] = selection.members
        plan = _plan_of(instance, members)
        if plan is not None:
            return plan
        formulation.exclude(selection, feasible=False)  # It passed only on rounded amounts.
