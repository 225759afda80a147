"""Quick, hand-made changes to a plan: a team from what is left, and a plan fitted to a problem."""

import numpy as np

from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance

_FIRST_MEMBERS_TRIED = 4


def completed(instance: Instance, task: int, given: Ints, spare: Ints) -> Ints | None:
    """`given` (agents x resources) topped up from `spare` to the task's demand; None if it can't.

    The next to give is whoever costs least per unit, talking to the members included.
    """
    need = instance.demand[task] - given.sum(axis=0)
    if (spare.sum(axis=0) < need).any():
        return None
    team, spare = given.copy(), spare.copy()
    members = team.sum(axis=1) > 0
    talk = instance.communication[members].sum(axis=0)
    while need.any():
        offers = np.minimum(spare, need)
        units = offers.sum(axis=1)
        cost = (offers * instance.unit_cost).sum(axis=1) + talk * ~members
        agent = int(np.argmin(np.where(units > 0, cost / np.maximum(units, 1), np.inf)))
        team[agent] += offers[agent]
        spare[agent] -= offers[agent]
        need -= offers[agent]
        if not members[agent]:
            members[agent] = True
            talk += instance.communication[agent]
    return team


def cheap_team(instance: Instance, task: int, spare: Ints) -> tuple[Ints, float] | None:
    """A way to serve a task from `spare`, and its cost: the cheapest of a few tries."""
    offers = np.minimum(spare, instance.demand[task])
    everyone = np.arange(len(spare))[:, None]
    largest = np.argsort(-offers.sum(axis=1), kind="stable")[:_FIRST_MEMBERS_TRIED]
    found = []
    for first in [np.zeros_like(spare), *(offers * (everyone == agent) for agent in largest)]:
        if (team := completed(instance, task, first, spare - first)) is None:
            return None
        members = np.flatnonzero(team.any(axis=1))
        talk = instance.communication[np.ix_(members, members)].sum() / 2
        found.append((team, float((team * instance.unit_cost).sum() + talk)))
    return min(found, key=lambda way: way[1])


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
    # Backwards, so that what a lesser task gives up can still save a greater one.
    for task in reversed(order):
        team = completed(instance, task, result[:, task], within_reach(task))
        left += result[:, task]
        result[:, task] = 0 if team is None else team
        left -= result[:, task]
    return result
