"""Simulated annealing over who is in which coalition, for a fixed number of served tasks.

The method is that of Kirkpatrick, Gelatt and Vecchi, "Optimization by Simulated Annealing", Science
220 (1983), 671-680. By the Metropolis rule, a move that raises the cost by `delta` at temperature
`T` is accepted with probability

    min(1, exp(-delta / T))

For `u` uniform between 0 and 1, that is the same as accepting if `delta <= T * -ln(u)`. We use this
second form and draw the threshold first, so that a move can be given up as soon as a lower bound on
`delta` passes it.

The amounts follow from the coalitions by flows. To get from one valid plan to another, a task may
miss units for a while. The cost includes a charge for each missing unit, which rises while units
are missing and falls while none are. Only flows that miss nothing are kept as the best.
"""

import numpy as np

from ocsg.solvers.compiled.casts import wide
from ocsg.solvers.compiled.draws import subkey
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.plans.flows import MOST_WORK, SHIFTS, WORK, mend, shift, undo
from ocsg.solvers.search.bounds import bound_by_cover, bound_by_strain, burden, charge, missing
from ocsg.solvers.search.moves import MOVE_CYCLE, propose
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

# Values of -ln(u) for evenly spaced u: looking one up is faster than taking a logarithm. A much
# longer table would crowd the processor's cache, and a much shorter one would lose the rare large
# steps uphill. This one goes up to about 9. Its length must be a power of two.
_QUANTILES = 4096
_MINUS_LOG_UNIFORM = -np.log((np.arange(_QUANTILES) + 0.5) / _QUANTILES)

# Penalties fall more slowly than they rise, by these factors, so that the annealing keeps coming
# back to complete plans. If they fell much faster it would seldom see one; if much more slowly, it
# could no longer pass through incomplete ones. While any unit is missing they hardly fall at all.
_SLOWER_FALL_WHEN_COMPLETE = 2
_SLOWER_FALL_WHEN_MISSING = 20

# A step of a simple loop takes less time than a step of a flow, which is the unit of WORK. These
# shifts count 4, 8 and 16 steps as one unit. They are rough, and need only keep the calls of
# `anneal` about equally long on problems of different shapes.
_SCAN_WORK_SHIFT, _TALLY_WORK_SHIFT, _COPY_WORK_SHIFT = 2, 3, 4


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
        kind = counts[MOVES] & (MOVE_CYCLE - 1)
        change = propose(state, kind, subkey(counts[KEY], 2 * counts[MOVES] + 1))
        # The Metropolis rule: the move is accepted if it costs no more than this in all.
        threshold = figures[TEMPERATURE] * _MINUS_LOG_UNIFORM[draw & (_QUANTILES - 1)]
        # What is left for resource costs and charges. Three lower bounds on those are tried, the
        # quickest first, and only a move that passes them all gets its flows mended.
        allowance = threshold - change
        if allowance < -savable:
            continue
        network.counts[WORK] += counts[CHANGES] * len(state.least_change)
        least = bound_by_cover(state)
        if least <= allowance and savable > 0 and counts[OPENED] < 0:
            least = bound_by_strain(state)
        if least <= allowance and _attempt(state, allowance - least):
            figures[VALUE] -= change
            _commit(state)
            savable = _savable(state)


@no_alloc_inlined
def _savable(state: State) -> float:
    """The most that any move could save in resource costs and charges."""
    total = 0.0
    for resource in range(len(state.least_change)):
        total += burden(state, resource)
    return total


@no_alloc_inlined
def _next_level(state: State) -> None:
    """Cool by one step, raise the penalties of the resources that are missing, and lower all
    penalties a little."""
    schedule, penalty = state.schedule, state.penalty
    state.figures[TEMPERATURE] *= schedule.cooling
    fall = 1 + schedule.rise / _SLOWER_FALL_WHEN_COMPLETE
    for resource in range(len(penalty)):
        if missing(state, resource):
            penalty[resource] *= 1 + schedule.rise
            fall = 1 + schedule.rise / _SLOWER_FALL_WHEN_MISSING
    for resource in range(len(penalty)):
        lowered = max(penalty[resource] / fall, schedule.lowest_penalty[resource])
        penalty[resource] = min(lowered, schedule.highest_penalty)


