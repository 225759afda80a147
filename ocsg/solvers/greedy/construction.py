"""Serve the tasks one after another, each by the agents that cover most for the least cost."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.plans.flows import MOST_WORK, prices_of
from ocsg.solvers.plans.plan import Plan, Work, cheapest, margins_of, plan_of
from ocsg.solvers.plans.problem import Genes, Problem


class _Site(NamedTuple):
    genes: Genes
    left: Genes  # resources x agents
    price: Floats  # resources x agents
    margin: Floats
    usual_link: Floats  # Per agent: what a partner yet to be chosen is likely to cost.
    # For the task at hand.
    need: Ints
    joined: Flags
    links: Floats
    share: Floats
    cost: Floats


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
    with the cheapest amounts."""
    plan = yield from _extended(problem, plan, order, disjoint)
    return (yield from cheapest(problem, plan))


def _extended(problem: Problem, plan: Plan, order: Ints, disjoint: bool) -> Work[Plan]:
    resources, agents = problem.capacity.shape
    left = problem.capacity - plan.genes.sum(axis=0, dtype=np.int32)
    if disjoint:
        left *= (left == problem.capacity).all(axis=0)
    order = order[~plan.served[order] & (problem.demand[order] <= left.sum(axis=1)).all(axis=1)]
    if not len(order):
        return plan
    site = _Site(
        plan.genes.copy(),
        left,
        prices_of(problem),
        margins_of(problem),
        problem.communication.mean(axis=1),
        np.empty(resources, np.int64),
        np.empty(agents, np.bool_),
        *np.empty((3, agents)),
    )
    done = 0
    while (done := _serve(problem, site, order, done, disjoint)) < len(order):
        yield 1
    return plan_of(problem, site.genes)


@no_alloc
def _serve(problem: Problem, site: _Site, order: Ints, first: int, disjoint: bool) -> int:
    """Work through `order` from `first` on, for a while. Returns where to go on."""
    resources, agents = site.left.shape
    work = 0
    for turn in range(first, len(order)):
        if work > 8 * MOST_WORK:
            return turn
        task = order[turn]
        net, open_needs = site.margin[task], 0
        for resource in range(resources):
            site.need[resource] = problem.demand[task, resource]
            open_needs += site.need[resource] > 0
        for agent in range(agents):
            site.joined[agent], site.links[agent] = False, 0.0
        while open_needs and net > 0:
            work += agents * resources
            recruit = _best_recruit(problem, site, task)
            if recruit < 0:
                break
            net -= site.links[recruit]
            site.joined[recruit] = True
            for resource in range(resources):
                amount = min(site.need[resource], site.left[resource, recruit])
                site.genes[task, resource, recruit] = amount
                site.need[resource] -= amount
                open_needs -= amount > 0 and site.need[resource] == 0
                net -= amount * site.price[resource, recruit]
            for agent in range(agents):
                site.links[agent] += problem.communication[recruit, agent]
        for resource in range(resources):
            for agent in range(agents):
                if open_needs or net <= 0:
                    site.genes[task, resource, agent] = 0
                elif disjoint and site.joined[agent]:
                    site.left[resource, agent] = 0
                else:
                    site.left[resource, agent] -= site.genes[task, resource, agent]
    return len(order)


@no_alloc_inlined
def _best_recruit(problem: Problem, site: _Site, task: int) -> int:
    """The outsider with the least cost per share of the demand it would cover; -1 if none helps."""
    resources, agents = site.left.shape
    for agent in range(agents):
        site.share[agent], site.cost[agent] = 0.0, site.links[agent] + site.usual_link[agent]
    for resource in range(resources):
        need = site.need[resource]
        if need:
            per_unit = 1 / problem.demand[task, resource]
            for agent in range(agents):
                amount = min(need, site.left[resource, agent])
                site.share[agent] += amount * per_unit
                site.cost[agent] += amount * site.price[resource, agent]
    best, best_rate, best_share = -1, np.inf, 0.0
    for agent in range(agents):
        share = site.share[agent]
        if share > 0 and not site.joined[agent]:
            rate = site.cost[agent] / share
            if rate < best_rate or (rate == best_rate and share > best_share):
                best, best_rate, best_share = agent, rate, share
    return best
