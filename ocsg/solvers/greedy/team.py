"""The greedy step: complete one task's team with the agents that cover most for the least cost."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.plans.flows import prices_of
from ocsg.solvers.plans.problem import Genes, Problem


class Draft(NamedTuple):
    """A plan under construction."""

    genes: Genes
    left: Genes  # resources x agents: what may still be given
    price: Floats  # resources x agents: the unit cost above the cheapest holder's
    usual_link: Floats  # Per agent: what a partner yet to be chosen is likely to cost.
    # For the task at hand.
    need: Ints  # Per resource.
    joined: Flags
    links: Floats  # Per agent: its communication with those who have joined.
    share: Floats  # Per agent: how much of the demand it would cover,
    cost: Floats  # and what that would cost.


def draft_of(problem: Problem, genes: Genes, left: Genes) -> Draft:
    """Takes over `genes` and `left`."""
    resources, agents = left.shape
    return Draft(
        genes,
        left,
        prices_of(problem),
        problem.communication.mean(axis=1),
        np.empty(resources, np.int64),
        np.empty(agents, np.bool_),
        *np.empty((3, agents)),
    )


@no_alloc
def complete_team(problem: Problem, draft: Draft, task: int, budget: float) -> bool:
    """Add to what the task gets until its demand is met. If that cannot be done, or what is added
    costs `budget` or more, the task gives back all it has. Returns whether it is served."""
    resources, agents = draft.left.shape
    open_needs = _take_stock(problem, draft, task)
    while open_needs and budget > 0:
        recruit = _best_recruit(problem, draft, task)
        if recruit < 0:
            break
        if not draft.joined[recruit]:
            budget -= draft.links[recruit]
            _join(problem, draft, recruit)
        for resource in range(resources):
            amount = min(draft.need[resource], draft.left[resource, recruit])
            draft.genes[task, resource, recruit] += amount
            draft.left[resource, recruit] -= amount
            draft.need[resource] -= amount
            open_needs -= amount > 0 and draft.need[resource] == 0
            budget -= amount * draft.price[resource, recruit]
    served = open_needs == 0 and budget > 0
    for resource in range(0 if served else resources):
        for agent in range(agents):
            draft.left[resource, agent] += draft.genes[task, resource, agent]
            draft.genes[task, resource, agent] = 0
    return served


@no_alloc_inlined
def _take_stock(problem: Problem, draft: Draft, task: int) -> int:
    """Note who gives to the task already. Returns how many resources it still needs."""
    resources, agents = draft.left.shape
    for agent in range(agents):
        draft.joined[agent], draft.links[agent] = False, 0.0
    open_needs = 0
    for resource in range(resources):
        draft.need[resource] = problem.demand[task, resource]
        for agent in range(agents):
            given = draft.genes[task, resource, agent]
            draft.need[resource] -= given
            if given and not draft.joined[agent]:
                _join(problem, draft, agent)
        open_needs += draft.need[resource] > 0
    return open_needs


@no_alloc_inlined
def _join(problem: Problem, draft: Draft, newcomer: int) -> None:
    draft.joined[newcomer] = True
    for agent in range(len(draft.links)):
        draft.links[agent] += problem.communication[newcomer, agent]


@no_alloc_inlined
def _best_recruit(problem: Problem, draft: Draft, task: int) -> int:
    """The agent with the least cost per share of the demand it would cover; -1 if none helps."""
    resources, agents = draft.left.shape
    for agent in range(agents):
        entry = draft.links[agent] + draft.usual_link[agent]
        draft.share[agent], draft.cost[agent] = 0.0, 0.0 if draft.joined[agent] else entry
    for resource in range(resources):
        need = draft.need[resource]
        if need:
            per_unit = 1 / problem.demand[task, resource]
            for agent in range(agents):
                amount = min(need, draft.left[resource, agent])
                draft.share[agent] += amount * per_unit
                draft.cost[agent] += amount * draft.price[resource, agent]
    best, best_rate, best_share = -1, np.inf, 0.0
    for agent in range(agents):
        share = draft.share[agent]
        if share > 0:
            rate = draft.cost[agent] / share
            if rate < best_rate or (rate == best_rate and share > best_share):
                best, best_rate, best_share = agent, rate, share
    return best
