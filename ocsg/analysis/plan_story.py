"""A plan in plain words: who works with whom on what, and why the rest is left undone."""

from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted, listed, number
from ocsg.model.solution import Solution
from ocsg.solvers.greedy.refitting import cheap_teams


@dataclass(frozen=True)
class PlanStory:
    """Plain text throughout, with users' names as they are: escape it to show it as markup."""

    summary: tuple[str, ...]  # Sentences on the plan as a whole.
    served: dict[str, str]  # By task, the most valuable first.
    unserved: dict[str, str]  # By task, the best paid first.

    def __str__(self) -> str:
        tasks = (f"{task}: {words}" for task, words in (self.served | self.unserved).items())
        return "\n".join([" ".join(self.summary), *tasks])


def explain(plan: Solution) -> PlanStory:
    """Say what a plan does, and for each unserved task what it lacks or what it would cost."""
    accounts, tasks, left = plan.score, plan.instance.tasks, plan.remainders
    by_value = np.argsort(-accounts.net, kind="stable")
    by_reward = np.argsort(-plan.instance.reward, kind="stable")
    unserved = by_reward[~accounts.served[by_reward]]
    teams = zip(unserved, cheap_teams(plan.instance, unserved, left), strict=True)
    return PlanStory(
        summary=(_worth(plan), _overlap(plan), _leftovers(plan)),
        served={tasks[j]: _coalition(plan, j) for j in by_value if accounts.served[j]},
        unserved={tasks[j]: _why_not(plan, j, left, team) for j, team in teams},
    )


def named(names: tuple[str, ...], chosen: Flags, most: int = 8) -> str:
    return listed([names[place] for place in np.flatnonzero(chosen)], most)


def amounts(instance: Instance, units: Ints) -> str:
    """'3 Crew and 2 Pumps', without the zeros."""
    return listed([f"{units[k]:,} {instance.resources[k]}" for k in np.flatnonzero(units)])


def _worth(plan: Solution) -> str:
    accounts = plan.score
    served, tasks = int(accounts.served.sum()), len(accounts.served)
    if served == 0:
        return "The plan serves no task, and so is worth 0."
    share = "every task" if served == tasks else f"{served:,} of the {tasks:,} tasks"
    costs = listed([f"{number(cost.total)} for {cost.subject}" for cost in accounts.costs])
    losses = int((accounts.net < 0).sum())
    return (
        f"The plan serves {share} and is worth {number(plan.value)}: "
        f"{number(accounts.reward.sum())} in rewards, less {costs}"
        + (f", with the loss on {counted(losses, 'task')} counted as 0." if losses else ".")
    )


def _overlap(plan: Solution) -> str:
    agents, jobs = plan.instance.agents, plan.score.members.sum(axis=1)
    several, idle = jobs > 1, jobs == 0
    if idle.all():
        return "No agent takes part."
    words = f"On more than one task: {named(agents, several) or 'nobody'}."
    return f"{words} Taking no part: {named(agents, idle)}." if idle.any() else words


def _leftovers(plan: Solution) -> str:
    left = amounts(plan.instance, plan.remainders.sum(axis=0))
    return f"Left over: {left}." if left else "Nothing is left over."


def _coalition(plan: Solution, task: int) -> str:
    accounts = plan.score
    members, reward, net = accounts.members[:, task], accounts.reward[task], accounts.net[task]
    if not members.any():
        return f"It needs nothing, and earns {number(reward)}."
    team = named(plan.instance.agents, members)
    who = f"Done by {team} alone." if members.sum() == 1 else f"{team} work together."
    sums = f"It pays {number(reward)} and costs {number(reward - net)}"
    if net < 0:
        return f"{who} {sums}: a loss of {number(-net)}, which counts as 0."
    return f"{who} {sums}, which leaves {number(net)}."


def _why_not(plan: Solution, task: int, left: Ints, team: tuple[Flags, float] | None) -> str:
    instance = plan.instance
    demand, reward = instance.demand[task], instance.reward[task]
    beyond = np.maximum(demand - instance.capacity.sum(axis=0), 0)
    if beyond.any():
        return (
            f"It cannot be served by any plan: it needs {amounts(instance, beyond)} more than all "
            "the agents together hold."
        )
    if team is None:
        lacking = amounts(instance, np.maximum(demand - left.sum(axis=0), 0))
        return (
            f"It would pay {number(reward)}, but what is left over falls short by {lacking}. "
            "It takes that much more supply, or another task must give way."
        )
    members, cost = team
    offer = (
        f"{named(instance.agents, members)} could serve it from what is left over, at a cost of "
        f"{number(cost)} against a reward of {number(reward)}"
    )
    if cost >= reward:
        return f"{offer}: that would not pay."
    if (members & plan.score.members.any(axis=1)).any() and plan.settings.get("disjoint"):
        return f"{offer}, but only if an agent may work on more than one task."
    return f"{offer}: this plan misses a gain of {number(reward - cost)}."
