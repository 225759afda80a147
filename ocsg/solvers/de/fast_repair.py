"""The encoding repair of Gui et al. 2018, section 3.3, written for speed.

To learn the repair, read `plain_repair.py` beside this file: it makes the same moves one at a time,
and tests hold the two to the same tensor.

The paper picks the largest remainder, or the smallest contribution, again and again. All picks but
the last take an entry whole, so here one selection finds that last pick in linear time, with the
same outcome.
"""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.model.limits import MAX_AGENTS
from ocsg.solvers.compiled.casts import unsigned, wide
from ocsg.solvers.compiled.draws import subkey
from ocsg.solvers.compiled.kernel import inlined, kernel
from ocsg.solvers.plans.problem import Genes, Problem

# An entry packs amount, lot and agent into one integer, so that comparing entries breaks ties.
_AMOUNT_SHIFT = 32  # An amount, or its negative, fits the upper half.
_AGENT_BITS = (MAX_AGENTS - 1).bit_length()
_LOT_BITS = _AMOUNT_SHIFT - _AGENT_BITS
_AGENT_MASK = (1 << _AGENT_BITS) - 1


class Scratch(NamedTuple):
    remainder: Genes  # resources x agents
    supply_left: Ints
    member: Genes
    entries: Ints
    order: Ints
    cover: Floats


def scratch_for(problem: Problem) -> Scratch:
    (resources, agents), tasks = problem.capacity.shape, len(problem.demand)
    return Scratch(
        np.empty((resources, agents), np.int32),
        np.empty(resources, np.int64),
        np.empty(agents, np.int32),
        np.empty(agents, np.int64),
        np.empty(tasks, np.int64),
        np.empty(tasks),
    )


@kernel
def lot(key: int, task: int, resource: int, agent: int) -> int:
    """An agent's random lot, unlike any other's: of tied agents the lowest lot goes first."""
    drawn = subkey(subkey(subkey(key, task + 1), resource), agent)
    return ((drawn >> (63 - _LOT_BITS)) << _AGENT_BITS) | agent


@kernel
def order_tasks(problem: Problem, genes: Genes, key: int, order: Ints, cover: Floats) -> None:
    """At random. With too little supply, tasks whose demand the genes cover best come first."""
    shuffle_tasks(key, order)
    if problem.scarce:
        rank_by_cover(problem, genes, order, cover)


@inlined
def shuffle_tasks(key: int, order: Ints) -> None:
    shuffle_key = subkey(key, 0)
    for task in range(len(order)):
        place = ((subkey(shuffle_key, task) >> 31) * (task + 1)) >> 32
        order[task] = order[place]
        order[place] = task


@inlined
def rank_by_cover(problem: Problem, genes: Genes, order: Ints, cover: Floats) -> None:
    """Sort `order`, keeping it among ties."""
    tasks, resources, agents = genes.shape
    for place in range(tasks):
        task, covered, demanded = order[place], 0, 0
        for resource in range(resources):
            offered = 0
            for agent in range(agents):
                offered += genes[task, resource, agent]
            covered += min(offered, problem.demand[task, resource])
            demanded += problem.demand[task, resource]
        cover[place] = -covered / max(demanded, 1)
    ranked = np.argsort(cover, kind="mergesort")
    for place in range(tasks):  # Loops, as array assignment takes seconds to compile.
        ranked[place] = order[ranked[place]]
    for place in range(tasks):
        order[place] = ranked[place]


