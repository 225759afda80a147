"""Which tasks to serve when supply is short: a multidimensional knapsack.

The method is a genetic algorithm with repair by priced demand, after Chu and Beasley (1998).
"""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.compiled.casts import wide
from ocsg.solvers.compiled.draws import subkey
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.plans.flows import MOST_WORK
from ocsg.solvers.plans.plan import Work

ITERATIONS_PER_CHILD = 8  # It takes about as long as that many moves of the annealing.
_PRICE_STEPS = 300


class _Population(NamedTuple):
    """Tasks are sorted by profit per priced demand, best first. The last row is the child's."""

    profit: Floats
    demand: Ints
    chosen: Flags  # members x tasks
    room: Ints  # members x resources
    values: Floats


def packed(
    profit: Floats, demand: Ints, supply: Ints, children: int, rng: np.random.Generator
) -> Work[Flags]:
    """A set of tasks that fits the supply, with as much profit as `children` trials find."""
    chosen = (profit > 0) & (demand <= supply).all(axis=1)
    short = demand[chosen].sum(axis=0) > supply
    if not short.any():
        return chosen
    tasks, supply = np.flatnonzero(chosen), supply[short]
    profit, demand = profit[tasks], np.ascontiguousarray(demand[tasks][:, short])
    shares, prices = demand / supply, np.zeros(len(supply))
    _price(profit / profit.sum(), shares, prices, np.empty_like(prices))
    prices = (prices + 0.01 * prices.mean()) * rng.lognormal(0, 0.1, len(prices))
    order = np.argsort((shares * prices).sum(axis=1) / profit, kind="stable")
    size = int(np.clip(children**0.5 / 2, 4, 200))
    population = _Population(
        profit[order],
        demand[order],
        np.zeros((size + 1, len(tasks)), np.bool_),
        np.tile(supply, (size + 1, 1)),
        np.zeros(size + 1),
    )
    key, batch = int(rng.integers(2**62)), min(2_048, 4 * MOST_WORK // demand.size)
    for first in range(0, children, batch):
        last = min(children, first + batch)
        _breed(population, key, first, last)
        yield (last - first) * ITERATIONS_PER_CHILD
    chosen[tasks[order]] = population.chosen[population.values.argmax()]
    return chosen


@no_alloc
def _price(profit: Floats, shares: Floats, prices: Floats, used: Floats) -> None:
    """Near the linear relaxation's dual prices: each rises while the tasks that pay at these
    prices ask for more than there is."""
    tasks, resources = shares.shape
    for resource in range(resources):
        prices[resource] = 0.5 / resources
    for step in range(_PRICE_STEPS):
        for resource in range(resources):
            used[resource] = 0.0
        for task in range(tasks):
            cost = 0.0
            for resource in range(resources):
                cost += shares[task, resource] * prices[resource]
            if profit[task] > cost:
                for resource in range(resources):
                    used[resource] += shares[task, resource]
        for resource in range(resources):
            prices[resource] *= 1 + min(used[resource] - 1, 1.0) * 0.9 / (1 + step / 50)


@no_alloc
def _breed(population: _Population, key: int, first: int, last: int) -> None:
    chosen, room, values = population.chosen, population.room, population.values
    child, tasks = len(values) - 1, chosen.shape[1]
    for number in range(first, last):
        draws = subkey(key, number)
        mother = _parent(values, subkey(draws, tasks + 2))
        father = _parent(values, subkey(draws, tasks + 3))
        _copy(population, mother, child)
        bits = 0
        for task in range(tasks):
            if task & 31 == 0:
                bits = subkey(draws, task)
            # The first generation is random, and fills the places of the empty sets.
            differs = chosen[mother, task] != chosen[father, task] or number < child
            if differs & (bits >> (task & 31) & 1):
                _flip(population, task)
        for mutation in range(2):
            _flip(population, subkey(draws, tasks + mutation) % tasks)
        task = tasks - 1
        for resource in range(room.shape[1]):
            while room[child, resource] < 0:
                if chosen[child, task]:
                    _flip(population, task)
                task -= 1
        value = 0.0
        for task in range(tasks):
            if not chosen[child, task] and _fits(population, task):
                _flip(population, task)
            value += population.profit[task] * chosen[child, task]
        values[child] = value
        worst, known = wide(0), False
        for member in range(child):
            worst = member if values[member] < values[worst] else worst
            known |= values[member] == value and room[member, 0] == room[child, 0]
        if not known:
            _copy(population, child, worst)


@no_alloc_inlined
def _parent(values: Floats, bits: int) -> int:
    size = len(values) - 1
    first, second = (bits & 0xFFFF) * size >> 16, (bits >> 16 & 0xFFFF) * size >> 16
    return first if values[first] > values[second] else second


@no_alloc_inlined
def _fits(population: _Population, task: int) -> bool:
    least = 0
    for resource in range(population.room.shape[1]):
        least = min(least, population.room[-1, resource] - population.demand[task, resource])
    return least == 0


@no_alloc_inlined
def _flip(population: _Population, task: int) -> None:
    sign = 1 if population.chosen[-1, task] else -1
    population.chosen[-1, task] = sign < 0
    for resource in range(population.room.shape[1]):
        population.room[-1, resource] += sign * population.demand[task, resource]


@no_alloc_inlined
def _copy(population: _Population, source: int, target: int) -> None:
    for task in range(population.chosen.shape[1]):
        population.chosen[target, task] = population.chosen[source, task]
    for resource in range(population.room.shape[1]):
        population.room[target, resource] = population.room[source, resource]
    population.values[target] = population.values[source]
