"""Other sets of tasks that may be worth serving, to be tried by the annealing."""

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.solvers.plans.plan import Plan, Work, margins_of
from ocsg.solvers.plans.problem import Problem
from ocsg.solvers.search.knapsack import packed

_CHILDREN_PER_TASK = 10


def overhead_of(problem: Problem, plan: Plan) -> float:
    """What the plan pays for communication and for not buying at the lowest cost."""
    return float((margins_of(problem) - plan.values)[plan.served].sum())


def other_tasks(
    problem: Problem, plan: Plan, rng: np.random.Generator, *, disjoint: bool
) -> Work[Flags]:
    """The plan's tasks with one more, one fewer or some replaced. The supply covers them."""
    margins, overhead = margins_of(problem), overhead_of(problem, plan)
    served, kind = plan.served.copy(), rng.random()
    waiting = rng.permutation(np.flatnonzero(~served & (margins > 0)))
    unused = problem.supply - problem.demand[served].sum(axis=0)
    fitting = waiting[(problem.demand[waiting] <= unused).all(axis=1)]
    if len(fitting) and (kind < 0.4 or not served.any()):
        served[fitting[0]] = True
    elif kind < 0.6 and served.any() and plan.values[served].min() < overhead / 2:
        # What it frees may save the others more than it earns.
        blurred = plan.values * rng.lognormal(0, 0.5, len(served))
        served[np.where(served, blurred, np.inf).argmin()] = False
    elif disjoint and served.any() and kind < 0.8:
        served[rng.choice(np.flatnonzero(served))] = False
        for task in waiting[: rng.integers(1, 4)]:
            served[task] = True
            served[task] = (problem.demand[served].sum(axis=0) <= problem.supply).all()
    else:
        # Each task's overhead is a guess, and so is what coalitions without overlap leave idle.
        guess = overhead / max(1, served.sum()) * rng.normal(2 * rng.random(), 0.5, len(served))
        idle = unused * rng.random() * disjoint
        supply = problem.supply - idle.astype(np.int64)
        profit, children = (margins - guess) * (margins > 0), _CHILDREN_PER_TASK * len(served)
        served = yield from packed(profit, problem.demand, supply, children, rng)
    return served
