"""The least that a move can add to the costs and charges, found without touching the flows.

Most moves are bad, and most of those are turned down here.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ocsg.solvers.compiled.no_alloc import no_alloc_inlined
from ocsg.solvers.search.state import CHANGES, OPENED, State


@no_alloc_inlined
def charge(state: State, resource: int) -> float:
    """For one missing unit: more than any agent asks for it."""
    return state.top_price[resource] + state.penalty[resource]


@no_alloc_inlined
def missing(state: State, resource: int) -> int:
    return -state.network.left[resource, np.uintp(len(state.joined))]


@no_alloc_inlined
def burden(state: State, resource: int) -> float:
    """All that better coalitions could save on this resource."""
    return state.spent[resource] + charge(state, resource) * missing(state, resource)


@no_alloc_inlined
def bound_by_cover(state: State) -> float:
    """A task misses at least what its members do not hold between them. Fills `state.least`."""
    changes, count = state.changes, state.counts[CHANGES]
    closed = changes[0, 0] if state.counts[OPENED] >= 0 else -1
    total = 0.0
    for resource in range(len(state.least)):
        worst = gained = 0
        for row in range(count):
            task = changes[row, 0]
            gained += (2 * changes[row, 2] - 1) * state.capacity[changes[row, 1], resource]
            if row + 1 == count or changes[row + 1, 0] != task:
                if task != closed:
                    lack = state.demand[task, resource] - state.cover[task, resource] - gained
                    worst = max(worst, lack)
                gained = 0
        state.least[resource] = charge(state, resource) * worst - burden(state, resource)
        total += state.least[resource]
    return total


@no_alloc_inlined
def bound_by_strain(state: State) -> float:
    """By duality, an agent saves at most its holding times the highest strain among its tasks,
    less its own price; the present flows save just that. Tightens `state.least`."""
    changes, joined = state.changes, state.joined
    total = 0.0
    for resource in range(len(state.least)):
        if burden(state, resource) > 0:
            top, change = charge(state, resource), 0.0
            for row in range(state.counts[CHANGES]):
                task, agent = changes[row, 0], changes[row, 1]
                others = joined[agent] & ~(1 << task)
                joined[agent] ^= 1 << task
                elsewhere = state.network.price[resource, agent]
                while others:
                    other = np.uintp(trailing_zeros(others))
                    elsewhere = max(elsewhere, state.strain[other, resource])
                    others &= others - 1
                saving = max(0.0, min(top, state.strain[task, resource]) - elsewhere)
                change -= (2 * changes[row, 2] - 1) * state.capacity[agent, resource] * saving
            for row in range(state.counts[CHANGES]):
                joined[changes[row, 1]] ^= 1 << changes[row, 0]
            state.least[resource] = max(state.least[resource], change)
        total += state.least[resource]
    return total
