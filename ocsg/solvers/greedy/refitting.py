"""The greedy step put to other uses: a team from what is left, and an old plan made to fit."""

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.solvers.greedy.team import complete_team, draft_of
from ocsg.solvers.plans.problem import genes_of, problem_of

_FIRST_MEMBERS_TRIED = 4  # The greedy step is short-sighted, so it also starts from large holders.


def cheap_teams(instance: Instance, tasks: Ints, spare: Ints) -> list[tuple[Flags, float] | None]:
    """For each of `tasks` on its own: who could serve it from `spare` (agents x resources) and at
    what cost, as the cheapest of a few tries. None where `spare` is too little."""
    coverable = tasks[(instance.demand[tasks] <= spare.sum(axis=0)).all(axis=1)]
    found: dict[int, tuple[Flags, float]] = {}
    for rank in range(-1, min(_FIRST_MEMBERS_TRIED, len(spare))) if len(coverable) else ():
        # The teams compete for nothing, so one tensor holds them all, and is scored once.
        teams = np.zeros(instance.shape, dtype=np.int64)
        builder = _TeamBuilder(instance)
        for task in coverable:
            offers, first = np.minimum(spare, instance.demand[task]), np.zeros_like(spare)
            if rank >= 0:
                agent = np.argsort(-offers.sum(axis=1), kind="stable")[rank]
                first[agent] = offers[agent]
            teams[:, task] = builder.completed(task, first, spare - first)
        accounts = score(instance, teams)
        costs = np.sum([cost.amounts for cost in accounts.task_costs], axis=0)
        for task in coverable:
            if task not in found or costs[task] < found[task][1]:
                found[task] = accounts.members[:, task], float(costs[task])
    return [found.get(task) for task in tasks]


def fitted(instance: Instance, plan: Ints, disjoint: bool = False) -> Ints:
    """A valid plan for `instance` that keeps what it can of `plan`, made for a problem like it.

    Where not all fits, the tasks that pay most come first. A valid plan comes back as it is.
    """
    overlaps = disjoint and (plan.any(axis=2).sum(axis=1) > 1).any()
    if not overlaps and (plan.sum(axis=1) <= instance.capacity).all():
        return plan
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
