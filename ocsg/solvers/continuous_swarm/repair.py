"""From any tensor to a valid plan, after the outline of Du et al. 2013."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.compiled.draws import below
from ocsg.solvers.compiled.kernel import inlined, kernel
from ocsg.solvers.de.fast_repair import rank_by_cover, shuffle_tasks
from ocsg.solvers.plans.problem import Genes, Problem
from ocsg.solvers.population.swarm import give, give_in_proportion, reserve, restock


class Choices(NamedTuple):
    """How the outline is read: see the settings of these names. The defaults are the tuned ones."""

    fixed_order: bool = False
    mend_by_all: bool = False


class Books(NamedTuple):
    choices: Choices
    remainder: Genes  # resources x agents
    supply_left: Ints
    short: Ints  # tasks x resources; below 0 for a surplus
    order: Ints
    cover: Floats
    members: Ints
    everyone: Flags  # All true.


def books_for(problem: Problem, choices: Choices) -> Books:
    (resources, agents), tasks = problem.capacity.shape, len(problem.demand)
    return Books(
        choices=choices,
        remainder=np.empty_like(problem.capacity),
        supply_left=np.empty_like(problem.supply),
        short=np.empty((tasks, resources), np.int64),
        order=np.empty(tasks, np.int64),
        cover=np.empty(tasks),
        members=np.empty(agents, np.int64),
        everyone=np.ones(agents, np.bool_),
    )


@kernel
def repair(problem: Problem, genes: Genes, key: int, books: Books) -> None:
    """Make `genes`, none negative, a valid plan in place. `key` fixes every random choice."""
    _, resources, agents = genes.shape
    choices, remainder, supply_left, short, order, cover, members, everyone = books
    restock(problem, remainder, supply_left)
    if choices.fixed_order:
        for task in range(len(order)):
            order[task] = task
    else:
        shuffle_tasks(key, order)
    if problem.scarce:
        rank_by_cover(problem, genes, order, cover)
    for task in order:
        served = reserve(problem.demand, task, supply_left)
        for resource in range(resources):
            lack = problem.demand[task, resource] * served
            for agent in range(agents):
                gene = min(genes[task, resource, agent], remainder[resource, agent]) * served
                genes[task, resource, agent] = gene
                lack -= gene
            short[task, resource] = lack
        first = 0 if choices.fixed_order else below(key, task + 1, agents)
        count = _drop_members(genes, short, members, task, first)
        for resource in range(resources):
            _spread_back(genes, short, members, count, task, resource)
            for agent in range(agents):
                remainder[resource, agent] -= genes[task, resource, agent]
    for task in order:
        if choices.mend_by_all:
            give_in_proportion(genes, remainder, task, everyone, short[task])
        else:
            for members_turn in (True, False):
                _mend(genes, remainder, short[task], task, members_turn)


@inlined
def _drop_members(genes: Genes, short: Ints, members: Ints, task: int, first: int) -> int:
    """Drop each member whose whole contribution fits inside the surplus. Lists and counts the
    members that stay."""
    _, resources, agents = genes.shape
    count = 0
    for turn in range(first, first + agents):
        agent = turn - agents * (turn >= agents)
        needed = False
        for resource in range(resources):
            needed |= genes[task, resource, agent] > max(-short[task, resource], 0)
        members[count] = agent
        count += needed
        for resource in range(resources):
            dropped = genes[task, resource, agent] * (not needed)
            genes[task, resource, agent] -= dropped
            short[task, resource] += dropped
    return count


@inlined
def _spread_back(
    genes: Genes, short: Ints, members: Ints, count: int, task: int, resource: int
) -> None:
    """Return the surplus in equal shares, but to nobody more than they gave."""
    while short[task, resource] < 0:
        givers = 0
        for place in range(count):
            givers += genes[task, resource, members[place]] > 0
        share = max(1, -short[task, resource] // givers)
        for place in range(count):
            amount = min(share, genes[task, resource, members[place]], -short[task, resource])
            genes[task, resource, members[place]] -= amount
            short[task, resource] += amount


@inlined
def _mend(genes: Genes, remainder: Genes, short: Ints, task: int, members_turn: bool) -> None:
    """Members, or outsiders, give from their remainders in turn."""
    missing = 0
    for resource in range(len(short)):
        missing += short[resource]
    for agent in range(genes.shape[2]):
        if missing == 0:
            break
        gives = 0
        for resource in range(len(short)):
            gives |= genes[task, resource, agent]
        if (gives != 0) == members_turn:
            missing -= give(genes, remainder, task, agent, short)
