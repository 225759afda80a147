"""From a membership matrix to a valid plan, after the outline of Zhang et al. 2012."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.solvers.compiled.draws import below
from ocsg.solvers.compiled.kernel import inlined, kernel
from ocsg.solvers.compiled.problem import Genes, Problem
from ocsg.solvers.compiled.swarm import give, reserve, restock


class Ledger(NamedTuple):
    remainder: Genes  # resources x agents
    supply_left: Ints
    short: Ints
    order: Ints
    virtual: Ints  # The virtual coalition, in order of arrival.
    is_virtual: Flags


def ledger_for(problem: Problem) -> Ledger:
    resources, agents = problem.capacity.shape
    return Ledger(
        np.empty((resources, agents), np.int32),
        np.empty(resources, np.int64),
        np.empty(resources, np.int64),
        np.empty(len(problem.demand), np.int64),
        np.empty(agents, np.int64),
        np.empty(agents, np.bool_),
    )


@kernel
def repair(problem: Problem, listed: Genes, genes: Genes, key: int, ledger: Ledger) -> None:
    """Fill `genes` with the plan that `listed` (tasks x agents, 0 or 1) leads to, and leave
    that plan's memberships in `listed`. `key` fixes the order of the tasks."""
    tasks, agents = listed.shape
    demand = problem.demand
    remainder, supply_left, short, order, virtual, is_virtual = ledger
    restock(problem, remainder, supply_left)
    genes.fill(0)
    is_virtual.fill(False)
    for task in range(tasks):
        place = below(key, task, task + 1)
        order[task] = order[place]
        order[place] = task
    waiting = arrived = 0
    for place in range(tasks):
        task = order[place]
        if not _covers(listed, remainder, demand, task):
            order[waiting] = task
            waiting += 1
            continue
        reserve(demand, task, supply_left)
        for agent in range(agents):  # They bring their surplus to the virtual coalition.
            if listed[task, agent] and not is_virtual[agent]:
                is_virtual[agent], virtual[arrived] = True, agent
                arrived += 1
        _serve(listed, genes, remainder, demand, task, short, virtual)
    for agent in range(agents):  # The last resort: agents of no coalition that covers its task.
        if not is_virtual[agent]:
            virtual[arrived] = agent
            arrived += 1
    for place in range(waiting):
        if reserve(demand, order[place], supply_left):
            _serve(listed, genes, remainder, demand, order[place], short, virtual)
        else:
            listed[order[place]].fill(0)


@inlined
def _covers(listed: Genes, remainder: Genes, demand: Ints, task: int) -> bool:
    covered = True
    for resource in range(remainder.shape[0]):
        held = 0
        for agent in range(remainder.shape[1]):
            held += listed[task, agent] * remainder[resource, agent]
        covered &= held >= demand[task, resource]
    return covered


@kernel
def _serve(
    listed: Genes,
    genes: Genes,
    remainder: Genes,
    demand: Ints,
    task: int,
    short: Ints,
    virtual: Ints,
) -> None:
    """Members give in turn, then the virtual coalition, until the demand is met."""
    missing = 0
    for resource in range(len(short)):
        short[resource] = demand[task, resource]
        missing += short[resource]
    for agent in range(len(virtual)):
        if listed[task, agent]:
            given = give(genes, remainder, task, agent, short)
            listed[task, agent] = given > 0
            missing -= given
    for agent in virtual:
        if missing == 0:
            return
        given = give(genes, remainder, task, agent, short)
        listed[task, agent] |= given > 0
        missing -= given
