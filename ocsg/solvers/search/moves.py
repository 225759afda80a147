"""The random changes to the coalitions that the annealing tries.

Each writes its changes to the state and returns what they add to the communication cost, less
what they add to the margins: infinity if the draw makes no sense.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ocsg.solvers.compiled.casts import wide
from ocsg.solvers.compiled.no_alloc import no_alloc_inlined
from ocsg.solvers.plans.flows import WORK
from ocsg.solvers.search.state import CHANGES, OPENED, SERVED, State

# Out of 64 draws: where each kind of move ends.
_ADD, _DROP, _REPLACE, _MOVE, _SWAP, _SWAP_AGENTS = 5, 10, 24, 34, 55, 62
_LEAVES, _JOINS = np.uint16(0), np.uint16(1)


@no_alloc_inlined
def propose(state: State, kind: int, bits: int) -> float:
    """`kind` cycles through 0..63, which the processor can predict; `bits` are 63 random ones."""
    network, links, joined = state.network, state.links, state.joined
    state.counts[CHANGES], state.counts[OPENED] = 0, -1
    turn = _pick(bits, state.counts[SERVED])
    task = wide(state.tasks[turn])
    outsider = _pick(bits >> 15, len(joined))
    if kind < _ADD or network.size[task] == 0:
        if joined[outsider] >> task & 1:
            return np.inf
        _note(state, task, outsider, _JOINS)
        if state.disjoint and joined[outsider]:
            other = trailing_zeros(joined[outsider])
            _note(state, other, outsider, _LEAVES)
            return links[task, outsider] - links[other, outsider]
        return links[task, outsider]
    member = wide(network.members[task, _pick(bits >> 30, network.size[task])])
    if kind < _DROP:
        _note(state, task, member, _LEAVES)
        return -links[task, member]
    if kind >= _SWAP_AGENTS:
        return _swap_tasks(state, turn, _pick(bits >> 45, len(state.tasks)))
    if kind >= _SWAP or (kind < _REPLACE and state.disjoint):
        return _swap_agents(state, member, outsider, joined[member] ^ joined[outsider])
    if kind < _REPLACE:
        return _swap_agents(state, member, outsider, ~joined[outsider] & 1 << task)
    other = wide(state.tasks[_pick(bits >> 45, state.counts[SERVED])])
    if joined[member] >> other & 1:
        return np.inf
    if kind < _MOVE or network.size[other] == 0:
        _note(state, task, member, _LEAVES)
        _note(state, other, member, _JOINS)
        return links[other, member] - links[task, member]
    partner = wide(network.members[other, _pick(bits >> 15, network.size[other])])
    if joined[partner] >> task & 1:
        return np.inf
    return _swap_agents(state, member, partner, 1 << task | 1 << other)


@no_alloc_inlined
def _swap_agents(state: State, first: int, second: int, tasks: int) -> float:
    """In each of `tasks`, the one of the two that is a member makes way for the other."""
    change = 0.0 if tasks else np.inf
    while tasks:
        task = trailing_zeros(tasks)
        tasks &= tasks - 1
        old = first if state.joined[first] >> task & 1 else second
        new = first + second - old
        _note(state, task, old, _LEAVES)
        _note(state, task, new, _JOINS)
        change += state.links[task, new] - state.communication[old, new] - state.links[task, old]
    return change


@no_alloc_inlined
def _swap_tasks(state: State, turn: int, other_turn: int) -> float:
    """Two tasks trade their coalitions. If the other was unserved, the first now is."""
    network = state.network
    task, other = wide(state.tasks[turn]), wide(state.tasks[other_turn])
    change = 0.0
    if other_turn >= state.counts[SERVED]:
        for resource in range(len(state.unused)):
            if (
                state.demand[other, resource] - state.demand[task, resource]
                > state.unused[resource]
            ):
                return np.inf
        state.counts[OPENED] = other
        change = state.margin[task] - state.margin[other]
    network.counts[WORK] += network.size[task] + network.size[other]
    for side in range(4):
        changed = task if side < 2 else other
        source, target = (task, other) if side in (0, 3) else (other, task)
        for place in range(network.size[source]):
            agent = wide(network.members[source, place])
            if not state.joined[agent] >> target & 1:
                _note(state, changed, agent, np.uint16(changed == target))
    return change if state.counts[CHANGES] else np.inf


@no_alloc_inlined
def _note(state: State, task: int, agent: int, joins: np.uint16) -> None:
    row = np.uintp(state.counts[CHANGES])
    state.changes[row, 0], state.changes[row, 1], state.changes[row, 2] = task, agent, joins
    state.counts[CHANGES] += 1


@no_alloc_inlined
def _pick(bits: int, count: int) -> int:
    """Uniform in 0..count-1, from the lowest 15 bits."""
    return wide(np.uint32((bits & 0x7FFF) * count >> 15))
