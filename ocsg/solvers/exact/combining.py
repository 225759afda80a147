"""Tries every combination of listed coalitions that the prices do not rule out.

Where few tasks are served at once, that is far quicker than a MILP over the same lists.
"""

from typing import Any, NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.compiled.kernel import inlined, kernel
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import Relaxation

MOST_SERVED = 8  # Each step looks at every subset of the served tasks.
_AT_PRICES, _AT_COST = range(2)


class Options(NamedTuple):
    """What each task can do, task after task and best first. No members means unserved."""

    starts: Ints  # Where each task's options begin, and where the last ends.
    members: Flags  # options x agents
    excess: Floats  # What an option costs, at the prices, above its task's best.
    outlay: Floats  # What its amounts cost at the prices if it has its members to itself.
    worth: Floats  # Its reward less its communication.
    serves: Flags
    demand: Floats  # tasks x resources
    held: Floats  # resources x agents
    price: Floats  # _AT_PRICES or _AT_COST x resources x agents
    cheapest_first: Ints  # As `price`.
    disjoint: bool


class Choice(NamedTuple):
    """Where the search stands. Row t describes the tasks before t, but for `option`."""

    option: Ints
    served: Ints  # How many.
    joined: Ints  # Per agent, a bit for each served task that it is in.
    excess: Floats  # The options' own, less their outlay.
    outlay: Floats  # Of all of them together.
    worth: Floats
    demand: Floats  # Of each served task.
    cuts: Floats  # Scratch, per subset of the served tasks.


def options_of(problem: Relaxation, prices: Prices, catalogue: list[Flags]) -> Options:
    tables = []
    for task, coalitions in enumerate(catalogue):
        members = np.vstack([coalitions, np.zeros(len(problem.capacity), dtype=bool)])
        serves, talk = members.any(axis=1), problem.talk(members)
        outlay = np.tensordot(problem.cheapest_amounts(task, members, prices.amount), prices.amount)
        gain = serves * prices.reward[task] - talk - members @ prices.member - outlay
        worth = serves * problem.reward[task] - talk
        table: tuple[Any, ...] = members, prices.gains[task] - gain, outlay, worth, serves
        tables.append([column[np.argsort(-gain, kind="stable")] for column in table])
    members, excess, outlay, worth, serves = map(np.concatenate, zip(*tables, strict=True))
    price = np.array([prices.amount.T, problem.unit_cost.T], order="C")
    return Options(
        np.cumsum([0, *(len(table[0]) for table in tables)]),
        members,
        excess,
        outlay,
        worth,
        serves,
        demand=np.array(problem.demand, dtype=float, order="C"),
        held=np.array(problem.capacity.T, dtype=float, order="C"),
        price=price,
        cheapest_first=price.argsort(kind="stable"),
        disjoint=problem.disjoint,
    )


def new_choice(options: Options) -> Choice:
    rows, (resources, agents) = len(options.starts), options.held.shape
    return Choice(
        option=options.starts - 1,
        served=np.zeros(rows, dtype=np.int64),
        joined=np.zeros((rows, agents), dtype=np.int64),
        excess=np.zeros(rows),
        outlay=np.zeros(rows),
        worth=np.zeros(rows),
        demand=np.zeros((MOST_SERVED, resources)),
        cuts=np.zeros(2**MOST_SERVED),
    )


@kernel
def combine(
    options: Options, choice: Choice, task: int, reach: float, target: float, most: int, nodes: int
) -> tuple[bool, int]:
    """Advance `choice.option` to the next combination worth `target` that comes within `reach` of
    the prices' bound and serves at `most` so many tasks. Returns whether one was found before
    `nodes` were spent, and the task to resume from, which is -1 at the end."""
    last = len(options.demand) - 1
    for _ in range(nodes):
        if task < 0:
            break
        choice.option[task] += 1
        option = choice.option[task]
        lost = choice.excess[task] + choice.outlay[task]
        if option == options.starts[task + 1] or lost + options.excess[option] >= reach:
            choice.option[task] = options.starts[task] - 1
            task -= 1
            continue
        worth = choice.worth[task] + options.worth[option]
        served = choice.served[task] + options.serves[option]
        if served > most or (task == last and worth < target) or not _join(options, choice, task):
            continue
        outlay = choice.outlay[task]
        if task == last or options.serves[option]:
            terms = _AT_COST if task == last else _AT_PRICES
            outlay = _least_outlay(options, choice, task + 1, served, terms)
        excess = choice.excess[task] + options.excess[option] - options.outlay[option]
        if task == last and worth - outlay >= target:
            return True, task
        if task < last and excess + outlay < reach:
            task += 1
            choice.served[task], choice.worth[task] = served, worth
            choice.excess[task], choice.outlay[task] = excess, outlay
    return False, task


@inlined
def _join(options: Options, choice: Choice, task: int) -> bool:
    """Fill the next row of `joined`. False if coalitions overlap that must not."""
    option, place, overlap = choice.option[task], choice.served[task], False
    for agent in range(choice.joined.shape[1]):
        member = options.members[option, agent]
        overlap |= member & (choice.joined[task, agent] != 0)
        choice.joined[task + 1, agent] = choice.joined[task, agent] | (member << place)
    for resource in range(len(options.held) if options.serves[option] else 0):
        choice.demand[place, resource] = options.demand[task, resource]
    return not (overlap and options.disjoint)


@inlined
def _least_outlay(options: Options, choice: Choice, row: int, served: int, terms: int) -> float:
    """What meeting all demands costs; infinite if the members cannot.

    The cheapest agents give all they can. By max-flow min-cut, the most that some agents can give
    is the least, over subsets of the tasks, of their holdings in reach of the subset plus the
    demand outside it."""
    cuts, subsets, outlay = choice.cuts, 1 << served, 0.0
    for resource in range(len(options.held)):
        cuts[0] = 0.0
        for place in range(served):
            for subset in range(1 << place):
                cuts[subset + (1 << place)] = cuts[subset]
                cuts[subset] += choice.demand[place, resource]
        given = 0.0
        for rank in range(choice.joined.shape[1]):
            agent = options.cheapest_first[terms, resource, rank]
            tasks, held = choice.joined[row, agent], options.held[resource, agent]
            if tasks:
                flow = cuts[0]
                for subset in range(1, subsets):
                    cuts[subset] += held * (subset & tasks != 0)
                    flow = min(flow, cuts[subset])
                outlay += (flow - given) * options.price[terms, resource, agent]
                given = flow
        if given < cuts[0]:
            outlay = np.inf
            break
    return outlay
