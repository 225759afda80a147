"""A few tasks of a large problem as a small problem of their own.

The other tasks keep their coalitions and amounts, and the subproblem gets only the units that they
leave. So any valid plan for the subproblem can be put back into the whole plan.
"""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.solvers.plans.plan import Plan, margins_of
from ocsg.solvers.plans.problem import Problem

# How many unserved tasks come along, as candidates to be served. With the served ones they must
# stay within `state.MOST_TASKS`; with very few, a good candidate would seldom be among them.
_MOST_UNSERVED = 32
# How many agents from outside the chosen coalitions usually come along (or as many as are inside,
# if that is more). More make the annealing longer, and fewer leave it little choice.
_USUAL_OUTSIDERS = 100
# How often that limit applies. Otherwise all outsiders come, in case a task needs a rare one.
_CHANCE_OF_FEW_OUTSIDERS = 0.8


class Subproblem(NamedTuple):
    problem: Problem
    plan: Plan
    tasks: Ints  # For each of its tasks, the index in the whole problem.
    agents: Ints  # Likewise for its agents.


def subproblem_of(
    problem: Problem, plan: Plan, size: int, rng: np.random.Generator, *, disjoint: bool
) -> Subproblem:
    """A random subproblem of up to `size` served tasks and some unserved ones. Its agents are the
    members of those tasks, and some outsiders who are free to help."""
    members = plan.members
    served = _related(members, np.flatnonzero(plan.served), size, rng)
    unserved = rng.permutation(np.flatnonzero(~plan.served & (margins_of(problem) > 0)))
    tasks = np.r_[served, unserved[:_MOST_UNSERVED]]
    free = problem.capacity - plan.genes.sum(axis=0, dtype=np.int32)
    free += plan.genes[served].sum(axis=0, dtype=np.int32)
    inside = members[served].any(axis=0)
    outside = ~inside & (~members.any(axis=0) if disjoint else free.any(axis=0))
    outsiders = rng.permutation(np.flatnonzero(outside))
    few = rng.random() < _CHANCE_OF_FEW_OUTSIDERS
    count = max(_USUAL_OUTSIDERS, inside.sum()) if few else len(outsiders)
    agents = np.r_[np.flatnonzero(inside), outsiders[:count]]
    capacity = free.take(agents, axis=1)
    supply = capacity.sum(axis=1, dtype=np.int64)
    part = Problem(
        capacity,
        problem.demand[tasks],
        problem.reward[tasks],
        np.ascontiguousarray(problem.unit_cost[:, agents]),
        problem.communication[np.ix_(agents, agents)],
        supply,
        bool((problem.demand[tasks].sum(axis=0) > supply).any()),
    )
    genes = np.ascontiguousarray(plan.genes[tasks][:, :, agents])
    return Subproblem(part, Plan(genes, plan.served[tasks], plan.values[tasks]), tasks, agents)


def merged(plan: Plan, subproblem: Subproblem, part: Plan) -> Plan:
    """A copy of the whole `plan`, in which the subproblem's tasks are served as in `part`."""
    genes, served, values = plan.genes.copy(), plan.served.copy(), plan.values.copy()
    genes[np.ix_(subproblem.tasks, np.arange(genes.shape[1]), subproblem.agents)] = part.genes
    served[subproblem.tasks], values[subproblem.tasks] = part.served, part.values
    return Plan(genes, served, values)


def _related(members: Flags, tasks: Ints, size: int, rng: np.random.Generator) -> Ints:
    """Draw `size` of the `tasks`, favouring those that share agents with the ones drawn so far,
    since such tasks have the most to trade."""
    if len(tasks) <= size:
        return tasks
    members = members[tasks]
    pull = np.full(len(tasks), 1 / len(tasks))
    chosen = []
    for _ in range(size):
        # Dividing by exponential draws picks each task with a chance in proportion to its pull.
        chosen.append(int((pull / rng.exponential(size=len(tasks))).argmax()))
        pull += members[:, members[chosen[-1]]].sum(axis=1)
        pull[chosen] = -np.inf
    return tasks[chosen]
