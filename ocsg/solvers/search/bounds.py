"""Lower bounds on what a move adds to the resource costs and to the charges for missing units.

Mending the flows is the slow part of judging a move, and most moves are bad. If even a lower bound
on its cost is too much, a move is turned down without touching the flows. A bound that was too high
would silently turn down good moves, so the tests hold both against a linear program.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ocsg.solvers.compiled.no_alloc import no_alloc_inlined
from ocsg.solvers.search.state import CHANGES, OPENED, State


@no_alloc_inlined
def charge(state: State, resource: int) -> float:
    """What the annealing pays for one missing unit. It is more than any agent asks, so the cheapest
    flow always misses as few units as it can."""
    return state.top_price[resource] + state.penalty[resource]


@no_alloc_inlined
def missing(state: State, resource: int) -> int:
    """How many units the served tasks lack in all, which is what the `missing` stand-in gives."""
    return -state.network.left[resource, np.uintp(len(state.joined))]


@no_alloc_inlined
def burden(state: State, resource: int) -> float:
    """The present cost and charges of this resource, which is the most that any move can save."""
    return state.spent[resource] + charge(state, resource) * missing(state, resource)


@no_alloc_inlined
def bound_by_cover(state: State) -> float:
    """A bound from what the members hold. Writes it per resource to `state.least_change`, and
    returns the sum.

    After the move, a task misses at least the part of its demand that its members do not hold
    between them. At best the worst such lack is all that is charged, and the whole present burden
    is saved.
    """
    changes, count = state.changes, state.counts[CHANGES]
    # A task that the move stops serving needs nothing. Its rows come first.
    closed = changes[0, 0] if state.counts[OPENED] >= 0 else -1
    total = 0.0
    for resource in range(len(state.least_change)):
        worst = gained = 0
        for row in range(count):
            task = changes[row, 0]
            gained += (2 * changes[row, 2] - 1) * state.capacity[changes[row, 1], resource]
            if row + 1 == count or changes[row + 1, 0] != task:  # The task's last row.
                if task != closed:
                    lack = state.demand[task, resource] - state.cover[task, resource] - gained
                    worst = max(worst, lack)
                gained = 0
        state.least_change[resource] = charge(state, resource) * worst - burden(state, resource)
        total += state.least_change[resource]
    return total


@no_alloc_inlined
def bound_by_strain(state: State) -> float:
    """A bound from the dual prices of the present flows. Raises `state.least_change`, which
    `bound_by_cover` must have filled, wherever this bound is higher, and returns the sum.

    Value a unit at each task at its strain, capped at the charge. An agent can then earn at most
    its holding times the gap between its own price and the highest value among its tasks. By linear
    programming duality, any coalitions cost at least

        the value of all the demand - the sum of the agents' earnings

    and the present ones cost exactly that. So a move saves no more than it raises those earnings.
    This needs the demand to stay the same, and does not hold for a move that opens a task.
    """
    changes, joined = state.changes, state.joined
    total = 0.0
    for resource in range(len(state.least_change)):
        # With no burden nothing is strained, and the bound by cover is at least as high.
        if burden(state, resource) > 0:
            top, change = charge(state, resource), 0.0
            for row in range(state.counts[CHANGES]):
                task, agent = changes[row, 0], changes[row, 1]
                others = joined[agent] & ~(1 << task)
                # An agent may appear in several rows, so each row sees the ones before it applied.
                joined[agent] ^= 1 << task
                # What a unit of this agent is worth without this task.
                elsewhere = state.network.price[resource, agent]
                while others:
                    other = np.uintp(trailing_zeros(others))
                    elsewhere = max(elsewhere, state.strain[other, resource])
                    others &= others - 1
                saving = max(0.0, min(top, state.strain[task, resource]) - elsewhere)
                change -= (2 * changes[row, 2] - 1) * state.capacity[agent, resource] * saving
            for row in range(state.counts[CHANGES]):
                joined[changes[row, 1]] ^= 1 << changes[row, 0]  # Take the rows back.
            state.least_change[resource] = max(state.least_change[resource], change)
        total += state.least_change[resource]
    return total
