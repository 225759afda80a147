"""Serve the tasks one after another, each by the agents that cover most for the least cost."""

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.solvers.compiled.no_alloc import no_alloc
from ocsg.solvers.greedy.team import Draft, complete_team, draft_of
from ocsg.solvers.plans.flows import MOST_WORK
from ocsg.solvers.plans.plan import Plan, Work, cheapest, margins_of, plan_of
from ocsg.solvers.plans.problem import Problem

_MOST_WORK = 8 * MOST_WORK  # In one call. A look at a holding is far quicker than a flow's step.


def task_order(problem: Problem, *, disjoint: bool) -> Ints:
    """The tasks worth serving, best first: by margin, or by margin per share of what is short."""
    margins = margins_of(problem)
    supply = np.maximum(problem.supply, 1)
    pressure = problem.demand[margins > 0].sum(axis=0) / supply
    weights = pressure * ((pressure > 1) | disjoint)
    shares = (problem.demand / supply * weights).sum(axis=1)
    order = np.argsort(-margins / (shares + 1e-12), kind="stable")
    return order[margins[order] > 0]


def completed(problem: Problem, plan: Plan, order: Ints, *, disjoint: bool) -> Work[Plan]:
    """`plan`, and those of the tasks in `order` that what it leaves can serve at a profit, all
    with the cheapest amounts. A task that is not served may have a part of its amounts already."""
    plan = yield from _extended(problem, plan, order, disjoint)
    return (yield from cheapest(problem, plan))


def _extended(problem: Problem, plan: Plan, order: Ints, disjoint: bool) -> Work[Plan]:
    left = problem.capacity - plan.genes.sum(axis=0, dtype=np.int32)
    if disjoint:
        left *= (left == problem.capacity).all(axis=0)
    order = order[~plan.served[order]]
    given = plan.genes[order].sum(axis=2)
    order = order[(problem.demand[order] - given <= left.sum(axis=1)).all(axis=1)]
    if not len(order) and not given.any():
        return plan
    draft, margins = draft_of(problem, plan.genes.copy(), left), margins_of(problem)
    done = 0
    while (done := _serve(problem, draft, margins, order, done, disjoint)) < len(order):
        yield 1
    return plan_of(problem, draft.genes)


@no_alloc
def _serve(
    problem: Problem, draft: Draft, margins: Floats, order: Ints, first: int, disjoint: bool
) -> int:
    """Work through `order` from `first` on, for a while. Returns where to go on."""
    resources, agents = draft.left.shape
    work = 0
    for turn in range(first, len(order)):
        if work > _MOST_WORK:
            return turn
        served = complete_team(problem, draft, order[turn], margins[order[turn]])
        for agent in range(agents):
            if draft.joined[agent]:
                work += agents * resources  # Choosing it took a look at everyone's holdings.
                for resource in range(resources if served and disjoint else 0):
                    draft.left[resource, agent] = 0
    return len(order)
