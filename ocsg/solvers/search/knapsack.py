"""Which tasks to serve when supply is short: a multidimensional knapsack.

The method is a genetic algorithm after Chu and Beasley (1998). Each scarce resource gets a price,
and tasks are ranked by their profit over the price of their demand. A child mixes two sets of
tasks, drops its lowest-ranked tasks until it fits, adds the highest-ranked that still fit, and
replaces the worst set of the population.
"""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.compiled.casts import wide
from ocsg.solvers.compiled.draws import subkey
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.plans.flows import MOST_WORK
from ocsg.solvers.plans.plan import Work

ITERATIONS_PER_CHILD = 8  # A child takes about as long as this many moves of the annealing.

# The prices only rank the tasks, so they need not be exact: more steps would slow every short
# knapsack, and far fewer would leave them near their start.
_PRICE_STEPS = 300
# At first, the whole supply costs this share of the whole profit: midway between free and too dear.
_FIRST_PRICE = 0.5
# A price changes by at most this share in a step. It must be below 1 for prices to stay positive.
_FIRST_STEP = 0.9
# After this many steps the change is halved. Much sooner and the prices stall; much later and they
# are still swinging at the end.
_STEPS_TO_HALVE = 50
# Each price gets this share of the mean price on top, so that no scarce resource counts as free.
_PRICE_FLOOR = 0.01
# Noise on the prices, so that each restart ranks close tasks differently. Much more spoils the
# ranking.
_PRICE_SPREAD = 0.1

# The population is half the square root of the budget, within these limits. A small one soon
# becomes all alike, and a large one does not get enough generations.
_FEWEST_SETS, _MOST_SETS = 4, 200
# Tasks flipped at random in each child. None would let the population stall; many undo its parents.
_MUTATIONS = 2
# A call of the kernel breeds at most this many children, and looks at about this many cells of the
# demand at most. The run can only pause or stop between calls.
_CHILDREN_PER_CALL, _CELLS_PER_CALL = 2_048, 4 * MOST_WORK


class _Population(NamedTuple):
    """Sets of tasks, one per row. The last row is not a member: it is where a child is built.

    The tasks are in the order of their rank, best first.
    """

    profit: Floats
    demand: Ints
    chosen: Flags  # members x tasks
    room: Ints  # members x resources: the supply that the set leaves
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
    prices = (prices + _PRICE_FLOOR * prices.mean()) * rng.lognormal(0, _PRICE_SPREAD, len(prices))
    order = np.argsort((shares * prices).sum(axis=1) / profit, kind="stable")
    size = int(np.clip(children**0.5 / 2, _FEWEST_SETS, _MOST_SETS))
    population = _Population(
        profit[order],
        demand[order],
        np.zeros((size + 1, len(tasks)), np.bool_),
        np.tile(supply, (size + 1, 1)),
        np.zeros(size + 1),
    )
    key, batch = int(rng.integers(2**62)), min(_CHILDREN_PER_CALL, _CELLS_PER_CALL // demand.size)
    for first in range(0, children, batch):
        last = min(children, first + batch)
        _breed(population, key, first, last)
        yield (last - first) * ITERATIONS_PER_CHILD
    chosen[tasks[order]] = population.chosen[population.values.argmax()]
    return chosen


@no_alloc
def _price(profit: Floats, shares: Floats, prices: Floats, used: Floats) -> None:
    """Fill `prices` with estimates of the linear relaxation's dual prices.

    `shares` are the demands as shares of the supply. A price rises while the tasks that are
    profitable at these prices ask for more than there is, and falls otherwise. `used` is scratch.
    """
    tasks, resources = shares.shape
    for resource in range(resources):
        prices[resource] = _FIRST_PRICE / resources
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
            excess = min(used[resource] - 1, 1.0)
            prices[resource] *= 1 + excess * _FIRST_STEP / (1 + step / _STEPS_TO_HALVE)


@no_alloc
def _breed(population: _Population, key: int, first: int, last: int) -> None:
    """Breed the children numbered from `first` to just below `last`."""
    chosen, room, values = population.chosen, population.room, population.values
    child, tasks = len(values) - 1, chosen.shape[1]
    for number in range(first, last):
        draws = subkey(key, number)
        mother = _parent(values, subkey(draws, tasks + _MUTATIONS))
        father = _parent(values, subkey(draws, tasks + _MUTATIONS + 1))
        _copy(population, mother, child)
        # Crossover: where the parents differ, a coin decides. One draw gives the coins for 32
        # tasks.
        bits = 0
        for task in range(tasks):
            if task & 31 == 0:
                bits = subkey(draws, task)
            # The population starts as empty sets, so the first children toss a coin for every task.
            differs = chosen[mother, task] != chosen[father, task] or number < child
            if differs & (bits >> (task & 31) & 1):
                _flip(population, task)
        for mutation in range(_MUTATIONS):
            _flip(population, subkey(draws, tasks + mutation) % tasks)
        # Repair: drop tasks from the worst up until the set fits, then add from the best down.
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
        # Copies would crowd out variety. The same value and room is a cheap sign of a copy.
        worst, known = wide(0), False
        for member in range(child):
            worst = member if values[member] < values[worst] else worst
            known |= values[member] == value and room[member, 0] == room[child, 0]
        if not known:
            _copy(population, child, worst)


@no_alloc_inlined
def _parent(values: Floats, bits: int) -> int:
    """The better of two random members, each picked by 16 of the `bits`."""
    size = len(values) - 1
    first, second = (bits & 0xFFFF) * size >> 16, (bits >> 16 & 0xFFFF) * size >> 16
    return first if values[first] > values[second] else second


@no_alloc_inlined
def _fits(population: _Population, task: int) -> bool:
    """Whether the child has room for the task."""
    least = 0
    for resource in range(population.room.shape[1]):
        least = min(least, population.room[-1, resource] - population.demand[task, resource])
    return least == 0


@no_alloc_inlined
def _flip(population: _Population, task: int) -> None:
    """Add the task to the child, or remove it if it is there."""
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
