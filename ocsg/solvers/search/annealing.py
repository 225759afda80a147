"""Simulated annealing over who is in which coalition, for a fixed number of served tasks.

The amounts follow from the coalitions by flows. A task may miss units for a while, at a charge
per resource that rises while units are missing and falls while none are.
"""

import numpy as np

from ocsg.solvers.compiled.casts import wide
from ocsg.solvers.compiled.draws import subkey
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.plans.flows import MOST_WORK, SHIFTS, WORK, mend, shift, undo
from ocsg.solvers.search.bounds import bound_by_cover, bound_by_strain, burden, charge, missing
from ocsg.solvers.search.moves import propose
from ocsg.solvers.search.schedule import MOVES_PER_LEVEL
from ocsg.solvers.search.state import (
    BEST_VALUE,
    CHANGES,
    KEY,
    MOVES,
    OPENED,
    SERVED,
    TEMPERATURE,
    VALUE,
    State,
)

# Quantiles of the exponential distribution: looking one up is faster than a logarithm.
_LUCK = -np.log((np.arange(4096) + 0.5) / 4096)


@no_alloc
def anneal(state: State, last_move: int) -> None:
    """Try moves up to number `last_move`, or until the allowance of work is spent."""
    network, counts, figures = state.network, state.counts, state.figures
    network.counts[WORK] = 0
    savable = _savable(state)
    while counts[MOVES] < last_move and network.counts[WORK] < MOST_WORK:
        counts[MOVES] += 1
        if counts[MOVES] % MOVES_PER_LEVEL == 0:
            _next_level(state)
            savable = _savable(state)
        draw = subkey(counts[KEY], 2 * counts[MOVES])
        change = propose(state, counts[MOVES] & 63, subkey(counts[KEY], 2 * counts[MOVES] + 1))
        allowance = figures[TEMPERATURE] * _LUCK[draw & 4095] - change
        if allowance < -savable:
            continue
        network.counts[WORK] += counts[CHANGES] * len(state.least)
        least = bound_by_cover(state)
        if least <= allowance and savable > 0 and counts[OPENED] < 0:
            least = bound_by_strain(state)
        if least <= allowance and _attempt(state, allowance - least):
            figures[VALUE] -= change
            _commit(state)
            savable = _savable(state)


@no_alloc_inlined
def _savable(state: State) -> float:
    total = 0.0
    for resource in range(len(state.least)):
        total += burden(state, resource)
    return total


@no_alloc_inlined
def _next_level(state: State) -> None:
    schedule, penalty = state.schedule, state.penalty
    state.figures[TEMPERATURE] *= schedule.cooling
    fall = 1 + schedule.rise / 2
    for resource in range(len(penalty)):
        if missing(state, resource):
            penalty[resource] *= 1 + schedule.rise
            fall = 1 + schedule.rise / 20
    for resource in range(len(penalty)):
        lowered = max(penalty[resource] / fall, schedule.lowest_penalty[resource])
        penalty[resource] = min(lowered, schedule.highest_penalty)


@no_alloc_inlined
def _attempt(state: State, slack: float) -> bool:
    """Make the move and mend the flows. If that costs over `slack` more than `state.least` says,
    take it all back. If not, `state.least` becomes the change in `state.spent`."""
    network, changes, opened = state.network, state.changes, state.counts[OPENED]
    stand_in = len(state.joined)
    network.counts[SHIFTS] = 0
    _flip_members(state)
    for resource in range(len(state.least)):
        missed, cost = missing(state, resource), 0.0
        for row in range(state.counts[CHANGES]):
            task, agent = wide(changes[row, 0]), wide(changes[row, 1])
            amount = wide(network.flow[task, resource, agent])
            if amount:
                cost += shift(network, task, resource, agent, stand_in, amount)
        if opened >= 0:
            for task, old in (wide(changes[0, 0]), stand_in), (opened, stand_in + 1):
                new = 2 * stand_in + 1 - old
                shift(network, task, resource, old, new, state.demand[task, resource])
        cost += mend(network, resource)
        charged = charge(state, resource) * (missing(state, resource) - missed)
        slack -= cost + charged - state.least[resource]
        state.least[resource] = cost
        if not slack >= 0:
            undo(network)
            _flip_members(state)
            return False
    return True


@no_alloc_inlined
def _flip_members(state: State) -> None:
    members, size = state.network.members, state.network.size
    for row in range(state.counts[CHANGES]):
        task, agent = state.changes[row, 0], state.changes[row, 1]
        state.joined[agent] ^= 1 << task
        if state.joined[agent] >> task & 1:
            members[task, size[task]] = agent
            size[task] += 1
        else:
            place = 0
            while members[task, place] != agent:
                place += 1
            state.network.counts[WORK] += place >> 2
            size[task] -= 1
            members[task, place] = members[task, size[task]]


@no_alloc_inlined
def _commit(state: State) -> None:
    changes, opened = state.changes, state.counts[OPENED]
    for row in range(state.counts[CHANGES]):
        _tally(state, wide(changes[row, 0]), wide(changes[row, 1]), 2 * changes[row, 2] - 1)
    if opened >= 0:
        closed = changes[0, 0]
        for turn in range(len(state.tasks)):
            if state.tasks[turn] == opened or state.tasks[turn] == closed:
                state.tasks[turn] = opened + closed - state.tasks[turn]
        for resource in range(len(state.unused)):
            state.unused[resource] += (
                state.demand[closed, resource] - state.demand[opened, resource]
            )
    for resource in range(len(state.least)):
        state.spent[resource] += state.least[resource]
        state.figures[VALUE] -= state.least[resource]
    _take_stock(state)


@no_alloc
def begin(state: State) -> None:
    """Fill the state's tables from its network, which must be settled."""
    for task in range(len(state.margin)):
        for place in range(state.network.size[task]):
            agent = wide(state.network.members[task, place])
            state.joined[agent] |= 1 << task
            _tally(state, task, agent, wide(1))
    _take_stock(state)


@no_alloc_inlined
def _tally(state: State, task: int, agent: int, sign: int) -> None:
    for other in range(len(state.joined)):
        state.links[task, other] += sign * state.communication[agent, other]
    for resource in range(len(state.least)):
        state.cover[task, resource] += sign * state.capacity[agent, resource]
    state.network.counts[WORK] += len(state.joined) >> 3


@no_alloc_inlined
def _take_stock(state: State) -> None:
    """Note the strains of the flows just mended, and keep the flows if they are the best yet."""
    network, complete = state.network, True
    for resource in range(len(state.least)):
        complete &= missing(state, resource) == 0
        for turn in range(state.counts[SERVED]):
            task = state.tasks[turn]
            strained = network.strained[resource, 0] >> task & 1
            state.strain[task, resource] = network.strain[resource, task] if strained else 0.0
    if complete and state.figures[VALUE] > state.figures[BEST_VALUE]:
        state.figures[BEST_VALUE] = state.figures[VALUE]
        tasks, resources, agents = state.best.shape
        for task in range(tasks):
            for resource in range(resources):
                for agent in range(agents):
                    state.best[task, resource, agent] = network.flow[task, resource, agent]
        network.counts[WORK] += state.best.size >> 4
