"""The random changes to the coalitions that the annealing tries.

A move is only proposed here, not made: it writes who would join or leave which task to
`state.changes`. It returns the part of its cost that needs no flow, which is the rise in
communication cost less the rise in the served tasks' margins. A draw that makes no sense, such as
adding an agent who is a member already, returns infinity and so is never accepted.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ocsg.solvers.compiled.casts import wide
from ocsg.solvers.compiled.no_alloc import no_alloc_inlined
from ocsg.solvers.plans.flows import WORK
from ocsg.solvers.search.state import CHANGES, OPENED, SERVED, State

# The kinds of move take turns in a fixed cycle, because the processor can predict a cycle but not a
# random choice. Each constant is the place in the cycle where its kind ends. Most turns go to moves
# that keep the coalitions' sizes: in a good plan, adding a member nearly always costs more, and
# dropping one leaves units missing. Yet without those two the sizes could hardly change.
_END_OF_ADD = 5  # An outsider joins a task.
_END_OF_DROP = 10  # A member leaves a task.
_END_OF_REPLACE = 24  # An outsider takes a member's place.
_END_OF_TRANSFER = 34  # A member leaves one task for another.
_END_OF_SWAP_MEMBERS = 55  # Members of two tasks change places.
_END_OF_SWAP_AGENTS = 62  # Two agents exchange all their tasks.
MOVE_CYCLE = 64  # In the remaining turns, two tasks trade their coalitions.

# One 63-bit draw is cut into four fields of this width, one for each choice that a move makes.
_PICK_BITS = 15
_LEAVES, _JOINS = np.uint16(0), np.uint16(1)


@no_alloc_inlined
def propose(state: State, kind: int, bits: int) -> float:
    """Propose a move for a random served task, and return its cost apart from the amounts.

    `kind` is the place in the cycle of moves, and `bits` are 63 random bits.
    """
    network, links, joined = state.network, state.links, state.joined
    state.counts[CHANGES], state.counts[OPENED] = 0, -1
    position = _pick(bits, state.counts[SERVED])
    task = wide(state.tasks[position])
    outsider = _pick(bits >> _PICK_BITS, len(joined))
    if kind < _END_OF_ADD or network.size[task] == 0:
        if joined[outsider] >> task & 1:
            return np.inf
        _write_change(state, task, outsider, _JOINS)
        # Without overlap, the newcomer has to leave the one task that it is in.
        if state.disjoint and joined[outsider]:
            other = trailing_zeros(joined[outsider])
            _write_change(state, other, outsider, _LEAVES)
            return links[task, outsider] - links[other, outsider]
        return links[task, outsider]
    member = wide(network.members[task, _pick(bits >> 2 * _PICK_BITS, network.size[task])])
    if kind < _END_OF_DROP:
        _write_change(state, task, member, _LEAVES)
        return -links[task, member]
    if kind >= _END_OF_SWAP_AGENTS:
        return _swap_tasks(state, position, _pick(bits >> 3 * _PICK_BITS, len(state.tasks)))
    # Without overlap, replacing a member also means taking over the outsider's task, if it has one.
    if kind >= _END_OF_SWAP_MEMBERS or (kind < _END_OF_REPLACE and state.disjoint):
        return _swap_agents(state, member, outsider, joined[member] ^ joined[outsider])
    if kind < _END_OF_REPLACE:
        return _swap_agents(state, member, outsider, ~joined[outsider] & 1 << task)
    other = wide(state.tasks[_pick(bits >> 3 * _PICK_BITS, state.counts[SERVED])])
    if joined[member] >> other & 1:
        return np.inf
    if kind < _END_OF_TRANSFER or network.size[other] == 0:
        _write_change(state, task, member, _LEAVES)
        _write_change(state, other, member, _JOINS)
        return links[other, member] - links[task, member]
    partner = wide(network.members[other, _pick(bits >> _PICK_BITS, network.size[other])])
    if joined[partner] >> task & 1:
        return np.inf
    return _swap_agents(state, member, partner, 1 << task | 1 << other)


@no_alloc_inlined
def _swap_agents(state: State, first: int, second: int, tasks: int) -> float:
    """In each of `tasks`, a set of bits, the agent that is a member makes way for the other."""
    change = 0.0 if tasks else np.inf
    while tasks:
        task = trailing_zeros(tasks)
        tasks &= tasks - 1
        old = first if state.joined[first] >> task & 1 else second
        new = first + second - old
        _write_change(state, task, old, _LEAVES)
        _write_change(state, task, new, _JOINS)
        # The newcomer's links include the one to the member who leaves, so that is taken off.
        change += state.links[task, new] - state.communication[old, new] - state.links[task, old]
    return change


@no_alloc_inlined
def _swap_tasks(state: State, position: int, other_position: int) -> float:
    """The tasks at two positions of `state.tasks` trade their coalitions.

    If the second was unserved, it is now served in place of the first, provided that the supply
    allows it. The coalitions themselves stay as they are, and so does the communication cost.
    """
    network = state.network
    task, other = wide(state.tasks[position]), wide(state.tasks[other_position])
    change = 0.0
    if other_position >= state.counts[SERVED]:
        for resource in range(len(state.unused)):
            if (
                state.demand[other, resource] - state.demand[task, resource]
                > state.unused[resource]
            ):
                return np.inf
        state.counts[OPENED] = other
        change = state.margin[task] - state.margin[other]
    network.counts[WORK] += network.size[task] + network.size[other]
    # Four passes, which keep the rows of each task together: who leaves `task`, who joins it, who
    # leaves `other`, and who joins it. An agent that is in both stays in both.
    for side in range(4):
        changed = task if side < 2 else other
        source, target = (task, other) if side in (0, 3) else (other, task)
        for place in range(network.size[source]):
            agent = wide(network.members[source, place])
            if not state.joined[agent] >> target & 1:
                _write_change(state, changed, agent, np.uint16(changed == target))
    return change if state.counts[CHANGES] else np.inf


@no_alloc_inlined
def _write_change(state: State, task: int, agent: int, joins: np.uint16) -> None:
    row = np.uintp(state.counts[CHANGES])
    state.changes[row, 0], state.changes[row, 1], state.changes[row, 2] = task, agent, joins
    state.counts[CHANGES] += 1


@no_alloc_inlined
def _pick(bits: int, count: int) -> int:
    """A number in 0..count-1 from the lowest field of `bits`, without a slow division."""
    return wide(np.uint32((bits & ((1 << _PICK_BITS) - 1)) * count >> _PICK_BITS))
