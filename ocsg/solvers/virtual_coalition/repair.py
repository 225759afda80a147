"""From a membership matrix to a valid plan, after the outline of Zhang et al. 2012."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.solvers.compiled.draws import below
from ocsg.solvers.compiled.kernel import inlined, kernel
from ocsg.solvers.plans.problem import Genes, Problem
from ocsg.solvers.population.swarm import give, give_in_proportion, reserve, restock


class Choices(NamedTuple):
    """How the outline is read: see the settings of these names. The defaults are the tuned ones."""

    fixed_order: bool = False
    proportional: bool = False
    listed_once: bool = False
    draw_on_all: bool = False
    pooled: bool = False


class Ledger(NamedTuple):
    choices: Choices
    remainder: Genes  # resources x agents
    supply_left: Ints
    short: Ints
    order: Ints
    virtual: Ints  # The virtual coalition, in order of arrival.
    is_virtual: Flags


def ledger_for(problem: Problem, choices: Choices) -> Ledger:
    resources, agents = problem.capacity.shape
    return Ledger(
        choices,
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
    choices, remainder, supply_left, short, order, virtual, is_virtual = ledger
    listed_once, proportional = choices.listed_once or choices.pooled, choices.proportional
    restock(problem, remainder, supply_left)
    genes.fill(0)
    is_virtual.fill(False)
    for task in range(tasks):
        place = task if choices.fixed_order else below(key, task, task + 1)
        order[task] = order[place]
        order[place] = task
    waiting = arrived = 0
    for place in range(tasks):
        task = order[place]
        if listed_once:
            _unlist(listed, task, is_virtual)
        if not _covers(listed, remainder, demand, task):
            order[waiting] = task
            waiting += 1
            continue
        reserve(demand, task, supply_left)
        for agent in range(agents):  # They bring their surplus to the virtual coalition.
            if listed[task, agent] and not is_virtual[agent]:
                is_virtual[agent], virtual[arrived] = True, agent
                arrived += 1
        _ask_members(listed, genes, remainder, demand, task, short, proportional)
    for agent in range(agents):  # The last resort: agents of no coalition that covers its task.
        if not is_virtual[agent]:
            virtual[arrived] = agent
            arrived += 1
    for place in range(waiting):
        task = order[place]
        if not reserve(demand, task, supply_left):
            listed[task].fill(0)
            continue
        if choices.draw_on_all:
            _enlist(listed, task, is_virtual)
        elif listed_once:
            _unlist(listed, task, is_virtual)
        missing = _ask_members(listed, genes, remainder, demand, task, short, proportional)
        if choices.pooled:
            missing -= _ask_everyone(listed, genes, remainder, task, short, is_virtual)
        for agent in virtual:
            if missing == 0:
                break
            given = give(genes, remainder, task, agent, short)
            listed[task, agent] |= given > 0
            missing -= given
        if not choices.pooled:  # Now that it covers its task, its members join too.
            for agent in range(agents):
                is_virtual[agent] |= listed[task, agent] > 0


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
def _ask_members(
    listed: Genes,
    genes: Genes,
    remainder: Genes,
    demand: Ints,
    task: int,
    short: Ints,
    proportional: bool,
) -> int:
    """Members give until the demand is met, and those who give nothing leave. Returns the total
    still missing."""
    missing = 0
    for resource in range(len(short)):
        short[resource] = demand[task, resource]
        missing += short[resource]
    if proportional:
        missing -= give_in_proportion(genes, remainder, task, listed[task], short)
        _list_givers(listed, genes, task)
        return missing
    for agent in range(listed.shape[1]):
        if listed[task, agent]:
            given = give(genes, remainder, task, agent, short)
            listed[task, agent] = given > 0
            missing -= given
    return missing


@inlined
def _list_givers(listed: Genes, genes: Genes, task: int) -> None:
    for agent in range(listed.shape[1]):
        gives = 0
        for resource in range(genes.shape[1]):
            gives |= genes[task, resource, agent]
        listed[task, agent] = gives != 0


@inlined
def _enlist(listed: Genes, task: int, is_virtual: Flags) -> None:
    for agent in range(len(is_virtual)):
        listed[task, agent] |= is_virtual[agent]


@inlined
def _unlist(listed: Genes, task: int, is_virtual: Flags) -> None:
    for agent in range(len(is_virtual)):
        listed[task, agent] &= not is_virtual[agent]


@inlined
def _ask_everyone(
    listed: Genes, genes: Genes, remainder: Genes, task: int, short: Ints, is_virtual: Flags
) -> int:
    """Each virtual member that can gives one unit, which makes it a member here. This coalition's
    own members then join the virtual one. Returns the total given."""
    given = 0
    for agent in range(len(is_virtual)):
        for resource in range(len(short) * is_virtual[agent]):
            if short[resource] > 0 and remainder[resource, agent] > 0:
                genes[task, resource, agent] += 1
                remainder[resource, agent] -= 1
                short[resource] -= 1
                listed[task, agent] = 1
                given += 1
                break
        is_virtual[agent] |= listed[task, agent] > 0
    return given
