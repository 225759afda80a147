"""Shows many rules of a conflict to be needed at once.

A plan that breaks just one rule of a conflict is a witness that the conflict needs this rule. Hand
the offending gift to another agent, and the plan often breaks just one of that agent's rules. So a
single plan can vouch for hundreds of forbidden pairs or totals, where each would take a trial.
"""

import math
from collections.abc import Iterator

import numpy as np

from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.rules import Rule, RuleKind
from ocsg.model.steps import in_steps
from ocsg.solvers.exact.existence.filling import filled_up

Place = tuple[RuleKind, str | None, str | None]  # A rule's kind, agent and task.


def also_needed(problem: Instance, disjoint: bool, plan: Ints, dropped: Rule) -> Iterator[Place]:
    """`problem` has the rules of the conflict but the `dropped` one, and requires all its tasks.
    `plan` is valid for it, and in whole steps."""
    kind, name = dropped.kind, dropped.agent
    if name is None or kind == "pins":
        return
    instance, agent = in_steps(problem), problem.agents.index(name)
    task = instance.tasks.index(dropped.task) if dropped.task else None
    limit = math.floor(dropped.value * (problem.steps_per_unit if kind == "total" else 1))
    if kind in ("allowed", "total"):
        plan = _barely_breaking(instance, disjoint, plan, agent, task, limit)
    for j, gift in _offending_gifts(plan[agent], kind, task, limit):
        rest = plan.copy()
        rest[agent, j] -= gift
        if (rest[agent, j] >= instance.pins[agent, j]).all():
            places = _sole_breaches(instance, disjoint, rest, j, gift)
            yield from (place for place in places if place[1] != name)


def _barely_breaking(
    instance: Instance, disjoint: bool, plan: Ints, agent: int, task: int | None, limit: int
) -> Ints:
    """A plan that does all it can within the dropped rule first: a small gift is easier to hand on.
    The rule is the agent's ban from the task, or with no task its total."""
    counted = disjoint or instance.uses("max_members") or instance.uses("max_tasks")
    members = np.asarray(plan.any(axis=2)) if counted else instance.allowed
    fewer, smaller = members.copy(), instance.total.copy()
    if task is None:
        smaller[agent] = limit
    else:
        fewer[agent, task] = False
    within = filled_up(instance, fewer, smaller, instance.pins)
    return filled_up(instance, members, instance.total, within)


def _offending_gifts(
    gifts: Ints, kind: RuleKind, task: int | None, limit: int
) -> Iterator[tuple[int, Ints]]:
    """Each task and amounts without which an agent with these gifts would keep the rule."""
    if kind == "allowed" and task is not None:
        yield task, gifts[task]
    elif kind == "total":
        excess = int(gifts.sum() - limit)
        for j, k in np.argwhere(gifts >= max(excess, 1)).tolist():
            yield j, excess * (np.arange(gifts.shape[1]) == k)
    elif kind == "max_tasks" and len(joined := np.flatnonzero(gifts.any(axis=1))) == limit + 1:
        yield from ((j, gifts[j]) for j in joined.tolist())


def _sole_breaches(
    instance: Instance, disjoint: bool, rest: Ints, task: int, gift: Ints
) -> Iterator[Place]:
    """For each agent who could add the gift to the plan by breaking just one rule: that rule."""
    members, given = np.asarray(rest.any(axis=2)), rest.sum(axis=1) + gift
    new = ~members[:, task]
    jobs = members.sum(axis=1) + new
    able = (given <= instance.capacity).all(axis=1) & ~(disjoint & (jobs > 1))
    able &= members[:, task].sum() + new <= instance.max_members[task]
    broken: dict[RuleKind, np.ndarray] = {
        "allowed": ~instance.allowed[:, task],
        "total": given.sum(axis=1) > instance.total,
        "max_tasks": jobs > instance.max_tasks,
    }
    able &= np.sum(list(broken.values()), axis=0) == 1
    for kind, agents in broken.items():
        for i in np.flatnonzero(able & agents):
            yield kind, instance.agents[i], instance.tasks[task] if kind == "allowed" else None