@kernel
def repair(problem: Problem, genes: Genes, key: int, scratch: Scratch) -> None:
    """Make `genes`, none negative, a valid plan in place. `key` fixes every random choice."""
    tasks, resources, agents = genes.shape
    demand, capacity = problem.demand, problem.capacity
    remainder, supply_left, member, entries, order, cover = scratch
    for resource in range(resources):
        supply_left[resource] = problem.supply[resource]
        for agent in range(agents):
            remainder[resource, agent] = capacity[resource, agent]
    order_tasks(problem, genes, key, order, cover)
    for place in range(tasks):
        task = unsigned(order[place])
        coverable = True
        for resource in range(resources):
            coverable &= demand[task, resource] <= supply_left[resource]
        member[:] = 0
        for resource in range(resources):
            wanted = coverable and demand[task, resource] > 0
            for agent in range(agents):  # Equation (8), each gene capped at the remainder.
                gene = min(genes[task, resource, agent], remainder[resource, agent]) * wanted
                genes[task, resource, agent] = gene
                remainder[resource, agent] -= gene
                member[agent] |= gene
        if not coverable:
            continue
        for resource in range(resources):
            supply_left[resource] -= demand[task, resource]
            short = demand[task, resource]
            for agent in range(agents):
                short -= genes[task, resource, agent]
            if short < 0:
                trim(genes, remainder, entries, key, task, resource, -short)
            for members_turn in (True, False):  # Equation (9), then (10).
                if short > 0:
                    short = top_up(
                        genes, remainder, member, entries, key, task, resource, short, members_turn
                    )
    # Step 4 needs no code: a plan's members are the agents with a positive gene.


@inlined
def top_up(
    genes: Genes,
    remainder: Genes,
    member: Genes,
    entries: Ints,
    key: int,
    task: int,
    resource: int,
    short: int,
    members_turn: bool,
) -> int:
    """Members or outsiders give, largest remainder first. Returns what is still short."""
    count = 0
    for agent in range(genes.shape[2]):
        entries[unsigned(count)] = (-wide(remainder[resource, agent]) << _AMOUNT_SHIFT) | agent
        count += (remainder[resource, agent] > 0) & ((member[agent] != 0) == members_turn)
    for place in range(_bring_forward(entries, count, short, key, task, resource)):
        giver = unsigned(entries[place] & _AGENT_MASK)
        amount = min(remainder[resource, giver], short)
        genes[task, resource, giver] += amount
        remainder[resource, giver] -= amount
        member[giver] = 1
        short -= amount
    return short


@inlined
def trim(
    genes: Genes, remainder: Genes, entries: Ints, key: int, task: int, resource: int, excess: int
) -> None:
    """Equation (11): cut the smallest positive contribution first, and return it."""
    count = 0
    for agent in range(genes.shape[2]):
        entries[unsigned(count)] = (wide(genes[task, resource, agent]) << _AMOUNT_SHIFT) | agent
        count += genes[task, resource, agent] > 0
    for place in range(_bring_forward(entries, count, excess, key, task, resource)):
        giver = unsigned(entries[place] & _AGENT_MASK)
        amount = min(genes[task, resource, giver], excess)
        genes[task, resource, giver] -= amount
        remainder[resource, giver] += amount
        excess -= amount


@inlined
def _bring_forward(entries: Ints, count: int, need: int, key: int, task: int, resource: int) -> int:
    """Move the lowest entries that together hold `need` to the front, the highest of them last.

    Returns how many they are; all of them if they hold less. This is quickselect by weight.
    """
    for place in range(count):
        entries[place] |= lot(key, wide(task), resource, entries[place] & _AGENT_MASK)
    low, high = unsigned(0), unsigned(count)
    one = unsigned(1)
    while low < high:
        middle, last = (low + high) >> one, high - one
        pivot = entries[middle]
        entries[middle] = entries[last]
        split, held = low, 0
        for place in range(low, last):  # Free of branches, which random data would mispredict.
            entry = entries[place]
            lower = entry < pivot
            entries[place] = entries[split]
            entries[split] = entry
            split += unsigned(lower)
            held += abs(entry >> _AMOUNT_SHIFT) * lower
        entries[last] = entries[split]
        entries[split] = pivot
        if held >= need:
            high = split
            continue
        need -= held + abs(pivot >> _AMOUNT_SHIFT)
        low = split + one
        if need <= 0:
            break
    return wide(low)
