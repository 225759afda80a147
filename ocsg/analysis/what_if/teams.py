"""Plans a few tasks again, members and amounts, as near an old plan as a given value allows."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from ocsg.analysis.what_if.distance_program import DistanceProgram, Terms
from ocsg.model.arrays import Flags, Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score

_MONEY_SCALE = 1e4  # The largest sum in a program, to suit HiGHS's absolute tolerances.


def replanned(
    instance: Instance, plan: Ints, seats: Flags, rival: Ints, old: Ints, disjoint: bool
) -> Ints | None:
    """`plan` with new teams from `seats` (agents x tasks), worth as much as `rival` in all."""
    tasks = np.flatnonzero(seats.any(axis=0) & instance.demand.any(axis=1)).tolist()
    rest = plan.copy()
    rest[:, tasks] = 0
    accounts, rewards = score(instance, rival), instance.reward[tasks]
    needed = accounts.total - score(instance, rest).total
    if not tasks or needed > rewards.sum() + 1e-9 * max(rewards.sum(), accounts.turnover):
        return None
    scale = _MONEY_SCALE / (max(rewards.max(), -needed) or 1)
    teams = _Teams(instance, rest, old, scale, unaffordable=(len(tasks) + 2) * _MONEY_SCALE)
    for task in tasks:
        agents = np.flatnonzero(seats[:, task] & instance.allowed[:, task])
        teams.add(task, agents, pays=accounts.values[task] > 0)
    return teams.solve(needed, disjoint)


class _Teams:
    """The model for a few tasks, with the distance from the old plan as its cost. `rest` is the
    plan for all other tasks."""

    def __init__(
        self, instance: Instance, rest: Ints, old: Ints, scale: float, unaffordable: float
    ) -> None:
        self.instance, self.rest, self.old, self.scale = instance, rest, old, scale
        self.program = DistanceProgram()
        self._unaffordable = unaffordable  # A scaled cost that no plan of the needed value pays.
        self._spare = instance.capacity - rest.sum(axis=1)
        self._amounts: dict[tuple[int, int, int], int] = {}
        self._joins: dict[int, Terms] = defaultdict(list)
        self._gives: dict[tuple[int, int], Terms] = defaultdict(list)
        self._value: Terms = []

    def add(self, task: int, agents: Ints, pays: bool) -> None:
        instance, program = self.instance, self.program
        served = program.variable(1, whole=True)
        joins = {i: program.variable(1, whole=True) for i in agents}
        costs = [*self._add_amounts(task, served, joins), *self._add_members(task, joins)]
        reward = instance.reward[task] * self.scale
        if instance.must_serve[task]:
            program.add_row([(served, 1)], low=1)
            self._value.append((served, reward))
            self._pay(costs)
            return
        costs = [(variable, min(price * self.scale, reward)) for variable, price in costs]
        value = program.variable(reward)
        self._value.append((value, 1))
        net = [(value, 1), (served, -reward), *costs]
        if pays or not self.old[:, task].any():
            program.add_row(net, high=0)
            return
        # It may stay as it was even at a loss, since a loss counts as 0.
        most_cost = reward * (instance.demand[task].sum() + len(agents) ** 2)
        counts = program.variable(1, whole=True)
        program.add_row([*net, (counts, most_cost)], high=most_cost)
        program.add_row([(value, 1), (counts, -reward)], high=0)

    def solve(self, needed: float, disjoint: bool) -> Ints | None:
        """The whole plan, in which the new teams add `needed` or more to the value of the rest."""
        for (i, k), gives in self._gives.items():
            self.program.add_row(gives, high=self._spare[i, k])
        for agent in self._joins:
            self._limit_agent(agent, disjoint)
        self.program.add_row(self._value, low=needed * self.scale)
        if (found := self.program.nearest()) is None:
            return None
        proposal = self.rest.copy()
        for cell, amount in self._amounts.items():
            proposal[cell] = round(found[amount])
        return proposal

    def _add_amounts(self, task: int, served: int, joins: dict[int, int]) -> Terms:
        """Returns their costs."""
        instance, program = self.instance, self.program
        costs: Terms = []
        for k in np.flatnonzero(instance.demand[task]).tolist():
            gets: Terms = [(served, -instance.demand[task, k])]
            for i, joined in joins.items():
                if (most := min(self._spare[i, k], instance.demand[task, k])) <= 0:
                    continue
                cell = i, task, k
                amount = program.amount(most, self.old[cell], instance.pins[cell], whole=True)
                program.add_row([(amount, 1), (joined, -most)], high=0)
                self._amounts[cell] = amount
                self._gives[i, k].append((amount, 1))
                gets.append((amount, 1))
                costs.append((amount, instance.unit_cost[i, k] + instance.delivery_cost[cell]))
            program.add_row(gets, 0, 0)
        return costs

    def _add_members(self, task: int, joins: dict[int, int]) -> Terms:
        """Returns what it costs to join, and to talk."""
        instance, program = self.instance, self.program
        costs: Terms = []
        for i, h in combinations(joins, 2):
            if price := instance.communication[i, h]:
                pair = program.variable(1)
                program.add_row([(joins[i], 1), (joins[h], 1), (pair, -1)], high=1)
                costs.append((pair, price))
        for i, joined in joins.items():
            self._joins[i].append((joined, 1))
            if price := instance.joining_cost[i, task]:
                costs.append((joined, price))
        if (most := instance.max_members[task]) < len(joins):
            program.add_row([(joined, 1) for joined in joins.values()], high=most)
        return costs

    def _limit_agent(self, agent: int, disjoint: bool) -> None:
        instance, program, joins = self.instance, self.program, self._joins[agent]
        other_tasks = self.rest[agent].any(axis=1).sum()
        most_tasks = min(instance.max_tasks[agent], 1 if disjoint else np.inf) - other_tasks
        if most_tasks < len(joins):
            program.add_row(joins, high=most_tasks)
        if np.isfinite(instance.total[agent]):
            gives = [(amount, 1) for cell, amount in self._amounts.items() if cell[0] == agent]
            program.add_row(gives, high=instance.total[agent] - self.rest[agent].sum())
        if instance.fixed_cost[agent] and not other_tasks:
            used = program.variable(1, whole=True)
            program.add_row([*joins, (used, -len(joins))], high=0)
            self._pay([(used, instance.fixed_cost[agent])])

    def _pay(self, costs: Terms) -> None:
        """Costs that count in full, whatever the rewards."""
        most = self._unaffordable
        self._value += [(variable, -min(price * self.scale, most)) for variable, price in costs]
