"""Other sets of tasks that may be worth serving, to be tried by the annealing."""

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.solvers.plans.plan import Plan, Work, margins_of
from ocsg.solvers.plans.problem import Problem
from ocsg.solvers.search.knapsack import packed

# One uniform draw picks the kind of change: the first kind whose limit lies above the draw and
# which is possible. The knapsack takes the rest. The first three are cheap and stay near the plan;
# only the knapsack can reach a very different set, but most of its sets are worse.
_ADD_BELOW, _DROP_BELOW, _EXCHANGE_BELOW = 0.4, 0.6, 0.8
# Dropping a task can only pay by lowering the others' overhead, so it is tried only if some task
# earns less than this share of the overhead. A higher share spends trials on hopeless drops.
_WEAK_SHARE = 0.5
# Noise on the tasks' values when the weakest is picked, as the deviation of its logarithm. With
# none the same task would be picked every time; with much more, strong tasks as often as weak.
_VALUE_SPREAD = 0.5
# An exchange tries to bring in up to this many tasks. The agents of one seldom suffice for more.
_MOST_BROUGHT_IN = 3
# The knapsack guesses each task's overhead in units of the plan's average: a common level between 0
# and MOST_OVERHEAD, plus noise per task. Less noise gives the same set again and again, and much
# more drowns the margins.
MOST_OVERHEAD, OVERHEAD_SPREAD = 2, 0.5
# The knapsack's budget is small, because it runs in many trials and its profits are only guesses.
CHILDREN_PER_TASK = 10


def overhead_of(problem: Problem, plan: Plan) -> float:
    """What the plan pays for communication and for not buying at the lowest cost."""
    return float((margins_of(problem) - plan.values)[plan.served].sum())


def other_tasks(
    problem: Problem, plan: Plan, rng: np.random.Generator, *, disjoint: bool
) -> Work[Flags]:
    """A random set of tasks to try in place of the plan's, which it may happen to equal.

    The total supply covers its demand. Whether good coalitions exist is for the annealing to find.
    """
    margins, overhead = margins_of(problem), overhead_of(problem, plan)
    served, kind = plan.served.copy(), rng.random()
    waiting = rng.permutation(np.flatnonzero(~served & (margins > 0)))
    unused = problem.supply - problem.demand[served].sum(axis=0)
    fitting = waiting[(problem.demand[waiting] <= unused).all(axis=1)]
    if len(fitting) and (kind < _ADD_BELOW or not served.any()):
        served[fitting[0]] = True
    elif kind < _DROP_BELOW and served.any() and plan.values[served].min() < overhead * _WEAK_SHARE:
        # Drop a weak task: the agents that it frees may save the others more than it earns.
        blurred = plan.values * rng.lognormal(0, _VALUE_SPREAD, len(served))
        served[np.where(served, blurred, np.inf).argmin()] = False
    elif disjoint and served.any() and kind < _EXCHANGE_BELOW:
        # Without overlap, agents run out before units do. Exchange a task for a few others.
        served[rng.choice(np.flatnonzero(served))] = False
        for task in waiting[: rng.integers(1, _MOST_BROUGHT_IN + 1)]:
            served[task] = True
            served[task] = (problem.demand[served].sum(axis=0) <= problem.supply).all()
    else:
        # Choose afresh by a knapsack, on margins less a guess at each task's overhead.
        factors = rng.normal(MOST_OVERHEAD * rng.random(), OVERHEAD_SPREAD, len(served))
        guess = overhead / max(1, served.sum()) * factors
        # Coalitions without overlap cannot use all that their members hold, so hold some back.
        idle = unused * rng.random() * disjoint
        supply = problem.supply - idle.astype(np.int64)
        profit, children = (margins - guess) * (margins > 0), CHILDREN_PER_TASK * len(served)
        served = yield from packed(profit, problem.demand, supply, children, rng)
    return served
