"""Tries every combination of listed coalitions that the prices do not rule out.

Where few tasks are served at once, that is far quicker than a MILP over the same lists.
"""

from typing import Any, NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.compiled.kernel import inlined, kernel
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import Relaxation

# Each step looks at every subset of the served tasks, so one more task doubles its time. Problems
# that can serve more than this many at once are left to the MILP.
MOST_SERVED = 8
# The two ways to value amounts: at the prices, for pruning, and at the unit costs, for a plan's
# value.
_AT_PRICES, _AT_COST = range(2)


class Options(NamedTuple):
    """Each task's options: its listed coalitions, and staying unserved unless it is required.

    The options of all tasks stand in one table, task after task, and each task's best comes first.
    """

    starts: Ints  # Where each task's options begin, and where the last ends.
    members: Flags  # options x agents
    excess: Floats  # What an option costs, at the prices, above its task's best.
    outlay: Floats  # What its amounts cost at the prices if it has its members to itself.
    worth: Floats  # Its reward less its communication and joining costs.
    serves: Flags
    demand: Floats  # tasks x resources
    held: Floats  # resources x agents
    price: Floats  # 2 x resources x agents; the first index is _AT_PRICES or _AT_COST
    cheapest_first: Ints  # For each row of `price`, the agents in its order.
    disjoint: bool


class Choice(NamedTuple):
    """Where a depth-first search over the tasks stands.

    `option[t]` is the option being tried for task t. In the next five arrays, row t adds up the
    options chosen for the tasks before t, so going back to an earlier task needs no undoing.
    """

    option: Ints
    served: Ints  # How many of those tasks are served.
    joined: Ints  # Per agent: bit n is set if it is in the nth served task.
    # These two add up to how far the choice falls short of the prices' bound. The options' separate
    # outlays are taken out of `excess`, because tasks that share members may have to pay more.
    excess: Floats
    outlay: Floats  # What the amounts cost at the prices, when the tasks are supplied together.
    worth: Floats  # The rewards less the communication and joining costs.
    demand: Floats  # Row n is the demand of the nth served task.
    cuts: Floats  # Scratch, per subset of the served tasks.


def can_combine(problem: Relaxation) -> bool:
    """Whether few tasks are served at once, and the kernel knows all that ties them together.
    It also overlooks pins on amounts, but those seldom make a combination look better."""
    return bool(
        problem.most_tasks <= MOST_SERVED
        and (problem.price == problem.price[:, :1]).all()
        and not (problem.fixed_cost.any() or problem.has_total.any())
        and (_disjoint(problem) or not problem.has_max_tasks.any())
    )


def _disjoint(problem: Relaxation) -> bool:
    return bool((problem.max_tasks <= 1).all())


def options_of(problem: Relaxation, prices: Prices, catalogue: list[Flags]) -> Options:
    tables, amount = [], prices.amount[:, 0]
    for task, coalitions in enumerate(catalogue):
        nobody = np.zeros((0 if problem.required[task] else 1, len(amount)), dtype=bool)
        members = np.vstack([coalitions, nobody])
        serves, talk = members.any(axis=1), problem.talk(members)
        outlay = np.tensordot(problem.cheapest_amounts(task, members, amount), amount)
        gain = serves * prices.reward[task] - talk - members @ prices.member[:, task] - outlay
        worth = serves * problem.reward[task] - problem.overhead(task, members)
        table: tuple[Any, ...] = members, prices.gains[task] - gain, outlay, worth, serves
        tables.append([column[np.argsort(-gain, kind="stable")] for column in table])
    members, excess, outlay, worth, serves = map(np.concatenate, zip(*tables, strict=True))
    price = np.array([amount.T, problem.price[:, 0].T], order="C")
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
        disjoint=_disjoint(problem),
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
    """Advance `choice.option` to the next combination that is worth at least `target`, comes within
    `reach` of the prices' bound, and serves no more than `most` tasks.

    Returns whether one was found within `nodes` steps, and the task to resume from, which is -1
    once the search is over.
    """
    last = len(options.demand) - 1
    for _ in range(nodes):
        if task < 0:
            break
        choice.option[task] += 1
        option = choice.option[task]
        lost = choice.excess[task] + choice.outlay[task]
        # Options come best first, so once one is out of reach, the task's later ones are too.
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
    """Add the task's current option to the next row of `joined`, and note its demand. Returns False
    if that makes coalitions overlap where they must not."""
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
    """The least that it costs to supply all the served tasks; infinite if their members cannot.

    Agents are taken cheapest first, and each pays for the units that it adds to the greatest
    possible flow. By the max-flow min-cut theorem, that flow is the least of `cuts`. For each
    subset of the tasks, its cut is the demand of the tasks outside it plus the holdings of the
    agents so far that are in a task inside it.
    """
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
