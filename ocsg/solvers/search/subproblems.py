"""A few tasks of a large problem as a small problem of their own, with the rest held still."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.solvers.plans.plan import Plan, margins_of
from ocsg.solvers.plans.problem import Problem

_UNSERVED = 32
_OUTSIDERS = 100


class Subproblem(NamedTuple):
    problem: Problem
    plan: Plan
    tasks: Ints
    agents: Ints


def subproblem_of(
    problem: Problem, plan: Plan, size: int, rng: np.random.Generator, *, disjoint: bool
) -> Subproblem:
    """`size` served tasks, some unserved ones, their members, and some agents with units left."""
    members = plan.members
    served = _related(members, np.flatnonzero(plan.served), size, rng)
    unserved = rng.permutation(np.flatnonzero(~plan.served & (margins_of(problem) > 0)))
    tasks = np.r_[served, unserved[:_UNSERVED]]
    free = problem.capacity - plan.genes.sum(axis=0, dtype=np.int32)
    free += plan.genes[served].sum(axis=0, dtype=np.int32)
    inside = members[served].any(axis=0)
    outside = ~inside & (~members.any(axis=0) if disjoint else free.any(axis=0))
    outsiders = rng.permutation(np.flatnonzero(outside))
    # Few outsiders make a quick window; now and then all come, in case a task needs them.
    count = max(_OUTSIDERS, inside.sum()) if rng.random() < 0.8 else len(outsiders)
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


def merged(plan: Plan, window: Subproblem, part: Plan) -> Plan:
    """`plan`, with `part` in place of the window's plan."""
    genes, served, values = plan.genes.copy(), plan.served.copy(), plan.values.copy()
    genes[np.ix_(window.tasks, np.arange(genes.shape[1]), window.agents)] = part.genes
    served[window.tasks], values[window.tasks] = part.served, part.values
    return Plan(genes, served, values)


def _related(members: Flags, tasks: Ints, size: int, rng: np.random.Generator) -> Ints:
    """Tasks that share agents can trade the most, so they tend to be chosen together."""
    if len(tasks) <= size:
        return tasks
    members = members[tasks]
    pull = np.full(len(tasks), 1 / len(tasks))
    chosen = []
    for _ in range(size):
        chosen.append(int((pull / rng.exponential(size=len(tasks))).argmax()))
        pull += members[:, members[chosen[-1]]].sum(axis=1)
        pull[chosen] = -np.inf
    return tasks[chosen]
