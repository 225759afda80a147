"""The greedy step put to other uses: a team from what is left, and an old plan made to fit.

All of it is for a problem in whole steps. `solvers/refitting.py` says what the two functions give.
"""

from typing import cast

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.solvers.greedy.ruled_construction import Attempt, serve, with_required_tasks
from ocsg.solvers.greedy.ruled_team import RuledDraft, Style
from ocsg.solvers.greedy.team import complete_team, draft_of
from ocsg.solvers.no_plan import pins_fit
from ocsg.solvers.plans.plan import Work
from ocsg.solvers.plans.problem import genes_of, problem_of
from ocsg.solvers.refitting import Team

_FIRST_MEMBERS_TRIED = 4  # The greedy step is short-sighted, so it also starts from large holders.


def cheap_teams(instance: Instance, tasks: Ints, plan: Ints) -> list[Team | None]:
    if not instance.has_rules:
        return _plain_teams(instance, tasks, instance.capacity - plan.sum(axis=1))
    draft = RuledDraft(instance)
    for task in range(len(instance.tasks)):
        draft.assign(task, plan[:, task])
    return [_ruled_team(draft, task) for task in tasks]


def fitted(instance: Instance, plan: Ints, disjoint: bool = False) -> Ints | None:
    received = plan.sum(axis=0)
    exact = ((received == instance.demand).all(axis=1) | ~received.any(axis=1)).all()
    fit = _plain_fit if exact and not instance.has_rules else _ruled_fit
    return fit(instance, plan, disjoint)


def _ruled_team(draft: RuledDraft, task: int) -> Team | None:
    instance = draft.instance
    offers = np.minimum(draft.left, instance.demand[task]).sum(axis=1) * instance.allowed[:, task]
    largest = np.argsort(-offers, kind="stable")[:_FIRST_MEMBERS_TRIED]
    tries = [draft.completed(task, "cheapest", first) for first in (None, *largest)]
    tries.append(draft.completed(task, "largest"))
    found = [team for team in tries if team is not None]
    if not instance.uses("total"):  # A total ties the resources together.
        prices = instance.unit_cost + instance.delivery_cost[:, task]
        found = [_cheapest_amounts(team, draft.left, prices) for team in found]
    teams = [(np.asarray(team.any(axis=1)), draft.cost(task, team)) for team in found]
    return min(teams, key=lambda team: team[1], default=None)


def _cheapest_amounts(team: Ints, spare: Ints, prices: Floats) -> Ints:
    """The same units, but each resource from the members who ask least for it."""
    order = np.argsort(prices, axis=0, kind="stable")
    held = np.take_along_axis(spare * team.any(axis=1, keepdims=True), order, axis=0)
    given = np.diff(np.minimum(held.cumsum(axis=0), team.sum(axis=0)), axis=0, prepend=0)
    return np.take_along_axis(given, np.argsort(order, axis=0), axis=0)


def _ruled_fit(instance: Instance, plan: Ints, disjoint: bool) -> Ints | None:
    if not pins_fit(instance, disjoint):
        return None
    order = [j for j in np.argsort(-instance.reward, kind="stable") if plan[:, j].any()]
    required = [(j, plan[:, j]) for j in order if instance.must_serve[j]]
    optional = [(j, plan[:, j]) for j in order if not instance.must_serve[j]]
    # Each try keeps less of the old plan out of the required tasks' reach.
    tries: list[tuple[Style, list[tuple[int, Ints]], list[tuple[int, Ints]]]] = [
        ("cheapest", required + optional, []),
        ("cheapest", required, optional),
        ("cheapest", [], optional),
        ("largest", [], optional),
    ]
    for style, kept_first, kept_last in tries:
        draft, missed = _result_of(with_required_tasks(instance, disjoint, style, kept_first))
        if not missed:
            for task, team in kept_last:
                draft.keep(task, team)
            for task, _ in reversed(optional):
                serve(draft, task, "cheapest")
            return draft.plan
    return None


def _result_of(work: Work[Attempt]) -> Attempt:
    try:
        while True:
            next(work)
    except StopIteration as end:
        return cast(Attempt, end.value)


def _plain_teams(instance: Instance, tasks: Ints, spare: Ints) -> list[Team | None]:
    coverable = tasks[(instance.demand[tasks] <= spare.sum(axis=0)).all(axis=1)]
    found: dict[int, Team] = {}
    for rank in range(-1, min(_FIRST_MEMBERS_TRIED, len(spare))) if len(coverable) else ():
        # The teams compete for nothing, so one tensor holds them all, and is scored once.
        teams = np.zeros(instance.shape, dtype=np.int64)
        builder = _TeamBuilder(instance)
        for task in coverable:
            offers, first = np.minimum(spare, instance.demand[task]), np.zeros_like(spare)
            if rank >= 0:
                agent = np.argsort(-offers.sum(axis=1), kind="stable")[rank]
                first[agent] = offers[agent]
            team = builder.completed(task, first, spare - first)
            teams[:, task] = _cheapest_amounts(team, spare, instance.unit_cost)
        accounts = score(instance, teams)
        costs = np.sum([cost.amounts for cost in accounts.task_costs], axis=0)
        for task in coverable:
            if task not in found or costs[task] < found[task][1]:
                found[task] = accounts.members[:, task], float(costs[task])
    return [found.get(task) for task in tasks]


def _plain_fit(instance: Instance, plan: Ints, disjoint: bool) -> Ints:
    order = [j for j in np.argsort(-instance.reward, kind="stable") if plan[:, j].any()]
    result, left = np.zeros_like(plan), instance.capacity.copy()

    def within_reach(task: int) -> Ints:
        if not disjoint:
            return left
        free = (left == instance.capacity).all(axis=1) | result[:, task].any(axis=1)
        return left * free[:, None]

    for task in order:
        result[:, task] = np.minimum(plan[:, task], within_reach(task))
        left -= result[:, task]
    builder = _TeamBuilder(instance)
    # Backwards, so that what a lesser task gives up can still save a greater one.
    for task in reversed(order):
        if (result[:, task] != plan[:, task]).any():
            team = builder.completed(task, result[:, task], within_reach(task))
            left += result[:, task] - team
            result[:, task] = team
    return result


class _TeamBuilder:
    """The greedy step for one task at a time, on tables of agents x resources."""

    def __init__(self, instance: Instance) -> None:
        self._problem = problem = problem_of(instance)
        genes = genes_of(np.zeros(instance.shape, dtype=np.int64))
        self._draft = draft_of(problem, genes, problem.capacity.copy())

    def completed(self, task: int, given: Ints, spare: Ints) -> Ints:
        """`given` topped up from `spare` to the task's demand; zeros if that is too little."""
        draft = self._draft
        draft.genes[task], draft.left[:] = given.T, spare.T
        complete_team(self._problem, draft, int(task), np.inf)
        return draft.genes[task].T.astype(np.int64)
