"""The file that students start the programming assignment from."""

STARTER_FILE = "solver.py"
STARTER_SOLVER = '''\
"""Write a search that beats differential evolution (DE).

Agents hold resources. A task pays its reward if it gets exactly what it needs, and the units that
it gets and every pair of agents on it cost something. A plan is an array: plan[i, j, k] is how much
of resource k agent i gives to task j. Find a plan of high value.

Change the function `solve`, keep its name, and hand in this file. To see how it does against DE:

    ocsg rank solver.py --runs 1

That hides what you print. To see it, or to debug, run `python solver.py`.

Rules
- Learn what a plan is worth from `evaluate` only, and call no ready-made solver.
- A run has as many calls of `evaluate` as DE gets, and limits on time and memory.
- Your result is the best plan that you passed to `evaluate`. You need not return anything.
"""

import numpy as np


def solve(instance, evaluate, rng):
    """Tries plans at random, and learns nothing from them."""
    # instance.shape          (agents, tasks, resources)
    # instance.capacity       [i, k]: what agent i holds of resource k
    # instance.demand         [j, k]: what task j needs of it
    # instance.reward         [j]
    # instance.unit_cost      [i, k]
    # instance.communication  [i, h]: what agents i and h pay for each task that they share
    # rng                     a NumPy Generator; draw all your random numbers from it
    limits = np.minimum(instance.capacity[:, None, :], instance.demand[None, :, :])

    best_plan, best_value = None, -np.inf
    while True:  # `evaluate` ends this function when your calls are used up.
        # Your turn: build the next try from best_plan, or from several good plans.
        tensor = limits * rng.random(instance.shape)

        # Any real numbers will do. They are rounded, clipped and repaired into a valid plan.
        plan, value = evaluate(tensor)
        if value >= best_value:
            best_plan, best_value = plan, value


if __name__ == "__main__":
    import ocsg

    problem = ocsg.generate(16, 4, 2, seed=1)
    print("Yours:", ocsg.solve(problem, solve, seed=1).value)
    print("DE:   ", ocsg.solve(problem, "de", seed=1).value)
'''
