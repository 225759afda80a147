"""The greedy step for a problem with rules: complete one task's team, within every limit."""

from typing import Literal

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.model.instance import Instance

# How the next member is chosen.
# - "cheapest": the least cost per share of the demand covered, with a newcomer's whole fixed cost.
# - "sharing": the same, but a fixed cost is spread over all that its agent could give.
# - "largest": the largest share, whatever it costs. This spares seats and agents.
Style = Literal["cheapest", "sharing", "largest"]


class RuledDraft:
    """A plan under construction, for a problem in whole steps whose pins fit its limits.

    It starts with the pins, never gives less than them, and never passes a limit. A team is a table
    of agents x resources.
    """

    def __init__(self, instance: Instance, disjoint: bool = False) -> None:
        self.instance = instance
        self.plan = np.array(instance.pins, dtype=np.int64)
        self.left = instance.capacity - self.plan.sum(axis=1)
        self._jobs = self.plan.any(axis=2).sum(axis=1)
        self._max_tasks = np.minimum(instance.max_tasks, 1 if disjoint else np.inf)
        held = instance.capacity.sum(axis=1)
        self._most_given = np.minimum(instance.total, held).astype(np.int64)
        self._held_back = held - self._most_given  # What an agent's total keeps it from giving.
        self._usual_link = instance.communication.mean(axis=1)

    def assign(self, task: int, team: Ints) -> None:
        old = self.plan[:, task]
        self.left += old - team
        self._jobs += team.any(axis=1).astype(np.int64) - old.any(axis=1)
        self.plan[:, task] = team

    def release(self, task: int) -> None:
        self.assign(task, self.instance.pins[:, task])

    def keep(self, task: int, old_team: Ints) -> None:
        """Give the task as much of an old team's amounts as the rules allow, the largest first."""
        team = self.plan[:, task].copy()
        for agent in np.argsort(-old_team.sum(axis=1), kind="stable")[: old_team.any(axis=1).sum()]:
            need = self.instance.demand[task] - team.sum(axis=0)
            wanted = np.clip(old_team[agent] - team[agent], 0, need)
            team[agent] += self._offers(task, team, wanted)[agent]
        self.assign(task, team)

    def completed(self, task: int, style: Style, first: int | None = None) -> Ints | None:
        """What the task gets now, topped up to its demand; None if the step gets stuck.

        `first` is an agent to recruit before any other. The draft stays as it is.
        """
        demand, team = self.instance.demand[task], self.plan[:, task].copy()
        if first is not None:
            team[first] += self._offers(task, team, demand - team.sum(axis=0))[first]
        per_unit = 1 / np.maximum(demand, 1)
        while (need := demand - team.sum(axis=0)).any():
            offers = self._offers(task, team, need)
            if not offers.any():
                return None
            joined, shares = team.any(axis=1), offers @ per_unit
            # With few seats left, a newcomer must do its part of what is still needed.
            seats = max(self.instance.max_members[task] - joined.sum(), 1)
            fair_part = min(need @ per_unit / seats, shares.max())
            able = np.flatnonzero((shares > 0) & (joined | (shares >= fair_part)))
            rates = self._offer_costs(task, team, offers, style)[able] / shares[able]
            ranking = (rates, -shares[able]) if style == "largest" else (-shares[able], rates)
            recruit = able[np.lexsort(ranking)[0]]
            team[recruit] += offers[recruit]
        return team

    def cost(self, task: int, team: Ints, style: Style = "cheapest") -> float:
        """What the team costs, with the fixed costs of those who have no other task."""
        members = np.flatnonzero(team.any(axis=1))
        costs = self._own_costs(task, team, np.zeros_like(team), style)[members]
        return float(costs.sum() + self.instance.communication[members[:, None], members].sum() / 2)

    def _offers(self, task: int, team: Ints, need: Ints) -> Ints:
        """What each agent could add to `team` towards `need`, were it the next to give."""
        instance, assigned = self.instance, self.plan[:, task]
        left, joined = self.left + assigned - team, team.any(axis=1)
        may_join = instance.allowed[:, task] & (self._jobs < self._max_tasks)
        may_join &= joined.sum() < instance.max_members[task]
        offers = np.minimum(left, need) * (joined | may_join)[:, None]
        if not self._held_back.any():
            return offers
        # An agent spends its total on what is hardest to get from others.
        total_left = (left.sum(axis=1) - self._held_back)[:, None]
        order = np.argsort(np.minimum(offers, total_left).sum(axis=0) / np.maximum(need, 1))
        offers[:, order] = np.diff(
            np.minimum(offers[:, order].cumsum(axis=1), total_left), prepend=0
        )
        return offers

    def _offer_costs(self, task: int, team: Ints, offers: Ints, style: Style) -> Floats:
        joined = team.any(axis=1)
        # A newcomer is also likely to work with partners who are yet to be chosen.
        links = self.instance.communication[joined].sum(axis=0) + self._usual_link
        return self._own_costs(task, offers, team, style) + links * ~joined

    def _own_costs(self, task: int, amounts: Ints, team: Ints, style: Style) -> Floats:
        """Per agent: what it costs to add its `amounts` to `team`, communication aside."""
        instance, newcomer = self.instance, ~team.any(axis=1)
        units = (amounts * (instance.unit_cost + instance.delivery_cost[:, task])).sum(axis=1)
        idle = self._jobs == self.plan[:, task].any(axis=1)
        part = amounts.sum(axis=1) / np.maximum(self._most_given, 1)
        fixed = instance.fixed_cost * idle * (part if style == "sharing" else newcomer)
        return units + fixed + instance.joining_cost[:, task] * newcomer
