"""The compiled inner loop of an annealing in which every agent is in one team at most.

A team pays for its links, and a penalty for each unit that its members lack between them. Neither
needs a flow. So one step can run through all agents for someone to take a member's place, and turn
most of them down by a single subtraction.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from ocsg.model.arrays import Floats, Ints
from ocsg.solvers.compiled.casts import unsigned, wide
from ocsg.solvers.compiled.draws import subkey
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined

# One step in this many looks for a task to trade, among this many. Trades match the teams with the
# tasks that they fit best, but only pay once other steps have changed the teams.
_STEPS_PER_TRADE, _TASKS_PER_TRADE = 8, 16
# Work stands in for time, in units of about a nanosecond. These are for setting up a step, sifting
# a word of agents, a closer look at one of them, and each resource of a move judged in full.
_STEP_WORK, _WORD_WORK, _LOOK_WORK, _RESOURCE_WORK = 48, 16, 6, 6
WORD = 64  # Agents are sifted this many at a time. Rows of costs are padded to whole words.
# One 63-bit draw is cut into four fields of this width, one for each choice that a step makes.
_PICK_BITS = 15
_PICKS = 1 << _PICK_BITS


class Teams(NamedTuple):
    """The last agent is `nobody`, who holds nothing and talks for free: swapping with nobody adds
    or drops a member. The last team is the `bench`, where agents cost nothing."""

    communication: NDArray[np.float32]
    capacity: Floats  # agents x resources
    demand: Floats  # tasks x resources
    margin: Floats
    task_of: Ints  # The task of each team in turn, and then the tasks that are not served.
    team_of: NDArray[np.uint16]  # Per agent.
    members: NDArray[np.uint16]  # teams x agents: `size[team]` members, and then nobody
    size: Ints
    links: Floats  # teams x agents: what the agent would cost as a member
    lack: Floats  # teams x resources: the demand less the members' holdings
    penalty: Floats  # teams x resources: for one missing unit
    burden: Floats  # Per team: its penalties, added up.


@no_alloc
def exchange(teams: Teams, temperature: float, key: int, work: int) -> None:
    """Make moves by the Metropolis rule, as `search/annealing.py` does, until `work` is spent."""
    communication, capacity, demand, margin, task_of, team_of = teams[:6]
    members, size, links, lack, penalty, burden = teams[6:]
    agents, resources = capacity.shape
    words = links.shape[1] // WORD
    nobody, bench, step = agents - 1, len(burden) - 1, 0
    while work > 0:
        step += 1
        work -= _STEP_WORK
        bits = subkey(key, step)
        threshold = -temperature * math.log((_pick(bits, 0, _PICKS) + 0.5) / _PICKS)
        team = _pick(bits, 1, bench)
        if step % _STEPS_PER_TRADE == 0:
            first, task = _pick(bits, 2, len(task_of)), task_of[team]
            for place in range(first, min(first + _TASKS_PER_TRADE, len(task_of))):
                work -= _RESOURCE_WORK * resources
                other, wanted = min(place, bench), task_of[place]
                own = _burden_after(lack, penalty, team, demand, wanted, task)
                theirs = _burden_after(lack, penalty, other, demand, task, wanted)
                forgone = margin[task] - margin[wanted] if other == bench else 0.0
                change = forgone + own + theirs - burden[team] - burden[other]
                if change <= threshold and other != team:
                    task_of[team], task_of[place] = wanted, task
                    burden[team], burden[other] = own, theirs
                    _shift(lack, team, other, demand, wanted, task)
                    break
            continue
        seat = _pick(bits, 2, size[team] + 1)
        leaver, first = wide(members[team, seat]), _pick(bits, 3, agents)
        # If a swap is acceptable, one of its two teams gains by it or nearly so. It is enough to
        # find it from that side.
        dearest = links[team, leaver] + burden[team] + threshold
        # The agents are sifted a word at a time, in a loop that the compiler vectorises.
        unseen, hopefuls, block = words, 0, first // WORD
        while hopefuls or unseen:
            if not hopefuls:
                unseen, block = unseen - 1, block + 1 if block + 1 < words else 0
                for bit in range(WORD):
                    agent = unsigned(WORD * block + bit)
                    cost = links[team, agent] - communication[leaver, agent]
                    hopefuls |= (cost <= dearest) << (bit + first & WORD - 1)
                work -= _WORD_WORK
                continue
            comer = wide(np.uint32(WORD * block + (trailing_zeros(hopefuls) - first & WORD - 1)))
            hopefuls &= hopefuls - 1
            work -= _LOOK_WORK
            between = communication[leaver, comer]
            other = wide(team_of[comer])
            change = links[team, comer] - between - links[team, leaver] - burden[team]
            if other != bench:
                change += links[other, leaver] - between - links[other, comer] - burden[other]
            if change > threshold or other == team or comer == leaver:
                continue
            work -= _RESOURCE_WORK * resources
            own = _burden_after(lack, penalty, team, capacity, leaver, comer)
            theirs = _burden_after(lack, penalty, other, capacity, comer, leaver)
            if change + own + theirs <= threshold:
                burden[team], burden[other] = own, theirs
                _shift(lack, team, other, capacity, leaver, comer)
                old, new = leaver, comer
                for side in team, other:
                    if new != nobody:
                        team_of[new] = side
                    if side != bench:
                        _replace(members, size, side, old, new)
                        for agent in range(agents):
                            links[side, agent] += communication[new, agent]
                            links[side, agent] -= communication[old, agent]
                    old, new = new, old
                work -= agents // 2
                break


@no_alloc_inlined
def _burden_after(
    lack: Floats, penalty: Floats, team: int, amounts: Floats, more: int, less: int
) -> float:
    """The team's burden if it lacked row `more` of the amounts too, and no longer row `less`."""
    total = 0.0
    for resource in range(lack.shape[1]):
        short = lack[team, resource] + amounts[more, resource] - amounts[less, resource]
        total += penalty[team, resource] * (short if short > 0 else 0.0)
    return total


@no_alloc_inlined
def _shift(lack: Floats, team: int, other: int, amounts: Floats, more: int, less: int) -> None:
    """Make the change that `_burden_after` supposed for `team`, and its opposite for `other`."""
    for resource in range(lack.shape[1]):
        change = amounts[more, resource] - amounts[less, resource]
        lack[team, resource] += change
        lack[other, resource] -= change


@no_alloc_inlined
def _replace(members: NDArray[np.uint16], size: Ints, team: int, old: int, new: int) -> None:
    """Either of the two may be nobody."""
    nobody, seat = members.shape[1] - 1, 0
    while members[team, seat] != old:
        seat += 1
    members[team, seat] = new
    size[team] += (old == nobody) - (new == nobody)
    if new == nobody:
        members[team, seat], members[team, size[team]] = members[team, size[team]], nobody


@no_alloc_inlined
def _pick(bits: int, field: int, count: int) -> int:
    """A number in 0..count-1 from one field of `bits`, without a slow division."""
    return wide(np.uint32((bits >> field * _PICK_BITS & _PICKS - 1) * count >> _PICK_BITS))
