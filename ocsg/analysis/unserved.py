"""Why a plan leaves a task unserved."""

import numpy as np

from ocsg.analysis.supply import amounts, obstacle
from ocsg.model.amounts import rounded
from ocsg.model.arrays import Amounts, Ints
from ocsg.model.phrases import listed
from ocsg.model.solution import Solution
from ocsg.solvers.refitting import Team, cheap_teams


def reasons_unserved(plan: Solution, tasks: Ints) -> list[str]:
    """For each of `tasks`: what it lacks, or what serving it from the leftovers would cost."""
    instance, left = plan.instance, plan.remainders
    teams = cheap_teams(instance, tasks, plan.contributions)
    reasons = []
    for task, team in zip(tasks, teams, strict=True):
        if team:
            reasons.append(_offer(plan, task, team))
        elif why := obstacle(instance, task):
            reasons.append(f"It cannot be served by any plan: {why}.")
        else:
            pay = f"It would pay {instance.money(instance.reward[task])}"
            reasons.append(f"{pay}, but {_lack(plan, task, left)}")
    return reasons


def _lack(plan: Solution, task: int, left: Amounts) -> str:
    instance = plan.instance

    def lacking(spare: Amounts) -> str:
        return amounts(instance, np.maximum(instance.demand[task] - spare.sum(axis=0), 0))

    if short := lacking(left):
        # Under rules, more supply in the wrong hands would not help.
        remedy = " It takes that much more supply, or another task must give way."
        return f"what is left over falls short by {short}.{'' if instance.has_rules else remedy}"
    for who, spare in _narrowing_leftovers(plan, task):
        if short := lacking(spare):
            return f"what is left over {who} falls short by {short}."
    return (
        "no team was found that could serve it from what is left over and keep the limits on "
        "members and totals."
    )


def _narrowing_leftovers(plan: Solution, task: int) -> list[tuple[str, Amounts]]:
    """What the agents have left for a task, as one rule after another is applied."""
    instance = plan.instance
    allowed = plan.remainders * instance.allowed[:, task, None]
    free = allowed * (plan.score.members.sum(axis=1) < instance.max_tasks)[:, None]
    total_left = rounded(instance.total - plan.contributions.sum(axis=(1, 2)))
    within_totals = np.minimum(free, total_left[:, None])
    return [
        ("with the agents that may serve it", allowed),
        ("with the agents that may serve it and may join another task", free),
        ("within the totals of the agents free to serve it", within_totals),
    ]


def _offer(plan: Solution, task: int, team: Team) -> str:
    (members, cost), reward = team, plan.instance.reward[task]
    money = plan.instance.money
    names = listed([plan.instance.agents[i] for i in np.flatnonzero(members)])
    offer = (
        f"{names} could serve it from what is left over, at a cost of {money(cost)} against a "
        f"reward of {money(reward)}"
    )
    if cost >= reward:
        return f"{offer}: that would not pay."
    if (members & plan.score.members.any(axis=1)).any() and plan.disjoint:
        return f"{offer}, but only if an agent may work on more than one task."
    return f"{offer}: this plan misses a gain of {money(reward - cost)}."
