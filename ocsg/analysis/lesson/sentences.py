"""Why each move of the repair is made, in one sentence with the actual numbers."""

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.model.instance import Instance
from ocsg.model.phrases import listed
from ocsg.model.scoring import score
from ocsg.solvers.de.plain_repair import Move


def amounts(instance: Instance, row: Ints) -> str:
    """'7 Labour and 4 Wood', without the zeros."""
    pairs = zip(row, instance.resources, strict=True)
    return listed([f"{amount} {name}" for amount, name in pairs if amount]) or "nothing"


def named(names: tuple[str, ...], chosen: Flags) -> str:
    return listed([names[index] for index in np.flatnonzero(chosen)])


def gap(instance: Instance, before: Move, move: Move) -> str:
    """How far the task is from its demand of the move's resource, before the move."""
    task, resource = instance.tasks[move.task], instance.resources[move.resource]
    place = move.task, move.resource
    short = instance.demand[place] - before.tensor.sum(axis=0)[place]
    if short > 0:
        return f"{task} is {short} {resource} short"
    return f"{task} gets {-short} {resource} more than it needs"


def sentence(instance: Instance, before: Move, move: Move) -> str:
    task = instance.tasks[move.task]
    match move.kind:
        case "start":
            return (
                "Repair goes through the tasks one at a time, and keeps count of what each agent "
                "has left. Until a task's turn its numbers are only offers, so nothing is used yet."
            )
        case "take":
            why = (
                "is next, because supply is short and the best-covered tasks go first"
                if instance.shortage.any()
                else "is drawn next, by lot"
            )
            return f"{task} {why}. It needs {amounts(instance, instance.demand[move.task])}."
        case "skip":
            left, demand = move.remainder.sum(axis=0), instance.demand[move.task]
            lacking = int(np.argmax(demand > left))
            return (
                f"{task} needs {demand[lacking]} {instance.resources[lacking]}, but all agents "
                f"together have {left[lacking]} left, so it is left out and gets nothing."
            )
        case "join":
            if not (members := named(instance.agents, move.members[:, move.task])):
                return f"Nobody offers {task} anything, so its coalition starts empty."
            return (
                f"Whoever offers something joins {task}'s coalition (●): {members}. "
                "What they give comes off what they have left."
            )
        case "leave":
            agent = instance.agents[move.agent]
            return f"{agent} now gives {task} nothing at all, and so leaves its coalition."
        case "done":
            return (
                "Every task has had its turn. The plan is valid: no agent gives more than it "
                "holds, and each served task gets exactly its demand. "
                f"It is worth {instance.money(score(instance, move.tensor).total)}."
            )
    return _cell_sentence(instance, before, move)


def _cell_sentence(instance: Instance, before: Move, move: Move) -> str:
    agent, task = instance.agents[move.agent], instance.tasks[move.task]
    resource = instance.resources[move.resource]
    was, now = before.tensor[move.cell], move.tensor[move.cell]
    left = before.remainder[move.agent, move.resource]
    rivals = listed([instance.agents[rival] for rival in move.rivals])
    tie = f" (tied with {rivals}, picked by lot)" if rivals else ""
    match move.kind:
        case "zero":
            return f"{task} needs no {resource}, so {agent}'s offer of {was} is set to 0."
        case "cap":
            return (
                f"{agent} offers {was} {resource} to {task} but has {left} left, "
                f"so the offer is capped at {now}."
            )
        case "top-up":
            return (
                f"{gap(instance, before, move)}; of its members {agent} has the most left, "
                f"{left}{tie}, and so gives {move.change} more."
            )
        case "outsider":
            return (
                f"{gap(instance, before, move)} and no member has any left; of the outsiders "
                f"{agent} has the most, {left}{tie}, and so joins and gives {move.change}."
            )
    return (
        f"{gap(instance, before, move)}; {agent} gives the least, {was}{tie}, "
        f"and so takes {-move.change} back."
    )