@no_alloc_inlined
def _attempt(state: State, slack: float) -> bool:
    """Make the proposed move and mend the flows, one resource at a time. Returns whether it stays.

    `slack` is how far the true cost may exceed the bounds in `state.least_change`. As soon as it is
    used up, everything is taken back. If the move stays, `state.least_change` holds the true change
    in `state.spent`, for `_commit` to book.
    """
    network, changes, opened = state.network, state.changes, state.counts[OPENED]
    stand_in = len(state.joined)  # The giver `missing`; the next one is `unserved`.
    network.counts[SHIFTS] = 0
    _flip_members(state)
    for resource in range(len(state.least_change)):
        missed, cost = missing(state, resource), 0.0
        # What the leavers gave goes missing, until `mend` finds someone else to give it.
        for row in range(state.counts[CHANGES]):
            task, agent = wide(changes[row, 0]), wide(changes[row, 1])
            amount = wide(network.flow[task, resource, agent])
            if amount:
                cost += shift(network, task, resource, agent, stand_in, amount)
        # The closed task's demand passes from `missing` to `unserved`, and the opened task's the
        # other way.
        if opened >= 0:
            for task, old in (wide(changes[0, 0]), stand_in), (opened, stand_in + 1):
                new = 2 * stand_in + 1 - old
                shift(network, task, resource, old, new, state.demand[task, resource])
        cost += mend(network, resource)
        charged = charge(state, resource) * (missing(state, resource) - missed)
        slack -= cost + charged - state.least_change[resource]
        state.least_change[resource] = cost
        if not slack >= 0:
            undo(network)
            _flip_members(state)
            return False
    return True


@no_alloc_inlined
def _flip_members(state: State) -> None:
    """Apply the proposed joins and leaves to the memberships. A second call takes them back."""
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
            state.network.counts[WORK] += place >> _SCAN_WORK_SHIFT
            size[task] -= 1
            members[task, place] = members[task, size[task]]


@no_alloc_inlined
def _commit(state: State) -> None:
    """Bring the remaining tables up to date with a move that `_attempt` has made."""
    changes, opened = state.changes, state.counts[OPENED]
    for row in range(state.counts[CHANGES]):
        _tally(state, wide(changes[row, 0]), wide(changes[row, 1]), 2 * changes[row, 2] - 1)
    if opened >= 0:
        closed = changes[0, 0]
        for position in range(len(state.tasks)):
            if state.tasks[position] == opened or state.tasks[position] == closed:
                state.tasks[position] = opened + closed - state.tasks[position]
        for resource in range(len(state.unused)):
            state.unused[resource] += (
                state.demand[closed, resource] - state.demand[opened, resource]
            )
    for resource in range(len(state.least_change)):
        state.spent[resource] += state.least_change[resource]
        state.figures[VALUE] -= state.least_change[resource]
    _record_flows(state)


@no_alloc
def begin(state: State) -> None:
    """Fill the state's tables from its network, which must be settled."""
    for task in range(len(state.margin)):
        for place in range(state.network.size[task]):
            agent = wide(state.network.members[task, place])
            state.joined[agent] |= 1 << task
            _tally(state, task, agent, wide(1))
    _record_flows(state)


@no_alloc_inlined
def _tally(state: State, task: int, agent: int, sign: int) -> None:
    """Add a member to the task's `links` and `cover` (`sign` is 1), or take one off (-1)."""
    for other in range(len(state.joined)):
        state.links[task, other] += sign * state.communication[agent, other]
    for resource in range(len(state.least_change)):
        state.cover[task, resource] += sign * state.capacity[agent, resource]
    state.network.counts[WORK] += len(state.joined) >> _TALLY_WORK_SHIFT


@no_alloc_inlined
def _record_flows(state: State) -> None:
    """Note the strains of the flows just mended, and keep the flows if they are the best yet."""
    network, complete = state.network, True
    for resource in range(len(state.least_change)):
        complete &= missing(state, resource) == 0
        for position in range(state.counts[SERVED]):
            task = state.tasks[position]
            strained = network.strained[resource, 0] >> task & 1
            state.strain[task, resource] = network.strain[resource, task] if strained else 0.0
    if complete and state.figures[VALUE] > state.figures[BEST_VALUE]:
        state.figures[BEST_VALUE] = state.figures[VALUE]
        tasks, resources, agents = state.best.shape
        for task in range(tasks):
            for resource in range(resources):
                for agent in range(agents):
                    state.best[task, resource, agent] = network.flow[task, resource, agent]
        network.counts[WORK] += state.best.size >> _COPY_WORK_SHIFT
