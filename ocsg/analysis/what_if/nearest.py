"""Among plans of equal value, one near an old plan, so that noise is not shown as change.

Distance is the sum of the differences of all amounts. Small integer programs propose nearer plans;
they work to a tolerance, so the caller scores each proposal afresh before it takes it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations

import numpy as np

from ocsg.analysis.what_if.program import Program, Terms
from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score

MOST_SEATS = 36  # Agents times tasks, open to change in one program.
MOST_AMOUNTS = 400  # Those seats times resources.
MOST_GROUPS = 24
_MONEY_SCALE = 1e4  # The largest sum in a program, to suit HiGHS's absolute tolerances.


def distance(plan: Ints, old: Ints) -> int:
    return int(np.abs(plan - old).sum())


def proposals(
    instance: Instance, current: Callable[[], Ints], old: Ints, disjoint: bool
) -> Iterator[Ints | None]:
    """Plans that may be as good as `current()` and nearer `old`; None where none was found."""
    for resource in range(len(instance.resources)):
        if (current() != old)[:, :, resource].any():
            yield _same_teams(instance, current(), old, resource)
    tried: set[tuple[int, ...]] = set()
    for task in np.flatnonzero((current() != old).any(axis=(0, 2))).tolist():
        seats = _seats_around(task, current(), old)
        group = tuple(np.flatnonzero(seats.any(axis=0)).tolist())
        if group and group not in tried and len(tried) < MOST_GROUPS:
            tried.add(group)
            yield _other_teams(instance, current(), old, seats, disjoint)


def _same_teams(instance: Instance, plan: Ints, old: Ints, resource: int) -> Ints | None:
    """Share one resource out again. It is a flow, so the amounts come out whole by themselves."""
    accounts, held = score(instance, plan), instance.capacity[:, resource]
    agents, tasks = np.nonzero(accounts.members & (held > 0)[:, None])
    program = Program()
    cells = np.array(
        [
            program.amount(held[i], old[i, j, resource], whole=False)
            for i, j in zip(agents, tasks, strict=True)
        ],
        dtype=np.int64,
    )
    for agent in np.unique(agents):
        program.require([(cell, 1) for cell in cells[agents == agent]], most=held[agent])
    for task in np.unique(tasks):
        need = instance.demand[task, resource]
        program.require([(cell, 1) for cell in cells[tasks == task]], need, need)
    prices = instance.unit_cost[agents, resource] * (accounts.net > 0)[tasks]
    prices = np.minimum(prices, instance.reward[tasks])  # Or one that is never paid sets the scale.
    if prices.any():
        prices /= prices.max()
        spent = prices @ plan[agents, tasks, resource]
        program.require(zip(cells, prices, strict=True), most=spent)
    if (found := program.solve()) is None:
        return None
    proposal = plan.copy()
    proposal[agents, tasks, resource] = np.rint(found[cells])
    return proposal


def _seats_around(task: int, plan: Ints, old: Ints) -> Flags:
    """Which agents may join which tasks: all of a small problem, or else the old and new members
    of `task` and of the changed tasks that trade most with it."""
    agents, tasks, resources = plan.shape
    room = min(MOST_SEATS, MOST_AMOUNTS // resources)
    moved = np.asarray((plan != old).any(axis=2))
    if not moved[:, task].any():
        return np.zeros_like(moved)
    if agents * tasks <= room and agents <= 8:
        return np.ones_like(moved)
    members, seats = (plan + old).sum(axis=2) > 0, np.zeros_like(moved)
    trade = moved[moved[:, task]].sum(axis=0) + moved.any(axis=0)
    trade[task] += 1
    for other in np.argsort(-trade, kind="stable")[: np.count_nonzero(trade)]:
        if seats.sum() + members[:, other].sum() > room:
            break
        seats[:, other] = members[:, other]
    return seats


def _other_teams(
    instance: Instance, plan: Ints, old: Ints, seats: Flags, disjoint: bool
) -> Ints | None:
    """Plan the tasks of `seats` again, members and amounts, around the rest of `plan`."""
    tasks = np.flatnonzero(seats.any(axis=0) & instance.demand.any(axis=1)).tolist()
    proposal = plan.copy()
    proposal[:, tasks] = 0
    spare = instance.capacity - proposal.sum(axis=1)
    if disjoint:
        spare[proposal.any(axis=(1, 2))] = 0
    values = score(instance, plan).values
    scale = _MONEY_SCALE / (instance.reward[tasks].max(initial=0) or 1)
    teams = _Teams(instance, old, spare, scale)
    earned = [teams.add(task, np.flatnonzero(seats[:, task]), values[task] > 0) for task in tasks]
    teams.program.require([(value, 1) for value in earned], least=values[tasks].sum() * scale)
    if (found := teams.solve(disjoint)) is None:
        return None
    for cell, amount in teams.amounts.items():
        proposal[cell] = round(found[amount])
    return proposal


class _Teams:
    """The model for a few tasks, with the distance from the old plan as its cost."""

    def __init__(self, instance: Instance, old: Ints, spare: Ints, scale: float) -> None:
        self.instance, self.old, self.spare, self.scale = instance, old, spare, scale
        self.program = Program()
        self.amounts: dict[tuple[int, int, int], int] = {}
        self._joins: dict[int, Terms] = defaultdict(list)
        self._gives: dict[tuple[int, int], Terms] = defaultdict(list)

    def add(self, task: int, agents: Ints, pays: bool) -> int:
        """Returns the variable for the task's value."""
        instance, program = self.instance, self.program
        served = program.variable(1, whole=True)
        joins = {i: program.variable(1, whole=True) for i in agents}
        costs: Terms = []
        for k in np.flatnonzero(instance.demand[task]).tolist():
            gets: Terms = [(served, -instance.demand[task, k])]
            for i in agents[self.spare[agents, k] > 0]:
                most = min(self.spare[i, k], instance.demand[task, k])
                amount = program.amount(most, self.old[i, task, k], whole=True)
                program.require([(amount, 1), (joins[i], -most)], most=0)
                self.amounts[i, task, k] = amount
                self._gives[i, k].append((amount, 1))
                gets.append((amount, 1))
                costs.append((amount, instance.unit_cost[i, k]))
            program.require(gets, 0, 0)
        for i, h in combinations(agents, 2):
            if price := instance.communication[i, h]:
                pair = program.variable(1)
                program.require([(joins[i], 1), (joins[h], 1), (pair, -1)], most=1)
                costs.append((pair, price))
        for i in agents:
            self._joins[i].append((joins[i], 1))
        reward = instance.reward[task] * self.scale
        costs = [(variable, min(price * self.scale, reward)) for variable, price in costs]
        value = program.variable(reward)
        net = [(value, 1), (served, -reward), *costs]
        if pays or not self.old[:, task].any():
            program.require(net, most=0)
            return value
        # It may stay as it was even at a loss, since a loss counts as 0.
        most_cost = reward * (instance.demand[task].sum() + len(agents) ** 2)
        counts = program.variable(1, whole=True)
        program.require([*net, (counts, most_cost)], most=most_cost)
        program.require([(value, 1), (counts, -reward)], most=0)
        return value

    def solve(self, disjoint: bool) -> Floats | None:
        for (i, k), gives in self._gives.items():
            self.program.require(gives, most=self.spare[i, k])
        for joins in self._joins.values() if disjoint else ():
            self.program.require(joins, most=1)
        return self.program.solve()
