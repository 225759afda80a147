"""A plan in plain words: who works with whom on what, and why the rest is left undone."""

from dataclasses import dataclass

import numpy as np

from ocsg.analysis.reading_notes import notes_paragraph
from ocsg.analysis.rule_summary import rules_sentence
from ocsg.analysis.supply import amounts
from ocsg.analysis.unserved import reasons_unserved
from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.amounts import rounded
from ocsg.model.arrays import Flags
from ocsg.model.phrases import amount, counted, listed
from ocsg.model.solution import Solution


@dataclass(frozen=True)
class PlanStory:
    """Plain text throughout, with users' names as they are: escape it to show it as markup."""

    summary: tuple[str, ...]  # Sentences on the plan as a whole.
    served: dict[str, str]  # By task, the most valuable first; or the costliest, at least cost.
    unserved: dict[str, str]  # By task, the best paid first.
    caveat: str = ""  # What was left out or assumed when the problem was read.

    def __str__(self) -> str:
        tasks = (f"{task}: {words}" for task, words in (self.served | self.unserved).items())
        return "\n".join(filter(None, [" ".join(self.summary), self.caveat, *tasks]))


def explain(plan: Solution) -> PlanStory:
    """Say what a plan does, and for each unserved task what it lacks or what it would cost."""
    instance, accounts = plan.instance, plan.score
    by_size = np.argsort(-aim_of(instance).sign * accounts.net, kind="stable")
    by_reward = np.argsort(-instance.reward, kind="stable")
    unserved = by_reward[~accounts.served[by_reward]]
    reasons = zip(unserved, reasons_unserved(plan, unserved), strict=True)
    summary = _worth(plan), _overlap(plan), _leftovers(plan), rules_sentence(instance)
    return PlanStory(
        summary=tuple(filter(None, summary)),
        served={instance.tasks[j]: _coalition(plan, j) for j in by_size if accounts.served[j]},
        unserved={instance.tasks[j]: reason for j, reason in reasons},
        caveat=notes_paragraph(instance),
    )


def named(names: tuple[str, ...], chosen: Flags, most: int = 8) -> str:
    return listed([names[place] for place in np.flatnonzero(chosen)], most)


def _worth(plan: Solution) -> str:
    accounts, money = plan.score, plan.instance.money
    served, tasks = int(accounts.served.sum()), len(accounts.served)
    if served == 0:
        return f"The plan serves no task, and so is worth {money(0)}."
    share = "every task" if served == tasks else f"{served:,} of the {tasks:,} tasks"
    paid = [cost for cost in accounts.costs if cost.total] or accounts.costs[:1]
    items = paid if plan.instance.has_rules else accounts.costs
    costs = listed([f"{money(cost.total)} for {cost.subject}" for cost in items])
    losses = int((accounts.values > accounts.net).sum())
    end = f", with the loss on {counted(losses, 'task')} counted as 0." if losses else "."
    if aim_of(plan.instance) is LEAST_COST:
        return f"The plan serves {share} at a total cost of {money(-plan.value)}: {costs}{end}"
    return (
        f"The plan serves {share} and is worth {money(plan.value)}: "
        f"{money(accounts.reward.sum())} in rewards, less {costs}{end}"
    )


def _overlap(plan: Solution) -> str:
    agents, jobs = plan.instance.agents, plan.score.members.sum(axis=1)
    several, idle = jobs > 1, jobs == 0
    if idle.all():
        return "No agent takes part."
    words = f"On more than one task: {named(agents, several) or 'nobody'}."
    return f"{words} Taking no part: {named(agents, idle)}." if idle.any() else words


def _leftovers(plan: Solution) -> str:
    instance = plan.instance
    left = amounts(instance, plan.remainders.sum(axis=0))
    if not left:
        return "Nothing is left over."
    held = plan.remainders.sum(axis=1)
    usable = np.minimum(held, instance.total - plan.contributions.sum(axis=(1, 2))).sum()
    if rounded(usable - held.sum()) < 0:
        return f"Left over: {left}, of which the agents' totals leave {amount(usable)} to give."
    return f"Left over: {left}."


def _coalition(plan: Solution, task: int) -> str:
    accounts, money = plan.score, plan.instance.money
    members, reward, net = accounts.members[:, task], accounts.reward[task], accounts.net[task]
    if not members.any():
        return f"It needs nothing, and earns {money(reward)}."
    team = named(plan.instance.agents, members)
    who = f"Done by {team} alone." if members.sum() == 1 else f"{team} work together."
    if accounts.required[task] and not reward:
        return f"{who} It must be served, and costs {money(-net)}."
    sums = f"It pays {money(reward)} and costs {money(reward - net)}"
    if net >= 0:
        return f"{who} {sums}, which leaves {money(net)}."
    counts = "in full, since it must be served" if accounts.required[task] else "as 0"
    return f"{who} {sums}: a loss of {money(-net)}, which counts {counts}."
