"""A few tasks of a large problem as a small problem of their own.

The other tasks keep their coalitions and amounts, and the subproblem gets only the units that they
leave. So any valid plan for the subproblem can be put back into the whole plan, unless another
subproblem of the same batch has taken those units first.
"""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.solvers.plans.plan import Plan, margins_of
from ocsg.solvers.plans.problem import Genes, Problem

# The served tasks in a subproblem: from the first number to just below the second. Fewer have
# little to trade, and more are as slow to anneal as the whole.
_SIZES = (5, 17)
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


class Part(NamedTuple):
    """Indices in the whole problem."""

    tasks: Ints
    agents: Ints


def parts_of(
    members: Flags, waiting: Flags, helpful: Flags, count: int, rng: np.random.Generator
) -> list[Part]:
    """Random parts of a plan, which share as few tasks and agents as they can.

    Each has some served tasks, some of the `waiting` ones, the members of the former, and some
    outsiders of those who are `helpful`. `members` is tasks x agents.
    """
    used_tasks, used_agents = np.zeros_like(waiting), np.zeros_like(helpful)
    served, parts = members.any(axis=1), []
    for _ in range(count):
        size, unused = int(rng.integers(*_SIZES)), served & ~used_tasks
        among = np.flatnonzero(unused if unused.sum() >= size else served)
        chosen = _related(members, among, size, rng)
        tasks = np.r_[chosen, _unused_first(waiting, used_tasks, rng)[:_MOST_UNSERVED]]
        inside = members[chosen].any(axis=0)
        outsiders = _unused_first(helpful & ~inside, used_agents, rng)
        if rng.random() < _CHANCE_OF_FEW_OUTSIDERS:
            outsiders = outsiders[: max(_USUAL_OUTSIDERS, inside.sum())]
        parts.append(Part(tasks, np.r_[np.flatnonzero(inside), outsiders]))
        used_tasks[tasks] = used_agents[parts[-1].agents] = True
    return parts


def subproblems_of(
    problem: Problem, plan: Plan, count: int, rng: np.random.Generator, *, disjoint: bool
) -> list[Subproblem]:
    members, left = plan.members, problem.capacity - plan.genes.sum(axis=0, dtype=np.int32)
    helpful = np.asarray(~members.any(axis=0) if disjoint else left.any(axis=0))
    waiting = ~plan.served & (margins_of(problem) > 0)
    subproblems = []
    for tasks, agents in parts_of(members, waiting, helpful, count, rng):
        genes = np.ascontiguousarray(plan.genes[tasks][:, :, agents])
        part = Plan(genes, plan.served[tasks], plan.values[tasks])
        capacity = left.take(agents, axis=1) + genes.sum(axis=0, dtype=np.int32)
        supply, demand = capacity.sum(axis=1, dtype=np.int64), problem.demand[tasks]
        smaller = Problem(
            capacity,
            demand,
            problem.reward[tasks],
            np.ascontiguousarray(problem.unit_cost[:, agents]),
            problem.communication[np.ix_(agents, agents)],
            supply,
            bool((demand.sum(axis=0) > supply).any()),
        )
        subproblems.append(Subproblem(smaller, part, tasks, agents))
    return subproblems


def with_amounts(genes: Genes, part: Part, amounts: Genes) -> Genes:
    """A copy of `genes`, in which the part's tasks get these amounts and no others."""
    genes = genes.copy()
    genes[part.tasks] = 0
    genes[np.ix_(part.tasks, np.arange(genes.shape[1]), part.agents)] = amounts
    return genes


def merged(
    problem: Problem, plan: Plan, subproblem: Subproblem, result: Plan, *, disjoint: bool
) -> Plan:
    """The whole `plan`, with the subproblem's tasks served as in `result`. It stays as it is if it
    has changed meanwhile, so that the result no longer fits or would be a loss."""
    tasks = subproblem.tasks
    if np.array_equal(result.genes, subproblem.plan.genes) or (
        result.value < plan.values[tasks].sum()
    ):
        return plan
    genes = with_amounts(plan.genes, Part(tasks, subproblem.agents), result.genes)
    whole = Plan(genes, plan.served.copy(), plan.values.copy())
    whole.served[tasks], whole.values[tasks] = result.served, result.values
    overdrawn = (genes.sum(axis=0, dtype=np.int64) > problem.capacity).any()
    return plan if overdrawn or (disjoint and whole.members.sum(axis=0).max() > 1) else whole


def _unused_first(candidates: Flags, used: Flags, rng: np.random.Generator) -> Ints:
    shuffled = rng.permutation(np.flatnonzero(candidates))
    return shuffled[np.argsort(used[shuffled], kind="stable")]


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
