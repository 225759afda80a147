"""Plans a few tasks again, members and amounts, as near an old plan as a given value allows."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from ocsg.analysis.what_if.distance_program import DistanceProgram, Terms
from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score

_MONEY_SCALE = 1e4  # The largest sum in a program, to suit HiGHS's absolute tolerances.


def replanned(
    instance: Instance, plan: Ints, seats: Flags, rival: Ints, old: Ints, disjoint: bool
) -> Ints | None:
    """`plan` with new teams from `seats` (agents x tasks), worth as much as `rival` in all."""
    tasks = np.flatnonzero(seats.any(axis=0) & instance.demand.any(axis=1)).tolist()
    proposal = plan.copy()
    proposal[:, tasks] = 0
    spare = instance.capacity - proposal.sum(axis=1)
    if disjoint:
        spare[proposal.any(axis=(1, 2))] = 0
    values = score(instance, rival).values
    needed = values.sum() - score(instance, proposal).total
    if not tasks or needed > instance.reward[tasks].sum() * (1 + 1e-9):
        return None
    scale = _MONEY_SCALE / (instance.reward[tasks].max() or 1)
    teams = _Teams(instance, old, spare, scale)
    earned = [teams.add(task, np.flatnonzero(seats[:, task]), values[task] > 0) for task in tasks]
    teams.program.add_row([(value, 1) for value in earned], low=needed * scale)
    if (found := teams.solve(disjoint)) is None:
        return None
    for cell, amount in teams.amounts.items():
        proposal[cell] = round(found[amount])
    return proposal


class _Teams:
    """The model for a few tasks, with the distance from the old plan as its cost."""

    def __init__(self, instance: Instance, old: Ints, spare: Ints, scale: float) -> None:
        self.instance, self.old, self.spare, self.scale = instance, old, spare, scale
        self.program = DistanceProgram()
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
                program.add_row([(amount, 1), (joins[i], -most)], high=0)
                self.amounts[i, task, k] = amount
                self._gives[i, k].append((amount, 1))
                gets.append((amount, 1))
                costs.append((amount, instance.unit_cost[i, k]))
            program.add_row(gets, 0, 0)
        for i, h in combinations(agents, 2):
            if price := instance.communication[i, h]:
                pair = program.variable(1)
                program.add_row([(joins[i], 1), (joins[h], 1), (pair, -1)], high=1)
                costs.append((pair, price))
        for i in agents:
            self._joins[i].append((joins[i], 1))
        reward = instance.reward[task] * self.scale
        costs = [(variable, min(price * self.scale, reward)) for variable, price in costs]
        value = program.variable(reward)
        net = [(value, 1), (served, -reward), *costs]
        if pays or not self.old[:, task].any():
            program.add_row(net, high=0)
            return value
        # It may stay as it was even at a loss, since a loss counts as 0.
        most_cost = reward * (instance.demand[task].sum() + len(agents) ** 2)
        counts = program.variable(1, whole=True)
        program.add_row([*net, (counts, most_cost)], high=most_cost)
        program.add_row([(value, 1), (counts, -reward)], high=0)
        return value

    def solve(self, disjoint: bool) -> Floats | None:
        for (i, k), gives in self._gives.items():
            self.program.add_row(gives, high=self.spare[i, k])
        for joins in self._joins.values() if disjoint else ():
            self.program.add_row(joins, high=1)
        return self.program.nearest()
