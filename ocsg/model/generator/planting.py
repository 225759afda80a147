"""A plan to build a random problem's rules around, so that it is sure to have a valid one."""

import numpy as np

from ocsg.model.arrays import Ints


def planted_plan(capacity: Ints, demand: Ints, rng: np.random.Generator) -> Ints:
    """Serves the tasks in random order, as far as the supply goes.

    Each takes the agents that cover most of its need, and prefers those with few tasks so far.
    The first tasks get small coalitions and large agents get few tasks, so limits drawn from the
    plan are tight. Costs play no part, so it is seldom the best plan.
    """
    left = capacity.copy()
    plan = np.zeros((len(capacity), *demand.shape), dtype=np.int64)
    tasks_joined = np.zeros(len(capacity))
    for task in rng.permutation(len(demand)):
        need = demand[task].copy()
        if (left.sum(axis=0) < need).any():
            continue
        while need.any():
            offers = np.minimum(left, need)
            agent = (offers.sum(axis=1) / (1 + tasks_joined) ** 2).argmax()
            plan[agent, task] = offers[agent]
            left[agent] -= offers[agent]
            need -= offers[agent]
            tasks_joined[agent] += 1
    return plan
